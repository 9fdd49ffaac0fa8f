"""Everything that is held: a resource has a capacity, uses that hold it, and a gap between direct neighbours.

A use finds the resource in one *state* and leaves it in another, and the gap is the time to change between two: the
job that a machine is set up for, or the place where the robot stands.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Int64s
from engine.graph.arcs import Arc, Kind
from engine.model import Hold, Move, Schedule, ScheduledOperation
from engine.model.problem import Problem
from engine.model.schedule import Purpose

When = tuple[tuple[int, int], ...]
"""Choices that all hold, each an operation and its machine. An operation with one machine is no choice."""


class Use(NamedTuple):
    """Operation or move `number` holds one of `resources` from the event `take` to `give`, and works from `start`.

    `row` is its place among all uses, and `least` its shortest work. A move `joins` two operations, or stations (-1).
    With one gripper, an operation is `handled` by the moves that bring its part and take it off.

    An operation's `setup` lies between two events if it needs the part or a pool. The operation may start from `ready`
    on, and is `done` at an event of its own if it frees a pool's member before it may leave.

    The use of a `Holder` has a `purpose` and no row. It `joins` the rows of the uses with which it begins and ends.
    """

    row: int
    number: int
    part: int
    take: int
    start: int
    give: int
    least: int
    resources: tuple[int, ...]
    joins: tuple[int, int] = (-1, -1)
    handled: "tuple[Use, Use] | None" = None
    purpose: Purpose | None = None
    when: When = ()
    setup: tuple[int, int] | None = None
    ready: int = -1
    done: int = -1

    @property
    def outer(self) -> tuple[int, int]:
        """The events between which no other use may be on its way either."""
        return (self.handled[0].take, self.handled[1].give) if self.handled else (self.take, self.give)


class End(NamedTuple):
    """A state in which `use` may need its resource, or leave it."""

    use: Use
    state: int
    when: When = ()


class Mode(NamedTuple):
    """One way to serve a use: from start to give it takes at least `time`, and at most `longest`."""

    entry: End
    exit: End
    time: int
    longest: int | None
    when: When = ()


class Resource(ABC):
    """`uses` are all that it may serve, by their number. Times are in ticks.

    The gap of a `loaded` resource lies between take and start, and that of any other before the take. Under a
    `height`, all uses of one repetition lie between the two events of `span`.
    """

    work: Kind
    overrun: Kind
    order: Kind
    capacity = 1
    loaded = has_gaps = False
    height: int | None = None
    span: tuple[int, int] | None = None

    def __init__(self, problem: Problem, number: int, name: str) -> None:
        self.problem, self.number, self.name = problem, number, name
        self.uses: dict[int, Use] = {}
        self._lone_modes: dict[int, Mode] = {}

    @abstractmethod
    def entries(self, use: Use) -> list[End]: ...

    @abstractmethod
    def exits(self, use: Use) -> list[End]: ...

    @abstractmethod
    def duration(self, entry: End, exit: End) -> tuple[int, int | None]:
        """The least and the longest time from start to give."""

    @abstractmethod
    def limits(self, use: Use) -> tuple[int, int | None]:
        """The same over all modes."""

    @abstractmethod
    def gap(self, exit: int, entry: int) -> int:
        """The time from one state to another, between direct neighbours."""

    @property
    @abstractmethod
    def gap_table(self) -> Int64s:
        """`gap` for each two states."""

    @abstractmethod
    def rows(self, schedule: Schedule) -> Sequence[ScheduledOperation | Move | Hold]:
        """What it does in a schedule."""

    def present(self, use: Use) -> When:
        return ((use.number, self.number),) if len(use.resources) > 1 else ()

    def serves(self, use: Use, machine_of: Sequence[int]) -> bool:
        return len(use.resources) == 1 or machine_of[use.number] == self.number

    @property
    def load(self) -> Fraction:
        """The work that nothing else can do, for each unit of capacity."""
        return Fraction(sum(use.least for use in self.uses.values() if len(use.resources) == 1), self.capacity)

    def modes(self, use: Use) -> list[Mode]:
        """Entry by entry, and exit by exit."""
        if lone := self._lone_modes.get(use.number):
            return [lone]
        entries, exits = self.entries(use), self.exits(use)
        return [self._mode(entry, exit) for entry in entries for exit in exits]

    def mode(self, number: int, machine_of: Sequence[int]) -> Mode:
        """The mode of use `number` that follows from a machine for each operation."""
        if lone := self._lone_modes.get(number):
            return lone
        use = self.uses[number]
        return self._mode(_chosen(self.entries(use), machine_of), _chosen(self.exits(use), machine_of))

    def _mode(self, entry: End, exit: End) -> Mode:
        """A use's only mode is remembered, as every plan asks for it."""
        mode = Mode(entry, exit, *self.duration(entry, exit), self.present(entry.use) + entry.when + exit.when)
        return mode if entry.when or exit.when else self._lone_modes.setdefault(entry.use.number, mode)

    def run_arcs(self, mode: Mode) -> Iterator[Arc]:
        use = mode.entry.use
        yield Arc(use.start, use.done, mode.time, 0, self.work, use.number, -1, self.number)
        if mode.longest is not None:
            yield Arc(use.give, use.start, -mode.longest, 0, self.overrun, use.number, -1, self.number)
        if use.ready != use.start and not self.problem.hands(use.number, self.number):
            yield Arc(use.start, use.ready, 0, 0, Kind.WAIT, use.number, -1, self.number)
        if self.span:
            yield from self.span_arcs(use)

    def span_arcs(self, use: Use) -> Iterator[Arc]:
        if self.span:
            yield Arc(self.span[0], use.take, 0, 0, Kind.SPAN, self.number)
            yield Arc(use.give, self.span[1], 0, 0, Kind.SPAN, self.number)

    def order_arcs(self, exit: End, entry: End, height: int) -> Iterator[Arc]:
        """The use of `entry` directly follows that of `exit`, `height` repetitions on."""
        before, after = exit.use, entry.use
        gap = self.gap(exit.state, entry.state) if self.has_gaps and not self.loaded else 0
        yield Arc(before.give, after.take, gap, height, self.order, before.number, after.number, self.number)
        if after.setup and not self.loaded:
            yield Arc(before.give, after.setup[0], 0, height, Kind.CLEAR, before.number, after.number, self.number)
        if after.handled:
            yield Arc(
                before.outer[1], after.outer[0], 0, height, Kind.GRIPPER, before.number, after.number, self.number
            )

    def setup_arcs(self, exit: End | None, entry: End) -> Iterator[Arc]:
        """The gap of a use that has events for it. Nothing comes before a unit's first use in a makespan."""
        if (use := entry.use).setup:
            gap, other = (self.gap(exit.state, entry.state), exit.use.number) if exit else (0, -1)
            begin, end = use.setup
            yield Arc(begin, end, gap, 0, Kind.SETUP, use.number, other, self.number)
            if self.loaded:
                yield Arc(end, begin, -gap, 0, Kind.SETUP, use.number, other, self.number)
            if self.loaded and begin != use.take and not (gap and self.problem.setters[self.number]):
                yield Arc(begin, use.take, 0, 0, Kind.WAIT, use.number, -1, self.number)


