"""The multi-cycle Gantt chart. More bars add no traces."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from engine.analysis.cycles import Activity, Span
from engine.analysis.metrics import schedule_of, stays_of
from engine.analysis.wording import duration, number, part_names
from engine.charts import style
from engine.charts.window import window_of
from engine.model import Move, Result, ScheduledOperation

THICKNESS = {Activity.PROCESSING: 0.72, Activity.LOADED: 0.72, Activity.EMPTY: 0.24}
"""Of a bar, in rows. Setups and blocked time lie between the two."""
LETTERS_ACROSS = 135
"""About how many letters of a label fit across the chart on a laptop."""
MOST_LEGEND_JOBS = 32
MOST_HATCHED = 600
"""A browser makes a pattern for each hatched bar. More than these are too narrow to show one, and are only pale."""
PALE = {Activity.SETUP: 0.3, Activity.BLOCKED: 0.5}
HATCHING = {Activity.SETUP: "/", Activity.BLOCKED: "."}
ROBOT_LINES = {Activity.LOADED: ("Robot, loaded", "solid"), Activity.EMPTY: ("Robot, empty", "dot")}


@dataclass(frozen=True)
class GanttView:
    """`by` is machine or job. `follow` is a repetition, beside which the others fade.

    `until` ends the time axis in place of `cycles`, so that several charts can share one. `width` is the chart's share
    of the page's width, which tells how much of a label fits.
    """

    cycles: int = 3
    by: str = "machine"
    start_up: bool = False
    follow: int | None = None
    critical: bool = False
    until: float | None = None
    width: float = 1


class MachineRows:
    """A row for each machine, between the robot's stations, and one for the robot."""

    def __init__(self, result: Result) -> None:
        places = list(result.instance.machines)
        robot = result.instance.robot if result.variant.robot else None
        if robot:
            places = list(dict.fromkeys([*([] if robot.input in places else [robot.input]), *places, robot.output]))
        self.of_place = {place: row for row, place in enumerate(places)}
        self.count = len(places) + bool(robot)
        self.axis = style.row_axis([*places, "Robot"] if robot else places)

    def row(self, span: Span) -> int | None:
        return self.count - 1 if isinstance(span.of, Move) else self.of_place[span.of.machine]


class JobRows:
    """A row for each part, split into as many lanes as it has repetitions in the shop at once."""

    def __init__(self, result: Result) -> None:
        schedule, names = schedule_of(result), part_names(result.instance)
        self.setups_hold_part = result.variant.setups == "non-anticipatory"
        self.lanes: dict[tuple[str, int], range] = {}
        self.count = 0
        for part, (begin, end) in stays_of(schedule).items():
            needed = math.ceil((end - begin) / schedule.value) if end > begin else 1
            self.lanes[part] = range(self.count, self.count + needed)
            self.count += needed
        middles = [(lanes[0] + lanes[-1]) / 2 for lanes in self.lanes.values()]
        self.axis = style.row_axis([names[part] for part in self.lanes], middles, self.count)

    def row(self, span: Span) -> int | None:
        """None for what happens without the part."""
        if span.activity is Activity.EMPTY or (span.activity is Activity.SETUP and not self.setups_hold_part):
            return None
        lanes = self.lanes[span.of.job, span.of.copy]
        return lanes[span.repetition % len(lanes)]


