"""Which lesson is open, its link, and the solves behind it."""

from urllib.parse import urlsplit

import streamlit as st

from engine import Result
from engine.background import Case, Solve
from engine.lessons import LESSONS, Lesson
from pages.shared import state, visits
from pages.shared.controls import synced
from pages.shared.insight import drop_ticket, side_solves
from pages.shared.solving import PATIENCE
from pages.shared.text import plain
from pages.shared.waiting import show_waiting

PARAMETER = "lesson"
_PROVED: dict[str, tuple[Result, ...]] = {}
"""Shared by all visitors, so that a class solves each lesson once."""


def asked_lesson() -> Lesson:
    """The one in the address, or else the last one that this tab had open, or else the first."""
    key = st.query_params.get(PARAMETER) or st.session_state.get("open-lesson", "")
    return LESSONS.get(key) or next(iter(LESSONS.values()))


def lesson_menu(lesson: Lesson) -> None:
    notice = st.container()  # so that what follows keeps its place when the notice goes
    if (asked := st.query_params.get(PARAMETER, lesson.key)) != lesson.key:
        notice.info(f"There is no lesson “{plain(asked[:60])}”, so this is the first one.", icon=":material/info:")
    st.session_state["open-lesson"] = lesson.key
    titles = {key: each.title for key, each in LESSONS.items()}
    options = {"format_func": titles.get, "required": True, "label_visibility": "collapsed"}
    synced(st.pills, "lesson", lesson.key, go_to, "Lesson", list(titles), **options)


def go_to(key: str) -> None:
    """A step in the browser's history, so that Back leads to the lesson before."""
    st.query_params.update({PARAMETER: key, visits.PARAMETER: state.workspace().id})


def link_of(lesson: Lesson) -> str:
    """Without the workspace's id, which would hand the teacher's own work to the class."""
    return urlsplit(st.context.url or "learn")._replace(query=f"{PARAMETER}={lesson.key}", fragment="").geturl()


def solved_sides(lesson: Lesson, choice: str) -> tuple[Result, Result]:
    """The results of the baseline and of the choice. Until there are any, the page ends here."""
    results = _PROVED.get(lesson.key) or _solve(lesson)
    left, right = (results[lesson.all_sides().index(side)] for side in lesson.sides(choice))
    return left, right


def _solve(lesson: Lesson) -> tuple[Result, ...]:
    """All choices at once, so that the control never waits."""
    sides = lesson.all_sides()
    ticket = side_solves(f"lesson-{lesson.key}", Solve(tuple(Case(side.instance, side.variant) for side in sides)))
    if not ticket.wait(PATIENCE):
        show_waiting(ticket, "Solving the lesson's shops")
        st.stop()
    if [result.status for result in ticket.results] != ["optimal"] * len(sides):
        st.warning(f"The lesson's shops were not solved to the end. {plain(ticket.failure)}")
        st.button("Try again", on_click=drop_ticket, args=(f"lesson-{lesson.key}",))
        st.stop()
    return _PROVED.setdefault(lesson.key, ticket.results)
