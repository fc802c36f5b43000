"""One bounded store of results, shared by all browser tabs.

Keys name everything that a result depends on and results are immutable, so tabs can share without mixing.
"""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")
Key = tuple[str, Hashable]

MAX_BYTES = 400 * 2**20
_ENTRY_OVERHEAD = 20_000
_BYTES_PER_NUMBER = 40
_LARGE = 500_000
_ABSENT: Any = object()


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
        fields = [getattr(value, name) for name in getattr(value, "__struct_fields__", ())]
        parts = [*fields, *dict(getattr(value, "__dict__", {})).values()]
    return sys.getsizeof(value) + sum(footprint(part, seen) for part in parts)


class Cache:
    """Forgets what was used least recently once it holds `max_bytes`.

    Attributes:
        size: the bytes held, by estimate.
    """

    def __init__(self, max_bytes: int = MAX_BYTES) -> None:
        self.size, self._max_bytes = 0, max_bytes
        self._entries: OrderedDict[Key, Any] = OrderedDict()  # the most recently used last
        self._sizes: dict[Key, int] = {}
        self._large: dict[Key, None] = {}
        self._lock = threading.Lock()

    def find(self, kind: str, key: Hashable, default: Any = None) -> Any:
        """What is stored under this key."""
        with self._lock:
            if (kind, key) not in self._entries:
                return default
            self._entries.move_to_end((kind, key))
            return self._entries[kind, key]

    def forget(self, *kinds: str) -> None:
        """Drop all results of these kinds."""
        with self._lock:
            for key in [key for key in self._entries if key[0] in kinds]:
                self._drop(key)

    def __call__(self, kind: str, key: Hashable, compute: Callable[[], T], /) -> T:
        """The result under this key. Nothing is stored if `compute` raises, as it does when it is cancelled."""
        result: T = self.find(kind, key, _ABSENT)
        if result is _ABSENT:
            result = compute()
            if (size := _ENTRY_OVERHEAD + footprint(result)) <= self._max_bytes:
                with self._lock:
                    self._store((kind, key), result, size)
        return result

    def _store(self, key: Key, value: object, size: int) -> None:
        self._entries[key] = value
        self._weigh(key, size)
        if size > _LARGE:
            self._large[key] = None
            self._weigh_large_entries()
        while self.size > self._max_bytes:
            self._drop(next(iter(self._entries)))

    def _weigh_large_entries(self) -> None:
        """Results grow as their lazy attributes are read, and several may share an array or a file."""
        seen: set[int] = set()
        for key in reversed(self._large):
            self._weigh(key, _ENTRY_OVERHEAD + footprint(self._entries[key], seen))

    def _weigh(self, key: Key, size: int) -> None:
        self.size += size - self._sizes.get(key, 0)
        self._sizes[key] = size

    def _drop(self, key: Key) -> None:
        self.size -= self._sizes.pop(key)
        del self._entries[key]
        self._large.pop(key, None)


remember = Cache()