def gantt_chart(result: Result, view: GanttView | None = None) -> go.Figure:
    """What is too much to draw is left out, and the chart says so."""
    view = view or GanttView()
    window = window_of(result, view.cycles, view.start_up, view.until)
    rows = MachineRows(result) if view.by == "machine" else JobRows(result)
    axis_end = view.until or window.end
    painter = _Painter(result, view, window.end, axis_end)
    jobs = painter.colours if len(painter.colours) <= MOST_LEGEND_JOBS else {}
    traces = [style.legend_entry(job, color=colour) for job, colour in jobs.items()]
    hatched = sum(span.activity in HATCHING for span in window.spans) <= MOST_HATCHED
    for activity in Activity:
        spans = [span for span in window.spans if span.activity is activity and rows.row(span) is not None]
        if spans:
            traces.append(painter.bars(activity, spans, rows, hatched))
            if activity in HATCHING:
                look = _hatched(activity, style.GREY) if hatched else {"color": style.faded(style.GREY, PALE[activity])}
                traces.append(style.legend_entry(activity.value, **look))
            if activity in ROBOT_LINES and isinstance(rows, MachineRows):
                traces += painter.robot_lines(activity, spans, rows)
    if view.critical:
        traces.append(style.legend_entry("Critical", color=style.FAINT, line={"color": style.CRITICAL, "width": 2}))
    title = style.noted(style.with_unit("Time", result.instance), window.note)
    period = float(schedule_of(result).value) if result.variant.cyclic else 0
    return style.figure(
        traces,
        150 + 20 * (len(traces) // 8) + rows.count * (42 if rows.count <= 10 else 28),
        barmode="overlay",
        xaxis={"title": {"text": title}, "range": [0, axis_end * 1.002 or 1], "showgrid": False, "zeroline": False},
        yaxis=rows.axis | {"range": [rows.count - 0.4, -1.1 if result.variant.cyclic or view.until else -0.6]},
        uniformtext={"mode": "hide", "minsize": 9},
        legend_itemclick=False,
        legend_itemdoubleclick=False,
        **(_cycle_marks(period, window.end, axis_end / view.width) if period else {}),
    )


class _Painter:
    def __init__(self, result: Result, view: GanttView, horizon: float, axis_end: float) -> None:
        self.view, self.horizon = view, horizon
        self.letter = axis_end / (LETTERS_ACROSS * view.width)
        """The time that one letter of a label covers."""
        self.cyclic, self.unit = result.variant.cyclic, result.instance.time_unit
        self.colours, self.parts = style.job_colours(result.instance), part_names(result.instance)

    def bars(self, activity: Activity, spans: list[Span], rows: MachineRows | JobRows, hatched: bool) -> dict[str, Any]:
        begins = [max(float(span.begin), 0) for span in spans]
        lengths = [min(float(span.end), self.horizon) - begin for span, begin in zip(spans, begins, strict=True)]
        colours = [style.GREY if activity is Activity.EMPTY else self.colours[span.of.job] for span in spans]
        if activity not in HATCHING:
            marker = self._solid(activity, spans, colours)
        elif hatched:
            marker = _hatched(activity, colours)
        else:
            marker = {"color": [style.faded(colour, PALE[activity]) for colour in colours], "line": {"width": 0}}
        trace = {
            "type": "bar",
            "name": activity.value,
            "orientation": "h",
            "base": begins,
            "x": lengths,
            "y": [rows.row(span) for span in spans],
            "width": THICKNESS.get(activity, 0.5),
            "marker": marker | {"opacity": [1 if self._in_focus(span) else 0.2 for span in spans]},
            "hovertext": [self._hover(span) for span in spans],
            "hoverinfo": "text",
            "showlegend": False,
        }
        if activity is Activity.PROCESSING:
            trace |= {
                "text": [self._label(span, length) for span, length in zip(spans, lengths, strict=True)],
                "textposition": "inside",
                "insidetextanchor": "middle",
                "textangle": 0,
                "textfont": {"size": 10, "color": [style.ink_on(colour) for colour in colours]},
            }
        return trace

    def robot_lines(self, activity: Activity, spans: list[Span], rows: MachineRows) -> Iterator[dict[str, Any]]:
        """The robot's way between the rows of the places: one trace in focus, and one faded."""
        name, dash = ROBOT_LINES[activity]
        for in_focus in (True, False):
            x: list[float | None] = []
            y: list[int | None] = []
            for span in spans:
                if isinstance(move := span.of, Move) and self._in_focus(span) == in_focus:
                    ends = (move.source, move.target) if dash == "solid" else (move.approach_from, move.source)
                    x += [float(span.begin), float(span.end), None]
                    y += [*(rows.of_place[place] for place in ends), None]
            if x:
                yield {
                    "type": "scatter",
                    "name": name,
                    "mode": "lines",
                    "x": x,
                    "y": y,
                    "line": {"color": style.GREY, "width": 1.8 if dash == "solid" else 1.2, "dash": dash},
                    "opacity": 1 if in_focus else 0.25,
                    "zorder": -1,
                    "hoverinfo": "skip",
                    "showlegend": in_focus,
                }

    def _solid(self, activity: Activity, spans: list[Span], colours: list[str]) -> dict[str, Any]:
        marked = [self.view.critical and span.of.critical and activity is not Activity.EMPTY for span in spans]
        outlines = [style.CRITICAL if mark else "#3A3F47" for mark in marked]
        return {"color": colours, "line": {"color": outlines, "width": [2.5 if mark else 0.6 for mark in marked]}}

    def _in_focus(self, span: Span) -> bool:
        return self.view.follow in (None, span.repetition) and (span.of.critical or not self.view.critical)

    def _label(self, span: Span, length: float) -> str:
        """As much of the name and the repetition as is likely to fit. Colour tells the job, but not the machine."""
        assert isinstance(span.of, ScheduledOperation)
        if length < self.letter or not self._in_focus(span):  # a label costs the browser time even when it is hidden
            return ""
        name = span.of.job if self.view.by == "machine" else span.of.machine
        if not self.cyclic:
            return style.plain(name)
        repetition = f"#{span.repetition}"
        labels = [f"{name} {repetition}", *([name] if self.view.by == "job" else [])]
        return style.plain(next((label for label in labels if len(label) * self.letter <= length), repetition))

    def _hover(self, span: Span) -> str:
        of, part = span.of, self.parts[span.of.job, span.of.copy]
        if isinstance(of, ScheduledOperation):
            title, what = f"{part}, step {of.step}", f"{span.activity} on {of.machine}"
        elif span.activity is Activity.LOADED:
            title, what = part, f"Carried from {of.source} to {of.target}"
        else:
            title, what = "Robot", f"Empty from {of.approach_from} to {of.source}, to fetch {part}"
        begin, end = float(span.begin), float(span.end)
        return style.lines(
            title,
            what,
            f"{number(begin)} to {number(end)} ({duration(end - begin, self.unit)})",
            f"Repetition {span.repetition}" if self.cyclic else "",
            "On the critical circuit"
            if of.critical and span.activity in (Activity.PROCESSING, Activity.LOADED)
            else "",
        )


def _hatched(activity: Activity, colour: str | list[str]) -> dict[str, Any]:
    pattern = {"shape": HATCHING[activity], "fgcolor": colour, "bgcolor": "rgba(0,0,0,0)", "size": 5, "solidity": 0.4}
    return {"color": colour, "pattern": pattern, "line": {"color": colour, "width": 0.8}}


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
