"""One value that describes a browser tab, the actions that can happen to it, and `update`, which applies them."""
