"""The event graph, with a row for each part and a trace for each kind of arc."""

import math
from collections.abc import Mapping
from typing import Any

import networkx as nx
import plotly.graph_objects as go

from engine.charts import style
from engine.graph import Kind
from engine.model import Instance
from engine.model.wording import duration

Point = tuple[float, float]
Curve = tuple[list[Point], dict[str, Any]]

LOOKS = {
    Kind.PROCESS: (style.GREY, "solid"),
    Kind.ROUTE: (style.GREY, "dot"),
    Kind.STAY: (style.ORANGE, "dot"),
    Kind.SETUP: (style.PINK, "solid"),
    Kind.CARRY: (style.GREEN, "solid"),
    Kind.MACHINE: (style.SKY, "solid"),
    Kind.GRIPPER: (style.SKY, "dash"),
    Kind.ROBOT: (style.GREEN, "dash"),
    Kind.HEIGHT: (style.ORANGE, "longdash"),
    Kind.SPAN: (style.FAINT, "solid"),
    Kind.LINK: (style.PINK, "dashdot"),
    Kind.WAIT: (style.GREY, "dash"),
    Kind.CLEAR: (style.SKY, "dot"),
    Kind.STORE: (style.OLIVE, "solid"),
    Kind.POOL: (style.PURPLE, "longdash"),
    Kind.WIP: (style.VERMILION, "longdashdot"),
}
SHAPES = {
    "setup start": ("diamond", "Setup begins"),
    "setup end": ("diamond-tall", "Setup is over"),
    "end": ("square", "Done, member free"),
}
"""Of the events that only a pool calls for. All others are dots."""
BEND = 0.04
"""How far an arc between rows swings aside, as a share of the width."""
SEGMENTS = 12
ARROW_AT = 7
"""The point of an arc that carries its arrow."""
MOST_TAGGED_COLUMNS = 16


def event_graph_chart(graph: nx.MultiDiGraph, instance: Instance) -> go.Figure:
    """Draw what `engine.analysis.event_graph` gives, or a part of it."""
    nodes = [graph.nodes[node] for node in sorted(graph)]
    rows = list(dict.fromkeys(node["row"] for node in nodes))
    places = _places(graph, rows)
    columns = 1 + max((x for x, _ in places.values()), default=0)
    curves = [(_curve(places[tail], places[head], columns), arc) for tail, head, arc in graph.edges(data=True)]
    traces = [_circuit([curve for curve in curves if curve[1]["critical"]])]
    for kind in Kind:
        if of_kind := [curve for curve in curves if curve[1]["kind"] == kind]:
            traces += _arcs(kind, of_kind, instance.time_unit)
    colours = style.job_colours(instance)
    traces.append(
        {
            "type": "scatter",
            "name": "Events",
            "mode": "markers+text" if columns <= MOST_TAGGED_COLUMNS else "markers",
            "x": [places[node][0] for node in sorted(graph)],
            "y": [places[node][1] for node in sorted(graph)],
            "marker": {
                "size": 13 if columns <= 2 * MOST_TAGGED_COLUMNS else 9,
                "symbol": [SHAPES.get(node["role"], ("circle",))[0] for node in nodes],
                "color": [colours.get(node["job"], style.GREY) for node in nodes],
                "line": {"color": style.CRITICAL, "width": [2 * node["critical"] for node in nodes]},
            },
            "text": [style.plain(node["tag"]).replace(" ", "<br>", 1) for node in nodes],
            "textposition": "bottom center",
            "textfont": {"size": 10},
            "hovertext": [
                style.lines(node["label"], f"at {duration(node['time'], instance.time_unit)}") for node in nodes
            ],
            "hoverinfo": "text",
            "showlegend": False,
        }
    )
    roles, key = {node["role"] for node in nodes}, {"type": "scatter", "mode": "markers", "x": [None], "y": [None]}
    traces += [
        key | {"name": name, "marker": {"symbol": symbol, "color": style.GREY, "size": 10}}
        for role, (symbol, name) in SHAPES.items()
        if role in roles
    ]
    axis = style.row_axis([row or "Limits" for row in rows])
    return style.figure(
        traces,
        max(420, 140 + len(rows) * (85 if len(rows) <= 7 else 48)),
        xaxis={"visible": False, "range": [-0.3 - BEND * columns, columns - 0.7 + BEND * columns]},
        yaxis=axis,
        margin=style.margin_for(axis, traces, width=0.65, below=10),
    )


