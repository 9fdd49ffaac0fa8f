"""The schedule check: the rules of a variant, tested on the times alone. It shares no code with the solvers."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from engine.model.instance import Instance, Job
from engine.model.schedule import Move, Schedule, ScheduledOperation, StepKey
from engine.model.variant import Variant

Time = Fraction | int
_Gap = Callable[[StepKey, StepKey], Time]


class _Hold(NamedTuple):
    key: StepKey
    begin: Time
    end: Time


def violations(instance: Instance, variant: Variant, schedule: Schedule) -> list[str]:
    """One sentence for each rule that `schedule` breaks; none if it can run."""
    return list(_Check(instance, variant, schedule).faults())


def _name(key: StepKey) -> str:
    return f"{key[0]} copy {key[1]} step {key[2]}"


def _plain(time: Fraction) -> Time:
    """Whole numbers as int, which is many times faster than Fraction."""
    return time.numerator if time.denominator == 1 else time


class _Check:
    def __init__(self, instance: Instance, variant: Variant, schedule: Schedule) -> None:
        self.instance, self.variant, self.schedule = instance, variant, schedule
        self.cycle = _plain(schedule.value)
        self.operations = {row.key: row for row in schedule.operations}
        self.moves = {row.key: row for row in schedule.moves}
        self.parts = [(job, copy) for job in instance.jobs for copy in range(1, job.quantity + 1)]
        listed = instance.listed_setups() or [Fraction(0)]
        self.one_setup = {"min": min(listed), "max": max(listed)}.get(variant.setup_times)

    def faults(self) -> Iterator[str]:
        if gaps := list(self.missing_rows()):
            yield from gaps
            return
        for job, copy in self.parts:
            yield from self.route(job, copy)
        for machine, order in self.schedule.machine_orders.items():
            yield from self.machine(machine, order)
        if self.variant.robot:
            yield from self.robot()
        elif self.variant.buffers == "blocking-no-swap":
            yield from self.swaps()
        yield from self.heights()
        yield from self.links()
        if self.variant.whole_times:
            times = [time for row in self.schedule.operations for time in (row.arrive, row.start, row.leave)]
            times += [time for move in self.schedule.moves for time in (move.start, move.end)]
            if any(time.denominator != 1 for time in [self.schedule.value, *times]):
                yield "a time is not a whole number"

    def missing_rows(self) -> Iterator[str]:
        schedule = self.schedule
        steps = {
            (job.name, copy, number): step
            for job, copy in self.parts
            for number, step in enumerate(job.operations, start=1)
        }
        exits = [(job.name, copy, len(job.operations) + 1) for job, copy in self.parts]
        moves = sorted([*steps, *exits]) if self.variant.robot else []
        if sorted(row.key for row in schedule.operations) != sorted(steps):
            yield "the operations are not those of the shop, each once"
            return
        if sorted(move.key for move in schedule.moves) != moves or sorted(schedule.robot_order) != moves:
            yield "the robot's moves are not those of the shop, each once"
        listed = sorted((key, machine) for machine, order in schedule.machine_orders.items() for key in order)
        if listed != sorted((row.key, row.machine) for row in schedule.operations):
            yield "the machine orders do not list each operation once, on its machine"
        for key, row in self.operations.items():
            if row.machine not in steps[key].times:
                yield f"{_name(key)} cannot run on {row.machine}"
        if schedule.value <= 0:
            yield "the value is not positive"

    def route(self, job: Job, copy: int) -> Iterator[str]:
        rows = [self.operations[job.name, copy, number] for number in range(1, len(job.operations) + 1)]
        for step, row in zip(job.operations, rows, strict=True):
            start, end, leave = _plain(row.start), _plain(row.end), _plain(row.leave)
            if end - start != _plain(step.time_on(row.machine, self.variant.estimate)):
                yield f"{_name(row.key)} does not take its processing time"
            if leave < end or (leave > end and not self.variant.blocking):
                yield f"{_name(row.key)} leaves {'before' if leave < end else 'after'} its end"
            if self.variant.blocking and step.max_time is not None and leave - start > step.max_time:
                yield f"{_name(row.key)} stays longer than its max_time"
        stages: list[tuple[Fraction, Fraction]] = [(row.arrive, row.leave) for row in rows]
        if self.variant.robot:
            moves = [self.moves[job.name, copy, number] for number in range(1, len(rows) + 2)]
            yield from self.carried(job, rows, moves)
            legs = [(move.start, move.end) for move in moves]
            stages = [*(stage for pair in zip(legs, stages, strict=False) for stage in pair), legs[-1]]
        for (_, over), (begin, _) in pairwise(stages):
            wait = _plain(begin) - _plain(over)
            if wait < 0:
                yield f"{job.name} copy {copy} is in two places at {begin}"
            elif wait > 0 and not self.variant.buffered:
                yield f"{job.name} copy {copy} waits at {over}, where there is no storage"

    def carried(self, job: Job, rows: list[ScheduledOperation], moves: list[Move]) -> Iterator[str]:
        robot = self.instance.robot
        assert robot
        stops = [robot.input, *(row.machine for row in rows), robot.output]
        stated = [*(step.transport for step in job.operations), job.transport_out]
        for move, trip, time in zip(moves, pairwise(stops), stated, strict=True):
            if (move.source, move.target) != trip:
                yield f"the move to {_name(move.key)} goes between the wrong places"
            elif move.end - move.start != (robot.travel(*trip) + robot.handling if time is None else time):
                yield f"the move to {_name(move.key)} does not take its transport time"

    def round_trip(self, holds: list[_Hold], needs: _Gap) -> list[tuple[_Hold, _Hold, Time]]:
        """Each hold, the next in the given order, and the idle time between; negative where they collide."""
        if not self.variant.cyclic:
            return [(a, b, b.begin - a.end) for a, b in pairwise(holds)]
        gaps = [(a, b, (b.begin - a.end) % self.cycle) for a, b in pairwise(holds)]
        used = sum(hold.end - hold.begin for hold in holds) + sum(idle for _, _, idle in gaps)
        # A gap of one whole cycle reads as 0 above, and only occurs if everything else takes no time.
        if not used and len(holds) > 1:
            widest = max(range(len(holds)), key=lambda i: needs(holds[i - 1].key, holds[i].key))
            return [(holds[i - 1], holds[i], self.cycle if i == widest else 0) for i in range(len(holds))]
        return [*gaps, (holds[-1], holds[0], self.cycle - used)] if holds else []

    def travel(self, before: StepKey, after: StepKey) -> Time:
        assert self.instance.robot
        return self.instance.robot.travel(self.moves[before].target, self.moves[after].source)

    def setup(self, before: StepKey, after: StepKey) -> Time:
        if self.variant.setups == "none":
            return 0
        if self.one_setup is not None:
            return self.one_setup
        return self.instance.setups.get(self.operations[after].machine, {}).get(before[0], {}).get(after[0], 0)

    def machine(self, machine: str, order: Sequence[StepKey]) -> Iterator[str]:
        rows = [self.operations[key] for key in order]
        due: dict[StepKey, Time] = {}
        holds = [_Hold(row.key, _plain(row.arrive), _plain(row.leave)) for row in rows]
        for a, b, idle in self.round_trip(holds, self.setup):
            due[b.key] = self.setup(a.key, b.key)
            if idle < 0:
                yield f"{machine} holds two parts at once, between {_name(a.key)} and {_name(b.key)} or before"
            elif self.variant.setups == "anticipatory" and idle < due[b.key]:
                yield f"{machine} has no time for the setup between {_name(a.key)} and {_name(b.key)}"
        for row in rows:
            setup = due.get(row.key, 0)
            lead = setup if self.variant.setups == "non-anticipatory" else 0
            if _plain(row.start) - _plain(row.arrive) != lead or _plain(row.setup) != setup:
                yield f"{_name(row.key)} has the wrong setup time"
        if self.variant.robot and not self.variant.buffered:
            reserved = [_Hold(key, self.moves[key].start, self.moves[key[0], key[1], key[2] + 1].end) for key in order]
            if any(idle < 0 for _, _, idle in self.round_trip(reserved, self.setup)):
                yield f"the robot sets out to load {machine} before it has emptied it"

    def robot(self) -> Iterator[str]:
        moves = [self.moves[key] for key in self.schedule.robot_order]
        holds = [_Hold(move.key, _plain(move.start), _plain(move.end)) for move in moves]
        for a, b, idle in self.round_trip(holds, self.travel):
            if idle < self.travel(a.key, b.key):
                yield f"the robot cannot get from the move to {_name(a.key)} to the move to {_name(b.key)} in time"

    def swaps(self) -> Iterator[str]:
        """Follow the part that each transfer displaces at the same instant; coming back round is a swap."""
        displaces: dict[StepKey, StepKey] = {}
        for order in self.schedule.machine_orders.values():
            holds = [_Hold(key, self.operations[key].arrive, self.operations[key].leave) for key in order]
            for leaving, coming, idle in self.round_trip(holds, self.setup):
                if idle == 0:
                    displaces[coming.key] = leaving.key
        waits_for: dict[StepKey, list[StepKey]] = {}
        for key, row in self.operations.items():
            onward = (key[0], key[1], key[2] + 1)
            waits_for[key] = [displaces[onward]] if displaces.get(onward, key) != key else []
            if row.arrive == row.leave and key[2] > 1:
                waits_for[key].append((key[0], key[1], key[2] - 1))
            elif row.arrive == row.leave and key in displaces:
                waits_for[key].append(displaces[key])
        try:
            TopologicalSorter(waits_for).prepare()
        except CycleError as ring:
            yield "parts swap machines at one instant: " + ", ".join(map(_name, ring.args[1][1:]))

    def heights(self) -> Iterator[str]:
        variant = self.variant
        kind, height = (variant.height_per, variant.height) if variant.cyclic else ("shop", 1)
        if height is None:
            return
        spans: dict[str, list[Time]] = defaultdict(list)
        for row in self.schedule.operations:
            group = {"shop": "the shop", "job": f"{row.job} copy {row.copy}", "machine": row.machine}[kind]
            spans[group] += [_plain(row.arrive), _plain(row.leave)]
        for move in self.schedule.moves if kind != "machine" else ():
            spans["the shop" if kind == "shop" else f"{move.job} copy {move.copy}"] += [move.start, move.end]
        for group, times in spans.items():
            if max(times) - min(times) > height * self.cycle:
                yield f"{group} takes longer than {'its height allows' if variant.cyclic else 'the makespan'}"

    def links(self) -> Iterator[str]:
        for link in self.instance.links:
            if self.variant.cyclic or link.height == 0:
                source, target = (self.operations[job, 1, step] for job, step in (link.source, link.target))
                if target.start + link.height * self.cycle < source.start + link.lag:
                    yield f"the link from {_name(source.key)} to {_name(target.key)} is broken"
