"""How each resource spends the cycle."""

from typing import Any

import plotly.graph_objects as go

from engine.analysis.shares import Shares, shares_of
from engine.charts import style
from engine.model import Result

LOOKS: dict[str, dict[str, Any]] = {
    "busy": {"color": style.BLUE},
    "filled": {"color": style.FILL},
    "blocked": {"color": style.ORANGE, "pattern": {"shape": ".", "size": 5}},
    "setup": {"color": style.PINK, "pattern": {"shape": "/", "size": 5}},
    "waiting": {"color": style.VERMILION, "pattern": {"shape": "|", "size": 5}},
    "idle": {"color": style.FAINT},
}
ONLY_IF_ANY = ("filled", "waiting")
WORDS = {
    ("robot", "busy"): "loaded",
    ("robot", "setup"): "travelling empty",
    ("machine", "waiting"): "holding a part that waits for a member of a pool",
    ("store", "filled"): "of its places taken, on average",
    ("store", "idle"): "free",
    ("cap", "filled"): "of the cap taken, on average",
    ("cap", "idle"): "free",
}


def shares_chart(result: Result) -> go.Figure:
    rows = shares_of(result)
    names = [style.with_capacity(shares.resource) for shares in rows]
    titles = {"waiting": "Waiting to start"} | ({"setup": "Setup or empty travel"} if result.variant.robot else {})
    traces = []
    for state, marker in LOOKS.items():
        values = [_share(shares, state) for shares in rows]
        if state in ONLY_IF_ANY and not any(values):
            continue
        traces.append(
            {
                "type": "bar",
                "name": titles.get(state, state.capitalize()),
                "orientation": "h",
                "x": values,
                "y": list(range(len(rows))),
                "marker": marker,
                "text": [f"{value:.0%}" if "pattern" not in marker else "" for value in values],
                "textposition": "inside",
                "textangle": 0,
                "textfont": {"color": style.GREY if state == "idle" else "white"},
                "hovertext": [
                    style.lines(name, f"{value:.1%} {WORDS.get((shares.kind, state), state)}")
                    for name, shares, value in zip(names, rows, values, strict=True)
                ],
                "hoverinfo": "text",
            }
        )
    axis = style.row_axis(names)
    return style.figure(
        traces,
        90 + 30 * len(rows),
        barmode="stack",
        uniformtext={"mode": "hide", "minsize": 10},
        xaxis={"range": [0, 1], "tickformat": ".0%"},
        yaxis=axis,
        margin=style.margin_for(axis, traces, width=0.5, below=36),
    )


def _share(shares: Shares, state: str) -> float:
    """A full store does no work, so it does not look like a busy machine."""
    if state in ("busy", "filled"):
        return float(shares.busy) if (state == "filled") == (shares.kind in ("store", "cap")) else 0
    return float(getattr(shares, state))
