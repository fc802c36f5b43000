"""The large parts of a state. A saved state names them by digest, so each travels to the browser only once."""

import hashlib
import json

from pwcc.core import Instance
from pwcc.core.saving.packed_arrays import Unpacker
from pwcc.core.saving.run_writer import encode


class Blob:
    """Bytes that compare by their digest."""

    def __init__(self, data: bytes) -> None:
        self.data, self.digest = data, hashlib.sha256(data).hexdigest()[:32]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blob) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"Blob({len(self.data)} bytes)"


def pack_instance(instance: Instance) -> Blob:
    """An instance, exact to the bit."""
    entries = {"names": instance.names, "signed": instance.signed, "coordinates": instance.coordinates}
    return Blob(json.dumps(entries, default=encode).encode())


def unpack_instance(blob: Blob) -> Instance:
    """The inverse of `pack_instance`."""
    entries, array = json.loads(blob.data), Unpacker()
    size, places = len(entries["names"]), entries["coordinates"]
    signed = array(entries["signed"], "float", size, size)
    return Instance(signed, entries["names"], places and array(places, "float", size, 2))
