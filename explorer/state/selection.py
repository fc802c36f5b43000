"""The selected vertices, which the settings hold by name."""

from pwcc.core import Instance
from pwcc.explorer.state.model import State
from pwcc.explorer.state.versions import current


def selection(state: State, instance: Instance | None = None) -> tuple[int, ...]:
    """None, one, or a pair. Names that the instance does not have are left out."""
    names, chosen = (instance or current(state).source.instance).names, (state.settings.u, state.settings.v)
    return tuple(names.index(name) for name in dict.fromkeys(chosen) if name in names)


def select(state: State, *vertices: int) -> State:
    """Make these vertices, of which the first two count, the selection."""
    names = current(state).source.instance.names
    u, v = [*(names[vertex] for vertex in dict.fromkeys(vertices)), None, None][:2]
    return state if (u, v) == (state.settings.u, state.settings.v) else state.with_settings(u=u, v=v)


def pick(state: State, vertices: tuple[int, ...]) -> State:
    """A cell selects its pair, a second vertex makes a pair with the first, and a second click selects nothing."""
    before = selection(state)
    if vertices == before:
        return select(state)
    return select(state, *(before + vertices if len(vertices) == len(before) == 1 else vertices))
