"""The pages and their addresses. A page's address is its file's name, and never changes."""

import streamlit as st

from pages.shared import state
from pages.shared.text import plain

PAGES = {
    "shop": ("Shop", ":material/factory:"),
    "schedule": ("Schedule", ":material/play_circle:"),
    "gantt": ("Gantt chart", ":material/view_timeline:"),
    "graph": ("Event graph", ":material/hub:"),
    "tradeoffs": ("Trade-offs", ":material/trending_down:"),
}
STYLE = "<style>.stMainBlockContainer { padding: 4rem clamp(1rem, 3vw, 3rem) 3rem }</style>"


def page_file(name: str) -> str:
    return f"pages/{name}.py"


def navigate() -> None:
    """Show the menu, and the page that the address asks for."""
    st.session_state["navigated"] = True
    st.set_page_config(page_icon=":material/cycle:", layout="wide")
    st.html(STYLE)
    pages = [st.Page(page_file(name), title=title, icon=icon) for name, (title, icon) in PAGES.items()]
    # Streamlit gives its default page no address of its own, so the default only leads to one that has.
    home = st.Page(_home, title="Rondo", default=True, visibility="hidden")
    st.navigation([home, *pages], position="top").run()


def open_page(name: str) -> state.Workspace:
    """Every page begins with this: it writes the heading, and gives the visitor's workspace."""
    if "navigated" not in st.session_state:
        # Until `st.navigation` has run once on a server, Streamlit runs a linked page without app.py.
        navigate()
        st.stop()
    title, workspace = PAGES[name][0], state.workspace()
    st.set_page_config(page_title=f"{title} · Rondo")
    st.subheader(f"{title}: {plain(workspace.instance.name)}", anchor=False)
    return workspace


def link_to(name: str, label: str) -> None:
    st.page_link(page_file(name), label=label, icon=PAGES[name][1])


def _home() -> None:
    st.switch_page(page_file("schedule"))
