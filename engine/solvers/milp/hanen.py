"""`milp`: Hanen's model, for every variant.

An arc `time(head) + K x T >= time(tail) + delay` multiplies two unknowns. Counting time in cycles makes it linear:
`at(head) + K >= at(tail) + delay / T`, and the aim is the highest rate 1 / T.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, product

from engine.graph import Arc, Kind, Network, Resource, Use
from engine.graph.resources import When
from engine.model import Plan
from engine.solvers.core.gaps import least_gaps
from engine.solvers.core.run import Run
from engine.solvers.core.shortcuts import CYCLE_SHIFTS
from engine.solvers.milp.drive import ceiling, solver_of
from engine.solvers.milp.order import Order, Take
from engine.solvers.milp.program import Finding, Linear, Program, total
from engine.solvers.milp.scales import FULL_RATE, RateScale

_OUT_OF_TURN = 3
"""The most cycles by which an order arc can fail: one between the two uses' places in the pass, and one for each."""


class HanenModel:
    """The schedules of a run whose value lies between its bound, which is positive, and its ceiling."""

    def __init__(self, program: Program, run: Run) -> None:
        network, least, most = run.network, run.bound, ceiling(run)
        self.program, self.network, self.cyclic, problem = program, network, network.cyclic, network.problem
        self._cycles = RateScale(problem, least)
        self.rate = program.real("rate", float(least / most) * (1 - 1e-4), 1)
        program.notes += ["Hanen's model. Times are counted in cycles.", self._cycles.note]
        self.ranges = event_ranges(network, least)
        self.at = [program.real("at", earliest, latest) for earliest, latest in self.ranges]
        self.on = [self._one_of(times) for times in problem.times]
        program.minimise(-FULL_RATE * self.rate)
        for arc in network.fixed:
            self._require(arc)
        for use in network.uses:
            self._require_one([(each.run_arcs(mode), self._unmet(mode.when)) for each, mode in network.modes(use)])
        self.orders = list(map(self._add_resource, network.resources))
        for use in network.uses:
            if use.start != use.take:
                self._add_loaded_gap(use)
        if network.no_swaps:
            self._forbid_swaps()
        if problem.flexible:
            self._limit_loads()

    def plan(self, solution: Finding) -> Plan:
        return self.network.plan_of([order.sequencing(solution) for order in self.orders])

    def bound(self, floor: float) -> Fraction:
        return self._cycles.bound(floor)

    def _one_of(self, machines: Iterable[int]) -> dict[int, Linear]:
        on: dict[int, Linear] = dict.fromkeys(machines, 1)
        if len(on) > 1:
            on = {machine: self.program.binary("on") for machine in on}
            self.program.equal(total(on.values()), 1)
        return on

    def _unmet(self, when: When) -> Linear:
        """0 if all the choices are made, and at least 1 if not."""
        return sum(1 - self.on[operation][machine] for operation, machine in when)

    def _require(self, arc: Arc, height: Linear = 0, slack: Linear = 0) -> None:
        """`arc` holds with `height` added to its own, but for `slack` cycles."""
        reached = self.at[arc.head] + (arc.height + height + slack)
        self.program.at_least(reached, self.at[arc.tail] + self._cycles(arc.delay) * self.rate)

    def _require_one(self, options: Sequence[tuple[Iterable[Arc], Linear]]) -> None:
        """Each option is some arcs, and a term that is 0 if it is taken and at least 1 if not. One is taken.

        Options have arcs between the same events, so the weakest always holds and the rest need only a small big M.
        """
        alike: dict[tuple[int, int, Kind], list[tuple[Arc, Linear]]] = {}
        for arcs, untaken in options:
            for arc in arcs:
                alike.setdefault((arc.tail, arc.head, arc.kind), []).append((arc, untaken))
        for (tail, head, kind), group in alike.items():
            weakest, untaken = min(group, key=lambda option: option[0].delay)
            if kind == Kind.SPAN:  # the one kind that only its own machine has
                self._require(weakest, slack=(self.ranges[tail][1] - self.ranges[head][0]) * untaken)
                continue
            self._require(weakest)
            for arc, untaken in group:
                if arc.delay > weakest.delay:
                    self._require(arc, slack=self._cycles(arc.delay - weakest.delay) * untaken)

    def _require_in_order(self, order: Order, arc: Arc, assured: int, elsewhere: Linear = 0) -> None:
        """The arc from one use to another: `assured` of its delay in any case, and all of it between neighbours.

        `elsewhere` is at least 1 if the uses do not end and begin in the states that the arc assumes.
        """
        a, b = arc.owner, arc.other
        if a == b and not self.cyclic:
            return
        height, absent = order.height(a, b), order.absent(a, b)
        waived = absent + elsewhere + (0 if self.cyclic else height)  # a makespan does not wrap round
        slack = _OUT_OF_TURN * absent + self._cycles(assured) * waived
        self._require(arc._replace(delay=assured), height, slack)
        if arc.delay > assured:
            self._require(
                arc, height, slack + self._cycles(arc.delay - assured) * (1 - order.follows[a, b] + elsewhere)
            )

    def _add_resource(self, resource: Resource) -> Order:
        uses = resource.uses.values()
        takes = {
            use.number: Take(self.at[use.take], *self.ranges[use.take], 1 - self._unmet(resource.present(use)))
            for use in uses
        }
        order, assured = Order(self.program, takes, self.cyclic), least_gaps(resource).tolist()
        for exit, entry in product(chain(*map(resource.exits, uses)), chain(*map(resource.entries, uses))):
            for arc in resource.order_arcs(exit, entry, 0):
                least = min(arc.delay, assured[exit.state][entry.state])
                self._require_in_order(order, arc, least, self._unmet(exit.when + entry.when))
        if (resource.has_gaps or resource.loaded) and any(resource.limits(use)[0] == 0 for use in uses):
            order.forbid_rings()
        return order

    def _add_loaded_gap(self, use: Use) -> None:
        options = []
        for resource, mode in self.network.modes(use):
            order = self.orders[resource.number]
            for exit in chain(*map(resource.exits, resource.uses.values())):
                if self.cyclic or exit.use != use:
                    options.append(
                        (resource.setup_arcs(exit, mode.entry), 1 - order.follows[exit.use.number, use.number])
                    )
            if not self.cyclic:
                options.append((resource.setup_arcs(None, mode.entry), 1 - order.first[use.number]))
        self._require_one(options)

    def _forbid_swaps(self) -> None:
        """A swap is a circuit of no height. None exists if the orders also work when every handover takes a beat."""
        network, program = self.network, self.program
        beats = len(network.events)
        beat = [program.real("beat", earliest - 1, latest + 1) for earliest, latest in self.ranges]
        for at, shifted in zip(self.at, beat, strict=True):
            program.at_least(shifted, at - 1)
            program.at_least(at + 1, shifted)
        for use in network.uses:
            program.at_least(beat[use.give], beat[use.take] + 1 / beats)
        for resource, order in zip(network.resources, self.orders, strict=True):
            for (a, before), (b, after) in product(resource.uses.items(), repeat=2):
                if before.give != after.take:
                    slack = (_OUT_OF_TURN + 2) * order.absent(a, b)
                    program.at_least(beat[after.take] + order.height(a, b) + slack, beat[before.give] + 1 / beats)

    def _limit_loads(self) -> None:
        """A machine works at most its capacity in cycles. The orders imply it, but their relaxation does not."""
        program, resources, loads = self.program, self.network.resources, [0] * self.network.problem.machine_count
        for use, machines in zip(self.network.operations, self.on, strict=True):
            shares = {machine: program.real("share", 0, 1) for machine in machines}  # rate x on
            program.equal(total(shares.values()), self.rate)
            for machine, share in shares.items():
                program.at_least(machines[machine], share)
                loads[machine] += self._cycles(resources[machine].limits(use)[0]) * share
        for resource, load in zip(resources, loads, strict=False):
            program.at_least(resource.capacity, load)


def event_ranges(network: Network, least: Fraction) -> list[tuple[int, int]]:
    """The earliest and latest time of each event, in cycles, such that some best schedule keeps to them.

    Move everything as many whole cycles earlier as the rules allow. Then each stage and each wait takes at most one
    cycle. A part begins in the first, unless a chain of links or machine heights through other parts holds it back.
    """
    CYCLE_SHIFTS.require(network, "a model in cycles")
    problem, count = network.problem, len(network.events)
    tied = bool(problem.links) or any(resource.span for resource in network.resources)
    reach = count + sum(max(math.ceil(link.lag / least) - link.height, 0) + 1 for link in problem.links)
    latest = [reach] * count
    if not tied:
        for first, last in zip(network.first, network.last, strict=True):
            latest[first : last + 1] = range(1, last - first + 2)
    if height := problem.variant.height_of("shop") if problem.variant.cyclic else 1:
        ranges, origin = [(0, min(cycles, height)) for cycles in latest], network.begin
    else:
        ranges, origin = [(-reach if tied else 0, cycles) for cycles in latest], network.first[0]
    ranges[origin] = (0, 0)
    return ranges


search, model, prepare = solver_of(HanenModel)
