"""The baselines page."""
