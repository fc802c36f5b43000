"""Writing a proof that the checker accepts. The solvers only suggest its steps."""
