"""From a style's placement to finished geometry: marks, curves and labels. See `composition`."""
