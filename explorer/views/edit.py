"""The edit page."""
