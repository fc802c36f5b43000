"""The entry point of `pwcc` and of `python -m pwcc.explorer`."""

import gc
import os
import signal


def main() -> None:
    """Run the command line. Collecting garbage during the imports would only slow them down."""
    # Importing numba and SciPy makes many objects and no garbage; searching them for some slows every start.
    gc.disable()
    # Nothing is lost yet by leaving at once, and an import may swallow a KeyboardInterrupt or make it another error.
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:
        signal.signal(signal.SIGINT, lambda *_: os._exit(130))
    from pwcc.explorer.commands import cli

    gc.freeze()
    gc.enable()
    try:
        signal.signal(signal.SIGINT, usual)
        cli.main()
    except KeyboardInterrupt:
        raise SystemExit(130) from None


if __name__ == "__main__":
    main()
