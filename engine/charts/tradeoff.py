"""Cycle time against what a trade-off varies, or the front of cycle time against average work in progress."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import plotly.graph_objects as go

from engine.analysis.front import Bound, bound_of
from engine.analysis.levers import CAP, HEIGHT, Lever, lever_of
from engine.analysis.metrics import counted_as
from engine.analysis.points import Point, points_of, proof_of
from engine.analysis.sweep_findings import height_curves
from engine.analysis.tradeoff import knee
from engine.charts import style
from engine.model import Instance, Result
from engine.model.wording import duration, number

LOOKS = {
    "shop": (style.BLUE, "circle", "solid", 13),
    "job": (style.ORANGE, "diamond", "dash", 10),
    "machine": (style.GREEN, "square", "dot", 7),
}
"""Colour, symbol, dash and size for each kind of height. Sizes differ so that equal points all show."""
BOUND_LINE = {"color": style.GREY, "dash": "dash", "width": 1.5}
MOST_LABELS = 7
WIDE = 40
"""An axis whose values span more than this factor is logarithmic."""
LOG_TICKS = [digit * 10**power for power in range(6) for digit in (1, 2, 5)]


def tradeoff_chart(instance: Instance, results: Sequence[Result], lever: Lever | None = None) -> go.Figure:
    """The front for a sweep of the cap, and else the time against the lever. A point's `customdata` is its index.

    Without a `lever`, it is the one in which the results differ. A result with no limit gives the bound.
    """
    lever = lever or lever_of(results)
    points = [point for point in points_of(lever, results) if point.result.schedule]
    if lever == CAP:
        return _front_chart(instance, points, bound_of(results[0].instance, results[0].variant, results))
    notes: list[dict[str, Any]] = []
    if lever == HEIGHT:
        curves = height_curves(points)
        traces = [_against_lever(f"Per {kind}", curve, lever, kind) for kind, curve in curves.items()]
        notes = _knees(curves)
    else:
        limited = [point for point in points if point.value is not None]
        traces = [_against_lever("Shortest cycle" if lever.loosens else "Shortest time per piece", limited, lever)]
    y_title = style.with_unit("Cycle time" if lever.loosens else "Time per piece", instance)
    chart = _figure(traces, _lever_axis(lever, points), y_title, notes)
    for result in results:
        if lever.value_of(result) is None and result.lower_bound:
            bound = style.plain(duration(result.lower_bound, instance.time_unit))
            name = f"Bound {'at any height' if lever == HEIGHT else 'with no limit'}: {bound}"
            chart.add_hline(float(result.lower_bound), line=BOUND_LINE, name=name, showlegend=True, layer="below")
    return chart


def pieces_chart(results: Sequence[Result], lever: Lever) -> go.Figure:
    """What each lot size keeps in the shop."""
    points = [point for point in points_of(lever, results) if point.result.schedule]
    places = [(point.value or 0, point.pieces_in_shop or 0) for point in points]
    trace = _curve("In the schedule found", points, places, [True] * len(points), "job")
    return _figure([trace], _lever_axis(lever, points), "Pieces in the shop on average")


def _front_chart(instance: Instance, points: Sequence[Point], bound: Bound) -> go.Figure:
    front = sorted(((point.front, point) for point in points if point.front), key=lambda pair: pair[0].wip)
    places, shown = [(at.wip, at.cycle) for at, _ in front], [point for _, point in front]
    trace = _curve("Best found", shown, places, [at.cycle_proved and at.wip_proved for at, _ in front])
    trace |= {
        "mode": "lines+markers+text" if len(front) <= MOST_LABELS else "lines+markers",
        "text": [style.plain(duration(cycle, instance.time_unit)) for _, cycle in places],
        "textposition": "top right",
        "cliponaxis": False,
        "error_y": _down_to([at.cycle - min(at.cycle_bound, at.cycle) for at, _ in front]),
    }
    least = float(min([bound.critical_wip, *(at.wip_bound for at, _ in front)]))
    corner, most = float(bound.critical_wip), float(max([bound.critical_wip, *(wip for wip, _ in places)])) * 1.15
    wips = np.geomspace(least * 0.95, corner, 40) if corner else np.ones(0)
    line = {"type": "scatter", "mode": "lines", "hoverinfo": "skip"}
    shortest = style.plain(duration(bound.cycle, instance.time_unit))
    little = {"x": wips.tolist(), "y": (float(bound.flow_time) / wips).tolist(), "line": BOUND_LINE | {"dash": "dot"}}
    floor = {"x": [corner, most], "y": [float(bound.cycle)] * 2, "line": BOUND_LINE}
    bounds = [
        line | little | {"name": "If no part ever waited (Little's law)"},
        line | floor | {"name": f"Bottleneck and rules: no cycle is below {shortest}"},
    ]
    title = f"Average work in progress ({counted_as(instance)[1]}s)"
    axis = {"title": {"text": title}, **({"type": "log", "tickvals": LOG_TICKS} if most > WIDE * least else {})}
    return _figure([trace, *bounds], axis, style.with_unit("Cycle time", instance))


def _figure(
    traces: list[dict[str, Any]], x_axis: dict[str, Any], y_title: str, notes: Sequence[dict[str, Any]] = ()
) -> go.Figure:
    """The axis begins at 0, so that a small gain looks small."""
    if any(symbol.endswith("-open") for trace in traces for symbol in trace.get("marker", {}).get("symbol", ())):
        marker = {"symbol": "circle-open", "color": style.GREY, "size": 10}
        traces = [*traces, {"x": [None], "y": [None], "mode": "markers", "marker": marker, "name": "Not proved"}]
    y_axis = {"title": {"text": y_title}, "rangemode": "tozero"}
    return style.figure(
        traces, 420, showlegend=True, annotations=notes, xaxis=x_axis | {"zeroline": False}, yaxis=y_axis
    )


def _lever_axis(lever: Lever, points: Sequence[Point]) -> dict[str, Any]:
    values = sorted({point.value for point in points if point.value is not None})
    is_wide = bool(values) and 0 < WIDE * values[0] < values[-1]
    return {"title": {"text": style.plain(lever.title)}, "tickvals": values, "type": "log" if is_wide else "linear"}


def _against_lever(name: str, points: Sequence[Point], lever: Lever, look: str = "shop") -> dict[str, Any]:
    times = [(point.result.value if lever.loosens else point.time_per_piece) or Fraction(0) for point in points]
    places = [(point.value or 0, time) for point, time in zip(points, times, strict=True)]
    gaps = [time * Fraction(point.result.gap or 0) for point, time in zip(points, times, strict=True)]
    proved = [point.result.value_proved for point in points]
    return _curve(name, points, places, proved, look) | {"error_y": _down_to(gaps)}


def _curve(
    name: str,
    points: Sequence[Point],
    places: Sequence[tuple[Fraction | int, Fraction | int]],
    proved: Sequence[bool],
    look: str = "shop",
) -> dict[str, Any]:
    colour, symbol, dash, size = LOOKS[look]
    symbols = [symbol if is_proved else f"{symbol}-open" for is_proved in proved]
    return {
        "type": "scatter",
        "name": name,
        "mode": "lines+markers",
        "x": [float(x) for x, _ in places],
        "y": [float(y) for _, y in places],
        "customdata": [point.index for point in points],
        "line": {"color": colour, "dash": dash},
        "marker": {"color": colour, "symbol": symbols, "size": size, "line": {"color": colour, "width": 2}},
        "unselected": {"marker": {"opacity": 0.7}},
        "hovertext": [_hover(point) for point in points],
        "hoverinfo": "text",
    }


def _down_to(gaps: Sequence[Fraction]) -> dict[str, Any]:
    """Lines from the points to their bounds."""
    minus = [float(gap) for gap in gaps]
    return {"symmetric": False, "array": [0] * len(gaps), "arrayminus": minus, "thickness": 1, "width": 0}


def _knees(curves: dict[str, list[Point]]) -> list[dict[str, Any]]:
    kinds: dict[tuple[int | None, float], list[str]] = {}
    for kind, curve in curves.items():
        if best := knee(point.result for point in curve):
            kinds.setdefault((best.variant.height, float(best.value or 0)), []).append(kind)
    return [
        {"x": x, "y": y, "text": f"Knee ({', '.join(named)})", "ax": 30, "ay": -34 - 20 * i, "arrowcolor": style.GREY}
        for i, ((x, y), named) in enumerate(kinds.items())
    ]


def _hover(point: Point) -> str:
    result = point.result
    piece, part = counted_as(result.instance)
    per_piece = duration(point.time_per_piece or 0, result.instance.time_unit)
    return style.lines(
        point.label,
        f"Cycle time {duration(result.value or 0, result.instance.time_unit)}",
        f"{number(result.average_wip or 0)} {part}s in progress on average",
        f"{per_piece} per piece, {number(point.pieces_in_shop or 0)} pieces in the shop" if piece == "piece" else "",
        f"({proof_of(point.judged)})",
    )
