"""One bounded store of results, shared by all browser tabs.

Keys name everything that a result depends on and results are immutable, so tabs can share without mixing.
"""

import contextlib
import sys
import threading
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import numpy as np
from cachetools import LRUCache

T = TypeVar("T")

MAX_BYTES = 400 * 2**20
_ENTRY_OVERHEAD = 20_000
_BYTES_PER_NUMBER = 40


def footprint(value: object, seen: set[int] | None = None) -> int:
    """Roughly the bytes that a result holds."""
    seen = set() if seen is None else seen
    if isinstance(value, int | float | str | None):
        return sys.getsizeof(value)
    if id(value) in seen:
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, tuple) and value and isinstance(value[0], int | float):
        return _BYTES_PER_NUMBER * len(value)
    if isinstance(value, Mapping):
        parts: Any = [*value.keys(), *value.values()]
    elif isinstance(value, tuple | list | frozenset):
        parts = value
    else:
        parts = list(getattr(value, "__dict__", {}).values())
    return sys.getsizeof(value) + sum(footprint(part, seen) for part in parts)


class Cache:
    """Forgets what was used least recently once it holds `max_bytes`."""

    def __init__(self, max_bytes: int = MAX_BYTES) -> None:
        self._entries: LRUCache[tuple[str, Hashable], tuple[Any, int]] = LRUCache(
            max_bytes, lambda entry: entry[1]
        )
        self._lock = threading.Lock()

    @property
    def size(self) -> int:
        """The bytes held, by estimate."""
        return int(self._entries.currsize)

    def find(self, kind: str, key: Hashable) -> Any:
        """What is stored under this key, or `None`."""
        with self._lock:
            return self._entries.get((kind, key), (None, 0))[0]

    def forget(self, *kinds: str) -> None:
        """Drop all results of these kinds."""
        with self._lock:
            for key in [key for key in self._entries if key[0] in kinds]:
                del self._entries[key]

    def __call__(self, kind: str, key: Hashable, compute: Callable[[], T], /) -> T:
        """The result under this key. Nothing is stored if `compute` raises, as it does when it is cancelled."""
        with self._lock:
            entry = self._entries.get((kind, key))
        if entry is None:
            value = compute()
            entry = value, _ENTRY_OVERHEAD + footprint(value)
            with self._lock, contextlib.suppress(ValueError):  # It may be larger than the whole cache.
                self._entries[kind, key] = entry
        result: T = entry[0]
        return result


remember = Cache()
