"""The event graph as in a textbook: numbered nodes in a row for each part, and (delay, height) on the arrows.

The figure is laid out in pixels. It may be stretched beyond its `layout.width`. Squeezed, its labels would meet.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import plotly.graph_objects as go

from engine.analysis.operation_graph import Arrow, OperationGraph
from engine.charts import style
from engine.charts.graph_layout import Layout, layout_of
from engine.charts.graph_lines import STEP, Line, Points, grown, outline
from engine.charts.graph_places import ARROWHEAD, LABEL_FONT, NODE_FONT, Box, Places, half_size
from engine.charts.graph_words import ends_of, kind_title, node_lines, reasons, weights_of
from engine.graph import Kind

LOOKS = {
    Kind.ROUTE: (style.GREY, "solid"),
    Kind.SPAN: (style.GREY, "dot"),
    Kind.WAIT: (style.GREY, "dash"),
    Kind.STAY: (style.OCHRE, "dot"),
    Kind.HEIGHT: (style.OCHRE, "solid"),
    Kind.MACHINE: (style.AZURE, "solid"),
    Kind.GRIPPER: (style.AZURE, "dash"),
    Kind.CLEAR: (style.AZURE, "dot"),
    Kind.ROBOT: (style.GREEN, "solid"),
    Kind.LINK: (style.PINK, "solid"),
    Kind.STORE: (style.OLIVE, "solid"),
    Kind.POOL: (style.PURPLE, "solid"),
    Kind.WIP: (style.PURPLE, "dash"),
}
"""Processing, setups and loaded moves have no arrows of their own: they lengthen those that leave their node."""
CIRCUIT = "Critical circuit"
LEAST_WIDTH = 420
PADDING = 10


def event_graph_chart(graph: OperationGraph) -> go.Figure:
    layout, problem = layout_of(graph), graph.timing.graph.network.problem
    labels = [line.label for _, line in layout.lines if line.label]
    groups = defaultdict(list)
    for arrow, line in layout.lines:
        groups[None if arrow.critical else arrow.kind].append((arrow, line))
    traces: list[dict[str, Any]] = []
    for kind, look in [*LOOKS.items(), (None, (style.CRITICAL, "solid"))]:
        if kind in groups:
            traces += _arrows(graph, groups[kind], kind_title(graph, kind) if kind else CIRCUIT, look, labels)
    traces += _nodes(graph, layout.places)

    names = [style.short(problem.part_label(part)) for part in layout.places.rows]
    left = math.ceil(2 * half_size(names, LABEL_FONT)[0]) + PADDING if names else 0
    low, high = _extent(layout, labels)
    spare = max(LEAST_WIDTH - left - (high[0] - low[0]), 0) / 2
    width = math.ceil(left + high[0] - low[0] + 2 * spare)
    legend = [trace["name"] for trace in traces if trace.get("showlegend", True)]
    side_by_side = max(width // (50 + 7 * max(map(len, legend), default=0)), 1)
    top = 16 + 20 * math.ceil(len(legend) / side_by_side)
    still = {"fixedrange": True, "showgrid": False, "zeroline": False, "automargin": False}
    rows = {"tickvals": list(layout.places.rows.values()), "ticktext": names, "tickfont": {"size": LABEL_FONT}}
    figure = style.figure(
        traces,
        top,
        hoverdistance=24,
        margin={"l": left, "r": 0, "t": top, "b": 0, "pad": 0, "autoexpand": False},
        xaxis=still | {"range": [low[0] - spare, high[0] + spare], "visible": False},
        yaxis=still | rows | {"range": [high[1], low[1]], "visible": bool(names)},
        legend={"orientation": "h", "xref": "container", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
    )
    return figure.update_layout(width=width, height=math.ceil(top + high[1] - low[1]))


def _extent(layout: Layout, labels: list[Box]) -> tuple[Points, Points]:
    boxes = np.array([*layout.places.boxes.values(), *labels])
    corners = [boxes[:, :2] - boxes[:, 2:], boxes[:, :2] + boxes[:, 2:]]
    points = np.vstack([*corners, *(line.points for _, line in layout.lines)])
    return points.min(axis=0) - PADDING, points.max(axis=0) + PADDING


def _path(pieces: Iterable[Points]) -> dict[str, Any]:
    x, y = np.vstack([each for piece in pieces for each in (piece, [[np.nan, np.nan]])]).round(1).T
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "hoverinfo": "skip", "showlegend": False}


def _arrows(
    graph: OperationGraph, lines: list[tuple[Arrow, Line]], name: str, look: tuple[str, str], labels: list[Box]
) -> Iterator[dict[str, Any]]:
    """The lines, their heads and their labels, which a click on the legend hides together."""
    (colour, dash), critical, group = look, name == CIRCUIT, {"legendgroup": name, "name": name}
    hovers = [
        style.lines(
            f"{ends_of(graph, arrow)} {weights_of(graph, arrow)}: {kind_title(graph, arrow.kind)}",
            *reasons(graph, arrow),
        )
        for arrow, _ in lines
    ]
    stroke = {"color": colour, "dash": dash, "width": 3 if critical else 1.5}
    shafts = _path(_beside(line.points[:-2], labels) for _, line in lines)
    yield shafts | group | {"line": stroke, "showlegend": True, "legendrank": 1 if critical else 2}
    heads = _path(_arrowhead(line.points, 5.5 if critical else 4) for _, line in lines)
    yield heads | group | {"fill": "toself", "fillcolor": colour, "line": {"width": 0}}
    spots = [line.points[3::6] for _, line in lines]
    texts = [hover for hover, each in zip(hovers, spots, strict=True) for _ in range(len(each) + 1)]
    yield _path(spots) | group | {"mode": "none", "hovertext": texts, "hoverinfo": "text"}
    font = {"size": LABEL_FONT} | (
        {} if colour == style.GREY else {"color": colour, "weight": 700 if critical else 400}
    )
    if labelled := [(line.label, weights_of(graph, arrow)) for arrow, line in lines if line.label]:
        yield _texts(labelled) | group | {"textfont": font}


def _beside(points: Points, labels: list[Box]) -> Points:
    """A line breaks off for a label, which then reads on any background."""
    boxes = np.array([grown(box, 1.5) for box in labels]).reshape(-1, 4)
    covered = (np.abs(points[:, None] - boxes[:, :2]) < boxes[:, 2:]).all(axis=2).any(axis=1)
    return np.where(covered[:, None], np.nan, points)


def _arrowhead(points: Points, half_width: float) -> Points:
    tip, way = points[-1], points[-1] - points[max(-len(points), -1 - ARROWHEAD // STEP)]
    way /= np.hypot(*way)
    foot, aside = tip - ARROWHEAD * way, half_width * np.array([way[1], -way[0]])
    return np.array([tip, foot + aside, foot - aside, tip])


def _texts(texts: list[tuple[Box, str]]) -> dict[str, Any]:
    x, y, words = zip(*((box.x, box.y, text) for box, text in texts), strict=True)
    return {"type": "scatter", "mode": "text", "x": x, "y": y, "text": words, "hoverinfo": "skip", "showlegend": False}


def _nodes(graph: OperationGraph, places: Places) -> Iterator[dict[str, Any]]:
    """An operation is filled with the colour of its job, and any other event is white."""
    problem, on_circuit = graph.timing.graph.network.problem, {arrow.tail for arrow in graph.circuit}
    colours, looks = list(style.job_colours(problem.instance).values()), defaultdict(list)
    for at, node in graph.nodes.items():
        colour = colours[problem.parts[node.part].job] if node.part >= 0 else style.GREY
        looks[colour, node.main.role == "start", at in on_circuit].append(outline(places.boxes[at]))
    for (colour, filled, critical), outlines in looks.items():
        edge = {"color": style.CRITICAL, "width": 3} if critical else {"color": colour, "width": 1.5}
        edge["simplify"] = False
        yield _path(outlines) | {"fill": "toself", "fillcolor": style.paled(colour, 0.4 * filled), "line": edge}
    lines = ((places.boxes[at], style.lines(*places.texts[at])) for at in graph.nodes)
    hovers = [style.lines(f"Node {node.name}", *node_lines(graph, at)) for at, node in graph.nodes.items()]
    yield _texts(list(lines)) | {
        "name": "Nodes",
        "textfont": {"size": NODE_FONT, "color": style.ink_on("#FFFFFF")},
        "hovertext": hovers,
        "hoverinfo": "text",
    }
