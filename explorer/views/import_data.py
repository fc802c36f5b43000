"""The import_data page."""
