"""Where the nodes of the event graph stand, in pixels from the top left."""

import math
import textwrap
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from engine.analysis.operation_graph import OperationGraph
from engine.charts.graph_words import caption, weights_of

NODE_FONT, LABEL_FONT = 12, 13
LINE = 1.3
"""The height of a line of text, for each pixel of its font."""
LONGEST_LINE = 14
ARROWHEAD = 10
ROW = 135, 220
"""The least and the most room for a row, which has the more the fewer there are."""
COMFORTABLE_WIDTH, COMFORTABLE_DEPTH = 560, 440
"""Few columns and rows move apart to fill these."""
SETUP_LIFT = 65
"""A setup that needs no part stands above the route."""
RING_COLUMNS = 4


class Box(NamedTuple):
    """A middle, and half the width and height."""

    x: float
    y: float
    across: float
    down: float


class Places(NamedTuple):
    """`texts` are the lines in each node. `rows` has the height at which each part's name stands."""

    boxes: dict[int, Box]
    texts: dict[int, list[str]]
    rows: dict[int, float]


def half_size(lines: list[str], font: int) -> tuple[float, float]:
    """Of a text. The widths of the letters are on the safe side for the usual sans-serif fonts."""

    def width(letter: str) -> float:
        if letter in " ,.()-/ijlft":
            return 0.34
        return 1 if letter in "MWmw…★" or ord(letter) > 0x2E7F else 0.68 if letter.isupper() else 0.56

    return max(sum(map(width, line)) for line in lines) * font / 2, len(lines) * font * LINE / 2


def in_rows(graph: OperationGraph, room: float) -> Places:
    """A row for each part. Beginnings stand on the left of all rows, and ends on the right. `room` widens the gaps."""
    texts = {at: [node.name, *_wrapped(caption(graph, node))] for at, node in graph.nodes.items()}
    routes, sides = defaultdict[int, list[int]](list), defaultdict[str, list[int]](list)
    for at, node in graph.nodes.items():
        (routes[node.part] if node.part >= 0 else sides[node.main.role]).append(at)
    is_ahead = graph.timing.graph.network.problem.variant.setups == "anticipatory"
    ahead = {at for at, node in graph.nodes.items() if is_ahead and node.main.role == "setup start"}
    gaps, crowd = len(routes) - 1, max(map(len, sides.values()), default=1)
    depth = max(gaps * (ROW[0] + 60 * bool(ahead)), min(gaps * ROW[1], COMFORTABLE_DEPTH), (crowd - 1) * 100) * room
    rows = dict(zip(routes, _spread(len(routes), depth), strict=True))
    steps = range(max(map(len, routes.values()), default=0))
    columns = [{route[step]: rows[part] for part, route in routes.items() if step < len(route)} for step in steps]
    begins, ends = (
        dict(zip(sides[side], _spread(len(sides[side]), depth), strict=True)) for side in ("begin", "finish")
    )
    columns = [column for column in (begins, *columns, ends) if column]
    sizes = [_node_size([texts[at] for at in column]) for column in columns]
    spare = (COMFORTABLE_WIDTH - 2 * sum(across for across, _ in sizes)) / max(len(columns) - 1, 1)
    boxes, left = dict[int, Box](), 0.0
    for column, following, (across, down) in zip(columns, [*columns[1:], {}], sizes, strict=True):
        boxes |= {at: Box(left + across, y - SETUP_LIFT * (at in ahead), across, down) for at, y in column.items()}
        left += 2 * across + max(_gap(graph, {*column}, {*following}), min(spare, 150)) * room
    return Places(boxes, texts, rows)


def in_a_ring(graph: OperationGraph, room: float) -> Places:
    """The circuit runs to and fro over an even number of rows, and so ends below its beginning."""
    problem = graph.timing.graph.network.problem
    order = list(dict.fromkeys(arrow.tail for arrow in graph.circuit))
    texts = {}
    for at in order:
        node = graph.nodes[at]
        part = _wrapped(problem.part_label(node.part), LONGEST_LINE) if node.part >= 0 else []
        texts[at] = [node.name, *part, *_wrapped(caption(graph, node))]
    across, down = _node_size(list(texts.values()))
    rows = np.array_split(order, 2 * math.ceil(len(order) / (2 * RING_COLUMNS)) if len(order) > 2 else 1)
    width = (len(rows[0]) - 1) * (2 * across + max(_gap(graph, {*order}, {*order}), 90) * room)
    boxes = {
        int(at): Box(across + x, number * (2 * down + 70 * room), across, down)
        for number, row in enumerate(rows)
        for at, x in zip(row, _spread(len(row), width)[:: -1 if number % 2 else 1], strict=True)
    }
    return Places(boxes, texts, {})


def _spread(count: int, length: float) -> list[float]:
    return [length / 2] if count == 1 else np.linspace(0, length, count).tolist()


def _wrapped(name: str, shortest: int = 9) -> list[str]:
    """Two short lines at most. A longer name keeps its end, which tells copies and numbered machines apart."""
    lines = textwrap.wrap(
        name, LONGEST_LINE if " " not in name else max(shortest, min(len(name) * 2 // 3, LONGEST_LINE))
    )
    return lines if len(lines) <= 2 else [name[:LONGEST_LINE], f"…{name[3 - LONGEST_LINE :]}"]


def _node_size(texts: list[list[str]]) -> tuple[float, float]:
    """Short names make a circle."""
    across, down = np.max([half_size(lines, NODE_FONT) for lines in texts] or [(0, 0)], axis=0)
    return max(across + 8, 23), down + 7


def _gap(graph: OperationGraph, tails: set[int], heads: set[int]) -> float:
    """Room for an arrowhead at either end of the longest label between two columns."""
    labels = [weights_of(graph, arrow) for arrow in graph.arrows if arrow.tail in tails and arrow.head in heads]
    return 2 * half_size(labels or ["(0, 0)"], LABEL_FONT)[0] + 2 * ARROWHEAD + 10
