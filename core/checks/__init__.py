"""The statements of the paper as inequalities measured on a run."""
