"""Lays the arrows of the event graph round its nodes, and finds a free place on each for its label.

Arrows are laid one by one. Each takes, of a few curves, the one that meets the least of what is already there.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.charts.graph_places import ARROWHEAD, LABEL_FONT, Box, half_size

Points = NDArray[np.float64]

STEP = 3
"""Pixels between the points of a curve, and across a cell of the sheet."""
BORDER = 100
"""How far a curve may stray outside the nodes."""
CORNER = 23
"""The radius of a node's corners."""
BENDS = (14, 26, 40, 56, 76, 100, 135)
LOOPS = (18, 32, 46)
SWINGS = (-260, -150, -70, 0, 70, 150, 260)
LONG = 240
"""A longer arrow may have nodes in its way, and tries more curves."""
THROUGH_NODE, THROUGH_LABEL, ALONG_LINE, DETOUR, NO_LABEL = 60, 8, 1.2, 0.6, 1e5
"""What each point of a curve costs, and what it costs to leave a label out."""
LABEL_SHARES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1, 0.9)
SHARES = np.linspace(0, 1, 80)[:, None]
_COS, _SIN = np.cos(math.pi * SHARES), np.abs(np.sin(math.pi * SHARES))
_RADIUS = (np.abs(_COS) ** 7 + _SIN**7) ** (-1 / 7)
SQUARE_ALONG, SQUARE_ASIDE = (1 - _RADIUS * _COS) / 2, _RADIUS * _SIN
"""Half a superellipse, from (0, 0) by way of (0.5, 1) to (1, 0)."""


class Line(NamedTuple):
    """From the edge of one node to that of another. It has no `label` if none was wanted, or none fits."""

    points: Points
    label: Box | None


