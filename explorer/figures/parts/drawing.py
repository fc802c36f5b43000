"""A run together with what keeps its figures consistent: places, order, colours and the selection."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pwcc.core import Instance, Partition, Run
from pwcc.core.arrays import FloatArray, IntArray
from pwcc.explorer.figures.parts.layout import spring_coordinates, vertex_positions
from pwcc.explorer.figures.parts.style import shortened


@dataclass(frozen=True)
class Placement:
    """The vertices as they are drawn. `reference` fixes their order and the clusters' colours.

    `extent` is the size of the box around the origin that they first filled, and `unit` a length of 1 in the
    instance's own coordinates. Both are kept while points are dragged, so that the others do not move.
    """

    instance: Instance
    reference: Partition
    positions: FloatArray
    extent: FloatArray
    unit: float

    @classmethod
    def of(cls, instance: Instance, reference: Partition) -> "Placement":
        """Lay out an instance so that the clusters of `reference` stay together."""
        positions, places = vertex_positions(instance, reference), instance.coordinates
        unit = 1.0 if places is None else float(np.ptp(places, axis=0).max()) or 1.0
        return cls(instance, reference, positions, 2 * np.abs(positions).max(axis=0), unit)

    @classmethod
    def neutral(cls, instance: Instance) -> "Placement":
        """With places that owe nothing to a clustering."""
        placed = Instance(instance.signed, instance.names, spring_coordinates(instance))
        return cls.of(placed, Partition(np.arange(instance.n)))

    @cached_property
    def order(self) -> IntArray:
        """The vertices cluster by cluster, with those that stand alone last."""
        labels = self.reference.labels
        return np.lexsort((labels, self.reference.sizes[labels] == 1))


@dataclass(frozen=True)
class Drawing:
    """What a figure function is given.

    Attributes:
        selection: no vertex, one, or a pair.
        overlay: a named clustering to outline on top of the graphs and matrices.
        draw: which recorded draw of the sampler to replay; `None` picks an instructive one.
    """

    run: Run
    placement: Placement
    selection: tuple[int, ...] = ()
    overlay: tuple[str, Partition] | None = None
    draw: int | None = None

    @classmethod
    def of(cls, run: Run, selection: tuple[int, ...] = ()) -> "Drawing":
        """Laid out by the certificate's clustering, which no slider changes."""
        return cls(run, Placement.of(run.instance, run.certificate.incumbent), selection)

    @cached_property
    def atom_order(self) -> IntArray:
        """The atoms in the order of their vertices."""
        return np.array(list(dict.fromkeys(self.run.atoms.partition.labels[self.placement.order].tolist())))

    @cached_property
    def leaders(self) -> IntArray:
        """The first vertex of each atom, which stands for it in a selection."""
        return np.array([members[0] for members in self.run.atoms.partition.clusters])

    @cached_property
    def atom_names(self) -> list[str]:
        """A lone vertex's name, or an atom's first with a count of the others: "a1 +5"."""
        names = self.run.instance.names
        return [
            names[members[0]]
            if len(members) == 1
            else f"{shortened(names[members[0]], 10)} +{len(members) - 1}"
            for members in self.run.atoms.partition.clusters
        ]

    @property
    def selected_atoms(self) -> tuple[int, ...]:
        """The atom of each selected vertex."""
        return tuple(int(self.run.atoms.partition.labels[vertex]) for vertex in self.selection)

    @property
    def walk_start(self) -> int:
        """The atom that the walk is shown from: the selected one, or else the one of highest degree."""
        return self.selected_atoms[0] if self.selection else int(self.run.walk.degree.argmax())


def separator(instance: Instance) -> str:
    """What stands between names in a list. A comma will not do where names such as "Smith, Anna" hold one."""
    return "; " if "," in "".join(instance.names) else ", "


def set_label(instance: Instance, vertices: IntArray | tuple[int, ...], length: int = 14) -> str:
    """A short label for a set: all its names if they fit, and else the first with a count, "Gentoo 191 +12"."""
    names = [instance.names[vertex] for vertex in vertices]
    if len(whole := separator(instance).join(names)) <= length + 3:
        return whole
    return shortened(names[0], length) + f" +{len(names) - 1}" * (len(names) > 1)


def listing(instance: Instance, vertices: IntArray | tuple[int, ...], most: int = 6) -> str:
    """Some vertices by name, as "{a, b, c and 4 more}"."""
    names = separator(instance).join(shortened(instance.names[vertex], 24) for vertex in vertices[:most])
    return "{" + names + (f" and {len(vertices) - most} more" if len(vertices) > most else "") + "}"
