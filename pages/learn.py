"""Short lessons: one control, two schedules side by side, and what they show."""

import streamlit as st

from engine import Result
from engine.analysis.headline import headline
from engine.charts.gantt import GanttView, gantt_chart
from engine.lessons import LESSONS
from engine.lessons.lesson import parts_in_progress
from pages.learn_parts.lessons import asked_lesson, go_to, lesson_menu, link_of, solved_sides
from pages.shared.navigation import link_to, open_page, page_file
from pages.shared.outputs import show_chart
from pages.shared.switches import switch
from pages.shared.text import plain

lesson = asked_lesson()
workspace = open_page("learn", lesson.title, lesson=lesson.key)
lesson_menu(lesson)

idea, control = st.columns(2, gap="medium")
idea.markdown(lesson.idea)
with control:
    labels = {label: label for label in lesson.choices}
    choice = switch(workspace, f"lesson-{lesson.key}", lesson.control, labels, lesson.hint)
results = solved_sides(lesson, choice)
st.info(plain(lesson.finding(*results)), icon=":material/lightbulb:")

# Beside a single part set, the cycles begin with an empty shop too.
once = not all(result.variant.cyclic for result in results)
until = (3 if once else 2) * float(max(result.value or 0 for result in results))
view = GanttView(start_up=once, critical=lesson.critical, until=until, width=0.5)


def open_on(page: str, result: Result) -> None:
    workspace.open_shop(result.instance, result.variant)
    workspace.adopt(result)
    st.switch_page(page_file(page))


columns = st.columns(2, gap="medium")
for name, column, side, result in zip(("left", "right"), columns, lesson.sides(choice), results, strict=True):
    with column.container(border=True, height="stretch", gap="xsmall", key=f"side-{name}"):
        value = headline(result)[0]
        figures = f"{value.label} **{plain(value.figure)}** :gray[· {parts_in_progress(result)} in progress on average]"
        st.markdown(f"**{plain(side.title)}**  \n{figures}")
        show_chart(gantt_chart(result, view), f"lesson-{name}")
        with st.container(horizontal=True, gap="medium"):
            hint = "Go on with this shop on all other pages. Your present one is kept on the Workspace page."
            if st.button("Open this shop", f"open-{name}", hint, type="tertiary", icon=":material/open_in_new:"):
                open_on("schedule", result)
            hint = "Open this shop, and play it on the shop floor."
            if st.button("Watch it run", f"watch-{name}", hint, type="tertiary", icon=":material/animation:"):
                open_on("floor", result)

with st.container(horizontal=True):
    for following in list(LESSONS.values())[list(LESSONS).index(lesson.key) + 1 :][:1]:
        st.button(f"Next: {following.title}", on_click=go_to, args=(following.key,), type="primary")
    with st.popover("Link to this lesson", icon=":material/link:"):
        st.code(link_of(lesson), language=None)
        st.caption("Hand out this link. The one in your address bar also opens your own workspace.")
        link_to("workspace", "Hand out a shop of your own, or an exercise")
