"""One module for each stage of the paper, each returning a frozen result."""
