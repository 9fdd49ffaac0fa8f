"""Between plans and the search's rings."""

from collections import defaultdict
from itertools import accumulate

import numpy as np

from engine.arrays import Int64s
from engine.graph import Network, Resource, Use
from engine.model import Plan, Sequencing
from engine.solvers.auto.reinsert import state as s


def all_uses(network: Network) -> list[Use]:
    """The operations and moves, and then the uses of each holder."""
    return [*network.uses, *(use for holder in network.holders for use in holder.uses.values())]


def plan_of(network: Network, state: s.State) -> Plan:
    """The best plan that the search has seen. A setup of no time was left out, and is a ring of no height."""
    following, _, rise, option = state.search.best.T.tolist()
    resource, uses = state.rings.options[option, s.RESOURCE].tolist(), all_uses(network)
    machine_of = resource[: len(network.operations)]
    successors: defaultdict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
    for row, use in enumerate(uses):
        if option[row] >= 0:
            successors[resource[row]][use.number] = uses[following[row]].number, rise[row]
        elif network.resources[use.resources[0]].serves(use, machine_of):
            successors[use.resources[0]][use.number] = use.number, 0
    if state.graph.number[s.OPEN_RINGS]:
        successors.update({at: _from_the_first(rings) for at, rings in successors.items()})
    return network.plan_of(
        [Sequencing.from_successors(successors[each.number], network.cyclic) for each in network.resources]
    )


def _from_the_first(successors: dict[int, tuple[int, int]]) -> dict[int, tuple[int, int]]:
    """Listed so that each ring is read from the use that opens the cycle."""
    return {after: successors[after] for after, height in successors.values() if height} | successors


def rings_of(network: Network, state: s.State, plan: Plan) -> Int64s:
    """The table of `Search.best` for a plan, which may leave whole parts out."""
    table, first_option = np.full_like(state.search.best, -1), state.rings.uses[:, s.OPTIONS].tolist()
    resources = state.rings.options[:, s.RESOURCE].tolist()
    offsets = accumulate((len(holder.uses) for holder in network.holders), initial=len(network.uses))
    first_row = {holder.number: offset for holder, offset in zip(network.holders, offsets, strict=False)}

    def row(resource: Resource, use: int) -> int:
        return first_row[resource.number] + use if resource.uses[use].purpose else resource.uses[use].row

    for resource, order in network.orders(plan):
        if state.graph.number[s.OPEN_RINGS] and not order.rings:
            order = Sequencing.in_one_lap([use for use, _ in sorted(order.turns(), key=lambda turn: turn[1])])
        for use, after, height in order.neighbours(cyclic=True):
            if not (use == after and height == 0 and resource.uses[use].purpose == "sets_up"):
                option = resources.index(resource.number, first_option[at := row(resource, use)])
                table[at, [s.NEXT, s.RISE, s.OPTION]] = row(resource, after), height, option
    return table
