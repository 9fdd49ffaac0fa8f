"""How each resource spends the cycle."""

import plotly.graph_objects as go

from engine.analysis.shares import shares_of
from engine.charts import style
from engine.graph import Kind
from engine.model import Result

LOOKS = {
    "busy": {"color": style.BLUE},
    "blocked": {"color": style.ORANGE, "pattern": {"shape": ".", "size": 5}},
    "setup": {"color": style.PINK, "pattern": {"shape": "/", "size": 5}},
    "idle": {"color": style.FAINT},
}
ROBOT_WORDS = {"busy": "loaded", "setup": "travelling empty"}


def shares_chart(result: Result) -> go.Figure:
    rows = [(shares.resource.name, shares, shares.resource.work == Kind.CARRY) for shares in shares_of(result)]
    traces = []
    for state, marker in LOOKS.items():
        values = [float(getattr(shares, state)) for _, shares, _ in rows]
        traces.append(
            {
                "type": "bar",
                "name": "Setup or empty travel" if state == "setup" and result.variant.robot else state.capitalize(),
                "orientation": "h",
                "x": values,
                "y": list(range(len(rows))),
                "marker": marker,
                "text": [f"{value:.0%}" if state in ("busy", "idle") else "" for value in values],
                "textposition": "inside",
                "textangle": 0,
                "textfont": {"color": style.GREY if state == "idle" else "white"},
                "hovertext": [
                    style.lines(name, f"{value:.1%} {ROBOT_WORDS.get(state, state) if robot else state}")
                    for (name, _, robot), value in zip(rows, values, strict=True)
                ],
                "hoverinfo": "text",
            }
        )
    axis = style.row_axis([name for name, _, _ in rows])
    return style.figure(
        traces,
        90 + 30 * len(rows),
        barmode="stack",
        uniformtext={"mode": "hide", "minsize": 10},
        xaxis={"range": [0, 1], "tickformat": ".0%"},
        yaxis=axis,
        margin=style.margin_for(axis, traces, width=0.5, below=34),
    )
