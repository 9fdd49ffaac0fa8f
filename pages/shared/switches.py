"""Controls that pick one of a few values."""

from collections.abc import Mapping

import streamlit as st

from engine import Result
from pages.shared.state import Workspace, bound_widget

BEGINNINGS = {"steady": "Steady state", "empty": "Start-up"}


def switch(workspace: Workspace, name: str, label: str, words: Mapping[str, str], hint: str) -> str:
    """A row of buttons, one for each of `words`. It begins on the first, and is kept in the view as `name`."""
    if workspace.view.get(name) not in list(words):
        workspace.view[name] = next(iter(words))
    return bound_widget(
        st.segmented_control, workspace.view, name, label, list(words), format_func=words.get, required=True, help=hint
    )


def start_up_control(workspace: Workspace, result: Result) -> bool:
    hint = "A shop that has been running for a while, or one that starts empty."
    return result.variant.cyclic and switch(workspace, "beginning", "Beginning", BEGINNINGS, hint) == "empty"
