"""The explorer without a server: its pages are rendered ahead, and stored as a static site or as one file."""
