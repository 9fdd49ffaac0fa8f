"""The times with the least total flow time for the present orders, from those of orders that differ a little.

As in `graph.paths.shorten_spans`, the dual sends one unit from each part's first event to some last event along longest
paths. Here the units stay on the arcs that are still tight, and only the others look for a new way (successive
shortest paths; Ahuja, Magnanti and Orlin, 1993).
"""

from engine.jit import inner, shared
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.state import Flows, Graph

FAR = -s.UNBOUNDED


@inner
def _send(graph: Graph, flows: Flows, slot: int, amount: int) -> None:
    if flows.next_in[slot] == s.UNLISTED:
        head = graph.to[slot]
        flows.next_in[slot], flows.first_in[head] = flows.first_in[head], slot
        flows.listed[flows.number[s.LISTED]] = slot
        flows.number[s.LISTED] += 1
    flows.amount[slot] += amount


@inner
def _resume(graph: Graph, flows: Flows) -> None:
    """Begin with the kept flow, on the arcs that are still there and tight."""
    for at in range(flows.number[s.LISTED]):
        flows.amount[flows.listed[at]], flows.next_in[flows.listed[at]] = 0, s.UNLISTED
    flows.number[s.LISTED] = 0
    for event in range(len(flows.supply)):
        flows.excess[event], flows.first_in[event] = flows.supply[event], 0
    for at in range(flows.number[s.KEPT]):
        slot, head, amount = flows.kept[at, 0], flows.kept[at, 1], flows.kept[at, 2]
        tail = graph.owner[slot]
        if graph.to[slot] == head and graph.label[head] - graph.label[tail] == graph.weight[slot]:
            _send(graph, flows, slot, amount)
            flows.excess[tail] -= amount
            flows.excess[head] += amount


@inner
def _push(flows: Flows, size: int, key: int, event: int) -> None:
    heap, at = flows.heap, size
    while at and heap[(at - 1) >> 1, 0] > key:
        heap[at, 0], heap[at, 1] = heap[(at - 1) >> 1, 0], heap[(at - 1) >> 1, 1]
        at = (at - 1) >> 1
    heap[at, 0], heap[at, 1] = key, event


@inner
def _pop(flows: Flows, size: int) -> None:
    """Drop the top, which leaves `size` entries."""
    heap, at = flows.heap, 0
    key, event = heap[size, 0], heap[size, 1]
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and heap[child + 1, 0] < heap[child, 0]
        if heap[child, 0] >= key:
            break
        heap[at, 0], heap[at, 1] = heap[child, 0], heap[child, 1]
        at = child
    heap[at, 0], heap[at, 1] = key, event


@inner
def _nearest_sink(graph: Graph, flows: Flows, source: int) -> int:
    """Dijkstra's search over the arcs' slack. The events on the way move later, until a path to the sink is tight."""
    label, slack, via, seen, queue = graph.label, flows.slack, flows.via, flows.seen, flows.queue
    slack[source], seen[0], queue[0] = 0, source, source
    reached, front, back, size, distance, event = 1, 0, 1, 0, 0, source
    while True:
        if front < back:  # these are no further than the last, and need no heap
            event = queue[front]
            front += 1
        else:
            distance, event = flows.heap[0, 0], flows.heap[0, 1]
            size -= 1
            _pop(flows, size)
            if distance > slack[event]:
                continue
        if flows.excess[event] < 0:
            break
        slot, end, inward = graph.first[event] + 0, graph.first[event + 1], flows.first_in[event]
        while slot < end or inward:
            if slot < end:
                target, way = graph.to[slot] + 0, slot
                further = distance + label[target] - label[event] - graph.weight[slot]
                slot += 1
            else:
                target, way = graph.owner[inward] + 0, ~inward
                further, inward = distance if flows.amount[inward] else FAR, flows.next_in[inward]
            if further < slack[target]:
                if slack[target] == FAR:
                    seen[reached] = target
                    reached += 1
                slack[target], via[target] = further, way
                if further == distance:
                    queue[back] = target
                    back += 1
                else:
                    _push(flows, size, further, target)
                    size += 1
    for at in range(reached):
        label[seen[at]] += max(distance - slack[seen[at]], 0)
        slack[seen[at]] = FAR
    graph.number[s.WORK] += reached
    return event


@shared
def least_flow_time(graph: Graph, flows: Flows) -> int:
    """Change the earliest labels, which keep all arcs, to times with the least total flow time, and return that."""
    _resume(graph, flows)
    for source in range(len(flows.supply)):
        while flows.excess[source] > 0:
            sink = event = _nearest_sink(graph, flows, source)
            amount = min(flows.excess[source], -flows.excess[sink])
            while event != source:
                way = flows.via[event]
                amount = amount if way >= 0 else min(amount, flows.amount[~way])
                event = graph.owner[way] if way >= 0 else graph.to[~way]
            flows.excess[source] -= amount
            flows.excess[sink] += amount
            while sink != source:
                way = flows.via[sink]
                _send(graph, flows, max(way, ~way), amount if way >= 0 else -amount)
                sink = graph.owner[way] if way >= 0 else graph.to[~way]
    total = 0
    for event in range(len(flows.supply)):
        total -= flows.supply[event] * graph.label[event]
    return total


@inner
def keep_flow(graph: Graph, flows: Flows) -> None:
    """The next search begins with the flow of the last."""
    kept = 0
    for slot in flows.listed[: flows.number[s.LISTED]]:
        if flows.amount[slot]:
            flows.kept[kept, 0], flows.kept[kept, 1], flows.kept[kept, 2] = slot, graph.to[slot], flows.amount[slot]
            kept += 1
    flows.number[s.KEPT] = kept
