"""A whole run as one JSON file, with its format's name and version."""

import json
import re
from dataclasses import dataclass

from pwcc.core.errors import InputError
from pwcc.core.formats.common.decoding import MAX_BYTES
from pwcc.core.partition import Partition
from pwcc.core.plugins.shapes import IllFormed
from pwcc.core.points import Points
from pwcc.core.run import Run
from pwcc.core.saving.run_reader import RunReader
from pwcc.core.saving.run_writer import encode, points_json, run_entries

FORMAT = "pwcc-run"
VERSION = 3


@dataclass(frozen=True)
class SavedRun:
    """What a run file holds."""

    run: Run
    title: str = ""
    notes: tuple[str, ...] = ()  # how the instance was read or made
    points: Points | None = None  # with the sign rule, so that they can be moved again
    clustering: Partition | None = None  # the user's own


def run_file_text(saved: SavedRun) -> str:
    """The text of a run file. It carries the run's proof, unless that would make it too large to open."""
    heading = {"format": FORMAT, "version": VERSION, "title": saved.title, "notes": saved.notes}
    own = {"points": points_json(saved.points), "clustering": saved.clustering}
    text = json.dumps(heading | run_entries(saved.run) | own, default=encode, allow_nan=False)
    if (proof := saved.run.proof) and len(longer := f'{text[:-1]}, "proof": {proof.text}}}') < MAX_BYTES:
        text = longer
    return text + "\n"


def is_run_file(data: bytes) -> bool:
    """Whether these bytes claim to be a run file, in any order of keys and also in UTF-16."""
    text = data.replace(b"\0", b"")
    return b"{" in text[:100] and re.search(rf'"format"\s*:\s*"{FORMAT}"'.encode(), text) is not None


def read_run_file(data: bytes, filename: str) -> SavedRun:
    """The run in a file. Costs are worked out again and a proof is verified; other bounds are taken as saved."""
    if len(data) > MAX_BYTES:
        raise InputError(f"{filename}: the file is larger than the limit of {MAX_BYTES >> 20} MB.")
    try:
        document = json.loads(data)
    except (ValueError, RecursionError):
        cause = "cut short or damaged" if is_run_file(data) else "no run file"
        raise InputError(f"{filename}: the file is {cause}; it cannot be read as JSON.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{filename}: this is no run file. Instances are opened on the Import page.")
    if document.get("version") not in range(1, VERSION + 1):
        raise InputError(
            f"{filename}: the run file has format version {document.get('version')!r:.20}, and this pwcc reads "
            f"versions up to {VERSION}. Upgrade pwcc."
        )
    try:
        reader = RunReader(document)
        points, clustering = reader.points(), reader.clustering()
        return SavedRun(
            reader.run(), str(document["title"]), tuple(map(str, document["notes"])), points, clustering
        )
    except KeyError as error:
        raise InputError(f"{filename}: the run file is damaged; it has no entry {error}.") from None
    except (ValueError, TypeError, IndexError, AttributeError, OverflowError, IllFormed) as error:
        raise InputError(f"{filename}: the run file is damaged: {str(error)[:200]}") from None
