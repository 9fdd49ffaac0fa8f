"""A limit on the total flow time.

For the arcs in force, the least total flow time is the heaviest assignment of the parts' first events to their last
events, by longest paths. These paths are the reason when it passes the limit.
"""

from engine.arrays import Int32s
from engine.jit import inner
from engine.solvers.auto.exact import state as s
from engine.solvers.auto.exact.paths import explain_path
from engine.solvers.auto.exact.state import FlowLimit, Paths, State


@inner
def _length(flow: FlowLimit, paths: Paths, part: int, other: int) -> int:
    return paths.longest[flow.first[part], flow.last[other]]


@inner
def _assign(flow: FlowLimit, paths: Paths, part: int) -> None:
    """Give `part` a last event along a shortest augmenting path (Jonker and Volgenant, 1987)."""
    count, price, slack, via, done = len(flow.first), flow.price, flow.slack, flow.via, flow.done
    for column in range(count):
        slack[column], via[column], done[column] = price[column] - _length(flow, paths, part, column), -1, 0
    while True:
        best = -1
        for column in range(count):
            if not done[column] and (best < 0 or slack[column] < slack[best]):
                best = column
        owner = flow.owner[best]
        if owner < 0:
            break
        done[best] = 1
        base = slack[best] - price[best] + _length(flow, paths, owner, best)
        for column in range(count):
            further = base + price[column] - _length(flow, paths, owner, column)
            if not done[column] and further < slack[column]:
                slack[column], via[column] = further, best
    for column in range(count):
        price[column] += (slack[best] - slack[column]) * done[column]
    while via[best] >= 0:
        flow.owner[best], best = flow.owner[via[best]], via[best]
    flow.owner[best] = part


@inner
def least_flow_time(flow: FlowLimit, paths: Paths) -> int:
    """In the arcs' weights. Leaves the part that is assigned to each last event in `owner`."""
    count, total = len(flow.first), 0
    for column in range(count):
        flow.owner[column], flow.price[column] = -1, 0
    for part in range(count):
        _assign(flow, paths, part)
    for column in range(count):
        total += _length(flow, paths, flow.owner[column], column)
    return total


@inner
def explain_flow(state: State, out: Int32s) -> int:
    """List the literals of paths that are together over the limit. Each may be shorter by a share of the excess."""
    flow, trail, size, count = state.flow, state.trail, 0, len(state.flow.first)
    spare = least_flow_time(flow, state.paths) - trail.counters[s.MOST_FLOW] - 1
    for column in range(count):
        source, target = flow.first[flow.owner[column]], flow.last[column]
        length = _length(flow, state.paths, flow.owner[column], column)
        needed = length - spare // (count - column) - 1
        found = explain_path(
            trail, state.arcs, state.paths, state.edges, source, target, needed, trail.counters[s.ASSIGNED], flow.path
        )
        spare -= length - state.edges.length[target]
        for literal in flow.path[:found]:
            if not flow.listed[literal >> 1]:
                flow.listed[literal >> 1], out[size] = 1, literal
                size += 1
    for literal in out[:size]:
        flow.listed[literal >> 1] = 0
    return size