def _chosen(ends: list[End], machine_of: Sequence[int]) -> End:
    return ends[0] if len(ends) == 1 else next(end for end in ends if all(machine_of[a] == b for a, b in end.when))


class Machine(Resource):
    """Its states are those of its `Changeovers`."""

    work, overrun, order = Kind.PROCESS, Kind.STAY, Kind.MACHINE

    def __init__(self, problem: Problem, number: int) -> None:
        super().__init__(problem, number, problem.places[number])
        self._changeovers, self.capacity = problem.changeovers[number], problem.capacity[number]
        self.loaded = problem.has_setups and problem.variant.setups == "non-anticipatory"
        self.has_gaps = self._changeovers.longest > 0

    def entries(self, use: Use) -> list[End]:
        return [End(use, self.problem.state(use.number, self.number))]

    exits = entries

    def mode(self, number: int, machine_of: Sequence[int]) -> Mode:
        """A use has one mode on a machine, so nothing has to be looked up."""
        if number not in self._lone_modes:
            (end,) = self.entries(use := self.uses[number])
            self._lone_modes[number] = Mode(end, end, *self.limits(use), self.present(use))
        return self._lone_modes[number]

    def duration(self, entry: End, exit: End) -> tuple[int, int | None]:
        return self.limits(entry.use)

    def limits(self, use: Use) -> tuple[int, int | None]:
        time = self.problem.times[use.number][self.number]
        return time, self.problem.max_stay[use.number] if self.problem.variant.blocking else time

    def gap(self, exit: int, entry: int) -> int:
        return self._changeovers.ticks(exit, entry)

    @cached_property
    def gap_table(self) -> Int64s:
        return self._changeovers.table()

    def rows(self, schedule: Schedule) -> list[ScheduledOperation]:
        return [row for row in schedule.operations if row.machine == self.name]


class Transporter(Resource):
    """The robot. Its states are the places, and it never waits while loaded."""

    work, overrun, order = Kind.CARRY, Kind.CARRY, Kind.ROBOT

    def __init__(self, problem: Problem, number: int) -> None:
        super().__init__(problem, number, "Robot")
        self.has_gaps = any(map(any, problem.travel))

    def entries(self, use: Use) -> list[End]:
        return self._places(use, use.joins[0], self.problem.input)

    def exits(self, use: Use) -> list[End]:
        return self._places(use, use.joins[1], self.problem.output)

    def _places(self, use: Use, operation: int, station: int) -> list[End]:
        places = [station] if operation < 0 else self.problem.times[operation]
        return [End(use, place, ((operation, place),) if len(places) > 1 else ()) for place in places]

    def duration(self, entry: End, exit: End) -> tuple[int, int]:
        time = self.problem.carry(entry.use.number, entry.state, exit.state)
        return time, time

    def limits(self, use: Use) -> tuple[int, int]:
        return self.problem.carry_range[use.number]

    def gap(self, exit: int, entry: int) -> int:
        return self.problem.travel[exit][entry]

    @cached_property
    def gap_table(self) -> Int64s:
        return np.array(self.problem.travel, np.int64)

    def rows(self, schedule: Schedule) -> tuple[Move, ...]:
        return schedule.moves
