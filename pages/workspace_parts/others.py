"""The way back to the workspaces that this browser used before."""

from contextlib import suppress

import streamlit as st

from engine import RondoError
from engine.model.wording import some_of
from engine.storage import Database
from pages.shared import browser, visits
from pages.shared.state import Workspace
from pages.shared.text import plain


def show_others(workspace: Workspace) -> None:
    if not (others := visits.other_workspaces(workspace)):
        return
    st.markdown("**Other workspaces of this browser**")
    for other in others:
        with st.container(border=True, horizontal=True, vertical_alignment="center", key=f"other-{other}"):
            st.markdown(_summary(other), width="stretch")
            st.button("Go back to it", key=f"back-{other}", on_click=visits.switch_to, args=(other,))
            with st.popover("Forget", key=f"drop-{other}", help="For a computer that others use too."):
                st.markdown("It stays on the server, but from then on only its address leads to it.")
                st.button("Forget it here", key=f"forget-{other}", on_click=browser.forget, args=(other,))


def _summary(workspace_id: str) -> str:
    with suppress(RondoError):
        saved, names = Database().outline(workspace_id)
        return f"{plain(some_of([name or 'Shop without a name' for name in names], most=3))}  \n:gray[Saved {saved}]"
    return "A workspace that cannot be read"
