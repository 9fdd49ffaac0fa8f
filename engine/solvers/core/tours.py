"""The asymmetric travelling salesman: a short round through all nodes of a cost table, and a bound on the shortest.

Costs are not negative, and the diagonal plays no part in a tour.
"""

import heapq
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.graph.paths import FAR, shorten_spans

FEW_NODES = 13
"""Up to here all subsets are tried, in some milliseconds."""
MOST_BRANCHING = 400_000
"""Branch and bound solves assignments with so many entries in all, in about 0.1 s."""


class Tour(NamedTuple):
    """No tour costs less than `bound`."""

    nodes: list[int]
    cost: int
    bound: int


class Transport(NamedTuple):
    """`flow[a, b]` units go from a to b. Any other flow costs `reduced` more, which is nowhere negative.

    `prices` add up to the cost: each is what the units of one node pay for leaving and for entering it.
    """

    flow: Int64s
    prices: Int64s
    reduced: Int64s


def cheapest_transport(costs: Int64s, counts: Int64s) -> Transport:
    """Each node sends and receives its count: the transportation problem, or with counts of 1 the assignment."""
    size = len(costs)
    tail, head = np.divmod(np.arange(size * size), size)
    dual, senders = np.zeros(2 * size, np.int64), np.repeat(np.arange(size), counts)
    flow = shorten_spans(tail, head + size, -costs.ravel(), dual, senders, senders + size)
    leaving, entering = dual[:size], dual[size:]
    return Transport(flow.reshape(size, size), counts * (leaving - entering), costs - leaving[:, None] + entering)


def with_detours(costs: Int64s, stopovers: dict[int, int]) -> tuple[Int64s, Int64s]:
    """The least costs by way of `stopovers`, each with its own cost, and each way's next node (Floyd and Warshall)."""
    costs, onward = costs.copy(), np.tile(np.arange(len(costs)), (len(costs), 1))
    for node, cost in stopovers.items():
        detour = costs[:, node, None] + cost + costs[node]
        onward = np.where(detour < costs, onward[:, node, None], onward)
        np.minimum(costs, detour, out=costs)
    return costs, onward


def tour_cost(costs: Int64s, nodes: list[int]) -> int:
    return int(costs[nodes, nodes[1:] + nodes[:1]].sum()) if len(nodes) > 1 else 0


def quick_tour(costs: Int64s) -> Tour:
    """The cheapest assignment, with its subtours patched together."""
    if len(costs) < 3:
        nodes = list(range(len(costs)))
        return Tour(nodes, tour_cost(costs, nodes), tour_cost(costs, nodes))
    assignment = _assignment(_without_loops(costs))
    nodes = _patched(costs, assignment.flow.argmax(axis=1))
    return Tour(nodes, tour_cost(costs, nodes), int(assignment.prices.sum()))


def best_tour(costs: Int64s) -> Tour:
    """The shortest for few nodes, and for more as far as a fixed effort reaches. Bounds and plans ask for the same."""
    return _best_tour(costs.astype(np.int64).tobytes(), len(costs))


def subset_tours(costs: Int64s) -> Int64s:
    """The cost of the shortest tour through each set of nodes, by its bit mask."""
    tours = np.zeros(1 << len(costs), np.int64)
    for last in range(1, len(costs)):
        paths = _shortest_paths(costs[: last + 1, : last + 1])
        tours[(1 << last) + 1 : 2 << last] = (paths + costs[:last, last]).min(axis=1)[1:]
    return tours


@lru_cache(maxsize=32)
def _best_tour(table: bytes, size: int) -> Tour:
    costs = np.frombuffer(table, np.int64).reshape(size, size)
    tour = quick_tour(costs)
    if tour.cost == tour.bound:
        return tour
    if size <= FEW_NODES:
        return _held_karp(costs)
    nodes = _exchanged(costs, tour.nodes)
    return _branch_and_bound(costs, Tour(nodes, tour_cost(costs, nodes), _contraction_bound(costs)))


def _shortest_paths(costs: Int64s) -> Int64s:
    """From the last node through each set of the others, to each of them (Held and Karp)."""
    size = len(costs) - 1
    bits, paths = 1 << np.arange(size), np.full((1 << size, size), FAR, np.int64)
    members = np.arange(1 << size)[:, None] & bits > 0
    paths[bits, np.arange(size)], sizes = costs[size, :size], members.sum(axis=1)
    for count in range(2, size + 1):
        sets, ends = np.nonzero(members & (sizes == count)[:, None])
        paths[sets, ends] = (paths[sets ^ bits[ends]] + costs.T[ends, :size]).min(axis=1)
    return paths


