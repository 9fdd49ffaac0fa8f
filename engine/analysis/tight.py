"""Compiled: which arcs lie on a circuit that has no time to spare, and which events lie on one together."""

import numpy as np
from numpy.typing import NDArray

from engine.analysis import recurrence
from engine.arrays import Int64s
from engine.jit import compiled


def prepare() -> None:
    """Load the compiled code of this folder, or compile it."""
    recurrence.prepare()
    loop = np.zeros(1, np.int64)
    on_circuit(1, loop, loop, np.ones(1, np.bool_), loop, loop)
    groups_of(1, loop, loop)


def groups_of(events: int, tail: Int64s, head: Int64s) -> Int64s:
    """Events that reach each other get the number of one of them."""
    tail, head = np.ascontiguousarray(tail), np.ascontiguousarray(head)
    first, following = _listed(events, tail, np.ones(len(tail), np.bool_))
    return _groups(first, following, head)


@compiled
def on_circuit(
    events: int, tail: Int64s, head: Int64s, tight: NDArray[np.bool_], asked: Int64s, twins: Int64s
) -> Int64s:
    """1 for each arc in `asked` that is on a circuit of `tight` arcs without its entry of `twins` (-1 for none)."""
    first, following = _listed(events, tail, tight)
    group = _groups(first, following, head)
    found, seen = np.zeros(len(tail), np.int64), np.full(events, -1, np.int64)
    stack, via = np.empty(events, np.int64), np.empty(events, np.int64)
    for turn in range(len(asked)):
        start, goal = head[asked[turn]], tail[asked[turn]]
        if found[asked[turn]] or not tight[asked[turn]] or group[start] != group[goal]:
            continue
        stack[0], size, seen[start] = start, 1, turn
        while twins[turn] >= 0 and size and seen[goal] != turn:
            size -= 1
            arc = first[stack[size]]
            while arc >= 0:
                if arc != twins[turn] and seen[head[arc]] != turn and group[head[arc]] == group[goal]:
                    stack[size], seen[head[arc]], via[head[arc]] = head[arc], turn, arc
                    size += 1
                arc = following[arc]
        found[asked[turn]] = twins[turn] < 0 or seen[goal] == turn
        while twins[turn] >= 0 and found[asked[turn]] and goal != start:  # the circuit answers for all its arcs
            found[via[goal]], goal = 1, tail[via[goal]]
    return found[asked]


@compiled
def _listed(events: int, tail: Int64s, chosen: NDArray[np.bool_]) -> tuple[Int64s, Int64s]:
    """The first chosen arc from each event, and the next one after each arc, or -1."""
    first, following = np.full(events, -1, np.int64), np.empty(len(tail), np.int64)
    for arc in range(len(tail)):
        if chosen[arc]:
            following[arc], first[tail[arc]] = first[tail[arc]], arc
    return first, following


@compiled
def _groups(first: Int64s, following: Int64s, head: Int64s) -> Int64s:
    """Tarjan's strongly connected components: events that reach each other get the same number."""
    events = len(first)
    group, low, number = np.full(events, -1, np.int64), np.empty(events, np.int64), np.full(events, -1, np.int64)
    path, waiting, untried = np.empty(events, np.int64), np.empty(events, np.int64), first.copy()
    numbered = waits = 0
    for root in range(events):
        path[0], depth = root, 1 if number[root] < 0 else 0
        while depth:
            event = path[depth - 1]
            if number[event] < 0:
                number[event], low[event], waiting[waits] = numbered, numbered, event
                numbered, waits = numbered + 1, waits + 1
            arc = untried[event]
            if arc < 0:
                depth -= 1
                while low[event] == number[event] and group[event] < 0:
                    waits -= 1
                    group[waiting[waits]] = event
            elif number[head[arc]] < 0:
                path[depth] = head[arc]  # this arc is looked at again on the way back
                depth += 1
            else:
                if group[head[arc]] < 0:
                    low[event] = min(low[event], low[head[arc]])
                untried[event] = following[arc]
    return group
