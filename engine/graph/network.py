"""A problem as events, resources and their uses, and the arcs that hold whatever is decided."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from engine.graph.arcs import Arc, Event, Kind
from engine.graph.holders import holders
from engine.graph.resources import Machine, Mode, Resource, Transporter, Use
from engine.graph.rules import rules_of
from engine.model.plan import Plan, Sequencing
from engine.model.problem import Problem


class Network:
    """`resources` are the `workers`, which are the machines and the robot, and then the `holders`. `uses` are those of
    the workers, and begin with the operations. Machines and operations stand under their own numbers.

    The events of part p run from `first[p]` to `last[p]`, and those of a use from its take to its give. A makespan is
    a cycle with a shop height of 1 in which the orders do not wrap round.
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
        self.workers, self.holders = self.resources, holders(problem, self.uses, len(self.resources))
        self.resources = [*self.workers, *self.holders]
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

    def most_units(self, use: Use) -> int:
        """Of any resource that may serve a use. No stay lasts more cycles than this."""
        return max((self.resources[number].capacity for number in use.resources), default=1)

    def orders(self, plan: Plan) -> Iterator[tuple[Resource, Sequencing]]:
        robot = [plan.robot] if self.moves else []
        return zip(self.resources, (*plan.machines, *robot, *plan.holds), strict=False)

    def plan_of(self, orders: Sequence[Sequencing]) -> Plan:
        """From one order for each resource."""
        machines, workers = self.problem.machine_count, len(self.workers)
        return Plan(tuple(orders[:machines]), orders[machines] if self.moves else Sequencing(), tuple(orders[workers:]))

    def stages(self, use: Use) -> tuple[Use, Use]:
        """The operations or moves with which a use begins and ends."""
        return (self.uses[use.joins[0]], self.uses[use.joins[1]]) if use.purpose else (use, use)

    def shifted(self, plan: Plan, cycles: Callable[[Use], int]) -> Plan:
        """The same cyclic orders, with each operation and move so many cycles later, and all that it holds."""
        orders = []
        for resource, order in self.orders(plan):
            takes, gives = ({use: cycles(self.stages(resource.uses[use])[end]) for use in order.uses} for end in (0, 1))
            if takes == gives:
                orders.append(
                    Sequencing(order.uses, tuple(lap + takes[use] for use, lap in order.turns()), order.rings)
                )
            else:
                following = {a: (b, height + gives[a] - takes[b]) for a, b, height in order.neighbours(True)}
                orders.append(Sequencing.from_successors(following, True))
        return self.plan_of(orders)

    def graph(self, plan: Plan) -> "EventGraph":
        """The event graph once everything is decided."""
        machine_of, arcs, between, load = plan.assignment(), list(self.fixed), list[Arc](), 0
        for resource, order in self.orders(plan):
            modes = {use: resource.mode(use, machine_of) for use in order.uses}
            load = max(load, sum(mode.time for mode in modes.values()) // (resource.capacity or 1))
            for mode in modes.values():
                arcs += resource.run_arcs(mode)
            for chain, _ in () if self.cyclic else order.stretches():
                between += resource.setup_arcs(None, modes[order.uses[chain[0]]].entry)
            for before, after, height in order.neighbours(self.cyclic):
                between += resource.order_arcs(modes[before].exit, modes[after].entry, height)
                if modes[after].entry.use.setup:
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
            if buffered or (problem.stores and self._has_store_before(owner)):
                self.fixed.append(Arc(previous, self._event(role, owner), 0, 0, Kind.ROUTE, number))
            return len(self.events) - 1

        def add_move(joins: tuple[int, int]) -> None:
            move, robot = len(self.moves), (problem.machine_count,)
            depart, land, least = hand_over("depart", move), self._event("land", move), problem.carry_range[move][0]
            row = len(problem.times) + move
            self.moves.append(
                Use(row, move, number, depart, depart, land, least, robot, joins, ready=depart, done=land)
            )

        if part.moves:
            add_move((-1, part.operations[0]))
        for operation in part.operations:
            use = self._operation(operation, hand_over("arrive", operation))
            if part.moves:
                add_move((operation, operation + 1 if operation + 1 in part.operations else -1))
                use = use if buffered else use._replace(handled=(self.moves[-2], self.moves[-1]))
            self.operations.append(use)
        self.last.append(len(self.events) - 1)

    def _has_store_before(self, operation: int) -> bool:
        ways = product(self.problem.times[operation - 1], self.problem.times[operation])
        return any(self.problem.store_between(*way) >= 0 for way in ways)

    def _operation(self, number: int, arrive: int) -> Use:
        """An operation has no more events than its setup and its pools call for."""
        problem, variant, times = self.problem, self.problem.variant, self.problem.times[number]
        loaded, may_wait = self.resources[0].loaded, variant.buffers != "no-wait"
        has_hands = has_setter = False
        if problem.instance.pools:
            has_hands = any(problem.hands(number, machine) for machine in times)
            has_setter = any(problem.setters[machine] for machine in times)

        def after(event: int, role: str) -> int:
            self.fixed.append(Arc(event, self._event(role, number), 0, 0, Kind.WAIT, number))
            return len(self.events) - 1

        # With storage and no setup to wait through, a part may as well wait for its operator off the machine.
        waits_to_start = has_hands and may_wait and (loaded or not variant.buffered)
        setup, ready = None, arrive
        if loaded:
            begin = after(arrive, "setup start") if has_setter and may_wait else arrive
            ready = self._event("setup end" if waits_to_start else "start", number)
            setup = begin, ready
        elif has_setter:
            setup = self._event("setup start", number), self._event("setup end", number)
            self.fixed.append(Arc(setup[1], arrive, 0, 0, Kind.WAIT, number))
        start = after(ready, "start") if waits_to_start else ready
        done = self._event("end" if has_hands and variant.blocking else "leave", number)
        leave = after(done, "leave") if has_hands and variant.blocking else done
        part, least = problem.part_of[number], min(times.values(), default=0)
        return Use(number, number, part, arrive, start, leave, least, tuple(times), setup=setup, ready=ready, done=done)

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
