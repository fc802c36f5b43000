"""The entry point of `pwcc` and of `python -m pwcc.explorer`."""

import gc


def main() -> None:
    """Run the command line. Collecting garbage during the imports would only slow them down."""
    # Importing numba and SciPy makes many objects and no garbage; searching them for some slows every start.
    gc.disable()
    from pwcc.explorer.commands import cli

    gc.freeze()
    gc.enable()
    cli.main()


if __name__ == "__main__":
    main()
