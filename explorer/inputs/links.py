"""A small instance as text for an address, exact to the bit.

The text is a version, a full stop, and a zlib stream in Base64 for URLs. The stream holds a `_Header` as one line of
JSON, and then the points, the coordinates and the signed weights of the pairs u < v, as little-endian doubles.
Each weight is XORed with the one that the points give, so that weights that follow from them take no room.
"""

import base64
import re
import zlib
from typing import Annotated
from urllib.parse import urlencode

import msgspec
import numpy as np

from pwcc.core import InputError, Instance, Partition
from pwcc.core.arrays import FloatArray
from pwcc.core.editing import plane_points
from pwcc.core.instance import MAX_VERTICES
from pwcc.core.points import Metric, Points
from pwcc.core.text import printable
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.source import Source

KEY = "instance"
LONGEST_ADDRESS = 8000  # nginx takes a request line of up to 8 kB
LONGEST_QUERY = LONGEST_ADDRESS - 200  # for where the server's own address is not known
TOO_LARGE = (
    f"This instance is too large for a link of {LONGEST_ADDRESS:,} characters, which holds about 30 vertices or "
    "100 points in the plane. Send a run file instead."
)

_VERSION = "1"
_MOST_BYTES = 8 * 2**20  # zlib cannot pack more than this into a link
_MOST_COLUMNS = 64
_LONGEST_TITLE = 80
_DAMAGED = "The instance in this link is cut off or damaged. Ask for the whole link, or for a run file."
_ROUNDED = (
    "This machine rounds the points' distances differently, so the last digits differ from the sender's."
)

_Labels = tuple[Annotated[int, msgspec.Meta(ge=0, le=MAX_VERTICES)], ...]


class _Rule(msgspec.Struct, omit_defaults=True, forbid_unknown_fields=True):
    """The fields of `Points` that the instance does not have."""

    columns: Annotated[tuple[str, ...], msgspec.Meta(max_length=_MOST_COLUMNS)]
    metric: Metric = "euclidean"
    standardize: bool = False
    labels: tuple[str, ...] | None = None
    threshold: float | None = None
    neighbours: Annotated[int, msgspec.Meta(ge=0)] | None = None


class _Header(msgspec.Struct, omit_defaults=True, forbid_unknown_fields=True):
    title: str
    names: Annotated[tuple[str, ...], msgspec.Meta(min_length=1, max_length=MAX_VERTICES)]
    fingerprint: str  # its first digits
    coordinates: bool = False
    listing: tuple[str, ...] | None = None
    points: _Rule | None = None
    initial: _Labels | None = None
    clustering: _Labels | None = None


def query_with(settings: Settings, text: str) -> str:
    """The query of a link. The instance comes last, so that a link that is cut off never opens a different run."""
    return urlencode(settings.to_query() | {KEY: text})


def link_query(source: Source, settings: Settings, room: int = LONGEST_QUERY) -> str:
    """A query of at most `room` characters that opens this run. The points are left out if only they do not fit."""
    points = source.points or plane_points(source.instance)
    usable = (
        points is not None and points.names == source.instance.names and len(points.columns) <= _MOST_COLUMNS
    )
    for kept in (points, None) if usable else (None,):
        if len(query := query_with(settings, _written(source, kept))) <= room:
            return query
    raise InputError(TOO_LARGE)


def _written(source: Source, points: Points | None) -> str:
    instance = source.instance
    header = _Header(
        printable(source.title)[:_LONGEST_TITLE],
        instance.names,
        instance.fingerprint[:8],
        instance.coordinates is not None,
        None if instance.listing == instance.names else instance.listing,
        _Rule(*(getattr(points, name) for name in _Rule.__struct_fields__)) if points else None,
        *(
            None if each is None else tuple(each.labels.tolist())
            for each in (source.initial, source.clustering)
        ),
    )
    weights = _xor(instance.signed[np.triu_indices(instance.n, 1)], points)
    arrays = (points.values if points else None, instance.coordinates, weights)
    numbers = np.concatenate([array.ravel() for array in arrays if array is not None]).astype("<f8")
    # All first bytes, then all second bytes, and so on: those of the same rank are alike, and compress better.
    data = (
        msgspec.json.encode(header, enc_hook=np.generic.item) + b"\n" + _transposed(numbers.tobytes(), -1, 8)
    )
    return f"{_VERSION}.{base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip('=')}"


def _transposed(data: bytes, *shape: int) -> bytes:
    return np.frombuffer(data, np.uint8).reshape(shape).T.tobytes()


def _xor(weights: FloatArray, points: Points | None) -> FloatArray:
    """The bits in which the weights differ from those that the points give. Doing it twice gives the weights."""
    if points is None:
        return weights
    predicted = np.where(points.positive, points.distances, -points.distances)
    bits = predicted[np.triu_indices(len(predicted), 1)].view(np.uint64)
    return (weights.view(np.uint64) ^ bits).view(np.float64)


def read_link(text: str) -> Source:
    """The instance in a link, with its points and clusterings. Raises an `InputError` that says what is wrong."""
    version, _, packed = text.partition(".")
    if len(text) > LONGEST_ADDRESS:
        raise InputError(
            f"The instance in this link has more than {LONGEST_ADDRESS:,} characters. Use a run file."
        )
    if version != _VERSION and re.fullmatch(r"[1-9]\d{0,3}", version, re.ASCII) and packed:
        raise InputError(f"This link is of version {version}, and needs a later release of pwcc.")
    if version != _VERSION:
        raise InputError(_DAMAGED)
    try:
        stream = zlib.decompressobj()
        data = stream.decompress(base64.b64decode(packed + "=" * (-len(packed) % 4), "-_", True), _MOST_BYTES)
        if not stream.eof:
            raise ValueError
        line, _, numbers = data.partition(b"\n")
        header = msgspec.json.decode(line, type=_Header)
        return _source(header, np.frombuffer(_transposed(numbers, 8, -1), "<f8").astype(np.float64))
    except InputError as error:
        raise InputError(f"The instance in this link cannot be used: {error}"[:300]) from None
    except (ValueError, zlib.error, msgspec.DecodeError):
        raise InputError(_DAMAGED) from None


def _source(header: _Header, numbers: FloatArray) -> Source:
    names, rule, size = header.names, header.points, len(header.names)
    width = len(rule.columns) if rule else 0
    values, places, rest = np.split(numbers, np.cumsum([size * width, size * 2 * header.coordinates]))
    clusterings = header.initial, header.clustering
    if len(rest) != size * (size - 1) // 2 or any(
        each is not None and len(each) != size for each in clusterings
    ):
        raise ValueError
    points = None
    if rule is not None:
        table = values.reshape(size, width)
        points = Points(names=names, values=table, listing=header.listing, **msgspec.structs.asdict(rule))
    upper = np.zeros((size, size))
    upper[np.triu_indices(size, 1)] = _xor(rest, points)
    coordinates = places.reshape(size, 2) if header.coordinates else None
    instance = Instance(upper + upper.T, names, coordinates, listing=header.listing)
    notes = ("Opened from a link.", *[_ROUNDED] * (instance.fingerprint[:8] != header.fingerprint))
    initial, clustering = (None if each is None else Partition(each) for each in clusterings)
    title = printable(header.title)[:_LONGEST_TITLE].strip() or "From a link"
    return Source(instance, title, notes, initial, points=points, clustering=clustering)
