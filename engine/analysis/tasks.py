"""Who does what when, if an empty shop makes repetitions 0 to `cycles` - 1 at the schedule's times and runs empty.

At both ends some neighbours are missing, so changeovers and the robot's empty trips are worked out anew there.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from engine.analysis.metrics import schedule_of
from engine.analysis.successions import Succession, Turn, robot_successions, unit_successions
from engine.model import Hold, Move, Result, ScheduledOperation
from engine.model.instance import ZERO
from engine.model.problem import Problem
from engine.model.schedule import StepKey

Lot = tuple[str, int, int]
"""Job, copy and repetition."""


class Station(NamedTuple):
    """One of the `units` of a machine or members of a pool; the robot; or a place where parts only lie."""

    kind: str
    name: str
    unit: int = 1
    units: int = 1


ROBOT = Station("robot", "Robot")


class Action(StrEnum):
    WORK = "work"
    CHANGEOVER = "changeover"
    MOVE = "move"
    EMPTY_TRIP = "empty trip"
    CARRY = "carry"


class Remark(StrEnum):
    NONE = ""
    BEFOREHAND = "Have it done before the start."
    ON_THE_WAY = "No part follows: it leads to the next changeover."
    LOADED = "With the part on the machine."
    UNLOADED = "The part is not here yet. If the changeover needs it, the work starts late."


class Task(NamedTuple):
    """`lot` is None where no part is handled. A way names a machine or a station, and then any store beside it.

    `arrive` and `leave` are those of work on a machine. `former` is the job and step that a changeover ends.
    """

    action: Action
    start: Fraction
    end: Fraction
    job: str = ""
    step: int = 0
    lot: Lot | None = None
    machine: Station | None = None
    source: tuple[Station, ...] = ()
    target: tuple[Station, ...] = ()
    by: tuple[Station, ...] = ()
    former: tuple[str, int] | None = None
    remark: Remark = Remark.NONE
    arrive: Fraction | None = None
    leave: Fraction | None = None


def task_lists(result: Result, cycles: int) -> dict[Station, list[Task]]:
    """The machines' units, the pools' members and the robot, each with its tasks in time order, if it has any."""
    shop, lists, members = _Shop(result), defaultdict(list), defaultdict(list)
    for succession in unit_successions(result, cycles):
        work = shop.work(succession.turn)
        for task in (*shop.changeovers(succession), work):
            lists[shop.machine(*succession.turn)].append(task)
            for member in task.by:
                members[member].append(task)
    for member, task in shop.carrying(cycles):
        members[member].append(task)
    pools = {pool.name: at for at, pool in enumerate(result.instance.pools)}
    for member in sorted(members, key=lambda member: (pools[member.name], member.unit)):
        lists[member] = sorted(members[member], key=lambda task: (task.start, task.end))
    for each in robot_successions(result, cycles):
        lists[ROBOT] += [*shop.empty_trips(each), shop.move(each.turn)]
    return dict(lists)


def lot_numbers(result: Result, cycles: int) -> dict[Lot, int]:
    """Each job's lots count from 1, in the order in which they enter the shop."""
    schedule = schedule_of(result)
    entering: dict[str, list[tuple[int, float, int, int]]] = defaultdict(list)
    for (job, copy), (entry, _) in schedule.stays.items():
        lap, within = divmod(entry, schedule.value)
        entering[job] += [(lap + each, float(within), copy, each) for each in range(cycles)]
    return {
        (job, copy, repetition): number
        for job, lots in entering.items()
        for number, (*_, copy, repetition) in enumerate(sorted(lots), 1)
    }


