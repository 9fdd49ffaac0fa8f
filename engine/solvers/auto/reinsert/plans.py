"""Between plans and the search's rings."""

import numpy as np

from engine.arrays import Int64s
from engine.model import Plan, Sequencing
from engine.model.problem import Problem
from engine.solvers.auto.reinsert import state as s


def plan_of(problem: Problem, state: s.State) -> Plan:
    """The best plan that the search has seen."""
    following, _, rise, option = state.search.best.T.tolist()
    resource, operations = state.rings.options[option, s.RESOURCE].tolist(), len(problem.times)
    open_rings = state.graph.number[s.OPEN_RINGS]
    starts = {resource[use]: following[use] for use in range(len(following)) if rise[use] or not open_rings}
    orders = [Sequencing()] * (problem.machine_count + 1)
    for place, start in starts.items():
        uses, laps = [start], [0]
        while following[uses[-1]] != start:
            laps.append(laps[-1] - rise[uses[-1]])
            uses.append(following[uses[-1]])
        orders[place] = Sequencing(tuple(use if use < operations else use - operations for use in uses), tuple(laps))
    return Plan(tuple(orders[:-1]), orders[-1])


def links_of(problem: Problem, state: s.State, plan: Plan) -> Int64s:
    """Rows of (use, option, use ahead, height) that build the rings of a plan, which may leave whole parts out."""
    rows, first_option = [], state.rings.uses[:, s.OPTIONS].tolist()
    resources = state.rings.options[:, s.RESOURCE].tolist()
    for resource, order in enumerate([*plan.machines, plan.robot]):
        offset, ahead, lap_ahead = len(problem.times) if resource == problem.machine_count else 0, -1, 0
        turns = list(zip(order.uses, order.laps, strict=True))
        if state.graph.number[s.OPEN_RINGS]:
            turns = [(use, 0) for use, _ in sorted(turns, key=lambda turn: turn[1])]
        for use, lap in turns:
            rows.append((offset + use, resources.index(resource, first_option[offset + use]), ahead, lap_ahead - lap))
            ahead, lap_ahead = offset + use, lap
    return np.array(rows, np.int64).reshape(-1, 4)