def _places(graph: nx.MultiDiGraph, rows: list[str]) -> dict[int, Point]:
    """Parts run from left to right, without the columns that are empty. Events of no part spread over their row."""
    of_parts = {node: data for node, data in graph.nodes(data=True) if data["row"]}
    column = {given: index for index, given in enumerate(sorted({data["column"] for data in of_parts.values()}))}
    row = {name: index for index, name in enumerate(rows)}
    places: dict[int, Point] = {node: (column[data["column"]], row[data["row"]]) for node, data in of_parts.items()}
    others = sorted(set(graph) - set(of_parts))
    step = max(len(column) - 1, 1) / max(len(others) - 1, 1)
    return places | {node: (index * step, row[""]) for index, node in enumerate(others)}


def _curve(tail: Point, head: Point, columns: float) -> list[Point]:
    """Straight to the next event of a row, a loop to itself, else bent so that opposite arcs stay apart."""
    (x, y), across, down = tail, head[0] - tail[0], head[1] - tail[1]
    shares = [step / SEGMENTS for step in range(SEGMENTS + 1)]
    if tail == head:
        return [(x + 0.2 * math.sin(math.tau * t), y - 0.15 * (1 - math.cos(math.tau * t))) for t in shares]
    bend_x = BEND * columns * math.copysign(1, down) if down else 0
    bend_y = 0 if down or across == 1 else -min(0.45, 0.12 + 0.05 * abs(across)) * (1 if across < 0 else 0.6)
    return [(x + t * across + 4 * t * (1 - t) * bend_x, y + t * down + 4 * t * (1 - t) * bend_y) for t in shares]


def _path(curves: list[Curve]) -> dict[str, Any]:
    x, y = ([value for points, _ in curves for value in (*(point[i] for point in points), None)] for i in (0, 1))
    return {"type": "scatter", "x": x, "y": y}


def _circuit(curves: list[Curve]) -> dict[str, Any]:
    line = {"color": style.faded(style.CRITICAL, 0.45), "width": 8}
    return _path(curves) | {"name": "Critical circuit", "mode": "lines", "line": line, "hoverinfo": "skip"}


def _arcs(kind: Kind, curves: list[Curve], unit: str) -> list[dict[str, Any]]:
    """The lines, and their arrows. An arrow takes its direction from an unseen point before it."""
    colour, dash = LOOKS[kind]
    shared = {"name": _title(kind), "legendgroup": kind.value}
    lines = _path(curves) | {
        "mode": "lines",
        "line": {"color": colour, "dash": dash, "width": 1.4},
        "hovertext": [text for _, arc in curves for text in _hovers(arc, unit)],
        "hoverinfo": "text",
    }
    arrows = _path([(points[ARROW_AT - 1 : ARROW_AT + 1], arc) for points, arc in curves]) | {
        "mode": "markers",
        "marker": {
            "symbol": "arrow",
            "angleref": "previous",
            "color": colour,
            "size": [0, 10, 0] * len(curves),
            "opacity": 1,
            "line": {"width": 0},
        },
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return [lines | shared, arrows | shared]


def _title(kind: str) -> str:
    return kind[0].upper() + kind[1:]


def _hovers(arc: Mapping[str, Any], unit: str) -> list[str]:
    """The label, for each point of the arc but its two ends, which belong to the events."""
    label = style.lines(
        _title(arc["kind"]), arc["label"], f"Delay {duration(arc['delay'], unit)}, height {arc['height']}"
    )
    return ["", *[label] * (SEGMENTS - 1), "", ""]
