"""What pages are built from: HTML controls, the view of a state with its results, and the frame around a page."""
