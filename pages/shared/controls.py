"""Widgets that show a value which is kept elsewhere, and lose no input when the server's replies are late."""

from collections.abc import Callable
from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any

import streamlit as st


@dataclass
class _Control:
    shown: Any
    on_change: Callable[[Any], object]
    key: str = field(default_factory=lambda: f"control-{token_hex(8)}")

    def take_input(self) -> None:
        """Streamlit also calls back when a browser repeats the old value of a widget that is no longer drawn."""
        if (value := st.session_state.get(self.key, self.shown)) != self.shown:
            self.on_change(value)
            self.shown = value


def synced(
    widget: Callable[..., Any], name: str, value: Any, on_change: Callable[[Any], object], /, *args: Any, **options: Any
) -> Any:
    """Draw a widget that shows `value`, and hands each input to `on_change`. `name` is unique on its page.

    A widget is given its value only once, as a late reply would undo what the visitor has entered since.
    A value that has changed elsewhere gets a new widget.
    """
    controls, place = st.session_state.setdefault("controls", {}), (st.session_state["page"], name)
    if (held := controls.get(place)) is None or held.shown != value:
        held = _Control(value, on_change)
        st.session_state[held.key] = value
    controls[place], held.on_change = held, on_change
    return widget(*args, key=held.key, on_change=held.take_input, persist_state="session", **options)


def take_missed_input() -> None:
    """The next input can end a run before its callbacks have ended, and Streamlit does not call them again."""
    for held in list(st.session_state.get("controls", {}).values()):
        held.take_input()
