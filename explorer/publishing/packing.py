"""From layers to the data files of a site. Equal parts are stored once."""

import base64
import gzip
import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from pwcc.explorer.publishing.recording import Layer

# Before compression. A small chunk keeps the first picture quick, and a large one the number of files down.
_CHUNK_CHARACTERS = 500_000
# Small parts, such as the scores, recur on every page. They stay apart, so that fetching one brings no pictures.
_SMALL_CHARACTERS = 3_000


@dataclass
class _Chunk:
    name: str
    parts: list[str] = field(default_factory=list)
    size: int = 0


def _compressed(text: str) -> str:
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode("ascii")


class Packer:
    """Makes a table for each page of each instance, with its layers, and chunks, which hold the parts.

    `store` gets each file's name and its JSON, gzipped and in Base64, as soon as it is complete.
    """

    def __init__(self, store: Callable[[str, str], None]) -> None:
        self._store, self._chunks = store, 0
        self._open: dict[tuple[str, str, bool], _Chunk] = {}
        self._places: dict[bytes, str] = {}
        self._tables: dict[tuple[str, str], dict[str, list[Any]]] = defaultdict(
            lambda: {"runs": [], "layers": []}
        )

    def add(self, layers: Iterable[Layer], run: dict[str, Any] | None = None) -> None:
        """Take some layers. `run` describes the run that they show, if they show one."""
        for layer in layers:
            table = self._tables[layer.instance, layer.page]
            if run is not None and run not in table["runs"][-1:]:
                table["runs"].append(run)
            places = {name: self._place(part, layer) for name, part in layer.parts.items()}
            table["layers"].append({"when": layer.when, "parts": places})

    def _place(self, part: str, layer: Layer) -> str:
        """The name of the part's chunk, and its index there."""
        digest = hashlib.blake2b(part.encode(), digest_size=16).digest()
        if digest not in self._places:
            small = len(part) < _SMALL_CHARACTERS
            key = layer.instance, "" if small else layer.page, small
            if key not in self._open:
                self._open[key], self._chunks = _Chunk(f"c{self._chunks}"), self._chunks + 1
            chunk = self._open[key]
            self._places[digest] = f"{chunk.name}.{len(chunk.parts)}"
            chunk.parts.append(part)
            chunk.size += len(part)
            if chunk.size > _CHUNK_CHARACTERS:
                self._close(self._open.pop(key))
        return self._places[digest]

    def _close(self, chunk: _Chunk) -> None:
        self._store(chunk.name, _compressed(f"[{','.join(chunk.parts)}]"))

    def finish(self) -> dict[str, dict[str, str]]:
        """Store the rest. Returns the names of the tables' files, by instance and page."""
        for chunk in self._open.values():
            self._close(chunk)
        names: dict[str, dict[str, str]] = defaultdict(dict)
        for number, ((instance, page), table) in enumerate(self._tables.items()):
            names[instance][page] = f"t{number}"
            self._store(f"t{number}", _compressed(json.dumps(table, separators=(",", ":"))))
        return names
