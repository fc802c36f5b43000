"""Giving freed memory back to the system.

The C library of most Linux systems keeps what each thread has freed, for that thread. A run at 500 vertices frees
hundreds of megabytes in several threads, so the server would grow far beyond its cache. Elsewhere this does nothing.
"""

import ctypes
import platform

_MMAP_THRESHOLD, _TRIM_THRESHOLD, _ARENA_MAX = -3, -1, -8  # from malloc.h
_glibc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None


def keep_little_in_reserve() -> None:
    """Call this before any thread starts."""
    if _glibc is not None:
        _glibc.mallopt(_ARENA_MAX, 1)
        # Setting one threshold stops both from adapting, and the other's default is too low for a quick redraw.
        _glibc.mallopt(_MMAP_THRESHOLD, 16 * 2**20)
        _glibc.mallopt(_TRIM_THRESHOLD, 32 * 2**20)


def give_back() -> None:
    """Return all that is free now."""
    if _glibc is not None:
        _glibc.malloc_trim(0)
