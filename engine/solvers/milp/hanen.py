"""Hanen's model, for every variant.

An arc `time(head) + K x T >= time(tail) + delay` multiplies two unknowns. Counting time in cycles makes it linear:
`at(head) + K >= at(tail) + delay / T`, and the aim is the highest rate 1 / T. At a given T, the parts' flow times
in cycles add up to the average work in progress.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate, chain, product

from engine.graph import Arc, Kind, Network, Resource, Use
from engine.graph.resources import When
from engine.model import Plan
from engine.solvers.core.gaps import least_gaps
from engine.solvers.core.scope import one_at_a_time
from engine.solvers.core.shortcuts import CYCLE_SHIFTS
from engine.solvers.milp.order import Order, Take
from engine.solvers.milp.program import Finding, Linear, Program, total
from engine.solvers.milp.rings import Rings
from engine.solvers.milp.scales import FULL_RATE, RateScale, WipScale


class HanenModel:
    """The schedules whose value lies between `least`, which is positive, and `most`. It has no aim until given one."""

    def __init__(self, program: Program, network: Network, least: Fraction, most: Fraction) -> None:
        self.program, self.network, self.cyclic, problem = program, network, network.cyclic, network.problem
        self._cycles, self._wip = RateScale(problem, least), WipScale(problem, least)
        self.rate = program.real("rate", 1 if least == most else float(least / most) * (1 - 1e-4), 1)
        program.notes.append("Hanen's model. Times are counted in cycles.")
        self.ranges = event_ranges(network, least)
        self.at = [program.real("at", earliest, latest) for earliest, latest in self.ranges]
        self._laps: dict[int, Linear] = {}
        self._out_of_turn = 1 + 2 * max(each.capacity for each in network.workers if each.uses)
        """The most cycles by which an order arc can fail: one between the two uses, and a longest stay for each."""
        self.on = [self._one_of(times) for times in problem.times]
        for arc in network.fixed:
            self._require(arc)
        for use in network.uses:
            self._require_one([(each.run_arcs(mode), self._unmet(mode.when)) for each, mode in network.modes(use)])
        self.orders = [
            self._add_order(each) if one_at_a_time(each) else self._add_rings(each) for each in network.resources
        ]
        for use in network.uses:
            if use.setup:
                self._add_setup(use)
        if network.no_swaps:
            self._forbid_swaps()
        if problem.flexible:
            self._limit_loads()

    def aim_at_rate(self) -> None:
        self.program.notes.append(self._cycles.note)
        self.program.minimise(-FULL_RATE * self.rate)

    def aim_at_wip(self) -> None:
        """For a model of one cycle time."""
        stays = zip(self.network.first, self.network.last, strict=True)
        self.program.notes.append(self._wip.note)
        self.program.minimise(self._wip(total(self.at[last] - self.at[first] for first, last in stays)))

    def plan(self, solution: Finding) -> Plan:
        return self.network.plan_of([order.sequencing(solution) for order in self.orders])

    def bound(self, floor: float) -> Fraction:
        return self._cycles.bound(floor)

    def flow_bound(self, floor: float) -> Fraction:
        return self._wip.bound(floor)

    def _one_of(self, machines: Iterable[int]) -> dict[int, Linear]:
        on: dict[int, Linear] = dict.fromkeys(machines, 1)
        if len(on) > 1:
            on = {machine: self.program.binary("on") for machine in on}
            self.program.equal(total(on.values()), 1)
        return on

    def _unmet(self, when: When) -> Linear:
        """0 if all the choices are made, and at least 1 if not."""
        return sum(1 - self.on[operation][machine] for operation, machine in when)

    def _present(self, when: When) -> Linear:
        """1 if all the choices are made, and 0 if not."""
        if len(when) < 2:
            return 1 - self._unmet(when)
        present = self.program.binary("present")
        self.program.at_least(present, 1 - self._unmet(when))
        for operation, machine in when:
            self.program.at_least(self.on[operation][machine], present)
        return present

    def _lap(self, event: int) -> Linear:
        """The cycle in which an event lies."""
        if self.cyclic and event not in self._laps:
            self._laps[event] = lap = self.program.integer("lap", *self.ranges[event])
            self.program.at_least(self.at[event], lap)
            self.program.at_least(lap + 1, self.at[event])
        return self._laps.get(event, 0)

    def _require(self, arc: Arc, height: Linear = 0, slack: Linear = 0) -> None:
        """`arc` holds with `height` added to its own, but for `slack` cycles."""
        reached = self.at[arc.head] + (arc.height + height + slack)
        self.program.at_least(reached, self.at[arc.tail] + self._cycles(arc.delay) * self.rate)

    def _require_one(self, options: Sequence[tuple[Iterable[Arc], Linear]]) -> None:
        """Each option is some arcs, and a term that is 0 if it is taken and at least 1 if not. One is taken.

        Where all have an arc between the same events, the weakest always holds and the rest need only a small big M.
        """
        alike: dict[tuple[int, int, Kind], list[tuple[Arc, Linear]]] = {}
        for arcs, untaken in options:
            for arc in arcs:
                alike.setdefault((arc.tail, arc.head, arc.kind), []).append((arc, untaken))
        for (tail, head, _), group in alike.items():
            if len(group) < len(options):  # a machine's own span, or a wait that only some options rule out
                for arc, untaken in group:
                    self._require(arc, slack=(self.ranges[tail][1] - self.ranges[head][0]) * untaken)
                continue
            weakest = min((arc for arc, _ in group), key=lambda arc: arc.delay)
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
        slack = self._out_of_turn * absent + self._cycles(assured) * waived
        self._require(arc._replace(delay=assured), height, slack)
        if arc.delay > assured:
            self._require(
                arc, height, slack + self._cycles(arc.delay - assured) * (1 - order.follows[a, b] + elsewhere)
            )

    def _add_order(self, resource: Resource) -> Order:
        uses = resource.uses.values()
        takes = {
            use.number: Take(self.at[use.take], *self.ranges[use.take], self._present(resource.present(use)))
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

    def _add_rings(self, resource: Resource) -> Rings:
        present = {number: self._present(resource.present(use)) for number, use in resource.uses.items()}
        rings = Rings(self.program, resource, present, self._lap)
        for (a, before), (b, after) in product(resource.uses.items(), repeat=2):
            for arc in resource.order_arcs(resource.exits(before)[0], resource.entries(after)[0], 0):
                apart = 1 if (arc.tail, arc.head) == (before.give, after.take) else self._out_of_turn
                self._require(arc, rings.height(a, b), (apart + self._cycles(arc.delay)) * (1 - rings.follows[a, b]))
        if resource.order == Kind.MACHINE:
            rings.forbid_empty_rings()
        # Little's law. The rings imply it, but their relaxation does not.
        stays = [use.outer for use in resource.uses.values() if not resource.present(use)]
        if stays:
            self.program.at_least(resource.capacity, total(self.at[give] - self.at[take] for take, give in stays))
        return rings

    def _add_setup(self, use: Use) -> None:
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
        for resource, order in zip(network.workers, self.orders, strict=False):
            for (a, before), (b, after) in product(resource.uses.items(), repeat=2):
                if before.give != after.take:
                    waived = order.absent(a, b) if isinstance(order, Order) else 1 - order.follows[a, b]
                    reached = beat[after.take] + order.height(a, b) + (self._out_of_turn + 2) * waived
                    program.at_least(reached, beat[before.give] + 1 / beats)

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

    Move everything as many whole cycles earlier as the rules allow. Then each wait and each move takes at most one
    cycle, and each operation one for each unit of its machine. A part begins in the first cycle, unless a chain of
    links or machine heights through other parts holds it back.

    That loses no least flow time. Without such chains, whole parts and the ends of routes move. With them, move all
    that comes after one instant: this lengthens no part's stay, and is possible until every instant lies in a stay, a
    wait or a link with less than a cycle to spare.
    """
    CYCLE_SHIFTS.require(network, "a model in cycles")
    problem, count = network.problem, len(network.events)
    tied = bool(problem.links) or any(resource.span for resource in network.resources)
    units = [max(problem.capacity[machine] for machine in times) for times in problem.times]
    steps = [1] * count
    for use in network.operations:
        steps[use.take + 1] = units[use.number]
    reach = sum(steps) + sum(max(math.ceil(link.lag / least) - link.height, 0) + 1 for link in problem.links)
    latest = [reach] * count
    if not tied:
        for first, last in zip(network.first, network.last, strict=True):
            latest[first : last + 1] = accumulate(steps[first : last + 1])
    if height := problem.variant.height_of("shop") if problem.variant.cyclic else 1:
        ranges, origin = [(0, min(cycles, height)) for cycles in latest], network.begin
    else:
        ranges, origin = [(-reach if tied else 0, cycles) for cycles in latest], network.first[0]
    ranges[origin] = (0, 0)
    for use in network.operations if network.cyclic and not network.resources[0].loaded else ():
        for event in use.setup or ():  # it comes before the part does
            ranges[event] = ranges[use.take][0] - units[use.number], ranges[use.take][1]
    return ranges
