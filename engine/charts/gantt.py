"""The multi-cycle Gantt chart."""

import math
from typing import Any

import plotly.graph_objects as go

from engine.analysis.cycles import Activity
from engine.analysis.metrics import schedule_of
from engine.charts import style
from engine.charts.gantt_bars import ROBOT_LINES, Painter
from engine.charts.gantt_counts import count_traces
from engine.charts.gantt_view import GanttView, JobRows, MachineRows, Rows
from engine.charts.window import Window, window_of
from engine.model import Result

__all__ = ["GanttView", "gantt_chart", "repetitions_drawn"]

MOST_DETAILED = 800
"""More bars are too narrow for labels and hatching, and too slow to draw one by one."""
MOST_LEGEND_JOBS = 32


def gantt_chart(result: Result, view: GanttView | None = None) -> go.Figure:
    """What is too much to draw is left out, and the chart says so."""
    view = view or GanttView()
    rows, window = _rows_and_window(result, view)
    axis_end, detailed = view.until or window.end, len(window.spans) <= MOST_DETAILED
    painter = Painter(result, view, rows, window.end, axis_end)
    jobs = painter.colours if len(painter.colours) <= MOST_LEGEND_JOBS else {}
    traces = [style.legend_entry(job, color=colour) for job, colour in jobs.items()]
    for activity in Activity:
        spans = [span for span in window.spans if span.activity is activity and rows.row(span) is not None]
        if spans:
            traces += painter.bars(activity, spans) if detailed else painter.blocks(activity, spans)
            if detailed and activity in ROBOT_LINES and isinstance(rows, MachineRows):
                traces += painter.robot_lines(activity, spans, rows)
    if isinstance(rows, MachineRows):
        traces += count_traces(result, rows, window, painter)
    if view.critical and detailed:
        traces.append(style.legend_entry("Critical", color=style.FAINT, line={"color": style.CRITICAL, "width": 2}))
    note = f"{window.note} {rows.note}".strip()
    title = style.noted(style.with_unit("Time", result.instance), note)
    period = float(schedule_of(result).value) if result.variant.cyclic else 0
    margin = style.margin_for(rows.axis, traces, view.width, below=90 if note else 68)
    headroom = max(0.5, 14 * rows.count / style.MOST_HEIGHT)  # in rows, for the names of the cycles
    marks = _cycle_marks(period, window.end, axis_end / view.width) if period else {}
    return style.figure(
        traces,
        margin["t"] + margin["b"] + 46 + rows.count * (42 if rows.count <= 10 else 28),
        margin=margin,
        barmode="overlay",
        xaxis={"title": {"text": title}, "range": [0, axis_end * 1.002 or 1], "showgrid": False, "zeroline": False},
        yaxis=rows.axis
        | {"range": [rows.count - 0.4, -0.6 - (headroom if result.variant.cyclic or view.until else 0)]},
        uniformtext={"mode": "hide", "minsize": 9},
        hoverdistance=20 if detailed else 60,
        legend_itemclick=False,
        legend_itemdoubleclick=False,
        shapes=[*marks.get("shapes", ()), *(_bands(rows) if isinstance(rows, MachineRows) else ())],
        annotations=marks.get("annotations", ()),
    )


def repetitions_drawn(result: Result, view: GanttView) -> list[int]:
    return sorted({span.repetition for span in _rows_and_window(result, view)[1].spans})


def _rows_and_window(result: Result, view: GanttView) -> tuple[Rows, Window]:
    rows = MachineRows(result, view.every_lane) if view.by == "machine" else JobRows(result)
    return rows, window_of(result, rows.with_bars, view.cycles, view.start_up, view.until)


def _bands(rows: MachineRows) -> list[dict[str, Any]]:
    """A shade behind the lanes that belong together."""
    band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": {"width": 0}}
    return [
        band | {"y0": first - 0.46, "y1": first + lanes - 0.54, "fillcolor": style.faded(style.GREY, 0.12)}
        for resource, first in rows.first.items()
        if (lanes := rows.lanes.get(resource, 0)) > 1
    ]


def _cycle_marks(period: float, end: float, page: float) -> dict[str, Any]:
    """`page` is the time that the whole width of the page would show."""
    dashed = {"color": style.GREY, "width": 1, "dash": "dash"}
    line = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": dashed}
    title = {"yref": "paper", "y": 1, "yanchor": "top", "showarrow": False, "font": {"color": style.GREY}}
    cycles, word = end / period + 1e-9, "Cycle " if page <= 12.5 * period else ""
    every = math.ceil(page / period / 50)
    return {
        "shapes": [line | {"x0": cycle * period, "x1": cycle * period} for cycle in range(0, int(cycles) + 1, every)],
        "annotations": [
            title | {"x": (cycle + 0.5) * period, "text": f"{word}{cycle}"}
            for cycle in range(0, int(cycles + 0.25), every)
        ],
    }
