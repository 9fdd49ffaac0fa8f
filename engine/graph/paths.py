"""Compiled longest-path routines on a graph whose arcs are `time[head] >= time[tail] + weight`."""

import heapq

import numpy as np

from engine.arrays import Int64s
from engine.jit import compiled

FAR = 2**62


@compiled
def group_arcs(count: int, ends: Int64s) -> tuple[Int64s, Int64s]:
    """The arcs with `ends == v` are `arcs[first[v]:first[v + 1]]`."""
    first = np.zeros(count + 2, np.int64)
    for end in ends:
        first[end + 2] += 1
    for node in range(count):
        first[node + 2] += first[node + 1]
    arcs = np.empty(len(ends), np.int64)
    for arc in range(len(ends)):
        arcs[first[ends[arc] + 1]] = arc
        first[ends[arc] + 1] += 1
    return first, arcs


@compiled
def positive_circuit(tail: Int64s, head: Int64s, weight: Int64s, time: Int64s) -> Int64s:
    """Raise `time` until every arc holds and return nothing, or return the arcs of a circuit of positive weight.

    Bellman-Ford with Tarjan's subtree disassembly: the tree of longest paths is kept as a list in preorder, and a
    node that improves drops its subtree, which shows a circuit the moment that it closes.
    """
    count = len(time)
    first, arcs = group_arcs(count, tail)
    after, before = np.empty(count + 1, np.int64), np.empty(count + 1, np.int64)
    depth, parent = np.ones(count + 1, np.int64), np.empty(count, np.int64)
    queue, queued = np.empty(count + 1, np.int64), np.ones(count, np.int64)
    for node in range(count + 1):
        after[node], before[node], queue[node] = (node + 1) % (count + 1), (node + count) % (count + 1), node
    depth[count] = 0
    front, back = 0, count
    while front != back:
        node = queue[front]
        front = (front + 1) % (count + 1)
        queued[node] = 0
        if depth[node] < 0:
            continue
        for arc in arcs[first[node] : first[node + 1]]:
            target = head[arc]
            if time[node] + weight[arc] <= time[target]:
                continue
            if depth[target] > 0:
                closed, below = target == node, after[target]
                while depth[below] > depth[target]:
                    closed |= below == node
                    depth[below] = -1
                    below = after[below]
                if closed:
                    at = count
                    queue[at] = arc
                    while node != target:
                        at -= 1
                        queue[at] = parent[node]
                        node = tail[parent[node]]
                    return queue[at:]
                after[before[target]], before[below] = below, before[target]
            time[target], parent[target], depth[target] = time[node] + weight[arc], arc, depth[node] + 1
            after[target], before[target] = after[node], node
            before[after[node]] = target
            after[node] = target
            if not queued[target]:
                queued[target], queue[back] = 1, target
                back = (back + 1) % (count + 1)
    return queue[:0]


@compiled
def shorten_spans(tail: Int64s, head: Int64s, weight: Int64s, time: Int64s, firsts: Int64s, lasts: Int64s) -> Int64s:
    """Change the feasible `time` to the earliest one that minimises `sum(time[lasts] - time[firsts])`.

    The dual sends one unit of flow from each first event to some last event, along longest paths. Each round is
    one Dijkstra search over the arcs' slack; a closing round, from all events at once, moves everything early.
    With `firsts` in the order of their times, and ties going to the earlier event, the searches stay local.
    An event that is listed several times weighs as much, and its units travel together. Returns the flow on each arc.
    """
    count = len(time)
    out_first, out_arcs = group_arcs(count, tail)
    in_first, in_arcs = group_arcs(count, head)
    flow, wanted, unsent = np.zeros(len(tail), np.int64), np.zeros(count, np.int64), np.zeros(count, np.int64)
    for turn in range(len(firsts)):
        unsent[firsts[turn]] += 1
        wanted[lasts[turn]] += 1
    slack, via, seen = np.full(count, FAR, np.int64), np.empty(count, np.int64), np.empty(count, np.int64)
    for turn in range(len(firsts) + 1):
        closing = turn == len(firsts)
        if not closing and not unsent[firsts[turn]]:
            continue
        heap = [(0, 0, 0)][:0]
        reached = 0
        for node in range(count) if closing else range(firsts[turn], firsts[turn] + 1):
            slack[node], seen[reached] = time[node] if closing else 0, node
            reached += 1
            heapq.heappush(heap, (slack[node], time[node], node))
        distance = node = 0
        while heap:
            distance, _, node = heapq.heappop(heap)
            if distance > slack[node]:
                continue
            if wanted[node]:
                break
            outward = out_first[node + 1] - out_first[node]
            for i in range(outward + in_first[node + 1] - in_first[node]):
                if i < outward:
                    arc = out_arcs[out_first[node] + i]
                    target, further = head[arc], distance + time[head[arc]] - time[node] - weight[arc]
                else:
                    arc = in_arcs[in_first[node] + i - outward]
                    target, further = tail[arc], distance if flow[arc] else FAR
                if further < slack[target]:
                    if slack[target] == FAR:
                        seen[reached] = target
                        reached += 1
                    slack[target], via[target] = further, arc if i < outward else ~arc
                    heapq.heappush(heap, (further, time[target], target))
        for other in seen[:reached]:
            time[other] += -slack[other] if closing else max(distance - slack[other], 0)
            slack[other] = FAR
        if not closing:
            source, sink, amount = firsts[turn], node, min(unsent[firsts[turn]], wanted[node])
            while node != source:
                arc = via[node]
                amount, node = (amount, tail[arc]) if arc >= 0 else (min(amount, flow[~arc]), head[~arc])
            unsent[source] -= amount
            wanted[sink] -= amount
            while sink != source:
                arc = via[sink]
                flow[max(arc, ~arc)] += amount if arc >= 0 else -amount
                sink = tail[arc] if arc >= 0 else head[~arc]
    return flow
