"""An instance together with where it came from."""

from dataclasses import dataclass

from pwcc.core import Instance, Partition, Run
from pwcc.core.generators import planted
from pwcc.demo_data import DEMOS, load_demo
from pwcc.explorer.cache import remember
from pwcc.explorer.settings import Settings


@dataclass(frozen=True)
class Source:
    """What the explorer works on.

    Attributes:
        title: plain text, such as a file's name.
        notes: plain text on how it was read or made.
        initial: the user's own C⁰.
        saved: the run that a run file held; it is shown for as long as the settings are its own.
    """

    instance: Instance
    title: str
    notes: tuple[str, ...] = ()
    initial: Partition | None = None
    saved: Run | None = None


def demo_source(settings: Settings) -> Source:
    demo = DEMOS[settings.demo]
    if settings.demo != "planted":
        return Source(load_demo(settings.demo), demo.title, (demo.recipe,))
    recipe = settings.size, min(settings.groups, settings.size), settings.noise, settings.generator_seed
    title = "Planted groups (size {}, groups {}, noise {:g}, seed {})".format(*recipe)
    return Source(remember("planted", recipe, lambda: planted(*recipe)), title, (demo.recipe,))
