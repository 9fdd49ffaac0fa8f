"""The distribution of the cycle time over the samples, and how often each operation is critical."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np
import plotly.graph_objects as go

from engine.analysis.retiming import Work
from engine.analysis.uncertainty import Simulation
from engine.charts import style
from engine.model import Instance, Result
from engine.model.wording import duration, number, value_name

MOST_BARS = 40
MOST_OPERATIONS = 12
HEIGHT = 380


def distribution_chart(result: Result, simulation: Simulation, marks: Mapping[str, Fraction]) -> go.Figure:
    """A histogram of the samples that run, as shares of all, with a line for each of `marks`."""
    values, unit = np.array(simulation.running, float), result.instance.time_unit
    low, high = values[0], values[-1]
    if result.variant.whole_times or high - low < 1e-9 * high:
        width = (high - low) // MOST_BARS + 1
        edges = low - 0.5 + width * np.arange((high - low) // width + 2)
    else:
        edges = np.linspace(low, high, MOST_BARS + 1)
    shares = np.histogram(values, edges)[0] / len(simulation.values)
    bars = {
        "type": "bar",
        "x": (edges[:-1] + edges[1:]) / 2,
        "y": shares,
        "width": 0.92 * np.diff(edges),
        "marker": {"color": style.BLUE},
        "showlegend": False,
        "hovertext": [
            style.lines(f"{number(begin)} to {duration(end, unit)}", f"{share:.1%} of the samples")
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
        showlegend=True,
        xaxis={"title": {"text": style.with_unit(value_name(result.variant), result.instance)}},
        yaxis={"title": {"text": "Share of the samples"}, "tickformat": ".0%"},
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
