"""A problem as events, resources and their uses, and the arcs that hold whatever is decided."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.graph.arcs import Arc, Event, Kind
from engine.graph.resources import Machine, Mode, Resource, Transporter, Use
from engine.graph.rules import rules_of
from engine.model.plan import Plan, Sequencing
from engine.model.problem import Problem


class Network:
    """`resources` begin with the machines, and `uses` with the operations, each under its own number.

    The events of part p run from `first[p]` to `last[p]`. A makespan is a cycle with a shop height of 1 in which the
    orders do not wrap round.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.cyclic = problem, problem.variant.cyclic
        self.no_swaps = problem.variant.buffers == "blocking-no-swap" and not problem.variant.robot
        self.resources: list[Resource] = [Machine(problem, machine) for machine in range(problem.machine_count)]
        if problem.variant.robot:
            self.resources.append(Transporter(problem, len(self.resources)))
        self.events: list[Event] = []
        self.fixed: list[Arc] = []
        self.operations: list[Use] = []
        self.moves: list[Use] = []
        self.first: list[int] = []
        self.last: list[int] = []
        self.begin = self.finish = -1
        for part in range(len(problem.parts)):
            self._add_route(part)
        self.uses = self.operations + self.moves
        for use in self.uses:
            for resource in use.resources:
                self.resources[resource].uses[use.number] = use
        self._add_heights()
        for source, target, lag, height in problem.links:
            ends = self.operations[source].start, self.operations[target].start
            self.fixed.append(Arc(*ends, lag, height, Kind.LINK, source, target))

    @cached_property
    def rules(self) -> frozenset[str]:
        """What anything that works on this network must support."""
        return rules_of(self.problem, self.resources)

    def modes(self, use: Use) -> list[tuple[Resource, Mode]]:
        """Every way to serve a use, the fastest resource first."""
        return [
            (self.resources[number], mode) for number in use.resources for mode in self.resources[number].modes(use)
        ]

    def limits(self, use: Use) -> tuple[int, int | None]:
        """The least and the longest time from start to give, over all modes."""
        if len(use.resources) == 1:
            return self.resources[use.resources[0]].limits(use)
        longest = [self.resources[number].limits(use)[1] for number in use.resources]
        return use.least, None if None in longest else max(time or 0 for time in longest)

    def orders(self, plan: Plan) -> Iterator[tuple[Resource, Sequencing]]:
        return zip(self.resources, (*plan.machines, plan.robot), strict=False)

    def plan_of(self, orders: Sequence[Sequencing]) -> Plan:
        """From one order for each resource."""
        return Plan(tuple(orders[: self.problem.machine_count]), *orders[self.problem.machine_count :])

    def shifted(self, plan: Plan, cycles: Callable[[Use], int]) -> Plan:
        """The same cyclic orders, with each use so many cycles later."""
        return self.plan_of(
            [
                Sequencing(order.uses, tuple(lap + cycles(resource.uses[use]) for use, lap in order.turns()))
                for resource, order in self.orders(plan)
            ]
        )

    def graph(self, plan: Plan) -> "EventGraph":
        """The event graph once everything is decided."""
        machine_of, arcs, between, load = plan.assignment(), list(self.fixed), list[Arc](), 0
        for resource, order in self.orders(plan):
            modes = {use: resource.mode(use, machine_of) for use in order.uses}
            load = max(load, sum(mode.time for mode in modes.values()) // resource.capacity)
            for mode in modes.values():
                arcs += resource.run_arcs(mode)
            if order.uses and not self.cyclic:
                between += resource.setup_arcs(None, modes[order.uses[0]].entry)
            for before, after, height in order.neighbours(self.cyclic, resource.capacity):
                between += resource.order_arcs(modes[before].exit, modes[after].entry, height)
                if resource.loaded:
                    between += resource.setup_arcs(modes[before].exit, modes[after].entry)
        return EventGraph(self, plan, machine_of, arcs + between, load)

    def _event(self, role: str, owner: int) -> int:
        self.events.append(Event(role, owner))
        return len(self.events) - 1

    def _add_route(self, number: int) -> None:
        problem, part, buffered = self.problem, self.problem.parts[number], self.problem.variant.buffered
        self.first.append(len(self.events))

        def hand_over(role: str, owner: int) -> int:
            previous = len(self.events) - 1
            if previous < self.first[number]:
                return self._event(role, owner)
            if buffered:
                self.fixed.append(Arc(previous, self._event(role, owner), 0, 0, Kind.ROUTE, number))
            return len(self.events) - 1

        def add_move(joins: tuple[int, int]) -> None:
            move, robot = len(self.moves), (problem.machine_count,)
            depart, land, least = hand_over("depart", move), self._event("land", move), problem.carry_range[move][0]
            self.moves.append(Use(len(problem.times) + move, move, number, depart, depart, land, least, robot, joins))

        if part.moves:
            add_move((-1, part.operations[0]))
        for operation in part.operations:
            times, arrive, handled = problem.times[operation], hand_over("arrive", operation), None
            start = self._event("start", operation) if self.resources[0].loaded else arrive
            leave, least = self._event("leave", operation), min(times.values(), default=0)
            if part.moves:
                add_move((operation, operation + 1 if operation + 1 in part.operations else -1))
                handled = None if buffered else (self.moves[-2], self.moves[-1])
            self.operations.append(
                Use(operation, operation, number, arrive, start, leave, least, tuple(times), handled=handled)
            )
        self.last.append(len(self.events) - 1)

    def _add_heights(self) -> None:
        variant = self.problem.variant
        ends = list(zip(self.first, self.last, strict=True))
        if height := variant.height_of("shop") if variant.cyclic else 1:
            self.begin, self.finish = self._event("begin", -1), self._event("finish", -1)
            self.fixed.append(Arc(self.finish, self.begin, 0, height, Kind.HEIGHT))
            for first, last in ends:
                self.fixed += [Arc(self.begin, first, 0, 0, Kind.SPAN), Arc(last, self.finish, 0, 0, Kind.SPAN)]
        elif height := variant.height_of("job"):
            self.fixed += [Arc(last, first, 0, height, Kind.HEIGHT, part) for part, (first, last) in enumerate(ends)]
        elif height := variant.height_of("machine"):
            for machine in self.resources[: self.problem.machine_count]:
                begin, finish = self._event("begin", machine.number), self._event("finish", machine.number)
                machine.height, machine.span = height, (begin, finish)
                self.fixed.append(Arc(finish, begin, 0, height, Kind.HEIGHT, machine.number))


@dataclass(frozen=True)
class EventGraph:
    """All arcs of one plan. Delays are in the problem's ticks, as is `load`, the work of the busiest resource."""

    network: Network
    plan: Plan
    machine_of: list[int]
    arcs: list[Arc]
    load: int
