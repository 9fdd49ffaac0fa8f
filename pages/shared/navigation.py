"""The pages and their addresses. A page's address is its file's name, and never changes."""

import streamlit as st

from pages.shared import state, visits
from pages.shared.ahead import load_ahead, wait_for_imports
from pages.shared.assignment import OPEN_IN_AN_EXERCISE, WITH_NOTE, show_note
from pages.shared.controls import take_missed_input
from pages.shared.look import apply_look
from pages.shared.text import plain

SECTIONS = {
    "": {
        "schedule": ("Schedule", ":material/play_circle:"),
    },
    "Shop": {
        "shop": ("Shop", ":material/factory:"),
        "edit": ("Edit", ":material/edit:"),
    },
    "Charts": {
        "gantt": ("Gantt chart", ":material/view_timeline:"),
        "floor": ("Shop floor", ":material/animation:"),
        "graph": ("Event graph", ":material/hub:"),
    },
    "What if": {
        "limits": ("What limits my cycle?", ":material/troubleshoot:"),
        "scenarios": ("Scenarios", ":material/alt_route:"),
        "tradeoffs": ("Trade-offs", ":material/trending_down:"),
        "orders": ("My own order", ":material/reorder:"),
        "uncertainty": ("Uncertain times", ":material/casino:"),
        "demand": ("Demand", ":material/inventory:"),
    },
    "Learn": {
        "learn": ("Learn", ":material/school:"),
        "solvers": ("Solvers", ":material/speed:"),
    },
    "Save": {
        "export": ("Export", ":material/download:"),
        "workspace": ("Workspace", ":material/folder:"),
    },
}
"""The menu. The pages of the section without a name are always in view."""
PAGES = {name: page for pages in SECTIONS.values() for name, page in pages.items()}


def page_file(name: str) -> str:
    return f"pages/{name}.py"


def navigate() -> None:
    """Show the menu, and the page that the address asks for."""
    wait_for_imports()
    apply_look()
    menu = {
        section: [st.Page(page_file(name), title=title, icon=icon) for name, (title, icon) in pages.items()]
        for section, pages in SECTIONS.items()
    }
    # Streamlit gives its default page no address of its own, so the default only leads to one that has.
    menu[""].append(st.Page(_home, title="Rondo", default=True, visibility="hidden"))
    page = st.navigation(menu, position="top")
    st.session_state["page"] = page.url_path
    take_missed_input()
    workspace, has_browser = visits.attach(), bool(st.context.url)
    try:
        page.run()
    finally:  # also when the page ends early, or asks to run again
        workspace.after_drawing()
        if has_browser:
            load_ahead(workspace.answer.result if workspace.answer else None)


def open_page(name: str, subject: str | None = None, **parameters: str) -> state.Workspace:
    """Every page begins with this: it writes the heading, and gives the visitor's workspace.

    The heading names the present shop, or else `subject`. The `parameters` go into the address.
    """
    if "page" not in st.session_state:
        # Until `st.navigation` has run once on a server, Streamlit runs a linked page without app.py.
        navigate()
        st.stop()
    title, workspace = PAGES[name][0], state.workspace()
    st.set_page_config(page_title=f"{title} · Rondo")
    visits.mark_address(workspace, **parameters)
    about = plain(workspace.instance.name if subject is None else subject)
    st.subheader(f"{title}{' ' if title.endswith('?') else ': '}{about}" if about else title, anchor=False)
    with st.container():  # so that the page keeps its place, and its focus, as notices come and go
        visits.show_notices(workspace)
        if name != "edit" and subject is None and workspace.reading.faults:
            link_to("edit", "The tables have a fault, so your latest edits are not in use yet")
        if workspace.assignment and name in WITH_NOTE:
            show_note(workspace.assignment)
    if workspace.covered and name not in OPEN_IN_AN_EXERCISE:
        st.markdown("This shop is an exercise. This page opens once you have uncovered the best schedule.")
        link_to("orders", "Arrange your own order")
        st.stop()
    return workspace


def link_to(name: str, label: str) -> None:
    st.page_link(page_file(name), label=label, icon=PAGES[name][1])


def _home() -> None:
    st.switch_page(page_file("schedule"), query_params=st.query_params.to_dict())
