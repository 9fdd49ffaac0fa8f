"""A shop as its owner describes it. Times are exact fractions; steps count from 1."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

ZERO = Fraction(0)


@dataclass(frozen=True)
class Operation:
    """One step of a route. `times` holds the likely time on each machine that can do it.

    A lot adds `per_piece` for each `batch` of its pieces. `setup` counts where the setup tables have no entry, and
    `needs` names the pools of which the step takes a member.
    """

    times: Mapping[str, Fraction]
    max_time: Fraction | None = None
    transport: Fraction | None = None
    optimistic: Mapping[str, Fraction] = field(default_factory=dict)
    pessimistic: Mapping[str, Fraction] = field(default_factory=dict)
    per_piece: Mapping[str, Fraction] = field(default_factory=dict)
    batch: int = 1
    setup: Mapping[str, Fraction] = field(default_factory=dict)
    needs: tuple[str, ...] = ()

    def time_on(self, machine: str, estimate: str = "likely") -> Fraction:
        """Without the time for the pieces, which `Job.time_of` adds."""
        likely = self.times[machine]
        if estimate == "likely":
            return likely
        low, high = self.optimistic.get(machine, likely), self.pessimistic.get(machine, likely)
        if estimate == "pert":
            return Fraction(low + 4 * likely + high) / 6
        return low if estimate == "optimistic" else high


@dataclass(frozen=True)
class Job:
    """A route, made `quantity` times in each cycle, each time as a `lot` of pieces that travel together.

    Setup tables may name its `family`. `demand` is the pieces wanted in one period, and changes no schedule.
    """

    name: str
    operations: tuple[Operation, ...]
    quantity: int = 1
    transport_out: Fraction | None = None
    family: str | None = None
    lot: int = 1
    demand: Fraction | None = None

    def time_of(self, step: Operation, machine: str, estimate: str = "likely") -> Fraction:
        """How long one of its steps takes for the whole lot."""
        time = step.time_on(machine, estimate)
        return time + step.per_piece[machine] * -(-self.lot // step.batch) if machine in step.per_piece else time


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
class Store:
    """Room for parts on their way from a machine in `after` to one in `before`. None is all machines, or no limit."""

    name: str
    places: int | None
    after: tuple[str, ...] | None = None
    before: tuple[str, ...] | None = None

    def serves(self, source: str, target: str) -> bool:
        return (self.after is None or source in self.after) and (self.before is None or target in self.before)


@dataclass(frozen=True)
class Pool:
    """`count` identical operators, setters, tools or pallets.

    One is held for each operation on a machine in `runs`, each setup on one in `sets_up`, and the whole flow time of
    each part of a job in `carries`.
    """

    name: str
    count: int = 1
    runs: tuple[str, ...] = ()
    sets_up: tuple[str, ...] = ()
    carries: tuple[str, ...] = ()


@dataclass(frozen=True)
class Instance:
    """A shop. `setups` is machine -> job or family before -> job or family after.

    `settings` holds the file's own variant settings, and `units` the machines that have more than one. The
    jobs' demands are for one `demand_period`: a day, week, month, quarter or year, if the shop says which.
    """

    machines: tuple[str, ...]
    jobs: tuple[Job, ...]
    name: str = ""
    source: str = ""
    time_unit: str = ""
    setups: Mapping[str, Mapping[str, Mapping[str, Fraction]]] = field(default_factory=dict)
    robot: Robot | None = None
    links: tuple[Link, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    units: Mapping[str, int] = field(default_factory=dict)
    stores: tuple[Store, ...] = ()
    pools: tuple[Pool, ...] = ()
    demand_period: str = ""

    @property
    def operation_count(self) -> int:
        """Operations in one cycle, copies included."""
        return sum(job.quantity * len(job.operations) for job in self.jobs)

    def listed_setups(self) -> list[Fraction]:
        return [time for table in self.setups.values() for row in table.values() for time in row.values()]

    def own_setups(self) -> list[Fraction]:
        return [time for job in self.jobs for step in job.operations for time in step.setup.values()]

    def has_demand(self) -> bool:
        return any(job.demand for job in self.jobs)

    def has_setups(self) -> bool:
        return bool(self.listed_setups() or self.own_setups())
