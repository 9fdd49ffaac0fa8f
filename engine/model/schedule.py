"""A timed schedule: repetition 0 of every operation and move, not reduced modulo the cycle time."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

StepKey = tuple[str, int, int]
"""Job, copy and step; copies and steps count from 1."""


@dataclass(frozen=True)
class Rotation:
    """The units, places or members `first` to `first + size - 1` take turns, from one repetition to the next."""

    first: int = 1
    size: int = 1
    phase: int = 0

    def at(self, repetition: int) -> int:
        """Which one serves this repetition, counted from 1."""
        return self.first + (self.phase + repetition) % self.size


@dataclass(frozen=True)
class _Row:
    job: str
    copy: int
    step: int

    @property
    def key(self) -> StepKey:
        return self.job, self.copy, self.step


@dataclass(frozen=True)
class ScheduledOperation(_Row):
    """`setup` is the changeover before it on its unit, from `setup_start` to `setup_end`.

    That is up to `arrive` if anticipatory and from `arrive` if not, unless the setup has to wait for a pool.
    """

    machine: str
    arrive: Fraction
    start: Fraction
    end: Fraction
    leave: Fraction
    setup: Fraction = Fraction(0)
    critical: bool = False
    unit: Rotation = Rotation()
    setup_start: Fraction | None = None

    @property
    def setup_end(self) -> Fraction | None:
        return None if self.setup_start is None else self.setup_start + self.setup

    @property
    def blocked(self) -> Fraction:
        return self.leave - self.end

    @property
    def gap(self) -> Fraction:
        return self.setup


@dataclass(frozen=True)
class Move(_Row):
    """The robot brings a part to its step `step`; the step after the last is the output station.

    `approach` is the empty travel that comes before it, from `approach_from`.
    """

    source: str
    target: str
    start: Fraction
    end: Fraction
    approach_from: str = ""
    approach: Fraction = Fraction(0)
    critical: bool = False

    @property
    def blocked(self) -> Fraction:
        return Fraction(0)

    @property
    def gap(self) -> Fraction:
        return self.approach


Purpose = Literal["waits", "runs", "sets_up", "carries"]


@dataclass(frozen=True)
class Hold(_Row):
    """A part `waits` in the store `resource` before its step, or a member of that pool works for it.

    The member `runs` the step, `sets_up` for it, or `carries` the part from step 1 on. A store without a limit has
    no `member`. What takes no time holds nothing, and is not listed.
    """

    resource: str
    purpose: Purpose
    start: Fraction
    end: Fraction
    member: Rotation | None = None
    critical: bool = False


@dataclass(frozen=True)
class Schedule:
    """`value` is the cycle time or the makespan. Rows run part by part, in route order.

    The orders list each resource's uses once round the cycle (first to last under makespan). They settle which
    of two zero-length uses at one instant comes first. A machine with several units lists one group of units after
    another: operations whose `unit` has the same `first` stand together, in the order in which one unit meets them.
    """

    value: Fraction
    operations: tuple[ScheduledOperation, ...]
    moves: tuple[Move, ...]
    machine_orders: Mapping[str, tuple[StepKey, ...]]
    robot_order: tuple[StepKey, ...] = ()
    holds: tuple[Hold, ...] = ()

    @cached_property
    def stays(self) -> Mapping[tuple[str, int], tuple[Fraction, Fraction]]:
        """By job and copy: when repetition 0 of the part enters the shop, and when it has left."""
        spans = [((use.job, use.copy), use.arrive, use.leave) for use in self.operations]
        spans += [((move.job, move.copy), move.start, move.end) for move in self.moves]
        stays: dict[tuple[str, int], tuple[Fraction, Fraction]] = {}
        for part, begin, end in spans:
            first, last = stays.get(part, (begin, end))
            stays[part] = min(first, begin), max(last, end)
        return stays

    @cached_property
    def average_wip(self) -> Fraction:
        """The total flow time over the value."""
        return sum(exit - entry for entry, exit in self.stays.values()) / self.value if self.value else Fraction(0)
