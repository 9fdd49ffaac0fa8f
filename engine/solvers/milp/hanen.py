"""Hanen's model, for every variant.

An arc `time(head) + K x T >= time(tail) + delay` multiplies two unknowns. Counting time in cycles makes it linear:
`at(head) + K >= at(tail) + delay / T`, and the aim is the highest rate 1 / T.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product

import numpy as np

from engine.graph import Arc, Kind, Network
from engine.model import Plan
from engine.solvers.milp.order import Order, Use
from engine.solvers.milp.program import Finding, Linear, Program, total
from engine.solvers.milp.scales import FULL_RATE, RateScale

_OUT_OF_TURN = 3
"""The most cycles by which an order arc can fail: one between the two uses' places in the pass, and one for each."""


class HanenModel:
    """The schedules of `network` whose value lies between `least`, which is positive, and `most`."""

    def __init__(self, program: Program, network: Network, least: Fraction, most: Fraction) -> None:
        self.program, self.network, self.problem = program, network, network.problem
        problem = self.problem
        self.cyclic = problem.variant.cyclic
        self._cycles = RateScale(problem, least)
        self.rate = program.real("rate", float(least / most) * (1 - 1e-4), 1)
        program.notes += ["Hanen's model. Times are counted in cycles.", self._cycles.note]
        self.ranges = event_ranges(network, least)
        self.at = [program.real("at", earliest, latest) for earliest, latest in self.ranges]
        self.on = [self._one_of(times) for times in problem.times]
        program.minimise(-FULL_RATE * self.rate)
        for arc in network.fixed:
            self._require(arc)
        for operation, machines in enumerate(self.on):
            self._require_one([(network.run_arcs(operation, machine), 1 - on) for machine, on in machines.items()])
        self.machines = [self._add_machine(machine) for machine in range(problem.machine_count)]
        self.robot = self._add_robot()
        if network.loaded_setups:
            self._add_loaded_setups()
        if network.no_swaps:
            self._forbid_swaps()
        if problem.flexible:
            self._limit_loads()

    def plan(self, solution: Finding) -> Plan:
        return Plan(tuple(order.sequencing(solution) for order in self.machines), self.robot.sequencing(solution))

    def bound(self, floor: float) -> Fraction:
        return self._cycles.bound(floor)

    def _one_of(self, machines: Iterable[int]) -> dict[int, Linear]:
        on: dict[int, Linear] = dict.fromkeys(machines, 1)
        if len(on) > 1:
            on = {machine: self.program.binary("on") for machine in on}
            self.program.equal(total(on.values()), 1)
        return on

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

        `elsewhere` is at least 1 if the robot's moves do not end and begin at the places that the arc assumes.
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

    def _use(self, event: int, present: Linear = 1) -> Use:
        return Use(self.at[event], *self.ranges[event], present)

    def _add_machine(self, machine: int) -> Order:
        problem, network, operations = self.problem, self.network, self.problem.candidates[machine]
        uses = {use: self._use(network.arrive[use], self.on[use][machine]) for use in operations}
        order = Order(self.program, uses, self.cyclic)
        times = [problem.times[use][machine] for use in operations]
        setups = [[problem.setup(machine, a, b) for b in operations] for a in operations]
        assured = _shortest_ways(setups, times)
        for (i, a), (j, b) in product(enumerate(operations), repeat=2):
            for arc in network.machine_arcs(machine, a, b, 0):
                self._require_in_order(order, arc, min(arc.delay, assured[i][j]))
        if problem.has_setups and 0 in times:
            order.forbid_rings()
        return order

    def _add_robot(self) -> Order:
        problem, network = self.problem, self.network
        moves = range(len(problem.move_part))
        order = Order(self.program, {move: self._use(network.depart[move]) for move in moves}, self.cyclic)
        ends = [problem.move_ends(move) for move in moves]
        sources = [{problem.input: 1} if before is None else self.on[before] for before, _ in ends]
        targets = [{problem.output: 1} if after is None else self.on[after] for _, after in ends]
        trips = [list(row) for row in problem.travel]
        for move in moves:
            options = []
            for (source, is_source), (target, is_target) in product(sources[move].items(), targets[move].items()):
                options.append((network.carry_arcs(move, source, target), 2 - is_source - is_target))
                trips[source][target] = min(trips[source][target], problem.carry(move, source, target))
            self._require_one(options)
        assured = _shortest_ways(trips, [0] * len(trips))
        for a, b in product(moves, repeat=2):
            for (here, is_here), (there, is_there) in product(targets[a].items(), sources[b].items()):
                arc = network.robot_arc(a, here, b, there, 0)
                self._require_in_order(order, arc, assured[here][there], 2 - is_here - is_there)
        if any(shortest == 0 for shortest, _ in problem.carry_range):
            order.forbid_rings()
        return order

    def _add_loaded_setups(self) -> None:
        for operation, machines in enumerate(self.on):
            options = []
            for machine in machines:
                order = self.machines[machine]
                ways_in: dict[int | None, Linear] = {use: order.follows[use, operation] for use in order.uses}
                if not self.cyclic:
                    del ways_in[operation]
                    ways_in[None] = order.first[operation]
                options += [(self.network.setup_arcs(machine, use, operation), 1 - on) for use, on in ways_in.items()]
            self._require_one(options)

    def _forbid_swaps(self) -> None:
        """A swap is a circuit of no height. None exists if the orders also work when every handover takes a beat."""
        network, program = self.network, self.program
        beats = len(network.events)
        beat = [program.real("beat", earliest - 1, latest + 1) for earliest, latest in self.ranges]
        for at, shifted in zip(self.at, beat, strict=True):
            program.at_least(shifted, at - 1)
            program.at_least(at + 1, shifted)
        for arrive, leave in zip(network.arrive, network.leave, strict=True):
            program.at_least(beat[leave], beat[arrive] + 1 / beats)
        for order in self.machines:
            for a, b in product(order.uses, repeat=2):
                if (leave := network.leave[a]) != (arrive := network.arrive[b]):
                    slack = (_OUT_OF_TURN + 2) * order.absent(a, b)
                    program.at_least(beat[arrive] + order.height(a, b) + slack, beat[leave] + 1 / beats)

    def _limit_loads(self) -> None:
        """No machine works for more than a cycle. The orders imply it, but their relaxation does not."""
        program, loads = self.program, [0] * self.problem.machine_count
        for times, machines in zip(self.problem.times, self.on, strict=True):
            shares = {machine: program.real("share", 0, 1) for machine in machines}  # rate x on
            program.equal(total(shares.values()), self.rate)
            for machine, share in shares.items():
                program.at_least(machines[machine], share)
                loads[machine] += self._cycles(times[machine]) * share
        for load in loads:
            program.at_least(1, load)


def _shortest_ways(gaps: list[list[int]], stays: list[int]) -> list[list[int]]:
    """The least time from each stop to each other, directly or by way of others (Floyd and Warshall)."""
    ways = np.array(gaps, np.int64)
    for stop, stay in enumerate(stays):
        ways = np.minimum(ways, ways[:, [stop]] + stay + ways[[stop], :])
    return ways.tolist()


def event_ranges(network: Network, least: Fraction) -> list[tuple[int, int]]:
    """The earliest and latest time of each event, in cycles, such that some best schedule keeps to them.

    Move everything as many whole cycles earlier as the rules allow. Then each stage and each wait takes at most one
    cycle. A part begins in the first, unless a chain of links or machine heights through other parts holds it back.
    """
    problem, count = network.problem, len(network.events)
    tied = bool(problem.links or network.machine_span)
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
