"""`python -m pwcc.explorer` is the `pwcc` command."""

from pwcc.explorer.cli import main

main()
