"""The multi-cycle Gantt chart."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import plotly.graph_objects as go

from engine.analysis.cycles import Activity
from engine.analysis.metrics import schedule_of
from engine.charts import style
from engine.charts.gantt_bars import ROBOT_LINES, Painter
from engine.charts.gantt_counts import count_traces
from engine.charts.gantt_view import GanttView, JobRows, MachineRows, Rows
from engine.charts.window import Window, window_of
from engine.model import Result

__all__ = ["GanttView", "Placed", "gantt_chart", "placed_bars"]

MOST_DETAILED = 800
"""More bars are too narrow for labels and hatching, and too slow to draw one by one."""
MOST_LEGEND_JOBS = 32


class Placed(NamedTuple):
    """The bars of a view on their rows. They do not depend on the repetition that is followed."""

    rows: Rows
    window: Window

    @property
    def repetitions(self) -> list[int]:
        return sorted({each.span.repetition for bar in self.window.bars for each in bar.singles})


def placed_bars(result: Result, view: GanttView) -> Placed:
    rows = MachineRows(result, view.every_lane) if view.by == "machine" else JobRows(result)
    return Placed(rows, window_of(result, rows, view))


def gantt_chart(result: Result, view: GanttView | None = None, placed: Placed | None = None) -> go.Figure:
    """What is too much to draw is left out, and the chart says so. `placed` saves placing the view's bars again."""
    view = view or GanttView()
    rows, window = placed or placed_bars(result, view)
    axis_end, detailed = view.until or window.end, len(window.bars) <= MOST_DETAILED
    shown = axis_end - window.begin
    is_roomy = rows.count <= 10
    painter = Painter(result, view, shown, any(bar.members for bar in window.bars), is_roomy)
    jobs = painter.colours if len(painter.colours) <= MOST_LEGEND_JOBS else {}
    traces = [style.legend_entry(job, color=colour) for job, colour in jobs.items()]
    traces += _bar_traces(window, rows, painter, detailed)
    if isinstance(rows, MachineRows):
        traces += count_traces(result, rows, window, painter)
    if view.critical and detailed:
        traces.append(style.legend_entry("Critical", color=style.FAINT, line={"color": style.CRITICAL, "width": 2}))
    has_gaps = any(bar.gaps for bar in window.bars)
    note = " ".join(filter(None, [window.note, rows.note, "A thinner run has short gaps." * has_gaps]))
    title = style.noted(style.with_unit("Time", result.instance), note)
    period = float(schedule_of(result).value) if result.variant.cyclic else 0
    margin = style.margin_for(rows.axis, traces, view.width, below=90 if note else 68)
    headroom = max(0.5, 14 * rows.count / style.MOST_HEIGHT)  # in rows, for the names of the cycles
    marks = _cycle_marks(period, window.begin, window.end, shown / view.width) if period else {}
    return style.figure(
        traces,
        margin["t"] + margin["b"] + 46 + rows.count * (44 if is_roomy else 28),
        margin=margin,
        barmode="overlay",
        xaxis={
            "title": {"text": title},
            "range": [window.begin, axis_end + shown * 0.002 or 1],
            "showgrid": False,
            "zeroline": False,
        },
        yaxis=rows.axis
        | {"range": [rows.count - 0.4, -0.6 - (headroom if result.variant.cyclic or view.until else 0)]},
        uniformtext={"mode": "hide", "minsize": 9},
        hoverdistance=20 if detailed else 60,
        legend_itemclick=False,
        legend_itemdoubleclick=False,
        shapes=[*marks.get("shapes", ()), *(_bands(rows) if isinstance(rows, MachineRows) else ())],
        annotations=marks.get("annotations", ()),
    )


def _bar_traces(window: Window, rows: Rows, painter: Painter, detailed: bool) -> Iterator[dict[str, Any]]:
    """Among very many bars, only the runs that have room for a label are drawn in detail."""
    has_way = detailed and not painter.has_runs
    for activity in Activity:
        if not (bars := [bar for bar in window.bars if bar.span.activity is activity and not bar.is_mix]):
            continue
        if detailed:
            yield from painter.bars(activity, bars)
        else:
            wide = [bar for bar in bars if bar.members and bar.length >= 3 * painter.letter][:MOST_DETAILED]
            labelled = set(map(id, wide))
            if narrow := [bar for bar in bars if id(bar) not in labelled]:
                yield from painter.blocks(activity, narrow)
            yield from painter.bars(activity, wide) if wide else ()
        if has_way and activity in ROBOT_LINES and isinstance(rows, MachineRows):
            yield from painter.robot_lines(activity, [bar.span for bar in bars], rows)
    if mixes := [bar for bar in window.bars if bar.is_mix]:
        yield from painter.stripes(mixes)


def _bands(rows: MachineRows) -> list[dict[str, Any]]:
    """A shade behind the lanes that belong together."""
    band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": {"width": 0}}
    return [
        band | {"y0": first - 0.46, "y1": first + lanes - 0.54, "fillcolor": style.faded(style.GREY, 0.12)}
        for resource, first in rows.first.items()
        if (lanes := rows.lanes.get(resource, 0)) > 1
    ]


def _cycle_marks(period: float, begin: float, end: float, page: float) -> dict[str, Any]:
    """`page` is the time that the whole width of the page would show."""
    dashed = {"color": style.GREY, "width": 1, "dash": "dash"}
    line = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": dashed}
    title = {"yref": "paper", "y": 1, "yanchor": "top", "showarrow": False, "font": {"color": style.GREY}}
    cycles, word = end / period + 1e-9, "Cycle " if page <= 12.5 * period else ""
    every, first, named = math.ceil(page / period / 50), math.ceil(begin / period), math.ceil(begin / period - 0.5)
    return {
        "shapes": [
            line | {"x0": cycle * period, "x1": cycle * period} for cycle in range(first, int(cycles) + 1, every)
        ],
        "annotations": [
            title | {"x": (cycle + 0.5) * period, "text": f"{word}{cycle + 1}"}
            for cycle in range(named, int(cycles + 0.25), every)
        ],
    }
