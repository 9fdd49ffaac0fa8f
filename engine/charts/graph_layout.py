"""How much of the event graph is drawn, and where everything goes. No label overlaps another, or a node."""

import math
from collections import Counter
from typing import NamedTuple

from engine.analysis.operation_graph import Arrow, OperationGraph
from engine.charts.graph_lines import Line, Sheet
from engine.charts.graph_places import Places, in_a_ring, in_rows
from engine.charts.graph_words import weights_of
from engine.graph import Kind

MOST_NODES, MOST_ROWS, MOST_COLUMNS = 80, 12, 24
MOST_ARROWS = 240
MOST_LABELLED = 80
"""Among more arrows, only the critical ones have labels."""
ROOMS = (1, 1.2, 1.5, 2, 3)
"""By how much the gaps between nodes are widened, until every label has a place."""


class Layout(NamedTuple):
    places: Places
    lines: list[tuple[Arrow, Line]]


def fits(graph: OperationGraph) -> bool:
    """Whether a row for each part makes a picture that can be read."""
    rows = Counter(node.part for node in graph.nodes.values())
    few = len(graph.nodes) <= MOST_NODES and len(graph.arrows) <= MOST_ARROWS
    return few and len(rows.keys() - {-1}) <= MOST_ROWS and max(rows.values(), default=0) <= MOST_COLUMNS


def labels_all(graph: OperationGraph) -> bool:
    return len(graph.arrows) <= MOST_LABELLED


def layout_of(graph: OperationGraph) -> Layout:
    for room in ROOMS:
        places = in_a_ring(graph, room) if graph.is_ring else in_rows(graph, room)
        sheet, lines, complete = Sheet(places.boxes), [], True
        for arrow in sorted(graph.arrows, key=lambda arrow: _turn(arrow, places)):
            label = weights_of(graph, arrow) if arrow.critical or labels_all(graph) else ""
            around = arrow.tail == graph.timing.graph.network.finish and not graph.is_ring
            lines.append((arrow, line := sheet.draw(arrow.tail, arrow.head, label, around)))
            complete &= bool(line.label) == bool(label)
        if complete:
            break
    return Layout(places, lines)


def _turn(arrow: Arrow, places: Places) -> tuple[bool, bool, float]:
    """Routes go first, so that they are straight. The circuit follows, and short arrows go before long ones."""
    length = math.dist(places.boxes[arrow.tail][:2], places.boxes[arrow.head][:2])
    return arrow.kind != Kind.ROUTE, not arrow.critical, length
