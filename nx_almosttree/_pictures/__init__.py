"""Pictures of a book drawing: one geometry, shown as positions, DOT or matplotlib."""
