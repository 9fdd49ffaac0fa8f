"""The rows of a Gantt chart that count: the fill of a store, the parts under a cap, and very many units or members."""

from collections.abc import Iterator
from itertools import groupby, pairwise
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
MOST_STEPS = 600
"""Of one row. Of more, those within a few pixels are drawn as one."""
PIXELS_OF_A_STEP = 3


class Step(NamedTuple):
    """From `begin` to `end`, so much of the resource is `taken`. That fills a `share` of its row.

    A step that stands for several has their mean share, and from `taken` up to `most`.
    """

    resource: Resource
    row: int
    begin: float
    end: float
    taken: int
    share: float
    most: int

    @property
    def is_full(self) -> bool:
        return self.taken == self.resource.capacity


def count_traces(result: Result, rows: MachineRows, window: Window, painter: Painter) -> Iterator[dict[str, Any]]:
    resources = [row.resource for row in rows.rows if row.counted and row.resource]
    if not resources:
        return
    steps = [step for resource in resources for step in _steps(result, resource, rows.first[resource], window)]
    critical = _critical(result, resources) if painter.view.critical else set()
    yield _frames([rows.first[each] for each in resources if each not in critical], window, style.FAINT, 1)
    yield _frames([rows.first[each] for each in critical], window, style.CRITICAL, 2.5)
    for name, is_full, opacity in (("Partly filled", False, 0.4), ("Full", True, 1)):
        alike = [step for step in steps if step.most and step.is_full == is_full]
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
    wide = [
        step
        for step in wide
        if 0 < step.taken == step.most and (step.resource in critical or not painter.view.critical)
    ]
    for is_full in (False, True) if len(wide) <= MOST_FIGURES else ():
        alike = [step for step in wide if step.is_full == is_full]
        font = {"size": 10, "color": "#FFFFFF" if is_full else None}
        figures = {"mode": "text", "text": [str(step.taken) for step in alike], "textfont": font, "hoverinfo": "skip"}
        yield _at_middles(alike) | figures


def _at_middles(steps: list[Step]) -> dict[str, Any]:
    x = [(step.begin + step.end) / 2 for step in steps]
    return {"type": "scatter", "x": x, "y": [step.row for step in steps], "showlegend": False}


def _steps(result: Result, resource: Resource, row: int, window: Window) -> list[Step]:
    """A store without a limit fills its row at its peak."""
    schedule = schedule_of(result)
    stays = [(span.begin, span.end) for span in spans_of(resource, schedule)]
    changes = levels(stays, schedule.value if result.variant.cyclic else ZERO, window.cycles, window.start_up)
    shown = [(float(time), taken) for time, taken in changes if float(time) < window.end]
    full = resource.capacity or max((taken for _, taken in shown), default=0) or 1
    steps = [
        Step(resource, row, max(begin, window.begin), end, taken, taken / full, taken)
        for (begin, taken), (end, _) in pairwise([*shown, (window.end, 0)])
        if end > window.begin
    ]
    return list(_coarser(steps, PIXELS_OF_A_STEP * window.pixel)) if len(steps) > MOST_STEPS else steps


def _coarser(steps: list[Step], grain: float) -> Iterator[Step]:
    for _, alike in groupby(steps, lambda step: (step.begin // grain, step.end - step.begin > grain)):
        group = list(alike)
        first, end, taken = group[0], group[-1].end, [step.taken for step in group]
        share = sum(step.share * (step.end - step.begin) for step in group) / (end - first.begin or 1)
        yield first._replace(end=end, taken=min(taken), share=share, most=max(taken))


def _critical(result: Result, resources: list[Resource]) -> set[Resource]:
    schedule, timing = schedule_of(result), timing_of(result)
    holders = {holder.number for holder in holders_on(timing.graph, timing.circuit)}
    return {each for each in resources if each.number in holders or any(row.critical for row in each.rows(schedule))}


def _frames(rows: list[int], window: Window, colour: str, width: float) -> dict[str, Any]:
    return {
        "type": "scatter",
        "name": "Critical counts" if colour == style.CRITICAL else "Frames",
        "mode": "lines",
        "x": [window.begin, window.end, window.end, window.begin, window.begin, None] * len(rows),
        "y": [y for row in rows for y in (row - HALF, row - HALF, row + HALF, row + HALF, row - HALF, None)],
        "line": {"color": colour, "width": width},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _words(step: Step, part: str) -> str:
    resource, least = step.resource, f"{step.taken} to " if step.taken < step.most else ""
    if resource.order == Kind.WIP:
        return style.lines("Work in progress", f"{least}{counted(step.most, part)}, under a cap of {resource.capacity}")
    if not resource.capacity:
        return style.lines(resource.name, f"Holds {least}{counted(step.most, part)}")
    noun = {Kind.STORE: "place", Kind.POOL: "member"}.get(resource.order, "unit")
    return style.lines(resource.name, f"{least}{step.most} of {counted(resource.capacity, noun)} taken")
