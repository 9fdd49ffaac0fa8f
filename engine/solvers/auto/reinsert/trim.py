"""The compiled entry points for less work in progress: simulated annealing on the total flow time, at a fixed period.

A move takes out some parts, or a stretch of one route. They go back from a random time on, into the first gaps that
delay no other part by more than a random leeway.
"""

import math

from engine.jit import inner, kernel
from engine.solvers.auto.reinsert import state as s
from engine.solvers.auto.reinsert.anneal import (
    BLINK,
    CROSS,
    call_setters,
    choose_parts,
    copy_rings,
    insert,
    put_back,
    take_out,
)
from engine.solvers.auto.reinsert.flows import keep_flow, least_flow_time
from engine.solvers.auto.reinsert.labels import set_period, settle, sort_events
from engine.solvers.auto.reinsert.rings import draw
from engine.solvers.auto.reinsert.state import Flows, State
from engine.solvers.auto.reinsert.turns import cross, deal

WHOLE_PARTS, ANYWHERE = 0.4, 0.3
"""The chances that a move takes out whole parts, and that such a part may then start anywhere in the cycle."""
ONWARD, HOLD_BACK = 0.75, 0.65
"""The chances that a stretch of a route takes in one more step, and that it may start only later than before."""
NUDGE = 0.5
"""The mean change of a start, in mean processing times."""


@inner
def _spell(state: State, mean: float) -> int:
    return int(-mean * math.log(draw(state.graph)))


@inner
def _keep(state: State, flows: Flows, flow_time: int) -> None:
    """Take the present orders and times as the current schedule. Its first event comes one period after time 0."""
    graph, number, times = state.graph, state.graph.number, state.sweep.times
    shift = number[s.PERIOD] - graph.label[0]
    for event in range(len(times)):
        if flows.supply[event] > 0:
            shift = max(shift, number[s.PERIOD] - graph.label[event])
    for event in range(len(times)):
        graph.label[event] = times[event] = graph.label[event] + shift
    sort_events(graph, state.sweep)
    keep_flow(graph, flows)
    number[s.VALUE] = flow_time
    if flow_time < number[s.BEST]:
        number[s.BEST] = flow_time
        copy_rings(state, state.search.best)
    if number[s.SHARED]:
        copy_rings(state, state.search.current)


@kernel
def begin(state: State, flows: Flows, period: int) -> bool:
    """Start from the loaded rings, with labels near their times. False if they do not run at `period`."""
    graph = state.graph
    graph.number[s.ORIGIN], graph.number[s.BEST], flows.number[s.KEPT] = -1, -s.UNBOUNDED, 0
    set_period(graph, period)
    sort_events(graph, state.sweep)
    if not settle(graph, state.sweep, 0):
        return False
    _keep(state, flows, least_flow_time(graph, flows))
    return True


@inner
def _release(state: State, flows: Flows, part: int, mean_time: float) -> None:
    """Give a part that is taken out a new time at which it may start."""
    graph, period, first = state.graph, state.graph.number[s.PERIOD], flows.first[part]
    if draw(graph) < ANYWHERE:
        time = graph.label[first] + int((draw(graph) - 0.5) * period)
    else:
        time = graph.label[first] + _spell(state, NUDGE * mean_time) - _spell(state, NUDGE * mean_time)
    time = max(time, 0) if graph.number[s.TIED] else period + time % period
    for event in range(first, flows.last[part] + 1):
        graph.label[event] = time - (period if event > first else 0)


@inner
def _stretch(state: State, flows: Flows) -> tuple[int, int]:
    """The stages of a few steps in a row. Where what follows depends on their machines, they reach to the end."""
    graph, search, operations = state.graph, state.search, state.graph.number[s.OPERATIONS]
    operation = int(draw(graph) * operations)
    part = state.rings.uses[operation, s.PART]
    begin, end = flows.stage_of[operation], search.first_stage[part + 1]
    for stage in range(begin + 1, end if flows.number[s.SEPARABLE] else 0):
        if search.stages[stage] < operations and draw(graph) > ONWARD:
            return begin, stage
    return begin, end


@inner
def _move(state: State, flows: Flows, mean_time: float, effort: int) -> tuple[bool, int, int]:
    """Returns whether all that was taken out has a place again, and the rows of `moved` and of `undo`."""
    graph, search, number, moved = state.graph, state.search, state.graph.number, flows.moved
    for event in range(len(flows.supply)):
        graph.label[event] = state.sweep.times[event] - (0 if flows.supply[event] > 0 else number[s.PERIOD])
    if draw(graph) < WHOLE_PARTS:
        count = choose_parts(state, int(1 + 2 * draw(graph)))
        for at in range(count):
            part = search.taken[at]
            moved[at, 0], moved[at, 1] = search.first_stage[part], search.first_stage[part + 1]
            _release(state, flows, part, mean_time)
    else:
        count, (moved[0, 0], moved[0, 1]) = 1, _stretch(state, flows)
        take = state.rings.uses[search.stages[moved[0, 0]], s.TAKE]
        if draw(graph) < HOLD_BACK:
            graph.label[take] = state.sweep.times[take] + _spell(state, NUDGE * mean_time)
    noted = 0
    for at in range(count):
        noted = take_out(state, moved[at, 0], moved[at, 1], noted)
    if number[s.SHARED] and draw(graph) < CROSS:
        cross(state)
    number[s.LEEWAY] = 1 + _spell(state, mean_time)
    fits = settle(graph, state.sweep, 0)
    for at in range(count):
        fits = fits and insert(state, moved[at, 0], moved[at, 1], effort, effort, BLINK)
    if fits and number[s.SHARED]:
        fits = call_setters(state, effort)
        if fits:
            deal(state, 0.0)
            fits = settle(graph, state.sweep, 0)
    return fits, count, noted


@kernel
def trim(state: State, flows: Flows, temperature: float, mean_time: float, work: int, effort: int) -> None:
    """Make moves until `work` is done, or the flow time is the least that it can be."""
    graph, number = state.graph, state.graph.number
    end = number[s.WORK] + work
    while number[s.WORK] < end and number[s.BEST] > number[s.LEAST]:
        fits, count, noted = _move(state, flows, mean_time, effort)
        flow_time = least_flow_time(graph, flows) if fits else -s.UNBOUNDED
        if flow_time <= number[s.VALUE] + _spell(state, temperature):
            _keep(state, flows, flow_time)
            continue
        for at in range(0 if number[s.SHARED] else count):
            take_out(state, flows.moved[at, 0], flows.moved[at, 1], noted)
        put_back(state, noted)
