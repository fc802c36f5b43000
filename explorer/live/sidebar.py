"""The sidebar's Streamlit widgets. Each shows a part of the state, and sends an action when the user changes it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pwcc.core.instance import MAX_VERTICES
from pwcc.core.parameters import MAX_SEED, SETTINGS, Setting
from pwcc.demo_data.catalogue import DEMOS, EVERY_DEMO
from pwcc.explorer.inputs import limits
from pwcc.explorer.inputs.settings import MIN_TIME_LIMIT
from pwcc.explorer.live.binding import bind
from pwcc.explorer.state.actions import Action, Change, ChooseInstance
from pwcc.explorer.state.instances import titles
from pwcc.explorer.state.model import State
from pwcc.explorer.state.versions import current

_ADVANCED = [setting for setting in SETTINGS.values() if setting.advanced]


class Sidebar:
    """Without `dispatch`, the tab has not connected yet, and the widgets only hold their places."""

    def __init__(self, state: State, dispatch: Callable[[Action], None] | None) -> None:
        self._state, self._now, self._dispatch = state, state.settings, dispatch

    def _widget(
        self,
        widget: Callable[..., Any],
        label: str,
        shown: Any,
        action: Callable[[Any], Action],
        /,
        **options: Any,
    ) -> None:
        def changed(value: Any) -> None:
            if self._dispatch is not None:
                self._dispatch(action(value))

        if widget == st.number_input:
            options["value"] = None  # Otherwise emptying the box would choose its minimum.
        bind(widget, label, f"control-{label}", shown, changed, disabled=self._dispatch is None, **options)

    def _control(self, widget: Callable[..., Any], label: str, name: str, **options: Any) -> None:
        shown = options.pop("shown", getattr(self._now, name))
        self._widget(widget, label, shown, lambda value: Change({name: value}), **options)

    def _setting(self, setting: Setting, widget: Callable[..., Any] | None = None, **options: Any) -> None:
        """The control that a setting's declaration calls for."""
        name, kind, options = setting.name, setting.kind, options | {"help": setting.help}
        if setting.choices:
            options |= {"options": list(setting.choices), "format_func": setting.choices.get}
            self._control(widget or st.selectbox, setting.label, name, **options)
            return
        low, high = setting.low, setting.high
        if name == "time_limit":  # Until the tab connects, the box holds the default, which may be longer.
            low, high = MIN_TIME_LIMIT, max(limits.in_force.time_limit, self._now.time_limit)
        options |= {"min_value": kind(low), "max_value": kind(high), "step": kind(1)}
        options |= {"format": "%g"} if kind is float else {}
        self._control(st.number_input, setting.label, name, placeholder=setting.automatic or None, **options)

    def instance(self) -> None:
        """The user's instances and the demos, and the controls of the generator."""
        now, own = self._now, self._state.own
        demos = {EVERY_DEMO[name].title: name for name in (*DEMOS, now.demo) if name in EVERY_DEMO}
        choices: dict[str, str | int] = {f"Yours: {title}": key for key, title in titles(self._state).items()}
        choices |= demos
        shown = next(
            label for label, choice in choices.items() if choice == (own.number if own else now.demo)
        )
        self._widget(
            st.selectbox,
            "Instance",
            shown,
            lambda label: ChooseInstance(choices.get(label, "")),
            options=list(choices),
        )
        if now.demo == "planted":
            box, (left, right) = st.number_input, st.columns(2)
            with left:
                self._control(box, "Size", "size", min_value=1, max_value=MAX_VERTICES)
                self._control(box, "Noise", "noise", min_value=0.0, max_value=1.0, step=0.01, format="%g")
            with right:
                self._control(
                    box, "Groups", "groups", shown=now.generator[1], min_value=1, max_value=now.size
                )
                self._control(box, "Its seed", "generator_seed", min_value=0, max_value=MAX_SEED)

    def settings(self) -> None:
        """All that stands under the sliders."""
        now, names = self._now, current(self._state).source.instance.names
        self._setting(SETTINGS["constants"], st.segmented_control, required=True, width="stretch")
        self._setting(SETTINGS["seed"])
        vertices = {"options": names, "index": None}
        self._control(st.selectbox, "Why this vertex?", "u", placeholder="Pick or click one", **vertices)
        if now.u is not None:
            self._control(st.selectbox, "With this one?", "v", placeholder="Pick a second", **vertices)
        with st.expander("Advanced"):
            for setting in _ADVANCED:
                if setting.name != "lp_order" or now.lp_method == "bounded":
                    self._setting(setting)
        if changed := [each.label for each in _ADVANCED if each.name in now.to_query()]:
            st.caption(f"Changed: {', '.join(changed)}.")
