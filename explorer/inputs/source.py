"""An instance together with where it came from."""

from dataclasses import dataclass

from pwcc.core import Instance, Parameters, Partition, Run
from pwcc.core.generators import planted
from pwcc.core.points import Points
from pwcc.core.saving.run_file import SavedRun, read_run_file
from pwcc.demo_data.catalogue import EVERY_DEMO, load_demo
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.settings import Settings

_REOPENED = (
    "Opened from a run file. Until a setting changes, the run and its bounds are shown as they were saved."
)


@dataclass(frozen=True)
class Source:
    """What the explorer works on.

    Attributes:
        title: plain text, such as a file's name.
        notes: plain text on how it was read or made.
        initial: the user's own C⁰.
        saved: the run that a run file held; it is shown for as long as the settings are its own.
        points: what the weights are the distances of, with the sign rule.
        clustering: the user's own, to be scored.
    """

    instance: Instance
    title: str
    notes: tuple[str, ...] = ()
    initial: Partition | None = None
    saved: Run | None = None
    points: Points | None = None
    clustering: Partition | None = None

    def saved_run(self, parameters: Parameters, seed: int, time_limit: float) -> Run | None:
        """The saved run, if it is the one that is asked for."""
        run = self.saved
        if run is None or run.instance is not self.instance or self.initial != _given(run):
            return None
        return run if (run.parameters, run.seed, run.time_limit) == (parameters, seed, time_limit) else None

    def to_save(self, run: Run) -> SavedRun:
        """The run with this title and these notes, but for the one that says it was reopened."""
        notes = tuple(note for note in self.notes if note != _REOPENED)
        return SavedRun(run, self.title, notes, self.points, self.clustering)


def _given(run: Run) -> Partition | None:
    return run.initial.partition if run.initial.method == "given" else None


def saved_source(data: bytes, filename: str) -> Source:
    """The instance and the run in a run file."""
    saved = read_run_file(data, filename)
    notes = (*saved.notes, _REOPENED)
    run, title = saved.run, saved.title or filename
    return Source(run.instance, title, notes, _given(run), run, saved.points, saved.clustering)


def demo_source(settings: Settings) -> Source:
    """The demo that the settings name; `planted` is generated from them."""
    demo = EVERY_DEMO[settings.demo]
    if settings.demo != "planted":
        return Source(load_demo(settings.demo), demo.title, (demo.recipe,))
    recipe = settings.generator
    title = "Planted groups (size {}, groups {}, noise {:g}, seed {})".format(*recipe)
    return Source(remember("planted", recipe, lambda: planted(*recipe)), title, (demo.recipe,))
