"""Measurements that take more than one run, or hold a run against the paper's constants."""
