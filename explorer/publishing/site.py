"""Writing a static site into a folder.

The data goes into a new subfolder, and `index.html`, which names that subfolder, is replaced last and at once. So
whenever the work ends, the folder holds a whole site: the earlier one or the new one.
"""

import json
import os
import re
import secrets
import shutil
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs

from pwcc.core import InputError
from pwcc.explorer.menu import ARTICLE
from pwcc.explorer.publishing import recording
from pwcc.explorer.publishing.document import GENERATOR, document
from pwcc.explorer.publishing.packing import Packer
from pwcc.explorer.publishing.plan import Plan
from pwcc.explorer.publishing.recording import Layer
from pwcc.explorer.work.compiling import compile_once

_DATA_FOLDER = re.compile(r"pwcc-[0-9a-f]{12}")
_FEWEST_JOBS_FOR_WORKERS = 24  # Starting a worker takes seconds.
_MOST_WORKERS = 4
_ABOUT = (
    "A published edition, computed ahead at the sliders' stops. To ask why about any pair, drag points, open your "
    "own data or hunt, run the live explorer: install pwcc and start it with the command pwcc."
)

Job = Callable[[], list[Layer]]


def check_folder(folder: Path) -> None:
    """Refuse a folder that holds anything but an earlier site."""
    if not folder.exists() and folder.parent.is_dir():
        return
    if not folder.is_dir():
        raise InputError(f"{folder}: cannot be written; name a new or empty folder, inside one that exists.")
    for entry in sorted(folder.iterdir()):
        page = (
            entry.name == "index.html" and entry.is_file() and GENERATOR.encode() in entry.read_bytes()[:500]
        )
        if not (page or _is_data_folder(entry)):
            raise InputError(
                f"{folder}: this folder holds {entry.name}, which is no part of a site that pwcc published. "
                "Name a new or empty folder."
            )


def _is_data_folder(path: Path) -> bool:
    return bool(_DATA_FOLDER.fullmatch(path.name)) and path.is_dir() and not path.is_symlink()


def publish(plan: Plan, folder: Path, progress: Callable[[int, int], None] = lambda *_: None) -> int:
    """Write the site, and return its size in bytes. `progress` hears how many of how many jobs are done."""
    data, existed = folder / f"pwcc-{secrets.token_hex(6)}", folder.exists()
    try:
        check_folder(folder)
        data.mkdir(parents=True)
        (data / "index.html").write_text(_write_data(plan, data, progress), encoding="utf-8")
        (data / "index.html").replace(folder / "index.html")
    except BaseException as error:
        shutil.rmtree(data if existed else folder, ignore_errors=True)
        if isinstance(error, OSError):
            raise InputError(f"{folder}: cannot be written ({error.strerror}).") from None
        raise
    for earlier in filter(_is_data_folder, folder.iterdir()):
        if earlier != data:
            shutil.rmtree(earlier, ignore_errors=True)
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def _write_data(plan: Plan, data: Path, progress: Callable[[int, int], None]) -> str:
    """Returns the document."""

    def store(name: str, text: str) -> None:
        # A script, because a page that was opened from disk may load nothing else.
        (data / f"{name}.js").write_text(
            f"pwccData({json.dumps(name)}, {json.dumps(text)});\n", encoding="ascii"
        )

    packer, edition = Packer(store), plan.edition
    jobs: list[tuple[Job, dict[str, Any] | None]] = [
        (partial(recording.record, case), recording.run_entry(case.state)) for case in plan.cases
    ]
    shared: list[Job] = [partial(recording.record_slides, plan.cases[0].state, edition)]
    if ARTICLE in edition.pages:
        shared += [partial(recording.record_figures, edition), partial(recording.record_lessons, edition)]
    jobs[1:1] = [(job, None) for job in shared]  # They are long, and the opening run's parts must come first.
    compile_once()
    progress(0, len(jobs))
    with _mapping(len(jobs)) as each:
        for done, ((_, run), layers) in enumerate(
            zip(jobs, each(_do, (job for job, _ in jobs)), strict=True), 1
        ):
            packer.add(layers, run)
            progress(done, len(jobs))
    (data / "plotly.js").write_text(get_plotlyjs(), encoding="utf-8")
    return document(plan, packer.finish(), {}, data.name, _ABOUT)


def _do(job: Job) -> list[Layer]:
    return job()


def _start_worker() -> None:
    from threadpoolctl import threadpool_limits

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends the workers.
    threadpool_limits(1, "blas")


@contextmanager
def _mapping(jobs: int) -> Iterator[Callable[..., Iterator[Any]]]:
    """`map`, in several processes if that pays."""
    workers = min(os.cpu_count() or 1, _MOST_WORKERS)
    if jobs < _FEWEST_JOBS_FOR_WORKERS or workers == 1:
        yield map
        return
    with get_context("spawn").Pool(workers, _start_worker) as pool:
        yield pool.imap
