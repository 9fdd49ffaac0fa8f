"""The work on each machine in one cycle."""

import plotly.graph_objects as go

from engine.analysis.loads import machine_loads
from engine.charts import style
from engine.model import Instance
from engine.model.wording import duration


def loads_chart(instance: Instance, estimate: str = "likely") -> go.Figure:
    loads = machine_loads(instance, estimate)
    kinds = [
        ("Only this machine can do it", [load.fixed for load in loads.values()], style.BLUE),
        ("Another machine could", [load.optional for load in loads.values()], style.faded(style.SKY, 0.55)),
    ]
    traces = [
        {
            "type": "bar",
            "name": name,
            "orientation": "h",
            "x": [float(time) for time in times],
            "y": list(range(len(loads))),
            "marker": {"color": colour},
            "hovertext": [
                style.lines(machine, f"{name}: {duration(time, instance.time_unit)}")
                for machine, time in zip(loads, times, strict=True)
            ],
            "hoverinfo": "text",
        }
        for name, times, colour in kinds
        if any(times)
    ]
    axis = style.row_axis(list(loads))
    return style.figure(
        traces,
        110 + 30 * len(loads),
        barmode="stack",
        xaxis={"title": {"text": style.with_unit("Work per cycle", instance)}},
        yaxis=axis,
        margin=style.margin_for(axis, traces, width=0.4),
    )
