"""The search's arrays for a formula. Most are as large as they could ever need to be, and are barely touched."""

import numpy as np

from engine.arrays import Int32s, Int64s
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.formula import Formula

ROW_LOG_BYTES = 2**27
LEARNT_ROOM = 2**21


def allocate(formula: Formula, seed: int) -> s.State:
    table = np.array(formula.arcs, np.int64).reshape(-1, 6)
    variables = len(formula.decidable)
    arcs = _arcs(table[np.argsort(table[:, 4], kind="stable")], variables)
    return s.State(
        _trail(variables),
        _clauses(formula, variables),
        arcs,
        _paths(arcs, formula.nodes, variables),
        _edges(arcs, formula.nodes),
        _orders(formula, variables),
        _loads(formula, variables),
        _choices(formula, seed),
        _scratch(variables + formula.nodes),
        _flow_limit(formula, variables),
    )


def _ints(*shape: int, fill: int = 0) -> Int32s:
    return np.full(shape, fill, np.int32) if fill else np.zeros(shape, np.int32)


def _aligned(rows: int, width: int) -> Int32s:
    """Each block is one line of the processor's cache."""
    memory = _ints(rows * width + s.LANES)
    return memory[-memory.ctypes.data // 4 % s.LANES :][: rows * width].reshape(rows, width)


def _trail(variables: int) -> s.Trail:
    count, real = np.zeros(s.COUNTS, np.int64), np.zeros(4)
    real[s.BUMP], real[s.DECAY], real[s.RESTART_BASE] = 1.0, 0.96, 100
    return s.Trail(
        count,
        real,
        value=np.zeros(2 * variables, np.int8),
        literals=_ints(variables),
        marks=_ints(variables + 1, s.LOGS),
        level=_ints(variables),
        position=_ints(variables),
        kind=np.zeros(variables, np.int8),
        reason=_ints(variables),
        because=_ints(variables, s.CACHED + 2),
        floor=np.zeros(variables),
    )


def _clauses(formula: Formula, variables: int) -> s.Clauses:
    given = [word for clause in formula.clauses for word in (len(clause), 0, 0, *clause)]
    arena = _ints(len(given) + LEARNT_ROOM + 4 * (variables + formula.nodes + 8))
    arena[: len(given)] = given
    # Each list doubles as it grows, so the pool takes at most eight words for each literal of a clause.
    pool = _ints(8 * len(arena) + 8 * variables)
    return s.Clauses(arena, np.zeros(len(arena) // s.HEADER + 1), _ints(2 * variables, 3), pool)


def _arcs(table: Int64s, variables: int) -> s.Arcs:
    first = np.searchsorted(table[:, 4], np.arange(2 * variables + 1)).astype(np.int32)
    tail, head, literal = (table[:, column].astype(np.int32) for column in (0, 1, 4))
    delay, height, strict = (table[:, column].copy() for column in (2, 3, 5))
    return s.Arcs(first, tail, head, literal, _ints(len(table)), delay, height, strict)


def _paths(arcs: s.Arcs, nodes: int, variables: int) -> s.Paths:
    width = -(-nodes // s.LANES) * s.LANES
    optional = np.arange(arcs.first[1], len(arcs.tail))
    cell = arcs.head[optional].astype(np.int64) * width + arcs.tail[optional]
    order = np.lexsort((arcs.height[optional], cell))
    cells, begins, rank = np.unique(cell[order], return_index=True, return_inverse=True)
    queue, fronts = _ints(len(optional) + len(cells) + 1, fill=-1), _ints(nodes, width)
    queue[np.arange(len(optional)) + rank + 1] = optional[order]
    fronts.flat[cells] = begins + np.arange(len(cells)) + 1
    rows = min(ROW_LOG_BYTES // (4 * width), nodes * (variables + 64))
    return s.Paths(
        longest=_aligned(nodes, width),
        improved=_ints(nodes + 1, 2),
        passed=_ints(nodes * width // s.LANES + 1, 3),
        limit=_aligned(nodes, width),
        front=_ints(nodes, width),
        first_front=fronts,
        queue=queue,
        dirty=np.zeros(nodes, np.int64),
        saved_in=np.zeros(nodes, np.int64),
        row_log=_aligned(rows, width),
        row_of=_ints(rows),
        front_log=_ints(len(queue), 4),
    )


def _edges(arcs: s.Arcs, nodes: int) -> s.Edges:
    reached, length = np.zeros(nodes, np.int64), np.zeros(nodes, np.int64)
    deque = _ints(2 ** (nodes + 2).bit_length())
    first = np.searchsorted(np.sort(arcs.tail), np.arange(nodes)).astype(np.int32)
    return s.Edges(
        first, first.copy(), _ints(len(arcs.tail), 4), _ints(len(arcs.tail)), reached, length, _ints(nodes, 2), deque
    )


def _orders(formula: Formula, variables: int) -> s.Orders:
    slots, facts, base = [_ints(0, 5)], [_ints(0, 3)], 0
    for ordering in (ordering for ordering in formula.orderings if ordering.follows):
        side = len(ordering.uses) + 1
        square = _ints(side * side, 5, fill=s.FALSE)
        square[:, 0], square[:, 1] = base, side
        square[:, 2], square[:, 3] = np.divmod(np.arange(side * side), side)
        for (a, b), literal in ordering.follows.items():
            square[a * side + b, 4] = literal
        a, b, height, literal = ordering.table.T
        slots.append(square)
        facts.append(np.column_stack([base + a * side + b, height, literal]).astype(np.int32))
        base += side * side
    table = np.concatenate(facts)
    table = table[np.argsort(table[:, 2], kind="stable")]
    first = np.searchsorted(table[:, 2], np.arange(2 * variables + 1)).astype(np.int32)
    return s.Orders(first, table, np.concatenate(slots), _ints(base, 2), _ints(len(table), 3))


def _loads(formula: Formula, variables: int) -> s.Loads:
    terms = np.array([term for load in formula.loads for term in load.terms], np.int64).reshape(-1, 2)
    first = np.cumsum([0, *(len(load.terms) for load in formula.loads)]).astype(np.int32)
    every = np.arange(len(formula.loads))
    literal = np.concatenate([np.full_like(every, s.TRUE), terms[:, 0]])
    order = np.argsort(literal, kind="stable")
    first_of = np.searchsorted(literal[order], np.arange(2 * variables + 1)).astype(np.int32)
    counts_in = np.concatenate([every, np.repeat(every, np.diff(first))])[order].astype(np.int32)
    room, due = np.zeros(len(every), np.int64), np.zeros(len(every), np.int8)
    return s.Loads(first, terms[:, 0].astype(np.int32), terms[:, 1].copy(), room, first_of, counts_in, due)


def _choices(formula: Formula, seed: int) -> s.Choices:
    random, variables = np.random.default_rng(seed), len(formula.decidable)
    weight = np.ones(variables)
    for ordering in (ordering for ordering in formula.orderings if ordering.weights):
        weight[ordering.table[:, 3] >> 1] = np.array([*ordering.weights, 0])[ordering.table[:, :2]].mean(axis=1)
    return s.Choices(
        activity=random.random(variables) * 1e-3,
        weight=weight,
        heap=_ints(variables),
        place=_ints(variables),
        open=np.array(formula.decidable, np.int8),
        phase=np.zeros(variables, np.int8),
    )


def _flow_limit(formula: Formula, variables: int) -> s.FlowLimit:
    count = len(formula.flows)
    first, last = (np.array([formula.node[ends[at]] for ends in formula.flows], np.int32) for at in (0, 1))
    price, slack = np.zeros(count, np.int64), np.zeros(count, np.int64)
    done, listed = np.zeros(count, np.int8), np.zeros(variables, np.int8)
    return s.FlowLimit(first, last, _ints(count), price, slack, _ints(count), done, _ints(formula.nodes + 1), listed)


def _scratch(size: int) -> s.Scratch:
    size += 4
    return s.Scratch(np.zeros(size, np.int8), _ints(size), _ints(size), _ints(size), np.zeros(size, np.int64))
