"""A run as something to take away: Python source, or a figure's file."""
