"""A schedule's orders in a shop with the same routes, but other times, counts, storage, rules or part sets per cycle.

Where the other shop only allows more, they run there at least as fast.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from engine.graph import Network, Resource, Timing, Use, time_plan
from engine.graph.finish import settle
from engine.graph.timing import rings_fit
from engine.graph.turns import in_turns
from engine.model import InputError, Instance, Plan, Result, Sequencing, Variant
from engine.model.instance import ZERO
from engine.model.problem import Problem
from engine.scenarios.scenario import minds_wip
from engine.solvers.core.bounds import plain_bound
from engine.solvers.solve import result_of_plan


def carried_over(timing: Timing, shop: tuple[Instance, Variant], lean: bool = False) -> Timing | None:
    """The timing of the orders in `shop`, or None if they cannot run there.

    A new unit, place or member takes its turn with the others, unless the value is lower while it stays unused.
    The flow time breaks a tie if it is a goal, or if the `lean` one is asked for.
    """
    if not (sets := sets_in(shop[0], timing.graph.network.problem.instance)):
        return None
    try:
        network = Network(Problem(*shop))
        timed = [time_plan(network, plan) for plan in _Carrier(timing, network, sets).plans()]
    except InputError:
        return None
    running = [each for each in timed if isinstance(each, Timing) and network.problem.takt in (0, each.value)]
    if lean or minds_wip(shop[1]):
        return min(map(settle, running), key=lambda each: (each.value, each.flow_time), default=None)
    return min(running, key=value_of, default=None)


def sets_in(shop: Instance, other: Instance) -> int:
    """How many part sets of `other` one cycle of `shop` makes. 0 for other routes, or another mix."""
    sets = shop.jobs[0].quantity // other.jobs[0].quantity
    made = [(job.name, len(job.operations), job.quantity) for job in shop.jobs]
    return sets if made == [(job.name, len(job.operations), sets * job.quantity) for job in other.jobs] else 0


def value_of(timing: Timing) -> Fraction:
    """In the shop's unit of time."""
    return timing.graph.network.problem.units(timing.value)


def rank_of(timing: Timing) -> tuple[Fraction, Fraction]:
    """Of a carried timing, to be compared with `scenario.rank`."""
    counts = minds_wip(timing.graph.network.problem.variant)
    return value_of(timing), timing.flow_time / timing.value if counts else ZERO


def as_result(timing: Timing, own: Result | None = None) -> Result:
    """The checked schedule. It takes over the bounds and the account of a search of the same shop, its `own`."""
    problem, bound = timing.graph.network.problem, (own and own.lower_bound) or ZERO
    bound = bound if bound <= value_of(timing) else ZERO  # a bound from a saved workspace is not checked
    bound = max(bound, problem.units(plain_bound(timing.graph.network)))
    result = result_of_plan(problem.instance, problem.variant, timing.plan, "auto", bound)
    if own and own.value == result.value and (own.wip_lower_bound or 0) <= (result.average_wip or 0):
        result = replace(result, wip_lower_bound=own.wip_lower_bound).judged()
    return replace(result, seconds=own.seconds, statistics=own.statistics) if own else result


