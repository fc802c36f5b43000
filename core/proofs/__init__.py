"""Proofs of a lower bound as files, and their checker. Nothing here uses the solvers."""
