"""What Rondo is for, and a first step for each kind of visitor."""

import streamlit as st

from pages.shared.navigation import PAGES, page_file
from pages.shared.state import Workspace

PURPOSE = (
    "**Rondo** finds the shortest repeating schedule for a shop that makes the same set of parts over and over, "
    "and shows what limits it. This one is an example: try another rule."
)
FIRST_STEPS = {
    "shop": ("**Planners:** upload your spreadsheet", "A table with one row for each step of each product will do."),
    "learn": ("**Teachers:** open the lessons", "To give a class your own shop, hand it out on the Workspace page."),
    "export": ("**Analysts:** export the results", "As an Excel workbook, CSV tables, a report or pictures."),
}


def introduce(workspace: Workspace) -> None:
    """Only beside an example. A visitor who has a shop of their own has found the way."""
    if not workspace.view.get("example"):
        st.caption(
            "A shop makes the same set of parts in every cycle. Change a rule and press Solve to see what it costs."
        )
        return
    with st.container(gap="xsmall"):
        st.markdown(PURPOSE)
        with st.container(horizontal=True, gap="xsmall"):
            for page, (label, hint) in FIRST_STEPS.items():
                if st.button(label, icon=PAGES[page][1], help=hint):
                    if page == "shop":
                        workspace.view["source"] = "Upload"
                    st.switch_page(page_file(page))
