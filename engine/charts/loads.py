"""The work on each machine and pool in one cycle."""

import plotly.graph_objects as go

from engine.analysis.loads import Load, machine_loads, pool_loads
from engine.charts import style
from engine.model import Instance
from engine.model.instance import ZERO
from engine.model.wording import duration


def loads_chart(instance: Instance, estimate: str = "likely") -> go.Figure:
    machines, pools = machine_loads(instance, estimate), pool_loads(instance, estimate)
    names, none = [*machines, *pools], [Load(ZERO, ZERO)]
    on_machines, on_pools = [*machines.values(), *none * len(pools)], [*none * len(machines), *pools.values()]
    kinds = [
        ("Only this machine can do it", [load.fixed for load in on_machines], style.BLUE),
        ("Another machine could", [load.optional for load in on_machines], style.faded(style.SKY, 0.55)),
        ("Holds a member of the pool", [load.fixed for load in on_pools], style.GREEN),
        ("May hold one, on other machines", [load.optional for load in on_pools], style.faded(style.GREEN, 0.4)),
    ]
    traces = [
        {
            "type": "bar",
            "name": name,
            "orientation": "h",
            "x": [float(time) for time in times],
            "y": list(range(len(names))),
            "marker": {"color": colour},
            "hovertext": [
                style.lines(row, f"{name}: {duration(time, instance.time_unit)}")
                for row, time in zip(names, times, strict=True)
            ],
            "hoverinfo": "text",
        }
        for name, times, colour in kinds
        if any(times)
    ]
    axis = style.row_axis(names)
    return style.figure(
        traces,
        110 + 30 * len(names),
        barmode="stack",
        xaxis={"title": {"text": style.with_unit("Work per cycle", instance)}},
        yaxis=axis,
        margin=style.margin_for(axis, traces, width=0.4),
    )