def _held_karp(costs: Int64s) -> Tour:
    paths, nodes = _shortest_paths(costs), [len(costs) - 1]
    left = len(paths) - 1
    while left:
        nodes.insert(0, int((paths[left] + costs[:-1, nodes[0]]).argmin()))
        left ^= 1 << nodes[0]
    return Tour(nodes, tour_cost(costs, nodes), tour_cost(costs, nodes))


def _without_loops(costs: Int64s) -> Int64s:
    return np.where(np.eye(len(costs), dtype=bool), costs.max(axis=1).sum() + 1, costs)


def _assignment(costs: Int64s) -> Transport:
    return cheapest_transport(costs, np.ones(len(costs), np.int64))


def _subtours(successors: Int64s) -> list[list[int]]:
    following, found = dict(enumerate(successors.tolist())), []
    while following:
        found.append([next(iter(following))])
        while (node := following.pop(found[-1][-1])) in following:
            found[-1].append(node)
    return sorted(found, key=len)


def _patched(costs: Int64s, successors: Int64s) -> list[int]:
    """Each subtour joins the longest where trading two successors costs least (Karp)."""
    *others, joined = _subtours(successors)
    for subtour in reversed(others):
        a, b = np.array(joined)[:, None], np.array(subtour)
        extra = costs[a, successors[b]] + costs[b, successors[a]] - costs[a, successors[a]] - costs[b, successors[b]]
        row, column = divmod(int(extra.argmin()), len(subtour))
        pair = [joined[row], subtour[column]]
        successors[pair], joined = successors[pair[::-1]], joined + subtour
    return _subtours(successors)[0]


def _exchanged(costs: Int64s, nodes: list[int]) -> list[int]:
    """Two stretches in a row trade places as long as that pays: the 3-opt move that reverses nothing."""
    size, idle = len(nodes), 0
    for _ in range(MOST_BRANCHING * 10 // size**2):
        extra = costs[np.ix_(nodes, nodes[1:] + nodes[:1])]
        extra = extra - extra.diagonal()[:, None]
        gains = np.triu(extra[0, 1:, None] + extra[1:, 1:] + extra[1:, 0], 1)
        middle, end = (at + 2 for at in divmod(int(gains.argmin()), size - 1))
        if gains.min() < 0:
            nodes, idle = nodes[:1] + nodes[middle:end] + nodes[1:middle] + nodes[end:], 0
        elif (idle := idle + 1) == size:
            break
        nodes = nodes[1:] + nodes[:1]
    return nodes


def _contraction_bound(costs: Int64s) -> int:
    """The cheapest assignment, and at its reduced costs a walk through its subtours (Christofides)."""
    if len(costs) <= FEW_NODES:
        return best_tour(costs).bound
    assignment = _assignment(_without_loops(costs))
    subtours, between = _subtours(assignment.flow.argmax(axis=1)), assignment.reduced
    for axis in (0, 1):
        between = np.stack([between.take(subtour, axis).min(axis) for subtour in subtours], axis)
    onward = _contraction_bound(with_detours(between, dict.fromkeys(range(len(between)), 0))[0])
    return int(assignment.prices.sum()) + onward


def _branch_and_bound(costs: Int64s, best: Tour) -> Tour:
    """Best first, on assignments. Each branch bars one arc of a subtour and keeps those before (Carpaneto and Toth)."""
    size, root = len(costs), _without_loops(costs)
    barred, branches = int(root[0, 0]), [(best.bound, 0, root)]
    for turn in range(MOST_BRANCHING // max(size**2, 1000)):
        if not branches or branches[0][0] >= best.cost:
            break
        bound, _, table = heapq.heappop(branches)
        assignment = _assignment(table)
        if (bound := max(bound, int(assignment.prices.sum()))) >= best.cost:
            continue
        successors = assignment.flow.argmax(axis=1)
        nodes = _patched(costs, successors.copy())
        if tour_cost(costs, nodes) < best.cost:
            nodes = _exchanged(costs, nodes)
            best = Tour(nodes, tour_cost(costs, nodes), best.bound)
        for at, node in enumerate(_subtours(successors)[0]):
            target, branch = successors[node], table.copy()
            branch[node, target] = barred
            if (branch[node] < barred).any():
                heapq.heappush(branches, (bound, -turn * size - at, branch))
            table[node, np.arange(size) != target] = barred
    return best._replace(bound=min([best.cost, *(branch[0] for branch in branches)]))
