"""Between plans and the search's rings."""

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network
from engine.model import Plan, Sequencing
from engine.solvers.auto.reinsert import state as s


def plan_of(network: Network, state: s.State) -> Plan:
    """The best plan that the search has seen."""
    following, _, rise, option = state.search.best.T.tolist()
    resource, open_rings = state.rings.options[option, s.RESOURCE].tolist(), state.graph.number[s.OPEN_RINGS]
    starts = {resource[use]: following[use] for use in range(len(following)) if rise[use] or not open_rings}
    orders = [Sequencing()] * len(network.resources)
    for place, start in starts.items():
        uses, laps = [start], [0]
        while following[uses[-1]] != start:
            laps.append(laps[-1] - rise[uses[-1]])
            uses.append(following[uses[-1]])
        orders[place] = Sequencing(tuple(network.uses[use].number for use in uses), tuple(laps))
    return network.plan_of(orders)


def links_of(network: Network, state: s.State, plan: Plan) -> Int64s:
    """Rows of (use, option, use ahead, height) that build the rings of a plan, which may leave whole parts out."""
    rows, first_option = [], state.rings.uses[:, s.OPTIONS].tolist()
    resources = state.rings.options[:, s.RESOURCE].tolist()
    for resource, order in network.orders(plan):
        turns, ahead, lap_ahead = [(resource.uses[use].row, lap) for use, lap in order.turns()], -1, 0
        if state.graph.number[s.OPEN_RINGS]:
            turns = [(use, 0) for use, _ in sorted(turns, key=lambda turn: turn[1])]
        for use, lap in turns:
            rows.append((use, resources.index(resource.number, first_option[use]), ahead, lap_ahead - lap))
            ahead, lap_ahead = use, lap
    return np.array(rows, np.int64).reshape(-1, 4)
