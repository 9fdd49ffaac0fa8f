"""The spans of a Gantt chart as Plotly traces, with their labels."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.analysis.cycles import Activity, Span
from engine.charts import style
from engine.charts.gantt_view import GanttView, MachineRows, Rows
from engine.charts.gantt_words import Words
from engine.model import Hold, Move, Result
from engine.model.wording import number

THICKNESS = {
    **dict.fromkeys((Activity.PROCESSING, Activity.LOADED, Activity.CARRYING), 0.72),
    **dict.fromkeys((Activity.EMPTY, Activity.STORED), 0.24),
}
"""Of a bar, in rows. All else lies between the two."""
LETTERS_ACROSS = 135
"""About how many letters of a label fit across the chart on a laptop."""
HATCHING = {Activity.SETUP: "/", Activity.BLOCKED: ".", Activity.WAITING: "|"}
PALE = {Activity.SETUP: 0.3, Activity.BLOCKED: 0.55, Activity.WAITING: 0.15}
"""What stands for the hatching among many bars."""
FADED = 0.2
DARK = ("#3A3F47", 0.6)
"""The outline of a solid bar."""
PLAIN = {Activity.EMPTY: style.GREY, Activity.STORED: style.FILL}
"""All other bars have the colour of their job."""
ROBOT_LINES = {Activity.LOADED: ("Robot, loaded", "solid"), Activity.EMPTY: ("Robot, empty", "dot")}


class Painter:
    """Spans are cut at `horizon`. The time axis goes on to `axis_end`."""

    def __init__(self, result: Result, view: GanttView, rows: Rows, horizon: float, axis_end: float) -> None:
        self.view, self.rows, self.horizon = view, rows, horizon
        self.letter = axis_end / (LETTERS_ACROSS * view.width)
        """The time that one letter of a label covers."""
        self.cyclic, self.unit = result.variant.cyclic, style.plain(f" {result.instance.time_unit}".rstrip())
        self.colours, self.words = style.job_colours(result.instance), Words(result)

    def bars(self, activity: Activity, spans: list[Span]) -> Iterator[dict[str, Any]]:
        """Each span as a bar of its own, with an outline and a label or hatching."""
        begins, ends = self._edges(spans)
        lengths, colours = (ends - begins).tolist(), [self._colour(span) for span in spans]
        marker: dict[str, Any] = _hatched(activity, colours) if activity in HATCHING else {"color": colours}
        marker["line"] = self._outlines(spans, colours, activity in HATCHING)
        trace = {
            "type": "bar",
            "name": activity.value,
            "orientation": "h",
            "base": begins.tolist(),
            "x": lengths,
            "y": [self.rows.row(span) for span in spans],
            "width": THICKNESS.get(activity, 0.5),
            "marker": marker | {"opacity": [1 if self._in_focus(span) else FADED for span in spans]},
            "hovertext": self._hovers(spans),
            "hoverinfo": "text",
            "showlegend": False,
        }
        if activity in (Activity.PROCESSING, Activity.CARRYING):
            trace |= {
                "text": [self._label(span, length) for span, length in zip(spans, lengths, strict=True)],
                "textposition": "inside",
                "insidetextanchor": "middle",
                "textangle": 0,
                "textfont": {"size": 10, "color": [style.ink_on(colour) for colour in colours]},
            }
        yield trace
        if activity is Activity.STORED:
            yield style.legend_entry(activity.value, color=style.FILL)
        if activity in HATCHING:
            yield style.legend_entry(activity.value, **_hatched(activity, style.GREY))

    def blocks(self, activity: Activity, spans: list[Span]) -> Iterator[dict[str, Any]]:
        """All spans of one look as one filled shape, which a browser draws several times faster than bars."""
        begins, ends = self._edges(spans)
        rows, half = np.array([self.rows.row(span) for span in spans], float), THICKNESS.get(activity, 0.5) / 2
        looks: dict[str, list[int]] = defaultdict(list)
        for index, span in enumerate(spans):
            opacity = PALE.get(activity, 1) * (1 if self._in_focus(span) else FADED)
            looks[style.faded(self._colour(span), opacity)].append(index)
        unlisted = {"type": "scatter", "mode": "none", "showlegend": False}
        for colour, chosen in looks.items():
            yield rectangles(begins[chosen], ends[chosen], rows[chosen] + half, rows[chosen] - half, colour)
        hovers = {"hovertext": np.array(self._hovers(spans), object), "hoverinfo": "text"}
        yield unlisted | {"name": activity.value, "x": (begins + ends) / 2, "y": rows, **hovers}
        if activity in PALE:
            yield style.legend_entry(activity.value, color=style.faded(style.GREY, PALE[activity]))

    def robot_lines(self, activity: Activity, spans: list[Span], rows: MachineRows) -> Iterator[dict[str, Any]]:
        """The robot's way between the rows of the places: one trace in focus, and one faded."""
        name, dash = ROBOT_LINES[activity]
        for in_focus in (True, False):
            x: list[float | None] = []
            y: list[int | None] = []
            for span in spans:
                if isinstance(move := span.of, Move) and self._in_focus(span) == in_focus:
                    ends = rows.way(move, empty=activity is Activity.EMPTY)
                    x += [float(span.begin), float(span.end), None]
                    y += [*(rows.lane(end, span.repetition) for end in ends), None]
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

    def times(self, begin: float, end: float) -> str:
        return f"{number(begin)} to {number(end)} ({number(end - begin)}{self.unit})"

    def _edges(self, spans: list[Span]) -> tuple[np.ndarray, np.ndarray]:
        times = np.array([(float(span.begin), float(span.end)) for span in spans]).clip(0, self.horizon)
        return times[:, 0], times[:, 1]

    def _colour(self, span: Span) -> str:
        return PLAIN.get(span.activity) or self.colours[span.of.job]

    def _outlines(self, spans: list[Span], colours: list[str], hatched: bool) -> dict[str, Any]:
        lines = [
            (style.CRITICAL, 2.5) if self.view.critical and _is_critical(span) else (colour, 0.8) if hatched else DARK
            for span, colour in zip(spans, colours, strict=True)
        ]
        return {"color": [colour for colour, _ in lines], "width": [width for _, width in lines]}

    def _in_focus(self, span: Span) -> bool:
        return self.view.follow in (None, span.repetition) and (span.of.critical or not self.view.critical)

    def _label(self, span: Span, length: float) -> str:
        """As much of the name and the repetition as is likely to fit. Colour tells the job, but not the machine."""
        if length < self.letter or not self._in_focus(span):  # a label costs the browser time even when it is hidden
            return ""
        names_machine = self.view.by == "job" or (isinstance(span.of, Hold) and span.activity is Activity.PROCESSING)
        name = self.words.unit(span.of.key, span.repetition) if names_machine else span.of.job
        if not self.cyclic:
            return style.plain(name)
        repetition = f"#{span.repetition}"
        labels = [f"{name} {repetition}", *([name] if names_machine else [])]
        return style.plain(next((label for label in labels if len(label) * self.letter <= length), repetition))

    def _hovers(self, spans: list[Span]) -> list[str]:
        hovers = []
        for span in spans:
            repetition = f"<br>Repetition {span.repetition}" if self.cyclic else ""
            critical = "<br>On the critical circuit" if _is_critical(span) else ""
            times = self.times(float(span.begin), float(span.end))
            hovers.append(f"{self.words.of(span)}<br>{times}{repetition}{critical}")
        return hovers


def rectangles(begins: np.ndarray, ends: np.ndarray, feet: np.ndarray, tops: np.ndarray, colour: str) -> dict[str, Any]:
    """One unbroken outline, as Plotly makes an element for each piece. The ways to and from time 0 enclose nothing."""
    home = np.zeros(len(begins))
    return {
        "type": "scatter",
        "mode": "lines",
        "x": np.column_stack([home, begins, begins, ends, ends, home]).ravel(),
        "y": np.column_stack([feet, feet, tops, tops, feet, feet]).astype(np.float32).ravel(),
        "line": {"width": 0, "simplify": False},
        "fill": "toself",
        "fillcolor": colour,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _is_critical(span: Span) -> bool:
    return span.of.critical and (isinstance(span.of, Hold) or span.activity in (Activity.PROCESSING, Activity.LOADED))


def _hatched(activity: Activity, colour: str | list[str]) -> dict[str, Any]:
    pattern = {"shape": HATCHING[activity], "fgcolor": colour, "bgcolor": "rgba(0,0,0,0)", "size": 5, "solidity": 0.4}
    return {"color": colour, "pattern": pattern, "line": {"color": colour, "width": 0.8}}
