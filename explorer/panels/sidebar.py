"""The sidebar: the instance, the constants, the three sliders, the seed and the selection."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pwcc.core.instance import MAX_VERTICES
from pwcc.core.parameters import MAX_SEED, SETTINGS, Setting
from pwcc.demo_data import DEMOS
from pwcc.explorer.inputs.settings import MAX_TIME_LIMIT, MIN_TIME_LIMIT, OWN, Settings
from pwcc.explorer.panels.binding import bind
from pwcc.explorer.panels.widgets import details, say, slot
from pwcc.explorer.resources import render
from pwcc.explorer.session import state

_ADVANCED = [setting for setting in SETTINGS.values() if setting.advanced]
_UNSET = object()


def control(
    widget: Callable[..., Any], label: str, name: str, *, shown: Any = _UNSET, **options: Any
) -> None:
    """A widget that shows the setting `name` and changes it. `resets` are other settings that a change clears."""
    resets = options.pop("resets", ())
    value = getattr(state.settings(), name) if shown is _UNSET else shown

    def changed(chosen: Any) -> None:
        # An emptied box means the default.
        state.update(**{name: getattr(Settings, name) if chosen is None else chosen}, **dict.fromkeys(resets))

    if widget == st.number_input:
        options["value"] = None  # Otherwise emptying the box would choose its minimum.
    bind(widget, label, f"control-{name}", value, changed, **options)


def _instance() -> None:
    now, own = state.settings(), state.own()
    titles = {name: demo.title for name, demo in DEMOS.items()} | ({OWN: "Your instance"} if own else {})
    control(st.selectbox, "Instance", "demo", options=list(titles), format_func=titles.get, resets=("u", "v"))
    if now.demo == "planted":
        left, right = st.columns(2)
        with left:
            control(st.number_input, "Size", "size", min_value=1, max_value=MAX_VERTICES)
            control(st.number_input, "Noise", "noise", min_value=0.0, max_value=1.0, step=0.01, format="%g")
        with right:
            groups = min(now.groups, now.size)
            control(st.number_input, "Groups", "groups", shown=groups, min_value=1, max_value=now.size)
            control(st.number_input, "Its seed", "generator_seed", min_value=0, max_value=MAX_SEED)


def _setting(setting: Setting) -> None:
    """The control that a setting's declaration calls for."""
    name, text = setting.name, setting.help
    if setting.choices:
        control(
            st.selectbox,
            setting.label,
            name,
            options=list(setting.choices),
            format_func=setting.choices.get,
            help=text,
        )
        return
    low, high = (MIN_TIME_LIMIT, MAX_TIME_LIMIT) if name == "time_limit" else (setting.low, setting.high)
    box: dict[str, Any] = {
        "min_value": setting.kind(low),
        "max_value": setting.kind(high),
        "step": setting.kind(1),
    }
    box |= {"format": "%g"} if setting.kind is float else {}
    control(st.number_input, setting.label, name, placeholder=setting.automatic or None, help=text, **box)


def _constants() -> None:
    setting = SETTINGS["constants"]
    options = {"options": list(setting.choices), "format_func": setting.choices.get, "help": setting.help}
    control(
        st.segmented_control,
        setting.label,
        "constants",
        required=True,
        width="stretch",
        resets=("walk_length",),
        **options,
    )


def _selection() -> None:
    names, selection, now = state.current().instance.names, state.selection(), state.settings()
    if [names[vertex] for vertex in selection] != [name for name in (now.u, now.v) if name is not None] or (
        now.v and not now.u
    ):
        state.select(*selection)  # Drops names that an edit has removed, and a pair of one vertex.
    control(st.selectbox, "Why this vertex?", "u", options=names, index=None, placeholder="Pick or click one")
    if selection:
        control(st.selectbox, "With this one?", "v", options=names, index=None, placeholder="Pick a second")


def _advanced() -> None:
    now = state.settings()
    if opened := details("Advanced", "advanced"):
        with opened:
            for setting in _ADVANCED:
                if setting.name != "lp_order" or now.lp_method == "bounded":
                    _setting(setting)
    elif changed := [each.label for each in _ADVANCED if each.name in now.to_query()]:
        say(f"Changed: {', '.join(changed)}.", "caption")


def show_sidebar() -> None:
    """Draw the controls from the tab's settings."""
    with st.sidebar:
        _instance()
        slot("sliders", render("header.html#sliders", dock=False))
        _constants()
        _setting(SETTINGS["seed"])
        _selection()
        _advanced()
        # Above the sliders, this line would push them away from the hand at the first edit.
        if (own := state.own()) is state.current():
            say(f"Your instance: {own.title}", "caption")