class _Shop:
    def __init__(self, result: Result) -> None:
        self.schedule, self.instance, self.variant = schedule_of(result), result.instance, result.variant
        self.problem = problem = Problem(result.instance, result.variant)
        self.rows = {row.key: row for row in self.schedule.operations}
        self.numbers = {problem.key(number): number for number in range(len(self.rows))}
        self.machines = {name: number for number, name in enumerate(self.instance.machines)}
        self.counts = {pool.name: pool.count for pool in self.instance.pools}
        self.holds: dict[tuple[StepKey, str], list[Hold]] = defaultdict(list)
        for hold in self.schedule.holds:
            self.holds[hold.key, hold.purpose].append(hold)
        robot = self.instance.robot if self.variant.robot else None
        self.input: tuple[Station, ...] = (_place(robot.input),) if robot else ()
        self.output: tuple[Station, ...] = (_place(robot.output),) if robot else ()

    def machine(self, row: ScheduledOperation, repetition: int) -> Station:
        return Station("machine", row.machine, row.unit.at(repetition), self.instance.units.get(row.machine, 1))

    def work(self, turn: Turn[ScheduledOperation]) -> Task:
        row, repetition = turn
        job, copy, step = row.key
        later = repetition * self.schedule.value
        return Task(
            *(Action.WORK, row.start + later, row.end + later, job, step, (job, copy, repetition)),
            machine=self.machine(row, repetition),
            source=self._stop((job, copy, step - 1), repetition) + self._store(row.key),
            target=self._stop((job, copy, step + 1), repetition) + self._store((job, copy, step + 1)),
            by=self._members(turn, "runs"),
            arrive=row.arrive + later,
            leave=row.leave + later,
        )

    def changeovers(self, succession: Succession[ScheduledOperation]) -> list[Task]:
        """Where parts are skipped, the changeover takes the time that was planned for one of theirs, with its setter.

        If none is long enough, the unit goes through all that were planned.
        """
        before, skipped, turn = succession
        if before is None:
            return self._first_changeover(skipped, turn)
        if not (length := self._setup(before.row, turn.row) if skipped else turn.row.setup):
            return []
        slot = next((each for each in (turn, *reversed(skipped)) if each.row.setup >= length), None)
        if skipped and self._is_free(turn.row):
            begin = self._time(turn, turn.row.arrive) - length
            if begin >= self._time(before, before.row.leave):
                return [self._changeover(before, turn, turn, length)._replace(start=begin, end=begin + length)]
        if slot:
            return [self._changeover(before, turn, slot, length)]
        chain = [self._changeover(a, b, b, b.row.setup) for a, b in pairwise([before, *skipped, turn])]
        *passing, last = (task for task in chain if task.former != (task.job, task.step) or task.end > task.start)
        if last is not chain[-1] and last.remark:
            last = last._replace(remark=Remark.UNLOADED)
        return [*(task._replace(remark=Remark.ON_THE_WAY) for task in passing), last]

    def carrying(self, cycles: int) -> Iterator[tuple[Station, Task]]:
        """Pallets do nothing else, and need no list."""
        working = {hold.resource for hold in self.schedule.holds if hold.purpose in ("runs", "sets_up")}
        for hold in self.schedule.holds:
            for repetition in range(cycles) if hold.purpose == "carries" and hold.resource in working else ():
                later, lot = repetition * self.schedule.value, (hold.job, hold.copy, repetition)
                task = Task(Action.CARRY, hold.start + later, hold.end + later, hold.job, lot=lot)
                yield self._member(hold, repetition), task

    def move(self, turn: Turn[Move]) -> Task:
        move, repetition = turn
        times = self._time(turn, move.start), self._time(turn, move.end)
        source, target = (self._stop((move.job, move.copy, move.step - back), repetition) for back in (1, 0))
        return Task(Action.MOVE, *times, move.job, move.step, (move.job, move.copy, repetition), None, source, target)

    def empty_trips(self, succession: Succession[Move]) -> list[Task]:
        """The straight way if there is time for it, or else the planned way without the skipped parts."""
        before, skipped, turn = succession
        if before is None:
            return []
        moves = [self.move(each) for each in (before, *skipped, turn)]
        length = self.problem.given_travel(before.row.target, turn.row.source)
        known = length or not skipped or before.row.target == turn.row.source
        if known and moves[0].end + length <= moves[-1].start:
            return [_empty_trip(moves[0], moves[-1], length)] if length else []
        trips = []
        for (last, following), each in zip(pairwise(moves), (*skipped, turn), strict=True):
            trips += [_empty_trip(last, following, each.row.approach)] if each.row.approach else []
            trips += [following._replace(action=Action.EMPTY_TRIP, job="", step=0, lot=None)] * (each is not turn)
        return trips

    def _first_changeover(
        self, skipped: Sequence[Turn[ScheduledOperation]], turn: Turn[ScheduledOperation]
    ) -> list[Task]:
        """As long as the last one up to this turn in a running shop. Without one, the plan has no time for it."""
        slot = next((each for each in (turn, *reversed(skipped)) if each.row.setup), None)
        if slot:
            task = self._changeover(None, turn, slot, slot.row.setup)
            if self._is_free(turn.row):
                end = self._time(turn, turn.row.arrive)
                return [task._replace(start=end - slot.row.setup, end=end)]
            if slot is turn or (task.start >= 0 and self.variant.setups == "anticipatory"):
                return [task]
        if not self.problem.changeovers[self.machines[turn.row.machine]].longest:
            return []
        untimed = self._changeover(None, turn, turn, ZERO)
        return [untimed._replace(start=ZERO, end=ZERO, remark=Remark.BEFOREHAND)]

    def _changeover(
        self,
        before: Turn[ScheduledOperation] | None,
        turn: Turn[ScheduledOperation],
        slot: Turn[ScheduledOperation],
        length: Fraction,
    ) -> Task:
        """From `before` to `turn`, when and by whom the changeover to `slot` was planned."""
        row, loaded = turn.row, Remark.LOADED if slot is turn else Remark.UNLOADED
        begin = self._time(slot, slot.row.arrive if slot.row.setup_start is None else slot.row.setup_start)
        return Task(
            *(Action.CHANGEOVER, begin, begin + length, row.job, row.step),
            machine=self.machine(*turn),
            by=self._members(slot, "sets_up") if length else (),
            former=(before.row.job, before.row.step) if before else None,
            remark=loaded if self.variant.setups == "non-anticipatory" else Remark.NONE,
        )

    def _setup(self, before: ScheduledOperation, after: ScheduledOperation) -> Fraction:
        return self.problem.given_setup(self.machines[after.machine], self.numbers[before.key], self.numbers[after.key])

    def _is_free(self, row: ScheduledOperation) -> bool:
        """Whether its changeover needs neither the part nor a setter."""
        return self.variant.setups == "anticipatory" and not self.problem.setters[self.machines[row.machine]]

    def _time(self, turn: Turn, time: Fraction) -> Fraction:
        return time + turn.repetition * self.schedule.value

    def _stop(self, key: StepKey, repetition: int) -> tuple[Station, ...]:
        """Where a step is done. Before the first and after the last are the robot's stations."""
        return (
            (self.machine(self.rows[key], repetition),) if key in self.rows else self.output if key[2] else self.input
        )

    def _store(self, key: StepKey) -> tuple[Station, ...]:
        return tuple(_place(hold.resource) for hold in self.holds.get((key, "waits"), ()))

    def _members(self, turn: Turn[ScheduledOperation], purpose: str) -> tuple[Station, ...]:
        return tuple(self._member(hold, turn.repetition) for hold in self.holds.get((turn.row.key, purpose), ()))

    def _member(self, hold: Hold, repetition: int) -> Station:
        assert hold.member
        return Station("pool", hold.resource, hold.member.at(repetition), self.counts[hold.resource])


def _place(name: str) -> Station:
    return Station("place", name)


def _empty_trip(last: Task, following: Task, length: Fraction) -> Task:
    end = following.start
    return Task(Action.EMPTY_TRIP, end - length, end, source=last.target, target=following.source)
