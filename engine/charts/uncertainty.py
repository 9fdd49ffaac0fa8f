"""How the cycle time is spread over samples or over part sets, and how often each operation is critical."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np
import plotly.graph_objects as go

from engine.analysis.retiming import Work
from engine.analysis.uncertainty import Simulation
from engine.analysis.variation import Variation
from engine.arrays import Floats
from engine.charts import style
from engine.model import Instance, Result
from engine.model.wording import duration, number, value_name

MOST_BARS = 40
MOST_OPERATIONS = 12
SETS_DRAWN = 60
HEIGHT = 380
Marks = Mapping[str, Fraction | float]


def distribution_chart(result: Result, simulation: Simulation, marks: Marks) -> go.Figure:
    """A histogram of the samples that run, as shares of all, with a line for each of `marks`."""
    title = value_name(result.variant) + (" needed" if result.variant.takt else "")
    return _histogram(result, np.array(simulation.running, float), len(simulation.values), marks, title, "samples")


def gaps_chart(result: Result, variation: Variation, marks: Marks) -> go.Figure:
    """The same for the time from one finished set to the next."""
    return _histogram(result, variation.gaps, variation.sets, marks, gap_name(result), "part sets")


def gap_name(result: Result) -> str:
    return "Time between finished sets" if result.variant.cyclic else "Makespan"


def run_chart(result: Result, variation: Variation) -> go.Figure:
    """The first sets one by one: their gaps, or how late they are under a takt that is kept."""
    title, values = gap_name(result), variation.gaps
    if variation.late is not None and variation.verdict == "kept":
        title, values = "Finished late by", variation.late
    values, unit = values[:SETS_DRAWN], result.instance.time_unit
    line = {
        "x": np.arange(1, len(values) + 1),
        "y": values,
        "mode": "lines+markers",
        "line": {"color": style.BLUE, "width": 1},
        "marker": {"size": 5},
        "hovertext": [style.lines(f"Set {at}", duration(value, unit)) for at, value in enumerate(values, 1)],
        "hoverinfo": "text",
    }
    axis = {"title": {"text": style.with_unit(title, result.instance)}, "rangemode": "tozero"}
    sets = {"title": {"text": "Part set"}}
    return style.figure([line], HEIGHT, margin=style.AXES_MARGIN, showlegend=False, xaxis=sets, yaxis=axis)


def _histogram(result: Result, values: Floats, count: int, marks: Marks, title: str, noun: str) -> go.Figure:
    unit = result.instance.time_unit
    low, high = values.min(), values.max()
    if result.variant.whole_times or high - low < 1e-9 * high:
        width = (high - low) // MOST_BARS + 1
        edges = low - 0.5 + width * np.arange((high - low + 0.5) // width + 2)
    else:
        edges = np.linspace(low, high, MOST_BARS + 1)
    shares = np.histogram(values, edges)[0] / count
    bars = {
        "type": "bar",
        "x": (edges[:-1] + edges[1:]) / 2,
        "y": shares,
        "width": 0.92 * np.diff(edges),
        "marker": {"color": style.BLUE},
        "showlegend": False,
        "hovertext": [
            style.lines(f"{number(begin)} to {duration(end, unit)}", f"{share:.1%} of the {noun}")
            for begin, end, share in zip(edges[:-1], edges[1:], shares, strict=True)
        ],
        "hoverinfo": "text",
    }
    lines = [
        {
            "x": [float(value)] * 2,
            "y": [0, 1.08 * shares.max()],
            "mode": "lines",
            "name": style.plain(f"{name}: {duration(value, unit)}"),
            "line": {"color": colour, "dash": dash},
            "hoverinfo": "skip",
        }
        for (name, value), colour, dash in zip(
            marks.items(), (style.GREEN, style.ORANGE), ("solid", "dash"), strict=False
        )
    ]
    return style.figure(
        [bars, *lines],
        HEIGHT,
        margin=style.AXES_MARGIN,
        showlegend=True,
        xaxis={"title": {"text": style.with_unit(title, result.instance)}},
        yaxis={"title": {"text": f"Share of the {noun}"}, "tickformat": ".0%"},
    )


def criticality_chart(instance: Instance, works: Sequence[Work], simulation: Simulation) -> go.Figure:
    """The operations that are critical most often, in their jobs' colours."""
    often = sorted(zip(simulation.critical, works, strict=True), key=lambda pair: -pair[0])[:MOST_OPERATIONS]
    shown = [(count / len(simulation.running), work) for count, work in often if count]
    colours, names = style.job_colours(instance), [f"{work.label}, {work.machine}" for _, work in shown]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [share for share, _ in shown],
        "y": list(range(len(shown))),
        "marker": {"color": [colours[work.job] for _, work in shown]},
        "text": [f"{share:.0%}" if share >= 0.005 else "under 1%" for share, _ in shown],
        "textangle": 0,
        "hovertext": [
            style.lines(name, f"Critical in {share:.1%}") for name, (share, _) in zip(names, shown, strict=True)
        ],
        "hoverinfo": "text",
    }
    axis = {"range": [0, 1], "tickformat": ".0%", "title": {"text": "Share of the samples that run"}}
    return style.figure([bars], min(HEIGHT, 110 + 36 * len(shown)), xaxis=axis, yaxis=style.row_axis(names))
