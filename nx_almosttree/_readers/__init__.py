"""Graph files, read as people really save them. Start at `reading`, and then `rules`."""
