"""What a student sees of a shop that was handed out: the teacher's note, and the cover of an exercise."""

import streamlit as st

from engine.storage import Assignment
from pages.shared.text import plain

WITH_NOTE = ("schedule", "orders")
OPEN_IN_AN_EXERCISE = ("orders", "shop", "learn", "workspace")
"""The other pages show the best schedule, or lead to it."""


def show_note(assignment: Assignment) -> None:
    lines = "  \n".join(plain(line) for line in assignment.note.splitlines() if line.strip())
    own = "This is your own copy, and your work on it is saved."
    st.info(f"**From your teacher:** {lines}  \n:gray[{own}]" if lines else own, icon=":material/school:")
