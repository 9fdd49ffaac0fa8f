"""The rules of a variant as arcs between events: `time(head) + height x cycle time >= time(tail) + delay`."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from engine.model.plan import Plan
from engine.model.problem import Problem


class Kind(StrEnum):
    """What an arc stands for, and what its `owner` and `other` are."""

    PROCESS = "processing"  # operation: start -> leave
    STAY = "longest stay"  # operation: leave -> start, with a negative delay
    SETUP = "setup"  # operation, and the one before it: arrive -> start, and back (non-anticipatory)
    ROUTE = "route"  # part: it waits in storage between two stages
    CARRY = "loaded move"  # move: depart -> land, and back
    MACHINE = "machine order"  # operation, and the next on its machine: leave -> arrive, plus an anticipatory setup
    GRIPPER = "one gripper"  # the same two: the first is carried off before the second is fetched
    ROBOT = "robot order"  # move, and the next one: land -> depart, plus the empty travel
    HEIGHT = "height"  # part, machine or -1 for the shop: its last event -> its first. Also closes a makespan
    SPAN = "span"  # the same owners: ties an event to the first or last event that a height speaks of
    LINK = "link"  # the two operations


class Arc(NamedTuple):
    tail: int
    head: int
    delay: int
    height: int
    kind: Kind
    owner: int = -1
    other: int = -1


class Event(NamedTuple):
    """`role` is arrive, start or leave (of an operation), depart or land (of a move), or begin or finish (of a
    machine, or of the shop if `owner` is -1). Where a handover makes two events one, it keeps the first's name."""

    role: str
    owner: int


