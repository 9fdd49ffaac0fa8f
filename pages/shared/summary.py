"""The figures of a result."""

from collections.abc import Sequence

import streamlit as st

from engine import Result
from engine.analysis.headline import headline
from engine.analysis.metrics import counted_as, metrics_of
from engine.analysis.shares import shares_title
from engine.charts.shares import shares_chart
from engine.model.improvement import last_improvement
from engine.model.wording import part_names
from pages.shared.outputs import show_chart, table_download
from pages.shared.text import plain

MOST_UNFOLDED = 12
"""With more machines, the details start folded away, and are drawn only when asked for."""


def show_cards(cards: Sequence[tuple[str, str, str, str]], first_colour: str = "gray") -> None:
    """Figures side by side, each with a label, a value, a note and a line of help."""
    for index, (column, (label, figure, note, hint)) in enumerate(zip(st.columns(len(cards)), cards, strict=True)):
        with column.container(border=True, height="stretch", gap=None):
            st.metric(label, plain(figure), help=hint)
            st.markdown(f":small[:{'gray' if index else first_colour}[{plain(note)}]]")


def show_headline(result: Result) -> None:
    show_cards(headline(result), "green" if result.value_proved else "orange")
    show_last_improvement(result)


def show_last_improvement(result: Result) -> None:
    with st.container():  # there with or without the note, so that what follows is redrawn in place
        if trend := last_improvement(result):
            st.markdown(f":small[:material/timer: {trend}]")


def show_details(result: Result) -> None:
    unfolded = len(result.instance.machines) <= MOST_UNFOLDED
    fold = st.expander("Machines and parts in detail", unfolded, key=f"details-{unfolded}", on_change="rerun")
    if not fold.open:
        return
    machines, parts = fold.columns([2, 1], gap="medium")
    with machines:
        hint = "A blocked machine holds a finished part that cannot go on."
        if result.instance.units or result.instance.pools:
            hint += " Several units or members share one bar, which shows their average."
        st.markdown(f"**{shares_title(result)}**", help=hint)
        show_chart(shares_chart(result), "shares")
    with parts:
        st.markdown("**Flow times**", help=f"How long each {counted_as(result.instance)[1]} is in the shop.")
        _show_flow_times(result)


def _show_flow_times(result: Result) -> None:
    names, flow_times = part_names(result.instance), metrics_of(result).flow_times
    title = counted_as(result.instance)[1].capitalize()
    table = {title: list(names.values()), "Flow time": [float(flow_times[part]) for part in names]}
    st.dataframe(table, hide_index=True, column_config={"Flow time": st.column_config.NumberColumn(format="%.6g")})
    rows = [(name, flow_times[part]) for part, name in names.items()]
    table_download("Flow times (CSV)", list(table), rows, "flow-times.csv")
