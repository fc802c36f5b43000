"""Widgets whose changes are the user's, however late the browser reports them.

With each request the browser sends the values of all widgets that it still shows. Streamlit takes any that differs
from its own for a change, even of a widget that the script has since set anew or no longer draws.
"""

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

Widget = Callable[..., Any]


def bind(
    widget: Widget, label: str, name: str, shown: Any, on_change: Callable[[Any], None], /, **options: Any
) -> None:
    """Draw a widget for a value that is kept elsewhere. When it changes there, it gets a new widget."""
    turn = st.session_state.get(name, 0)
    turn += not _same(st.session_state.get(f"{name}-{turn}", shown), shown)
    key, known = f"{name}-{turn}", shown
    st.session_state[name], st.session_state[key] = turn, shown

    def reported() -> None:
        nonlocal known
        if (value := st.session_state[key]) != known:
            known = value
            on_change(value)

    widget(label, key=key, on_change=reported, **options)


def _same(one: Any, other: Any) -> bool:
    """A slider's steps add up with rounding errors, which its owner may have taken off."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-11)
    return bool(one == other)
