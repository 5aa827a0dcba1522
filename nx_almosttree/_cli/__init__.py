"""The `almosttree` command."""
