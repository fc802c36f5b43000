"""One module for each chapter: its text, its figure, and the measurements behind both."""