class Network:
    """The events of a shop, the arcs that always hold, and the arcs that each choice adds.

    A makespan is a cycle with a shop height of 1 in which the orders do not wrap round.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.events: list[Event] = []
        self.fixed: list[Arc] = []
        self.arrive: list[int] = []
        self.start: list[int] = []
        self.leave: list[int] = []
        self.depart: list[int] = []
        self.land: list[int] = []
        self.first: list[int] = []
        self.last: list[int] = []
        self.begin = self.finish = -1
        self.machine_span: list[tuple[int, int]] = []
        self.loaded_setups = problem.has_setups and problem.variant.setups == "non-anticipatory"
        self.one_gripper = problem.variant.robot and not problem.variant.buffered
        self.no_swaps = problem.variant.buffers == "blocking-no-swap" and not problem.variant.robot
        for part in range(len(problem.parts)):
            self._add_route(part)
        self._add_heights()
        for source, target, lag, height in problem.links:
            self.fixed.append(Arc(self.start[source], self.start[target], lag, height, Kind.LINK, source, target))

    def run_arcs(self, operation: int, machine: int) -> Iterator[Arc]:
        """`operation` runs on `machine`."""
        start, leave = self.start[operation], self.leave[operation]
        yield Arc(start, leave, self.problem.times[operation][machine], 0, Kind.PROCESS, operation)
        if (longest := self.problem.longest_stay(operation, machine)) is not None:
            yield Arc(leave, start, -longest, 0, Kind.STAY, operation)
        if self.machine_span:
            begin, finish = self.machine_span[machine]
            yield Arc(begin, self.arrive[operation], 0, 0, Kind.SPAN, machine)
            yield Arc(leave, finish, 0, 0, Kind.SPAN, machine)

    def machine_arcs(self, machine: int, before: int, after: int, height: int) -> Iterator[Arc]:
        """Operation `after` directly follows `before` on `machine`, `height` repetitions on."""
        problem = self.problem
        gap = problem.setup(machine, before, after) if problem.has_setups and not self.loaded_setups else 0
        yield Arc(self.leave[before], self.arrive[after], gap, height, Kind.MACHINE, before, after)
        if self.one_gripper:
            emptied, fetched = self.land[problem.move_into(before) + 1], self.depart[problem.move_into(after)]
            yield Arc(emptied, fetched, 0, height, Kind.GRIPPER, before, after)

    def setup_arcs(self, machine: int, before: int | None, after: int) -> Iterator[Arc]:
        """The non-anticipatory setup of `after`, whose direct predecessor is `before`, or none under makespan."""
        if self.loaded_setups:
            setup, other = (0, -1) if before is None else (self.problem.setup(machine, before, after), before)
            yield Arc(self.arrive[after], self.start[after], setup, 0, Kind.SETUP, after, other)
            yield Arc(self.start[after], self.arrive[after], -setup, 0, Kind.SETUP, after, other)

    def carry_arcs(self, move: int, source: int, target: int) -> Iterator[Arc]:
        """`move` goes from place `source` to place `target`, and the robot never waits while loaded."""
        time = self.problem.carry(move, source, target)
        yield Arc(self.depart[move], self.land[move], time, 0, Kind.CARRY, move)
        yield Arc(self.land[move], self.depart[move], -time, 0, Kind.CARRY, move)

    def robot_arc(self, before: int, here: int, after: int, there: int, height: int) -> Arc:
        """Move `after`, from place `there`, directly follows move `before`, which ended at `here`."""
        travel = self.problem.travel[here][there]
        return Arc(self.land[before], self.depart[after], travel, height, Kind.ROBOT, before, after)

    def graph(self, plan: Plan) -> "EventGraph":
        """The event graph once everything is decided."""
        problem, cyclic = self.problem, self.problem.variant.cyclic
        machine_of = plan.assignment()
        arcs = list(self.fixed)
        for operation, machine in enumerate(machine_of):
            arcs += self.run_arcs(operation, machine)
        for machine, order in enumerate(plan.machines):
            if order.uses and not cyclic:
                arcs += self.setup_arcs(machine, None, order.uses[0])
            for before, after, height in order.neighbours(cyclic):
                arcs += self.machine_arcs(machine, before, after, height)
                arcs += self.setup_arcs(machine, before, after)
        routes = [problem.move_route(move, machine_of) for move in range(len(problem.move_part))]
        for move, (source, target) in enumerate(routes):
            arcs += self.carry_arcs(move, source, target)
        for before, after, height in plan.robot.neighbours(cyclic):
            arcs.append(self.robot_arc(before, routes[before][1], after, routes[after][0], height))
        return EventGraph(self, plan, machine_of, arcs)

    def _event(self, role: str, owner: int) -> int:
        self.events.append(Event(role, owner))
        return len(self.events) - 1

    def _add_route(self, number: int) -> None:
        problem, part = self.problem, self.problem.parts[number]
        self.first.append(len(self.events))

        def hand_over(role: str, owner: int) -> int:
            previous = len(self.events) - 1
            if previous < self.first[number]:
                return self._event(role, owner)
            if problem.variant.buffered:
                self.fixed.append(Arc(previous, self._event(role, owner), 0, 0, Kind.ROUTE, number))
            return len(self.events) - 1

        def add_move() -> None:
            if part.moves:
                self.depart.append(hand_over("depart", len(self.depart)))
                self.land.append(self._event("land", len(self.land)))

        for operation in part.operations:
            add_move()
            self.arrive.append(hand_over("arrive", operation))
            self.start.append(self._event("start", operation) if self.loaded_setups else self.arrive[-1])
            self.leave.append(self._event("leave", operation))
        add_move()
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
            for machine in range(self.problem.machine_count):
                begin, finish = self._event("begin", machine), self._event("finish", machine)
                self.machine_span.append((begin, finish))
                self.fixed.append(Arc(finish, begin, 0, height, Kind.HEIGHT, machine))


@dataclass(frozen=True)
class EventGraph:
    """All arcs of one plan. Delays are in the shop's ticks."""

    network: Network
    plan: Plan
    machine_of: list[int]
    arcs: list[Arc]
