"""Cycle time against height, or against the average work in progress."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import plotly.graph_objects as go

from engine.analysis.metrics import metrics_of, schedule_of
from engine.analysis.tradeoff import knee
from engine.charts import style
from engine.model import Instance, Result
from engine.model.wording import duration, number, rule_title

LOOKS = {
    "shop": (style.BLUE, "circle", "solid", 13),
    "job": (style.ORANGE, "diamond", "dash", 10),
    "machine": (style.GREEN, "square", "dot", 7),
}
"""Colour, symbol, dash and size for each kind of height. Sizes differ so that equal points all show."""


def tradeoff_chart(instance: Instance, results: Sequence[Result], against: str = "height") -> go.Figure:
    """`against` is height or wip. A point's `customdata` is its index in `results`.

    A result with no height gives the bound that holds for all heights.
    """
    traces: list[dict[str, Any]] = []
    knees: dict[tuple[float, float], list[str]] = {}
    for kind in LOOKS:
        curve = {
            index: result
            for index, result in enumerate(results)
            if result.schedule and result.variant.height and result.variant.height_per == kind
        }
        if best := knee(curve.values()):
            traces.append(_curve(kind, curve, against))
            knees.setdefault(_point(best, against), []).append(kind)
    if any(result.status == "feasible" and result.variant.height for result in results):
        marker = {"symbol": "circle-open", "color": style.GREY, "size": 10}
        traces.append({"x": [None], "y": [None], "mode": "markers", "marker": marker, "name": "Not proved"})
    notes = [
        {"x": x, "y": y, "text": f"Knee ({', '.join(kinds)})", "ax": 30, "ay": -34 - 20 * i, "arrowcolor": style.GREY}
        for i, ((x, y), kinds) in enumerate(knees.items())
    ]
    title = "Height" if against == "height" else f"Average work in progress ({_counted_in(instance)})"
    chart = style.figure(
        traces,
        400,
        showlegend=True,
        annotations=notes,
        xaxis={"title": {"text": title}, "zeroline": False, **({"dtick": 1} if against == "height" else {})},
        yaxis={"title": {"text": style.with_unit("Cycle time", instance)}},
    )
    for result in results:
        if result.variant.height is None and result.lower_bound:
            _add_bound(chart, result.lower_bound, instance)
    return chart


def _counted_in(instance: Instance) -> str:
    return "lots" if any(job.lot > 1 for job in instance.jobs) else "parts"


def _point(result: Result, against: str) -> tuple[float, float]:
    x = result.variant.height if against == "height" else metrics_of(result).average_wip
    return float(x or 0), float(schedule_of(result).value)


def _curve(kind: str, curve: dict[int, Result], against: str) -> dict[str, Any]:
    colour, symbol, dash, size = LOOKS[kind]
    results = list(curve.values())
    x, y = zip(*(_point(result, against) for result in results), strict=True)
    symbols = [symbol if result.status == "optimal" else f"{symbol}-open" for result in results]
    gaps = [value - float(result.lower_bound or 0) for value, result in zip(y, results, strict=True)]
    return {
        "type": "scatter",
        "name": f"Per {kind}",
        "mode": "lines+markers",
        "x": x,
        "y": y,
        "customdata": list(curve),
        "line": {"color": colour, "dash": dash},
        "marker": {"color": colour, "symbol": symbols, "size": size, "line": {"color": colour, "width": 2}},
        "unselected": {"marker": {"opacity": 0.7}},
        "error_y": {"symmetric": False, "array": [0] * len(y), "arrayminus": gaps, "thickness": 1, "width": 0},
        "hovertext": [_hover(result) for result in results],
        "hoverinfo": "text",
    }


def _hover(result: Result) -> str:
    unit = result.instance.time_unit
    return style.lines(
        rule_title(result.variant, "height"),
        f"Cycle time {duration(schedule_of(result).value, unit)}",
        "Proved optimal"
        if result.status == "optimal"
        else f"Not proved: bound {duration(result.lower_bound or 0, unit)}",
        f"{number(metrics_of(result).average_wip)} {_counted_in(result.instance)} in progress on average",
    )


def _add_bound(chart: go.Figure, bound: Fraction, instance: Instance) -> None:
    chart.add_hline(
        float(bound),
        line={"color": style.GREY, "dash": "dash", "width": 1},
        name=f"Bound at any height: {style.plain(duration(bound, instance.time_unit))}",
        showlegend=True,
        layer="below",
    )
