"""The pages that show the stages, and their pictures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from pwcc.core import InputError, Run
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.stages import (
    admissible,
    atoms,
    coin_replays,
    conflicts,
    coverage,
    instance,
    relaxation,
    rounding,
    samples,
    walk,
)
from pwcc.explorer.text import stage_sentences
from pwcc.explorer.text.glossary import glossed


@dataclass(frozen=True)
class Picture:
    """One view of a stage. `key` names it in links."""

    key: str  # the URL's `view`
    label: str
    figure: Callable[[Drawing], Figure]
    caption: str

    @property
    def glossed(self) -> Markup:
        """The caption with each symbol's meaning on hover."""
        return glossed(self.caption)


@dataclass(frozen=True)
class Stage:
    """One page of the algorithm. `purpose` holds for any run, and `sentence` and `notes` describe this one."""

    key: str  # the URL's path, and the module in `views`
    title: str
    purpose: str  # what it does
    chapter: str  # the key of the article's chapter that says why
    sentence: Callable[[Drawing], str]
    pictures: tuple[Picture, ...]
    notes: Callable[[Run], Sequence[str]] = lambda _: ()


INSTANCE = Stage(
    "instance",
    "Instance",
    "The question: each pair wants to be together (+) or apart (−), and has a weight. Where the wishes contradict "
    "each other, every clustering lets some pairs down and pays their weight. Which one pays least?",
    "problem",
    stage_sentences.instance,
    (
        Picture(
            "signs",
            "Signs and weights",
            instance.instance_figure,
            "Solid blue lines are + pairs and dotted orange ones − pairs. In the matrix, a stronger colour is a "
            "greater weight, and the boxes are the groups of a good clustering.",
        ),
    ),
    stage_sentences.instance_notes,
)
ATOMS = Stage(
    "atoms",
    "Atoms",
    "Glue together the groups that are beyond doubt, so that later stages can treat each as one item, an atom. "
    "That never makes the LP cheaper, but no draw can then get a pair inside an atom wrong.",
    "atoms",
    stage_sentences.atoms,
    (
        Picture(
            "atoms",
            "Start and atoms",
            atoms.atoms_figure,
            "Only the cleanest groups of the start survive as atoms, which no later stage splits. Grey vertices "
            "stand alone; shapes tell clusters apart where colours run out.",
        ),
        Picture(
            "tests",
            "The two tests",
            atoms.tests_figure,
            "A vertex above the left line is marked and leaves its cluster. A cluster above the right line falls "
            "apart altogether. Both axes are logarithmic.",
        ),
        Picture(
            "pivots",
            "▶ The pivots",
            coin_replays.pivot_replay,
            "A random vertex, the pivot, takes the free vertices that a simple LP puts near it, and flips coins "
            "for those at middling distance.",
        ),
    ),
)
POSITIVE_GRAPH = Stage(
    "positive_graph",
    "Positive graph",
    "Link the atoms along their + pairs, and let a random walk wander from each. The next stage compares where "
    "two walks end.",
    "walk",
    stage_sentences.walk,
    (
        Picture(
            "graph",
            "Graph and walk",
            walk.walk_figure,
            "The walk starts at the selected atom, or else at the largest. It is likelier to end at greener atoms.",
        ),
        Picture(
            "spread",
            "▶ The walk",
            walk.walk_replay,
            "A short walk stays in its own group. A long one forgets where it began.",
        ),
    ),
)
ADMISSIBLE = Stage(
    "admissible",
    "Admissible pairs",
    "Rule out the pairs of atoms whose walks overlap too little for their weight; the rest are admissible. "
    "That never makes the LP cheaper, but it limits the weight that the draws can get wrong.",
    "atoms",
    stage_sentences.admissible,
    (
        Picture(
            "margin",
            "The test",
            admissible.admissible_figure,
            "Two atoms pass if their weight is below a fixed factor times the overlap of their walks. The margin says "
            "by how many powers of ten they pass or fail. A smaller ε raises the factor.",
        ),
    ),
)
RELAXATION = Stage(
    "relaxation",
    "Relaxation",
    "Find the cheapest clustering in which clusters may be used in fractions: a linear program, or LP.",
    "cluster-lp",
    stage_sentences.relaxation,
    (
        Picture(
            "moments",
            "The solution",
            relaxation.relaxation_figure,
            "A shaded cluster is used whole. A cluster that is used in part is a square with its mass, tied to its "
            "vertices. Each vertex's masses add up to 1, and a pair is together as far as it shares them.",
        ),
    ),
    stage_sentences.relaxation_notes,
)
SAMPLES = Stage(
    "samples",
    "Sampled clusters",
    "Draw single clusters at random, as the linear program suggests, and weigh them into a mix that covers each "
    "vertex once.",
    "seeds",
    stage_sentences.samples,
    (
        Picture(
            "draws",
            "Draws",
            samples.draws_figure,
            "Each draw is a single cluster, not a clustering. Clusters that the LP never used appear when the "
            "seeds stop early. “a1 +5” is a1 with five others, in the colour of the group that holds most of them.",
        ),
        Picture(
            "marginals",
            "Pair marginals",
            samples.marginals_figure,
            "On the dashed line, a pair is drawn together as often as the LP says. Finite samples and early stops "
            "move it off.",
        ),
        Picture(
            "coverage",
            "Coverage",
            coverage.coverage_figure,
            "The samples are scaled to cover each atom a little less than once. The atom itself fills the deficit; "
            "if any lies outside the band, the attempt aborts.",
        ),
        Picture(
            "support",
            "The mix",
            samples.support_figure,
            "The mix gives each set a mass. The masses of the sets that hold any one vertex add up to exactly 1.",
        ),
        Picture(
            "draw",
            "▶ One draw",
            coin_replays.draw_replay,
            "Each seed is a vertex known to be in the cluster. Conditioning on it pushes the other chances towards "
            "0 or 1.",
        ),
        Picture(
            "settling",
            "▶ Settling",
            coverage.coverage_replay,
            "The first draws of the last attempt, scaled as if there were no more to come.",
        ),
    ),
    lambda run: [glossed(note) for note in run.sampling_notes],
)
ROUNDING = Stage(
    "rounding",
    "Rounding",
    "Turn the mix into a real clustering: each drawn cluster gets a random clock, and takes its vertices that are "
    "still free when it rings.",
    "rounding",
    stage_sentences.rounding,
    (
        Picture(
            "result",
            "The rounding",
            rounding.rounding_figure,
            "Each set of the mix rings at a random time and takes its vertices that are still free; filled clocks took "
            "some. The lines in the graph are the pairs paid for.",
        ),
        Picture(
            "race",
            "▶ The clock race",
            rounding.clock_replay,
            "White vertices are still free. The set that is ringing is outlined, and its clock is filled if it takes "
            "any.",
        ),
        Picture(
            "best",
            "Best found",
            rounding.best_figure,
            "The cheapest clustering found by any means, local search included. The paper's rounding may cost more.",
        ),
        Picture(
            "proof",
            "▶ See the proof",
            conflicts.conflicts_replay,
            "Why nothing is cheaper. A label says how much of a pair's weight is free before and after the conflict "
            "takes its amount. It never falls below 0.",
        ),
    ),
)
STAGES = (INSTANCE, ATOMS, POSITIVE_GRAPH, ADMISSIBLE, RELAXATION, SAMPLES, ROUNDING)


def find_picture(stage: str, view: str | None = None) -> Picture:
    """The picture at the address `/STAGE?view=VIEW`; without a view, the stage's first."""
    if (found := next((each for each in STAGES if each.key == stage), None)) is None:
        stages = ", ".join(each.key for each in STAGES)
        raise InputError(f"There is no stage called {stage!r}. The stages are: {stages}.")
    if (picture := next((each for each in found.pictures if view in (None, each.key)), None)) is None:
        views = ", ".join(each.key for each in found.pictures)
        raise InputError(f"The stage {stage} has no view called {view!r}. Its views are: {views}.")
    return picture
