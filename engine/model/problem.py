"""An instance under one variant, as numbered tables of whole ticks. The event graph is built from this."""

import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from engine.model.changeovers import Changeovers
from engine.model.errors import InputError
from engine.model.instance import ZERO, Instance, Operation
from engine.model.limits import MAX_DECIMALS, MAX_HORIZON
from engine.model.schedule import StepKey
from engine.model.variant import Variant

_TOO_LARGE = (
    "the times are too large or have too many decimals to be added exactly: use a larger time unit, or round them"
)


class Part(NamedTuple):
    """One copy of a job. `moves` is empty without a robot."""

    job: int
    copy: int
    operations: range
    moves: range


class Lag(NamedTuple):
    """A link between the starts of two operations."""

    source: int
    target: int
    lag: int
    height: int


class Problem:
    """Operations and moves are numbered part by part, in route order; one time unit is `scale` ticks.

    Places are the machines, then the input station, then the output station. With whole times a tick is one unit,
    and least gaps are rounded up and longest stays down, which loses no schedule. `times` has the machines that can do
    each operation, the fastest first. Stores and pools have the numbers of their lists.
    """

    def __init__(self, instance: Instance, variant: Variant) -> None:
        self.instance, self.variant = instance, variant
        self.machine_count = len(instance.machines)
        self.input, self.output = self.machine_count, self.machine_count + 1
        listed = instance.listed_setups() if variant.setups != "none" else []
        self._flat_setup = {"min": min, "max": max}[variant.setup_times](listed) if self._flat(listed) else None
        own = instance.own_setups() if variant.setups != "none" and self._flat_setup is None else []
        self.scale = 1 if variant.whole_times else _common_denominator(self._given_times(listed + own))

        self.takt = self.ticks(variant.takt or ZERO)
        self.parts: list[Part] = []
        self.part_of: list[int] = []
        self.job_of: list[int] = []
        self.times: list[dict[int, int]] = []
        self.max_stay: list[int | None] = []
        self.move_part: list[int] = []
        self._number_operations()

        self.has_setups = any(listed) or any(own)
        self.changeovers, self._states = self._changeovers()
        self.capacity = [instance.units.get(machine, 1) for machine in instance.machines]
        self.stores = variant.stores_of(instance)
        self._store_of: dict[tuple[int, int], int] = {}
        self._number_pools()
        self.links = self._lags()
        self.places = [*instance.machines]
        self.travel: list[list[int]] = []
        self._carries: dict[tuple[int, int], int] = {}
        if variant.robot and (robot := instance.robot):
            self.places += [robot.input, robot.output]
            self.travel = [[self.ticks(self.given_travel(a, b)) for b in self.places] for a in self.places]
        self._require_in_range()

    def ticks(self, time: Fraction) -> int:
        return -(-time.numerator * self.scale // time.denominator)

    def units(self, ticks: Fraction | int) -> Fraction:
        return Fraction(ticks) / self.scale

    def step(self, operation: int) -> Operation:
        part = self.parts[self.part_of[operation]]
        return self.instance.jobs[part.job].operations[operation - part.operations[0]]

    def state(self, operation: int, machine: int) -> int:
        """What the machine's `changeovers` know an operation by."""
        part = self.parts[self.part_of[operation]]
        return self._states.get((part.job, operation - part.operations[0], machine), 0)

    def setup(self, machine: int, before: int, after: int) -> int:
        """The changeover when operation `after` directly follows operation `before`."""
        return self.changeovers[machine].ticks(self.state(before, machine), self.state(after, machine))

    def given_setup(self, machine: int, before: int, after: int) -> Fraction:
        """The same in the user's units, not rounded."""
        return self.changeovers[machine].given(self.state(before, machine), self.state(after, machine))

    def hands(self, operation: int, machine: int) -> list[int]:
        """The pools of which an operation holds a member while it runs on `machine`."""
        if not self._pool_named:
            return []
        return sorted({*self._operators[machine], *(self._pool_named[name] for name in self.step(operation).needs)})

    def store_between(self, source: int, target: int) -> int:
        """The store in which a part may wait on its way from one machine to another, or -1 if that way blocks."""
        if (source, target) not in self._store_of:
            way = self.instance.machines[source], self.instance.machines[target]
            first = next((at for at, store in enumerate(self.stores) if store.serves(*way)), -1)
            self._store_of[source, target] = first if first >= 0 and self.stores[first].places != 0 else -1
        return self._store_of[source, target]

    def given_travel(self, here: str, there: str) -> Fraction:
        """Empty travel in the user's units; 0 for a trip that no schedule makes and the table leaves out."""
        assert self.instance.robot
        try:
            return Fraction(self.instance.robot.travel(here, there))
        except KeyError:
            return ZERO

    def move_into(self, operation: int) -> int:
        """The move that brings the part to `operation`. The next move takes it away."""
        return operation + self.part_of[operation]

    def move_ends(self, move: int) -> tuple[int | None, int | None]:
        """The operations before and after a move; None stands for a station."""
        part = self.parts[self.move_part[move]]
        after = move - self.move_part[move]
        return (after - 1 if move != part.moves[0] else None), (after if move != part.moves[-1] else None)

    def move_places(self, move: int) -> tuple[list[int], list[int]]:
        """Where a move may begin, and where it may end."""
        before, after = self.move_ends(move)
        return (
            [self.input] if before is None else list(self.times[before]),
            [self.output] if after is None else list(self.times[after]),
        )

    def move_route(self, move: int, machine_of: list[int]) -> tuple[int, int]:
        """Where a move begins and ends, once machines are chosen."""
        before, after = self.move_ends(move)
        return self.input if before is None else machine_of[before], self.output if after is None else machine_of[after]

    def carry(self, move: int, source: int, target: int) -> int:
        """The time of a loaded move between two places."""
        assert self.instance.robot
        part = self.parts[self.move_part[move]]
        job, step = self.instance.jobs[part.job], move - part.moves[0]
        stated = job.operations[step].transport if step < len(job.operations) else job.transport_out
        if stated is not None:
            return self.ticks(stated)
        if (source, target) not in self._carries:
            time = self.given_travel(self.places[source], self.places[target]) + self.instance.robot.handling
            self._carries[source, target] = self.ticks(time)
        return self._carries[source, target]

    @cached_property
    def carry_range(self) -> list[tuple[int, int]]:
        """The shortest and the longest that each move can take."""
        ranges: list[tuple[int, int]] = []
        for move, part in enumerate(self.move_part):
            if self.parts[part].copy > 1:
                ranges.append(ranges[move - len(self.parts[part].moves)])
                continue
            sources, targets = self.move_places(move)
            times = [self.carry(move, source, target) for source in sources for target in targets] or [0]
            ranges.append((min(times), max(times)))
        return ranges

    @cached_property
    def candidates(self) -> list[list[int]]:
        """The operations that each machine can do."""
        on_machine: list[list[int]] = [[] for _ in range(self.machine_count)]
        for operation, times in enumerate(self.times):
            for machine in times:
                on_machine[machine].append(operation)
        return on_machine

    @cached_property
    def flexible(self) -> bool:
        return any(len(times) > 1 for times in self.times)

    @cached_property
    def horizon(self) -> int:
        """No circuit has more delay than this. So if any schedule exists, one of at most this value does."""
        longest_setup = max(each.longest for each in self.changeovers) * (2 if any(self.setters) else 1)
        longest_trip = max((time for row in self.travel for time in row), default=0)
        return max(
            self.takt,
            sum(max(times.values(), default=0) + longest_setup for times in self.times)
            + sum(longest + longest_trip for _, longest in self.carry_range)
            + sum(max(link.lag, 0) for link in self.links),
        )

    def key(self, operation: int) -> StepKey:
        part = self.parts[self.part_of[operation]]
        return self.instance.jobs[part.job].name, part.copy, operation - part.operations[0] + 1

    def move_key(self, move: int) -> StepKey:
        part = self.parts[self.move_part[move]]
        return self.instance.jobs[part.job].name, part.copy, move - part.moves[0] + 1

    def part_label(self, part: int) -> str:
        job = self.instance.jobs[self.parts[part].job]
        return job.name if job.quantity == 1 else f"{job.name} copy {self.parts[part].copy}"

    def label(self, operation: int) -> str:
        return f"{self.part_label(self.part_of[operation])} step {self.key(operation)[2]}"

    def move_label(self, move: int) -> str:
        after = self.move_ends(move)[1]
        if after is None:
            return f"the move of {self.part_label(self.move_part[move])} to the output"
        return f"the move to {self.label(after)}"

    def _require_in_range(self) -> None:
        """The horizon bounds every positive delay. Longest stays and negative lags are delays too."""
        if self.horizon > MAX_HORIZON:
            raise InputError(_TOO_LARGE)
        advice = "is too large to be added exactly to the other times: make it smaller, or round the others"
        for operation, stay in enumerate(self.max_stay):
            if stay is not None and stay > MAX_HORIZON:
                raise InputError(f"{self.label(operation)}: max_time {advice}")
        for source, target, lag, _ in self.links:
            if lag < -MAX_HORIZON:
                raise InputError(f"the link from {self.label(source)} to {self.label(target)}: its lag {advice}")

    def _flat(self, listed: list[Fraction]) -> bool:
        return bool(listed) and self.variant.setup_times != "sequence"

    def _given_times(self, listed_setups: list[Fraction]) -> Iterator[Fraction]:
        variant, robot = self.variant, self.instance.robot
        yield from listed_setups
        yield variant.takt or ZERO
        yield from (link.lag for link in self.instance.links)
        for job in self.instance.jobs:
            for step in job.operations:
                yield from (job.time_of(step, machine, variant.estimate) for machine in step.times)
                if variant.blocking and step.max_time:
                    yield step.max_time
            if variant.robot:
                yield from filter(None, [job.transport_out, *(step.transport for step in job.operations)])
        if variant.robot and robot:
            yield robot.handling
            if isinstance(robot.empty, Mapping):
                yield from (time for row in robot.empty.values() for time in row.values())
            else:
                yield robot.empty

    def _number_operations(self) -> None:
        variant = self.variant
        number = {machine: index for index, machine in enumerate(self.instance.machines)}
        for index, job in enumerate(self.instance.jobs):
            stays = [
                math.floor(step.max_time * self.scale) if variant.blocking and step.max_time is not None else None
                for step in job.operations
            ]
            times = []
            for step, stay in zip(job.operations, stays, strict=True):
                given = {number[machine]: job.time_of(step, machine, variant.estimate) for machine in step.times}
                usable = {m: self.ticks(time) for m, time in given.items() if self._usable(time, stay)}
                times.append(dict(sorted(usable.items(), key=itemgetter(1))) if len(usable) > 1 else usable)
            for copy in range(1, job.quantity + 1):
                first, first_move = len(self.times), len(self.move_part)
                moves = len(times) + 1 if variant.robot else 0
                self.part_of += [len(self.parts)] * len(times)
                self.move_part += [len(self.parts)] * moves
                self.parts.append(
                    Part(index, copy, range(first, first + len(times)), range(first_move, first_move + moves))
                )
                self.job_of += [index] * len(times)
                self.times += times
                self.max_stay += stays

    def _usable(self, time: Fraction, stay: int | None) -> bool:
        """A machine is out if it overruns max_time, or if the part must leave it at a time that is not whole."""
        if self.variant.blocking:
            return stay is None or self.ticks(time) <= stay
        return not self.variant.whole_times or time.denominator == 1

    def _changeovers(self) -> tuple[list[Changeovers], dict[tuple[int, int, int], int]]:
        """Those of each machine, and the state of each job, step and machine."""
        shop, by_sequence = self.instance, self.has_setups and self._flat_setup is None
        tables, flat = shop.setups if by_sequence else {}, self._flat_setup or ZERO
        changeovers = [Changeovers(tables.get(machine, {}), flat, self.ticks) for machine in shop.machines]
        states = {}
        for part in (part for part in self.parts if by_sequence and part.copy == 1):
            job = shop.jobs[part.job]
            for at, step in enumerate(job.operations):
                for machine in self.times[part.operations[at]]:
                    own = step.setup.get(shop.machines[machine], ZERO)
                    states[part.job, at, machine] = changeovers[machine].add(job, at, own)
        return changeovers, states

    def _number_pools(self) -> None:
        """`setters` has the pools that set up each machine, if it has any setup."""
        number = {machine: at for at, machine in enumerate(self.instance.machines)}
        self._pool_named = {pool.name: at for at, pool in enumerate(self.instance.pools)}
        self._operators: list[list[int]] = [[] for _ in number]
        self.setters: list[list[int]] = [[] for _ in number]
        for at, pool in enumerate(self.instance.pools):
            for machine in dict.fromkeys(pool.runs):
                self._operators[number[machine]].append(at)
            for machine in dict.fromkeys(pool.sets_up):
                if self.changeovers[number[machine]].longest:
                    self.setters[number[machine]].append(at)

    def _lags(self) -> list[Lag]:
        first = {self.instance.jobs[part.job].name: part.operations[0] for part in self.parts if part.copy == 1}
        return [
            Lag(
                first[link.source[0]] + link.source[1] - 1,
                first[link.target[0]] + link.target[1] - 1,
                self.ticks(link.lag),
                link.height,
            )
            for link in self.instance.links
            if self.variant.cyclic or link.height == 0
        ]


def _common_denominator(times: Iterable[Fraction]) -> int:
    """Many different denominators make one of endless length, so it is checked as it grows."""
    common = 1
    for denominator in {time.denominator for time in times}:
        if (common := math.lcm(common, denominator)) > 6 * 10**MAX_DECIMALS:  # a PERT mean is in sixths
            raise InputError(_TOO_LARGE)
    return common