class _Carrier:
    """Repetition r of an old use becomes repetition r // `sets` of its copy in the new cycle's set r % `sets`."""

    def __init__(self, timing: Timing, network: Network, sets: int) -> None:
        self.timing, self.old, self.new, self.sets = timing, timing.graph.network, network, sets
        self.rows = self._rows()
        number = {name: at for at, name in enumerate(network.problem.instance.machines)}
        self.machine_of = [-1] * len(network.operations)
        for row, machine in enumerate(timing.graph.machine_of):
            for copy in self.rows[row]:
                self.machine_of[copy] = number.get(self.old.problem.places[machine], -1)

    def plans(self) -> Iterator[Plan]:
        """With every order as it is, and with new turns wherever the capacity or the uses are others."""
        new, usable = self.new, zip(self.machine_of, self.new.problem.times, strict=True)
        if bool(new.moves) != bool(self.old.moves) or any(machine not in times for machine, times in usable):
            return
        before = {(each.order, each.name): (each, order) for each, order in self.old.orders(self.timing.plan)}
        kept, changed = [], []
        for resource in new.resources:
            was, order = before.get((resource.order, resource.name), (resource, Sequencing()))
            kept.append(self._kept(order, was, resource))
            if resource.capacity != was.capacity or len(kept[-1].uses) > self.sets * len(order.uses):
                changed.append(resource)
        in_turn, times = list(kept), self._times() if changed else []
        for resource in changed:
            in_turn[resource.number] = self._in_turns(resource, times)
        for orders in [kept] if in_turn == kept else [kept, in_turn]:
            if all(rings_fit(new, *each) for each in zip(new.resources, orders, strict=True)):
                yield new.plan_of(orders)

    def _rows(self) -> list[list[int]]:
        """For each old operation and move, the new one in each part set."""
        old, new = self.old.problem, self.new.problem
        parts = {(part.job, part.copy): part for part in new.parts}
        operations, moves = list[list[int]](), list[list[int]]()
        for part in old.parts:
            quantity = old.instance.jobs[part.job].quantity
            copies = [parts[part.job, part.copy + each * quantity] for each in range(self.sets)]
            operations += map(list, zip(*(copy.operations for copy in copies), strict=True))
            moves += ([len(new.times) + move for move in same] for same in zip(*(c.moves for c in copies), strict=True))
        return operations + moves

    def _kept(self, order: Sequencing, old: Resource, new: Resource) -> Sequencing:
        """A use that is gone drops out of its ring. One that is new, such as a stay in a new store, holds nothing."""
        left = {_key(use): use.number for use in new.uses.values() if new.serves(use, self.machine_of)}
        copies = {}
        for use in order.uses:
            purpose, first, last = _key(old.uses[use])
            keys = [(purpose, *rows) for rows in zip(self.rows[first], self.rows[last], strict=True)]
            if all(key in left for key in keys):
                copies[use] = [left.pop(key) for key in keys]
        if self.sets == 1:
            kept = order.renumbered({use: numbers[0] for use, numbers in copies.items()})
        else:
            in_sets = {(use, each): number for use, numbers in copies.items() for each, number in enumerate(numbers)}
            kept = order.renumbered({use: use for use in copies}).repeated(self.sets, in_sets, self.new.cyclic)
        return kept.with_idle(left.values())

    def _times(self) -> list[int]:
        """The old times of the new events. Where leaving and the next arrival become one event, the arrival counts."""
        times, old, cycle = [0] * len(self.new.events), self.timing.times.tolist(), self.timing.value.numerator
        for was in sorted(self.old.uses, key=lambda use: use.take):
            for each, row in enumerate(self.rows[was.row]):
                use = self.new.uses[row]
                pairs = [*zip(use.setup, was.setup or (was.take, was.take), strict=True)] if use.setup else []
                pairs += [(use.start, was.start), (use.done, was.done), (use.take, was.take), (use.give, was.give)]
                for event, source in pairs:
                    times[event] = old[source] + each * cycle
        return times

    def _in_turns(self, resource: Resource, times: Sequence[int]) -> Sequencing:
        """A machine that is down to one unit serves its parts in the order in which they came."""
        cycle = self.sets * self.timing.value.numerator
        if resource.capacity > 1 or resource.number >= len(self.new.workers):
            return in_turns(resource, self.machine_of, times, cycle)
        uses = (use for use in resource.uses.values() if resource.serves(use, self.machine_of))
        came = {use.number: divmod(times[use.take], cycle) if self.new.cyclic else (0, times[use.take]) for use in uses}
        order = sorted(came, key=lambda use: came[use][1])
        return Sequencing(tuple(order), tuple(came[use][0] for use in order))


def _key(use: Use) -> tuple[str | None, int, int]:
    """What a use is for, and the rows of the operations or moves with which it begins and ends."""
    return (use.purpose, *use.joins) if use.purpose else (None, use.row, use.row)
