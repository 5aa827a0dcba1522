"""Lower bounds on crossings, on one page and in the plane, by branch-and-cut."""
