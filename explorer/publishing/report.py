"""One run as a single HTML file, which is a site with all its data inside."""

from dataclasses import asdict, replace

from pwcc.core import Run
from pwcc.core.formats.common.notes import Note
from pwcc.explorer.inputs.settings import OWN, Settings
from pwcc.explorer.menu import STRIP
from pwcc.explorer.page_parts.edition import Edition
from pwcc.explorer.publishing import recording
from pwcc.explorer.publishing.document import document
from pwcc.explorer.publishing.packing import Packer
from pwcc.explorer.publishing.plan import PROOF, Case, Plan
from pwcc.explorer.state.model import State
from pwcc.explorer.state.versions import Version
from pwcc.explorer.work.run_status import RunStatus


def report_html(run: Run, version: Version, selected: tuple[str | None, str | None] = (None, None)) -> str:
    """The overview, every stage with its replays, and the proof's map. `selected` names the vertices for Why?."""
    # Advice on flags is of no use to whoever is sent the file.
    notes = tuple(note.fact if isinstance(note, Note) else note for note in version.source.notes)
    version = replace(version, source=replace(version.source, notes=notes))
    settings = Settings(OWN, **asdict(run.parameters), seed=run.seed, u=selected[0], v=selected[1])
    state, status, p = State(settings=settings), RunStatus(run, final=True), run.parameters
    edition = Edition((*STRIP, PROOF), {OWN: version.source.title}, version=version)
    case = Case(state, edition.pages, edition)
    files: dict[str, str] = {}
    packer = Packer(files.__setitem__)
    packer.add(recording.record(case, status), recording.run_entry(state))
    packer.add(recording.record_slides(state, edition, status))
    about = (
        f"A report of one run, with the {p.constants} constants, ε = {p.epsilon:g}, β = {p.beta:g}, t = {p.steps} "
        f"and seed {run.seed}. To try other settings, install pwcc and start the live explorer."
    )
    return document(Plan(edition, {OWN: state}, (case,)), packer.finish(), files, "", about)