class Sheet:
    """What has been drawn so far: as boxes, which labels must keep off, and as cells, which lines had better avoid."""

    def __init__(self, nodes: Mapping[int, Box]) -> None:
        self.nodes = nodes
        self.taken = np.array([grown(box, ARROWHEAD) for box in nodes.values()])
        self.low = (self.taken[:, :2] - self.taken[:, 2:]).min(axis=0) - BORDER
        self.high = (self.taken[:, :2] + self.taken[:, 2:]).max(axis=0) + BORDER
        shape = tuple(((self.high - self.low) // STEP + 4).astype(int))
        self.node_at, self.ink, self.labels = np.full(shape, -1), np.zeros(shape), np.zeros(shape)
        for at, box in nodes.items():
            self.node_at[self._cells_of(grown(box, 6))] = at

    def draw(self, tail: int, head: int, label: str, around: bool = False) -> Line:
        """An arrow that goes `around` passes above or below all nodes."""
        curves = self._loops(tail) if tail == head else self._curves(tail, head)
        if around:
            curves = self._rounds(tail, head)
        ends = self.nodes[tail], self.nodes[head]
        costs = sorted(
            ((self._cost(points, tail, head), points) for points in _trimmed(curves, *ends)), key=lambda pair: pair[0]
        )
        least, best = math.inf, Line(costs[0][1], None)
        for cost, points in costs if label else ():
            if cost >= least:
                break
            extra, box = self._label(points, label, ends[0] if tail == head else None)
            if cost + extra < least:
                least, best = cost + extra, Line(points, box)
        self._add(best)
        return best

    def _curves(self, tail: int, head: int) -> Iterator[Points]:
        """The straight line and bows to either side. A long way may also wind, or make a square detour."""
        begin, end = np.array(self.nodes[tail][:2]), np.array(self.nodes[head][:2])
        way, length = end - begin, math.dist(begin, end)
        aside = np.array([way[1], -way[0]]) / length
        straight, bow = begin + SHARES * way, SHARES * (1 - SHARES) * aside
        for bend in (0, *BENDS, *(-bend for bend in BENDS)):
            yield straight + 4 * bend * bow
        if length > LONG:
            for first, last in permutations(SWINGS, 2):
                yield straight + 3 * (first * (1 - SHARES) + last * SHARES) * bow
            for bend in (50, 70, 90, -50, -70, -90):
                yield begin + SQUARE_ALONG * way + SQUARE_ASIDE * bend * aside

    def _rounds(self, tail: int, head: int) -> Iterator[Points]:
        begin, end = np.array(self.nodes[tail][:2]), np.array(self.nodes[head][:2])
        for inside in (20, 40, 60, 80):
            for y in (self.high[1] - inside, self.low[1] + inside):
                level = begin + SQUARE_ALONG * (end - begin)
                yield level + SQUARE_ASIDE * (y - level) * np.array([0, 1])

    def _loops(self, node: int) -> Iterator[Points]:
        box, turn = self.nodes[node], np.linspace(0, math.tau, 40)
        ways = [(0, -1), (0, 1), (0.7, -0.7), (-0.7, -0.7), (0.7, 0.7), (-0.7, 0.7)]
        for radius, (across, down) in product(LOOPS, ways):
            middle = box.x + across * (box.across + radius - 11), box.y + down * (box.down + radius - 11)
            angle = turn + math.atan2(-down, -across)
            yield middle + radius * np.column_stack([np.cos(angle), np.sin(angle)])

    def _cost(self, points: Points, tail: int, head: int) -> float:
        if (points < self.low).any() or (points > self.high).any():
            return math.inf
        cells = self._cells(points)
        nodes = self.node_at[cells]
        through = ((nodes >= 0) & (nodes != tail) & (nodes != head)).sum()
        met = THROUGH_NODE * through + THROUGH_LABEL * self.labels[cells].sum() + ALONG_LINE * self.ink[cells].sum()
        length = np.hypot(*np.diff(points, axis=0).T).sum()
        return float(met + DETOUR * round(length / STEP, 1))

    def _label(self, points: Points, text: str, looped: Box | None) -> tuple[float, Box | None]:
        """On the line, near its middle and away from other lines. That of a loop stands just outside it."""
        across, down = half_size([text], LABEL_FONT)
        spots = points[(np.array(LABEL_SHARES) * (len(points) - 1)).round().astype(int)]
        if looped:
            spots = spots[:1] + np.array([0, math.copysign(down + 6, spots[0, 1] - looped.y)])
        apart = np.abs(spots[:, None] - self.taken[:, :2]) >= self.taken[:, 2:] + [across, down]
        free = [
            (rank, Box(spots[rank, 0], spots[rank, 1], across, down))
            for rank in np.flatnonzero(apart.any(axis=2).all(axis=1))
        ]
        costs = [(0.8 * self.ink[self._cells_of(box)].sum() + 0.7 * rank, box) for rank, box in free]
        return min(costs, default=(NO_LABEL, None))

    def _add(self, line: Line) -> None:
        x, y = self._cells(line.points)
        near = np.arange(-1, 2)
        self.ink[x[:, None, None] + near[:, None], y[:, None, None] + near] += 1
        self.ink[self._cells_of(Box(line.points[-2, 0], line.points[-2, 1], 6, 6))] += 2  # the arrowhead
        if line.label:
            self.taken = np.vstack([self.taken, grown(line.label, 3)])
            self.labels[self._cells_of(grown(line.label, 2))] = 1

    def _cells(self, points: Points) -> tuple[NDArray[np.int_], ...]:
        return tuple(((points - self.low) // STEP).astype(int).T)

    def _cells_of(self, box: Box) -> tuple[slice, slice]:
        corners = np.array([[box.x - box.across, box.y - box.down], [box.x + box.across, box.y + box.down]])
        across, down = (slice(max(first, 0), last + 1) for first, last in self._cells(corners))
        return across, down


def grown(box: Box, by: float) -> Box:
    return box._replace(across=box.across + by, down=box.down + by)


def outline(box: Box) -> Points:
    """Of a node: a rectangle with round corners."""
    turn = np.concatenate([np.linspace(quarter + 0.001, quarter + 0.999, 9) for quarter in range(4)]) * math.pi / 2
    around, radius = np.column_stack([np.cos(turn), np.sin(turn)]), min(CORNER, box.across, box.down)
    points = box[:2] + np.sign(around) * (np.array(box[2:]) - radius) + radius * around
    return np.vstack([points, points[:1]])


def _is_outside(points: Points, box: Box) -> NDArray[np.bool_]:
    radius = min(CORNER, box.across, box.down)
    beyond = np.maximum(np.abs(points - box[:2]) - box[2:] + radius, 0)
    return np.hypot(*beyond.T) > radius


def _trimmed(curves: Iterator[Points], tail: Box, head: Box) -> Iterator[Points]:
    """In even steps, and without what lies inside the two nodes."""
    for curve in curves:
        along = np.concatenate([[0], np.hypot(*np.diff(curve, axis=0).T).cumsum()])
        steps = np.arange(0, along[-1], 1.0)
        points = np.column_stack([np.interp(steps, along, each) for each in curve.T])
        outside = points[_is_outside(points, tail) & _is_outside(points, head)]
        yield outside[np.linspace(0, len(outside) - 1, len(outside) // STEP + 2).round().astype(int)]
