"""Upper bounds: a first drawing, and the local search that improves it."""
