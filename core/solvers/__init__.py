"""Linear programs, exact search and local search on a matrix of signed weights."""
