"""The cycle time of the present orders when the estimates of the processing times may be off."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.retiming import KeptOrders, Work
from engine.analysis.tight import on_circuit
from engine.arrays import Floats, Int64s
from engine.graph import ArcTable, cycle_ratio
from engine.model import InputError, Instance, Job, Operation
from engine.model.instance import ZERO
from engine.model.problem import MAX_HORIZON

ESTIMATES = ("optimistic", "likely", "pert", "pessimistic")
MOST_SAMPLES = 20_000
MOST_DRAWS = 4_500_000
"""Samples times operations, which bounds the memory and the wait."""
MOST_REMEMBERED = 40
FINEST = 1000
"""Drawn times are rounded to this share of a tick, so that each sample is timed exactly."""


class Spread(NamedTuple):
    """Every time may be `shorter` or `longer` than the likely one, by these shares of it."""

    shorter: Fraction
    longer: Fraction


FEW_SHAPES, QUANTILES = 8, 2**16
"""Times of so few shapes, as under one spread, are drawn from tables of quantiles, which is several times faster."""


@dataclass(frozen=True)
class Simulation:
    """`values` has each sample's cycle time, or None if the orders cannot run with its times.

    In `overruns` of those, a drawn time is above its own `max_time`. `critical` counts, for each work, the samples
    that run and in which one of its copies has no slack.
    """

    values: tuple[Fraction | None, ...]
    overruns: int
    critical: tuple[int, ...]
    running: tuple[Fraction, ...]
    """The values of the samples that run, from the shortest up."""
    on_takt: int | None = None
    """Under a takt, the samples that run at exactly that. `values` are then what the orders need."""

    @property
    def failures(self) -> int:
        return len(self.values) - len(self.running)

    @property
    def mean(self) -> float:
        return math.fsum(map(float, self.running)) / len(self.running)

    def within(self, share: Fraction) -> Fraction | None:
        """The least cycle time that this share of all samples keeps. None if too many of them cannot run."""
        count = max(math.ceil(share * len(self.values)), 1)
        return self.running[count - 1] if count <= len(self.running) else None

    def chance_of(self, value: Fraction) -> float:
        """The share of all samples that run with at most this cycle time."""
        return sum(each <= value for each in self.running) / len(self.values)


def has_estimates(instance: Instance) -> bool:
    """Whether any optimistic or pessimistic time differs from the likely one."""
    steps = (step for job in instance.jobs for step in job.operations)
    return any(s.time_on(m, "optimistic") != s.time_on(m, "pessimistic") for s in steps for m in s.times)


def times_at(works: Sequence[Work], estimate: str, spread: Spread | None = None) -> list[Fraction]:
    """Each work's time under an estimate. A `spread` takes the place of the shop's three-point times.

    Those leave the time per piece as it is, and a spread is one of the whole lot's time.
    """
    if spread is None:
        return [work.time_at(estimate) for work in works]
    if not (0 <= spread.shorter <= 1 and spread.longer >= 0):
        raise InputError("a spread must be from 0 to 100% shorter, and at least 0% longer")
    change = {"optimistic": -spread.shorter, "pessimistic": spread.longer, "pert": (spread.longer - spread.shorter) / 6}
    return [work.time_at("likely") * (1 + change.get(estimate, ZERO)) for work in works]


def estimates(orders: KeptOrders, spread: Spread | None = None) -> dict[str, Fraction | None]:
    """The value of the orders with all times at each estimate; None where they cannot run."""
    return {name: orders.value_at(times_at(orders.works, name, spread)) for name in ESTIMATES}


def with_spread(instance: Instance, spread: Spread) -> Instance:
    """The shop with the three-point times that a spread stands for. Each is that of a whole lot."""

    def widened(job: Job, step: Operation) -> Operation:
        likely = {machine: job.time_of(step, machine) for machine in step.times}
        low = {machine: time * (1 - spread.shorter) for machine, time in likely.items()}
        high = {machine: time * (1 + spread.longer) for machine, time in likely.items()}
        return replace(step, times=likely, optimistic=low, pessimistic=high, per_piece={}, batch=1)

    jobs = (replace(job, operations=tuple(widened(job, step) for step in job.operations)) for job in instance.jobs)
    return replace(instance, jobs=tuple(jobs))


def three_points(orders: KeptOrders, spread: Spread | None) -> list[list[Fraction]]:
    """The optimistic, the likely and the pessimistic times of the works, if the orders have turns for them."""
    points = [times_at(orders.works, name, spread) for name in ("optimistic", "likely", "pessimistic")]
    orders.require_turns(points[2])
    return points


def pert_draws(low: Floats, likely: Floats, high: Floats, rows: int, seed: int) -> Floats:
    """Each column follows the PERT (beta) distribution of its three points. More rows leave the first as they are."""
    if seed < 0:
        raise InputError(f"the seed is {seed}; it must be at least 0")
    peak = np.divide(likely - low, high - low, out=np.zeros(len(low)), where=high > low)
    generator, size = np.random.default_rng(seed), (rows, len(low))
    peaks, shape_of = np.unique(peak.round(9), return_inverse=True)
    if len(peaks) > FEW_SHAPES:
        draws = generator.beta(1 + 4 * peak, 5 - 4 * peak, size)
    else:
        tables, picks = (
            np.array([_quantiles(each) for each in peaks]),
            generator.integers(QUANTILES, size=size, dtype="u2"),
        )
        draws = tables[shape_of, picks]
    draws *= high - low
    draws += low
    return draws


def _quantiles(peak: float) -> Floats:
    """The middles of equally likely slices of the PERT distribution from 0 to 1."""
    middles = (np.arange(QUANTILES) + 0.5) / QUANTILES
    below = np.append(0, np.cumsum(middles ** (4 * peak) * (1 - middles) ** (4 - 4 * peak)))
    return np.interp(middles, below / below[-1], np.linspace(0, 1, QUANTILES + 1))


def most_samples(orders: KeptOrders) -> int:
    return min(MOST_SAMPLES, MOST_DRAWS // len(orders.work_of))


def drawn_times(orders: KeptOrders, samples: int, seed: int, spread: Spread | None = None) -> tuple[Int64s, int]:
    """A row of times for each sample, in ticks made finer by the factor that is returned with them."""
    most = most_samples(orders)
    if not 1 <= samples <= most:
        raise InputError(f"the number of samples is {samples}; for this shop it must be from 1 to {most}")
    problem, points = orders.problem, three_points(orders, spread)
    longest = math.ceil(max(points[2]) * problem.scale)
    finer = (
        1 if orders.whole else max(min(FINEST, MAX_HORIZON // (problem.horizon + longest * len(problem.times) + 1)), 1)
    )
    orders.require_room(longest * finer, finer)
    low, likely, high = (np.array([float(time * problem.scale * finer) for time in times]) for times in points)
    return (np.ceil if orders.whole else np.rint)(pert_draws(low, likely, high, samples, seed)).astype(np.int64), finer


def simulate(orders: KeptOrders, samples: int = 1000, seed: int = 0, spread: Spread | None = None) -> Simulation:
    """Each sample is one possible shop: its times are drawn once, and hold for every copy and in every cycle."""
    draws, finer = drawn_times(orders, samples, seed, spread)
    problem, timer = orders.problem, _Timer(orders.whole)
    too_long = np.zeros(samples, np.bool_)
    for work, stay in {orders.work_of[use]: stay for use, stay in enumerate(problem.max_stay)}.items():
        if stay is not None:
            too_long |= draws[:, work] > stay * finer
    forward = orders.sign > 0
    asked, owners = orders.varying[forward], orders.owner[forward]
    twins = orders.varying[~forward] if orders.rigid else np.full(len(asked), -1, np.int64)
    values: list[Fraction | None] = []
    critical, on_takt = np.zeros(draws.shape, np.bool_), 0
    for sample, ticks in enumerate(draws):
        table = orders.with_ticks(ticks, finer)
        if too_long[sample] or (timed := timer.time(table)) is None:
            values.append(None)
            continue
        values.append(timed.value / (finer * problem.scale))
        on_takt += timed.value <= problem.takt * finer and orders.runs_at_takt(table, finer)
        critical[sample, owners[on_circuit(table.events, table.tail, table.head, timed.tight, asked, twins) > 0]] = True
    running = tuple(sorted((value for value in values if value is not None), key=lambda value: (float(value), value)))
    counts = tuple(critical.sum(axis=0).tolist())
    return Simulation(tuple(values), int(too_long.sum()), counts, running, on_takt if orders.takt else None)


class _Timed(NamedTuple):
    value: Fraction
    tight: NDArray[np.bool_]


class _Timer:
    """Times one sample after another. Each search begins at the longest of the circuits that were critical before."""

    def __init__(self, whole: bool) -> None:
        self.whole = whole
        self.arcs, self.firsts, self.heights = (np.zeros(0, np.int64) for _ in range(3))

    def time(self, table: ArcTable) -> _Timed | None:
        at_least = ZERO
        if len(self.firsts):
            delays = np.add.reduceat(table.delay[self.arcs], self.firsts)
            longest = np.argmax(delays / self.heights)
            at_least = Fraction(max(int(delays[longest]), 0), int(self.heights[longest]))
        ratio = cycle_ratio(table, at_least, self.whole)
        if ratio.circuit and len(self.firsts) < MOST_REMEMBERED and (height := table.height[ratio.circuit].sum()) > 0:
            self.firsts, self.heights = np.append(self.firsts, len(self.arcs)), np.append(self.heights, height)
            self.arcs = np.append(self.arcs, ratio.circuit)
        if ratio.value is None:
            return None
        weights = table.delay * ratio.value.denominator - table.height * ratio.value.numerator
        return _Timed(ratio.value, ratio.times[table.head] - ratio.times[table.tail] == weights)
