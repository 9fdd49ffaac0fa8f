"""A shop as its owner describes it. Times are exact fractions; steps count from 1."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

ZERO = Fraction(0)


@dataclass(frozen=True)
class Operation:
    """One step of a route. `times` holds the likely time on each machine that can do it."""

    times: Mapping[str, Fraction]
    max_time: Fraction | None = None
    transport: Fraction | None = None
    optimistic: Mapping[str, Fraction] = field(default_factory=dict)
    pessimistic: Mapping[str, Fraction] = field(default_factory=dict)

    def time_on(self, machine: str, estimate: str = "likely") -> Fraction:
        likely = self.times[machine]
        if estimate == "likely":
            return likely
        low, high = self.optimistic.get(machine, likely), self.pessimistic.get(machine, likely)
        if estimate == "pert":
            return Fraction(low + 4 * likely + high) / 6
        return low if estimate == "optimistic" else high


@dataclass(frozen=True)
class Job:
    """A route, made `quantity` times in each cycle."""

    name: str
    operations: tuple[Operation, ...]
    quantity: int = 1
    transport_out: Fraction | None = None


@dataclass(frozen=True)
class Robot:
    """The one transport robot. `empty` is one time between any two places, or a table from -> to -> time."""

    input: str = "In"
    output: str = "Out"
    empty: Fraction | Mapping[str, Mapping[str, Fraction]] = ZERO
    handling: Fraction = ZERO

    def travel(self, here: str, there: str) -> Fraction:
        if here == there:
            return ZERO
        return self.empty[here][there] if isinstance(self.empty, Mapping) else self.empty


@dataclass(frozen=True)
class Link:
    """start(target) + height x cycle time >= start(source) + lag. Each end is (job, step), on the first copy."""

    source: tuple[str, int]
    target: tuple[str, int]
    lag: Fraction = ZERO
    height: int = 0


@dataclass(frozen=True)
class Instance:
    """A shop. `setups` is machine -> job before -> job after; `settings` holds the file's own variant settings."""

    machines: tuple[str, ...]
    jobs: tuple[Job, ...]
    name: str = ""
    source: str = ""
    time_unit: str = ""
    setups: Mapping[str, Mapping[str, Mapping[str, Fraction]]] = field(default_factory=dict)
    robot: Robot | None = None
    links: tuple[Link, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)

    @property
    def operation_count(self) -> int:
        """Operations in one cycle, copies included."""
        return sum(job.quantity * len(job.operations) for job in self.jobs)

    def listed_setups(self) -> list[Fraction]:
        return [time for table in self.setups.values() for row in table.values() for time in row.values()]
