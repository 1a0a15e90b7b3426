"""The reliability block diagram: layout, painting, viewing and editing."""
