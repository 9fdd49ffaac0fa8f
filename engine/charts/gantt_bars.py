"""The bars of a Gantt chart as Plotly traces, with their labels."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np

from engine.analysis.cycles import Activity, Span
from engine.charts import style
from engine.charts.gantt_runs import Bar
from engine.charts.gantt_view import GanttView, MachineRows
from engine.charts.gantt_words import Words, name_endings
from engine.model import Hold, Move, Result
from engine.model.wording import number, set_name, set_title

THICKNESS = {
    **dict.fromkeys((Activity.PROCESSING, Activity.LOADED, Activity.CARRYING), 0.72),
    **dict.fromkeys((Activity.EMPTY, Activity.STORED), 0.24),
}
"""Of a bar, in rows. All else lies between the two."""
LETTERS_ACROSS = 135
"""About how many letters of a label fit across the chart on a laptop."""
TOLD_BY_COLOUR = 7
"""Among more jobs, even the end of a name says more than the repetition."""
HATCHING = {Activity.SETUP: "/", Activity.BLOCKED: ".", Activity.WAITING: "|"}
PALE = {Activity.SETUP: 0.3, Activity.BLOCKED: 0.55, Activity.WAITING: 0.15}
"""What stands for the hatching among many bars."""
FADED = 0.2
DARK = ("#3A3F47", 0.6)
"""The outline of a solid bar."""
PLAIN = {Activity.EMPTY: style.GREY, Activity.STORED: style.FILL}
"""All other bars have the colour of their job."""
ROBOT_LINES = {Activity.LOADED: ("Robot, loaded", "solid"), Activity.EMPTY: ("Robot, empty", "dot")}

Edges = tuple[float, float, float, float]
"""The begin, the end, the foot and the top of a rectangle."""


class Painter:
    """`shown` is the length of the time axis. `two_lines` is whether a bar is thick enough for them."""

    def __init__(self, result: Result, view: GanttView, shown: float, has_runs: bool, two_lines: bool) -> None:
        self.view, self.has_runs, self.two_lines = view, has_runs, two_lines
        self.letter = shown / (LETTERS_ACROSS * view.width)
        """The time that one letter of a label covers."""
        self.cyclic, self.unit = result.variant.cyclic, style.plain(f" {result.instance.time_unit}".rstrip())
        self.colours, self.words = style.job_colours(result.instance), Words(result)
        self._number = cache(number)
        self.endings = name_endings(list(self.colours)) if len(self.colours) > TOLD_BY_COLOUR else {}

    def bars(self, activity: Activity, bars: list[Bar]) -> Iterator[dict[str, Any]]:
        """Each on its own, with an outline and a label or hatching."""
        spans = [bar.span for bar in bars]
        colours = [self._colour(span) for span in spans]
        marker: dict[str, Any] = _hatched(activity, colours) if activity in HATCHING else {"color": colours}
        marker["line"] = self._outlines(bars, colours, activity in HATCHING)
        trace: dict[str, Any] = {
            "type": "bar",
            "name": activity.value,
            "orientation": "h",
            "base": [bar.begin for bar in bars],
            "x": [bar.length for bar in bars],
            "y": [bar.row for bar in bars],
            "width": [_thickness(bar) for bar in bars],
            "marker": marker | {"opacity": [1 if self._in_focus(span) else FADED for span in spans]},
            "hovertext": [self._hover(bar) for bar in bars],
            "hoverinfo": "text",
            "showlegend": False,
        }
        if activity in (Activity.PROCESSING, Activity.CARRYING):
            trace |= {
                "text": [self._label(bar) for bar in bars],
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

    def blocks(self, activity: Activity, bars: list[Bar]) -> Iterator[dict[str, Any]]:
        """All bars of one look as one filled shape, which a browser draws several times faster."""
        looks = defaultdict(list)
        for bar in bars:
            look, half = self._look(self._colour(bar.span), bar.span), _thickness(bar) / 2
            looks[look].append((bar.begin, bar.end, bar.row + half, bar.row - half))
        yield from self._shapes(looks, activity.value, bars)
        if activity in PALE:
            yield style.legend_entry(activity.value, color=style.faded(style.GREY, PALE[activity]))

    def stripes(self, mixes: list[Bar]) -> Iterator[dict[str, Any]]:
        """Each look of a mix fills as much of its thickness as of its time. Colours that repeat tell nothing here."""
        thickness, looks = THICKNESS[Activity.PROCESSING], defaultdict(list)
        in_colour = len(self.colours) <= len(style.PALETTE) or self.view.by == "job"
        for mix in mixes:
            times: dict[str, float] = defaultdict(float)
            for bar in mix.members:
                times[self._look(self._colour(bar.span) if in_colour else style.FILL, bar.span)] += bar.length
            foot = mix.row + thickness / 2
            for look, time in sorted(times.items()):
                top = foot - thickness * time / (mix.length or 1)
                looks[look].append((mix.begin, mix.end, foot, top))
                foot = top
        yield from self._shapes(looks, "Mixed", mixes)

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
        return f"{self._number(begin)} to {self._number(end)} ({self._number(end - begin)}{self.unit})"

    def _shapes(self, looks: Mapping[str, list[Edges]], name: str, bars: list[Bar]) -> Iterator[dict[str, Any]]:
        for colour, edges in looks.items():
            begins, ends, feet, tops = np.array(edges, float).T
            yield rectangles(begins, ends, feet, tops, colour)
        x, y = np.array([((bar.begin + bar.end) / 2, bar.row) for bar in bars], float).T
        hovers = {"hovertext": np.array([self._hover(bar) for bar in bars], object), "hoverinfo": "text"}
        yield {"type": "scatter", "mode": "none", "showlegend": False, "name": name, "x": x, "y": y, **hovers}

    def _look(self, colour: str, span: Span) -> str:
        return style.faded(colour, PALE.get(span.activity, 1) * (1 if self._in_focus(span) else FADED))

    def _colour(self, span: Span) -> str:
        return PLAIN.get(span.activity) or self.colours[span.of.job]

    def _outlines(self, bars: list[Bar], colours: list[str], hatched: bool) -> dict[str, Any]:
        """Between runs there are hairlines, whose colour a dark outline would hide."""

        def outline(bar: Bar, colour: str) -> tuple[str, float]:
            if self.view.critical and _is_critical(bar.span):
                return style.CRITICAL, 2.5
            is_hairline = self.has_runs and bar.length < self.letter / 2
            return (colour, 0.8) if hatched else (colour, 0) if is_hairline else DARK

        lines = list(map(outline, bars, colours))
        return {"color": [colour for colour, _ in lines], "width": [width for _, width in lines]}

    def _in_focus(self, span: Span) -> bool:
        return self.view.follow in (None, span.repetition) and (span.of.critical or not self.view.critical)

    def _label(self, bar: Bar) -> str:
        """As much of the name and the repetition as is likely to fit, and the name first."""
        span, length = bar.span, bar.length
        if length < self.letter or not self._in_focus(span):  # a label costs the browser time even when it is hidden
            return ""
        job, copy = span.of.job, span.of.copy
        if bar.members:
            count = f"× {len({each.span.of.copy for each in bar.members})}"
            return self._first_to_fit(length, f"{job} {count}", job, count)
        if self.view.since is not None and self.view.by == "machine" and (job, 2) in self.words.parts:
            return self._first_to_fit(length, self.words.parts[job, copy], str(copy))
        names_machine = self.view.by == "job" or (isinstance(span.of, Hold) and span.activity is Activity.PROCESSING)
        name = self.words.unit(span.of.key, span.repetition) if names_machine else span.of.job
        if not self.cyclic:
            return style.plain(name)
        sets = set_name(span.repetition), set_name(span.repetition, brief=True)
        for which in sets:
            if len(both := f"{name}, {which}") * self.letter <= length:
                return style.plain(both)
        for which in sets if self.two_lines else ():
            if 0.8 * max(len(name), len(which)) * self.letter <= length:
                return f"{style.plain(name)}<br>{which}"
        if not names_machine and (ending := self.endings.get(job)):
            return self._first_to_fit(length, name, ending)
        return self._first_to_fit(length, name, *sets)

    def _first_to_fit(self, length: float, *labels: str) -> str:
        return style.plain(next((label for label in labels if 0.8 * len(label) * self.letter <= length), ""))

    def _hover(self, bar: Bar) -> str:
        span = bar.span
        if bar.members:
            spent = [
                f"{activity}: {number(time)}{self.unit} ({time / (bar.length or 1):.0%})"
                for activity, time in bar.time_by_activity().items()
            ]
            what = self.words.of_many([each.span for each in bar.members])
            lines = [what, self.times(bar.begin, bar.end), *spent]
        else:
            lines = [self.words.of(span), self.times(float(span.begin), float(span.end))]
        if self.cyclic and not bar.is_mix:
            lines.append(set_title(span.repetition))
        if critical := sum(_is_critical(each.span) for each in bar.singles):
            works = sum(each.span.activity is span.activity for each in bar.singles)
            lines.append(f"{'On' if critical == works and not bar.is_mix else 'Partly on'} the critical circuit")
        return "<br>".join(lines)


def _thickness(bar: Bar) -> float:
    """A run is the thinner the more gaps it has, but keeps room for its label."""
    return THICKNESS.get(bar.span.activity, 0.5) * (1 - 0.65 * bar.gaps)


def rectangles(begins: np.ndarray, ends: np.ndarray, feet: np.ndarray, tops: np.ndarray, colour: str) -> dict[str, Any]:
    """One unbroken outline, as Plotly makes an element for each piece. It runs in steps, so two corners make a bar.

    From one bar to the next it follows their feet, and it changes rows at time 0. Those ways enclose nothing.
    """
    x, y = np.column_stack([begins, ends]).ravel(), np.column_stack([tops, feet]).ravel()
    turns = np.flatnonzero(np.diff(feet, prepend=np.nan))
    x, y = np.append(np.insert(x, 2 * turns, 0), 0), np.append(np.insert(y, 2 * turns, feet[turns]), feet[0])
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x.round(9 - math.ceil(math.log10(x.max() or 1))),
        "y": y.round(4),
        "line": {"width": 0, "simplify": False, "shape": "hv"},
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
