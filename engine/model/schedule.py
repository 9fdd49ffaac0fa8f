"""A timed schedule: repetition 0 of every operation and move, not reduced modulo the cycle time."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

StepKey = tuple[str, int, int]
"""Job, copy and step; copies and steps count from 1."""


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
    """`setup` is the changeover before it: up to `arrive` if anticipatory, from `arrive` to `start` if not."""

    machine: str
    arrive: Fraction
    start: Fraction
    end: Fraction
    leave: Fraction
    setup: Fraction = Fraction(0)
    critical: bool = False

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


@dataclass(frozen=True)
class Schedule:
    """`value` is the cycle time or the makespan. Rows run part by part, in route order.

    The orders list each resource's uses once round the cycle (first to last under makespan). They settle which
    of two zero-length uses at one instant comes first.
    """

    value: Fraction
    operations: tuple[ScheduledOperation, ...]
    moves: tuple[Move, ...]
    machine_orders: Mapping[str, tuple[StepKey, ...]]
    robot_order: tuple[StepKey, ...] = ()
