"""The whole check, and its part for routes, the robot, heights and links."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from engine.model.check.holds import HoldCheck
from engine.model.check.machines import MachineCheck
from engine.model.check.rows import Rows, Stay, Time, label, plain
from engine.model.instance import Instance, Job
from engine.model.schedule import Move, Schedule, ScheduledOperation, StepKey
from engine.model.variant import Variant


def violations(instance: Instance, variant: Variant, schedule: Schedule) -> list[str]:
    """One sentence for each rule that `schedule` breaks; none if it can run."""
    return list(_Check(instance, variant, schedule).faults())


class _Check(Rows):
    def faults(self) -> Iterator[str]:
        if gaps := list(self.missing_rows()):
            yield from gaps
            return
        for job, copy in self.parts:
            yield from self.route(job, copy)
        yield from MachineCheck(self).faults()
        yield from HoldCheck(self).faults()
        if self.variant.robot:
            yield from self.robot()
        yield from self.heights()
        yield from self.links()
        if self.variant.takt not in (None, self.schedule.value):
            yield "the cycle time is not the takt"
        if self.variant.whole_times:
            times = [time for row in self.schedule.operations for time in (row.arrive, row.start, row.leave)]
            times += [time for move in self.schedule.moves for time in (move.start, move.end)]
            times += [hold.start for hold in self.schedule.holds]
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
                yield f"{label(key)} cannot run on {row.machine}"
        if schedule.value <= 0:
            yield "the value is not positive"

    def route(self, job: Job, copy: int) -> Iterator[str]:
        rows = [self.operations[job.name, copy, number] for number in range(1, len(job.operations) + 1)]
        for step, row in zip(job.operations, rows, strict=True):
            start, end, leave = plain(row.start), plain(row.end), plain(row.leave)
            if end - start != plain(job.time_of(step, row.machine, self.variant.estimate)):
                yield f"{label(row.key)} does not take its processing time"
            if leave < end or (leave > end and not self.variant.blocking):
                yield f"{label(row.key)} leaves {'before' if leave < end else 'after'} its end"
            if self.variant.blocking and step.max_time is not None and leave - start > step.max_time:
                yield f"{label(row.key)} stays longer than its max_time"
        stages: list[tuple[Fraction, Fraction]] = [(row.arrive, row.leave) for row in rows]
        if self.variant.robot:
            moves = [self.moves[job.name, copy, number] for number in range(1, len(rows) + 2)]
            yield from self.carried(job, rows, moves)
            legs = [(move.start, move.end) for move in moves]
            stages = [*(stage for pair in zip(legs, stages, strict=False) for stage in pair), legs[-1]]
        for (_, over), (begin, _) in pairwise(stages):
            wait = plain(begin) - plain(over)
            if wait < 0:
                yield f"{job.name} copy {copy} is in two places at {begin}"
            elif wait > 0 and self.variant.buffers not in ("unlimited", "limited"):
                yield f"{job.name} copy {copy} waits at {over}, where there is no storage"

    def carried(self, job: Job, rows: list[ScheduledOperation], moves: list[Move]) -> Iterator[str]:
        robot = self.instance.robot
        assert robot
        stops = [robot.input, *(row.machine for row in rows), robot.output]
        stated = [*(step.transport for step in job.operations), job.transport_out]
        for move, trip, time in zip(moves, pairwise(stops), stated, strict=True):
            if (move.source, move.target) != trip:
                yield f"the move to {label(move.key)} goes between the wrong places"
            elif move.end - move.start != (robot.travel(*trip) + robot.handling if time is None else time):
                yield f"the move to {label(move.key)} does not take its transport time"

    def travel(self, before: StepKey, after: StepKey) -> Time:
        assert self.instance.robot
        return self.instance.robot.travel(self.moves[before].target, self.moves[after].source)

    def robot(self) -> Iterator[str]:
        moves = [self.moves[key] for key in self.schedule.robot_order]
        holds = [Stay(move.key, plain(move.start), plain(move.end)) for move in moves]
        for a, b, idle in self.round_trip(holds, self.travel):
            if idle < self.travel(a.key, b.key):
                yield f"the robot cannot get from the move to {label(a.key)} to the move to {label(b.key)} in time"

    def heights(self) -> Iterator[str]:
        variant = self.variant
        kind, height = (variant.height_per, variant.height) if variant.cyclic else ("shop", 1)
        if height is None:
            return
        spans: dict[str, list[Time]] = defaultdict(list)
        for row in self.schedule.operations:
            group = {"shop": "the shop", "job": f"{row.job} copy {row.copy}", "machine": row.machine}[kind]
            spans[group] += [plain(row.arrive), plain(row.leave)]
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
                    yield f"the link from {label(source.key)} to {label(target.key)} is broken"
