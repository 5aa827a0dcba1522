"""Book drawings with the fewest crossings for python-igraph graphs."""
