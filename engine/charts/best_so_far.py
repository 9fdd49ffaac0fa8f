"""Each solver's best value, and its bound, as the seconds pass."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import cycle
from typing import Any

import plotly.graph_objects as go

from engine.charts import style
from engine.model import Result
from engine.model.wording import duration, number, value_name

_EARLIEST = 0.001
"""The time axis is logarithmic, and shows nothing before this many seconds."""

_SYMBOLS = ("circle", "diamond", "square", "triangle-up", "x")
_COLOURS = [colour for colour in style.PALETTE if colour != "#F0E442"]  # a yellow line is lost on white


def best_so_far_chart(results: Sequence[Result]) -> go.Figure:
    """One or more results of one shop. Poor first schedules may lie above the part of the axis that is in view."""
    traces = []
    for result, colour, symbol in zip(results, cycle(_COLOURS), cycle(_SYMBOLS), strict=False):
        values = _steps(result, [(step.seconds, step.value) for step in result.history], result.value)
        ending = symbol if result.status == "optimal" else f"{symbol}-open"
        marker = {"color": colour, "symbol": ending, "size": [6] * (len(values) - 1) + [13], "line": {"width": 0}}
        traces.append(_line(result, "Best", values, colour, "solid") | {"mode": "lines+markers", "marker": marker})
        floors = _steps(result, [(step.seconds, step.lower_bound) for step in result.history], result.lower_bound)
        traces.append(_line(result, "Bound", floors, colour, "dot") | {"mode": "lines", "showlegend": False})
    first, (seconds, heights) = results[0], _view(results)
    return style.figure(
        traces,
        400,
        showlegend=True,
        xaxis={
            "title": {"text": "Seconds"},
            "type": "log",
            "dtick": "D2",
            "range": seconds,
            "minorloglabels": "complete",
        },
        yaxis={"title": {"text": style.with_unit(value_name(first.variant), first.instance)}, "range": heights},
    )


def _steps(
    result: Result, history: Sequence[tuple[float, Fraction | None]], last: Fraction | None
) -> list[tuple[float, Fraction]]:
    """Each change of a value, and where it stood at the end."""
    steps: list[tuple[float, Fraction]] = []
    for seconds, value in history:
        if value and (not steps or value != steps[-1][1]):
            steps.append((max(seconds, _EARLIEST), value))
    return [*steps, (max(result.seconds, _EARLIEST), last)] if last else []


def _line(result: Result, what: str, steps: Sequence[tuple[float, Fraction]], colour: str, dash: str) -> dict[str, Any]:
    unit = result.instance.time_unit
    return {
        "type": "scatter",
        "name": result.solver,
        "legendgroup": result.solver,
        "x": [seconds for seconds, _ in steps],
        "y": [float(value) for _, value in steps],
        "line": {"color": colour, "dash": dash, "shape": "hv", "width": 2 if dash == "solid" else 1},
        "hovertext": [
            style.lines(result.solver, f"{what} {duration(value, unit)} after {number(seconds)} s")
            for seconds, value in steps
        ],
        "hoverinfo": "text",
    }


def _view(results: Sequence[Result]) -> tuple[list[float] | None, list[float] | None]:
    """The ranges of the two axes: from the first schedule that is near the final ones."""
    values = [float(result.value) for result in results if result.value]
    if not values:
        return None, None
    lowest = min(float(result.lower_bound) for result in results if result.lower_bound is not None)
    highest = max(*values, 1.5 * min(values))
    margin = (highest - lowest) * 0.06
    ends = [result.seconds for result in results]
    near = [step.seconds for result in results for step in result.history if step.value and step.value <= highest]
    first, last = (math.log10(max(seconds, _EARLIEST)) for seconds in (min(near + ends), max(ends)))
    return [first - 0.3, last + 0.1], [lowest - margin, highest + margin]
