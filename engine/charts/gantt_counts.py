"""The rows of a Gantt chart that count: the fill of a store, the parts under a cap, and very many units or members."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from engine.analysis.cycles import spans_of
from engine.analysis.levels import levels
from engine.analysis.metrics import counted_as, schedule_of
from engine.charts import style
from engine.charts.gantt_bars import FADED, Painter, rectangles
from engine.charts.gantt_view import MachineRows
from engine.charts.window import Window
from engine.graph import Kind, Resource, timing_of
from engine.graph.limiting import holders_on
from engine.model import Result
from engine.model.instance import ZERO
from engine.model.wording import counted

HALF = 0.4
"""Of a full row's height."""
MOST_FIGURES = 400


class Step(NamedTuple):
    """From `begin` to `end`, so much of the resource is `taken`. That fills a `share` of its row."""

    resource: Resource
    row: int
    begin: float
    end: float
    taken: int
    share: float

    @property
    def is_full(self) -> bool:
        return self.taken == self.resource.capacity


def count_traces(result: Result, rows: MachineRows, window: Window, painter: Painter) -> Iterator[dict[str, Any]]:
    resources = [row.resource for row in rows.rows if row.counted and row.resource]
    if not resources:
        return
    steps = [step for resource in resources for step in _steps(result, resource, rows.first[resource], window)]
    critical = _critical(result, resources) if painter.view.critical else set()
    yield _frames([rows.first[each] for each in resources if each not in critical], window.end, style.FAINT, 1)
    yield _frames([rows.first[each] for each in critical], window.end, style.CRITICAL, 2.5)
    for name, is_full, opacity in (("Partly filled", False, 0.4), ("Full", True, 1)):
        alike = [step for step in steps if step.taken and step.is_full == is_full]
        for is_faded in (False, True):
            chosen = [step for step in alike if (painter.view.critical and step.resource not in critical) == is_faded]
            if chosen:
                row, begin, end, share = np.array([(step.row, step.begin, step.end, step.share) for step in chosen]).T
                colour = style.faded(style.FILL, opacity * (FADED if is_faded else 1))
                yield rectangles(begin, end, row + HALF, row + HALF - 2 * HALF * share, colour)
        if alike:
            yield style.legend_entry(name, color=style.faded(style.FILL, opacity))
    part = counted_as(result.instance)[1]
    hovers = [f"{_words(step, part)}<br>{painter.times(step.begin, step.end)}" for step in steps]
    yield _at_middles(steps) | {"name": "Counts", "mode": "none", "hovertext": hovers, "hoverinfo": "text"}
    wide = [step for step in steps if (len(str(step.taken)) + 0.5) * painter.letter <= step.end - step.begin]
    wide = [step for step in wide if step.taken and (step.resource in critical or not painter.view.critical)]
    for is_full in (False, True) if len(wide) <= MOST_FIGURES else ():
        alike = [step for step in wide if step.is_full == is_full]
        font = {"size": 10, "color": "#FFFFFF" if is_full else None}
        figures = {"mode": "text", "text": [str(step.taken) for step in alike], "textfont": font, "hoverinfo": "skip"}
        yield _at_middles(alike) | figures


def _at_middles(steps: list[Step]) -> dict[str, Any]:
    x = [(step.begin + step.end) / 2 for step in steps]
    return {"type": "scatter", "x": x, "y": [step.row for step in steps], "showlegend": False}


def _steps(result: Result, resource: Resource, row: int, window: Window) -> Iterator[Step]:
    """A store without a limit fills its row at its peak."""
    schedule = schedule_of(result)
    stays = [(span.begin, span.end) for span in spans_of(resource, schedule)]
    changes = levels(stays, schedule.value if result.variant.cyclic else ZERO, window.cycles, window.start_up)
    shown = [(float(time), taken) for time, taken in changes if float(time) < window.end]
    full = resource.capacity or max((taken for _, taken in shown), default=0) or 1
    for (begin, taken), (end, _) in pairwise([*shown, (window.end, 0)]):
        yield Step(resource, row, begin, end, taken, taken / full)


def _critical(result: Result, resources: list[Resource]) -> set[Resource]:
    schedule, timing = schedule_of(result), timing_of(result)
    holders = {holder.number for holder in holders_on(timing.graph, timing.circuit)}
    return {each for each in resources if each.number in holders or any(row.critical for row in each.rows(schedule))}


def _frames(rows: list[int], end: float, colour: str, width: float) -> dict[str, Any]:
    return {
        "type": "scatter",
        "name": "Critical counts" if colour == style.CRITICAL else "Frames",
        "mode": "lines",
        "x": [0, end, end, 0, 0, None] * len(rows),
        "y": [y for row in rows for y in (row - HALF, row - HALF, row + HALF, row + HALF, row - HALF, None)],
        "line": {"color": colour, "width": width},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _words(step: Step, part: str) -> str:
    resource = step.resource
    if resource.order == Kind.WIP:
        return style.lines("Work in progress", f"{counted(step.taken, part)}, under a cap of {resource.capacity}")
    if not resource.capacity:
        return style.lines(resource.name, f"Holds {counted(step.taken, part)}")
    noun = {Kind.STORE: "place", Kind.POOL: "member"}.get(resource.order, "unit")
    return style.lines(resource.name, f"{step.taken} of {counted(resource.capacity, noun)} taken")
