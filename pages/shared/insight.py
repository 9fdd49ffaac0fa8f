"""What the pages that explain a schedule keep from one run to the next. All of it can be worked out again."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TypeVar

import streamlit as st

from engine import InputError, Result, SolverError
from engine.analysis.retiming import KeptOrders
from engine.background import Task, Ticket
from engine.model.wording import number
from pages.shared.open_shop import stop
from pages.shared.text import sentence
from pages.shared.waiting import POOL

Found = TypeVar("Found")
ROWS_IN_VIEW = 16
"""A longer table scrolls."""
TALL_ROWS, CLOSE_ROW = 24, 26
"""The rows in view of a tall table, and the pixels of each."""
KEPT_TURNS = (
    " Each part also keeps its turn on a unit, in a store and with a pool. "
    "A shop in which it takes whichever is free may do better."
)


def remembered(name: str, result: Result, settings: Any, work: Callable[[], Found]) -> Found:
    """What `work` gives. It is done again only for another result or other settings."""
    held = st.session_state.get(key := f"insight-{name}")
    if held is None or held[0] is not result or held[1] != settings:
        held = st.session_state[key] = result, settings, work()
    return held[2]


def orders_of(result: Result) -> KeptOrders:
    return remembered("orders", result, None, lambda: KeptOrders(result))


def begun(name: str, task: Task) -> Ticket | None:
    """The ticket of this name, if it is for this task. One for another task is dropped."""
    if (ticket := st.session_state.get(f"ticket-{name}")) and ticket.task == task:
        return ticket
    drop_ticket(name)
    return None


def drop_ticket(name: str) -> None:
    stop(st.session_state.pop(f"ticket-{name}", None))


def side_solves(name: str, task: Task) -> Ticket:
    """The ticket for this task, which is begun if there is none."""
    if (ticket := begun(name, task)) is None:
        ticket = st.session_state[f"ticket-{name}"] = POOL.submit(task)
    return ticket


@contextmanager
def refusals() -> Iterator[None]:
    """The page ends with the reason if the engine refuses."""
    try:
        yield
    except (InputError, SolverError) as error:
        st.warning(sentence(str(error)), icon=":material/block:")
        st.stop()


def with_unit(title: str, result: Result) -> str:
    return f"{title} ({unit})" if (unit := result.instance.time_unit) else title


def show_table(columns: Mapping[str, str], rows: Sequence[Sequence[Any]], tall: bool = False) -> None:
    """`columns` maps each heading to its line of help. Exact numbers are shown to two decimals or so.

    A `tall` table is a page's main content: it has closer rows, and more of them in view.
    """
    cells = [[float(number(cell)) if isinstance(cell, Fraction | float) else cell for cell in row] for row in rows]
    table = {f"column {index}": [row[index] for row in cells] for index in range(len(columns))}
    config = {
        key: st.column_config.Column(title, help=hint or None, width=_width([title, *table[key]]) if tall else None)
        for key, (title, hint) in zip(table, columns.items(), strict=True)
    }
    size: dict[str, Any] = {"height": "content" if len(rows) <= ROWS_IN_VIEW else "auto"}
    if tall:
        size = {"row_height": CLOSE_ROW, "height": "content" if len(rows) <= TALL_ROWS else CLOSE_ROW * (TALL_ROWS + 1)}
    st.dataframe(table, hide_index=True, column_config=config, placeholder="", **size)


def _width(cells: Sequence[Any]) -> int:
    """In pixels. The grid itself measures only a few rows, and cuts off a long cell among empty ones."""
    return 7 * max(len(str(cell)) for cell in cells) + 20
