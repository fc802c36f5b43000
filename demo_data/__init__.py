"""Demo instances."""
