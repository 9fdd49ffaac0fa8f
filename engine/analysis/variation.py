"""A simulation of the present orders in which every operation of every repetition draws its own time.

The run begins on the schedule, and a warm-up of a quarter as many sets is left out. No time is known in advance, so a
part is held back just long enough to keep its limits on waiting if the work ahead goes as planned. If it breaks one
all the same, it waits where it is and is counted. The takt is kept if a second run without it needs less than the
takt by more than the error of its mean.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.retiming import KeptOrders
from engine.analysis.spare_turns import with_spare_turns
from engine.analysis.uncertainty import Spread, pert_draws, three_points, times_at
from engine.analysis.unrolled import Unrolled
from engine.arrays import Floats, Int64s
from engine.graph import Arc, ArcTable, Kind, Timing, cycle_ratio, timing_of
from engine.model import InputError

BATCHES = 20
STUDENT = 2.093
"""The two-sided 95% point of Student's t for that many batches."""
FEWEST_SETS, USUAL_SETS, MOST_SETS = 2 * BATCHES, 10_000, 100_000
MOST_EVENTS, MOST_ARCS = 4_000_000, 150_000_000
"""Of all cycles of a run together. They bound the memory and the wait.

With storage, that leaves about 7,000 sets for a shop of 225 operations, and 800 for one of 2,000.
"""
NOISE = 1e-9
"""Of the cycle time. Differences below it come from rounding."""


class Mean(NamedTuple):
    """The long-run mean lies within `margin` of `value`, with a confidence of 95%."""

    value: float
    margin: float


@dataclass(frozen=True)
class Variation:
    """Times are in the shop's unit. Each array has an entry for each part set after the warm-up.

    `need` is the cycle time, or the makespan, if parts enter as early as they can. Under a takt they enter no earlier
    than in the schedule, and all other fields are of such a run. `flow_times` are means over a set's parts. They and
    `wip` are None if nothing keeps stock from piling up. `late` is None without a takt.
    """

    need: Mean
    steady: Fraction | None
    """What the same orders need if every time is always its mean. None if times are rounded or parts held back."""
    takt: Fraction | None
    warm_up: int
    finished: Floats
    """From the finish of the last set of the warm-up, in the order of finishing."""
    flow_times: Floats | None
    wip: float | None
    late: Floats | None
    """How far each set's latest part is finished behind the schedule, or 0."""
    breaches: Int64s
    """The parts of each set that broke a limit on waiting."""
    breached: dict[str, float]
    """Where they did, the most frequent first, and in what share of the sets."""
    has_limits: bool
    """Whether parts can break such a limit. A robot that has to wait while loaded breaks one too."""
    parts: int

    @property
    def sets(self) -> int:
        return len(self.finished)

    @property
    def gaps(self) -> Floats:
        """The time from one finished set to the next. Under makespan, each set's makespan."""
        return np.diff(self.finished, prepend=0.0)

    def within(self, share: float) -> float:
        """The least gap that this share of the sets keeps."""
        return float(np.quantile(self.gaps, share, method="inverted_cdf"))

    def chance_of(self, gap: Fraction) -> float:
        """The share of the sets that keep this gap."""
        return float(np.mean(self.gaps <= float(gap) + NOISE * self.finished[-1] / self.sets))

    @property
    def breach_share(self) -> float:
        """Of all parts."""
        return float(self.breaches.mean()) / self.parts

    @property
    def verdict(self) -> Literal["kept", "close", "missed"] | None:
        """Whether the orders keep up with the takt in the long run."""
        return None if self.takt is None else _verdict(self.need, float(self.takt))


def simulate_cycles(
    orders: KeptOrders,
    sets: int = USUAL_SETS,
    seed: int = 0,
    spread: Spread | None = None,
    most_in_shop: int | None = None,
) -> Variation:
    """Run `sets` part sets after a warm-up, or fewer in a large shop. Under makespan, each is made on its own.

    With `most_in_shop`, a part does not enter until its like of so many sets before has left.
    """
    if not FEWEST_SETS <= sets <= MOST_SETS:
        raise InputError(f"the number of part sets is {sets}; it must be from {FEWEST_SETS} to {MOST_SETS}")
    if most_in_shop is not None and (most_in_shop < 1 or orders.takt or not orders.problem.variant.cyclic):
        raise InputError("a limit on the part sets in the shop must be at least 1, and is for cycles without a takt")
    schedule = timing_of(orders.result)
    if (plan := with_spare_turns(schedule)) != schedule.plan:
        orders = KeptOrders(replace(orders.result, plan=plan))
    points, scale = three_points(orders, spread), orders.problem.scale
    ticks = np.array([[float(time * scale) for time in times] for times in points])[:, orders.work_of]
    timeless = np.flatnonzero((ticks[2] == 0) & np.array([not orders.works[work].time for work in orders.work_of]))

    timetable = _timetable(orders, most_in_shop)
    shop = Unrolled(orders, timetable, _whole_pace(orders, points[0], timetable), timeless)
    run = _Run(shop, ticks, sets, seed)
    need, flows = run.mean(), shop.closed
    if orders.takt:
        timetable = replace(schedule, graph=timetable.graph, table=orders.table, circuit=[])
        run = _Run(Unrolled(orders, timetable, schedule.value, timeless), ticks, sets, seed)
        flows = flows or _verdict(need, float(orders.takt)) == "kept"
    breaches, breached = run.breaches()
    has_limits = bool(breached) or any(orders.arcs[arc].kind in (Kind.STAY, Kind.LINK) for arc in shop.limits)
    steady = (
        None if has_limits or orders.whole or most_in_shop else orders.value_at(times_at(orders.works, "pert", spread))
    )
    flow_times, wip = run.flow() if flows else (None, None)
    return Variation(
        need,
        steady,
        orders.takt,
        run.warm_up,
        run.finished(),
        flow_times,
        wip,
        run.behind() if orders.takt else None,
        breaches,
        breached,
        has_limits,
        len(orders.problem.parts),
    )


def _verdict(need: Mean, takt: float) -> Literal["kept", "close", "missed"]:
    if need.value + need.margin <= takt * (1 + NOISE):
        return "kept"
    return "close" if need.value - need.margin <= takt else "missed"


def _timetable(orders: KeptOrders, most_in_shop: int | None) -> Timing:
    """The planned times at the shortest cycle that the orders and the limit allow."""
    table, network = orders.table, orders.timing.graph.network
    if most_in_shop:
        ends = zip(network.last, network.first, strict=True)
        table = ArcTable.of(table.events, [*orders.arcs, *(Arc(*end, 0, most_in_shop, Kind.HEIGHT) for end in ends)])
    ratio = cycle_ratio(table, whole=orders.whole)
    if ratio.value is None:
        raise InputError(
            f"the present orders cannot run with so few part sets in the shop: allow more than {most_in_shop}"
        )
    return Timing(orders.timing.graph, table, ratio.value, [], ratio.times).with_least_flow_time()


def _whole_pace(orders: KeptOrders, shortest: list[Fraction], timetable: Timing) -> Fraction | None:
    """Under whole times, sets follow no faster than the whole cycle time that the shortest times allow."""
    if not (orders.whole and orders.problem.variant.cyclic):
        return None
    value = orders.value_at(shortest)
    return None if value is None else min(value, timetable.value)


class _Run:
    """One long run. `ticks` has the three points of each operation. Its answers are in the shop's unit."""

    def __init__(self, shop: Unrolled, ticks: Floats, sets: int, seed: int) -> None:
        self.shop, self.orders, self.scale = shop, shop.orders, shop.orders.problem.scale
        (events, arcs), (lowest, highest) = shop.size, shop.laps()
        room, span = min(MOST_EVENTS // events, MOST_ARCS // max(arcs, 1)), highest - lowest
        sets = min(sets, (room - span) * 4 // 5)
        if sets < FEWEST_SETS:
            raise InputError("this shop is too large, or its part sets overlap too far, to simulate enough cycles")
        self.warm_up = sets // 4
        self.times = pert_draws(ticks[0], ticks[1], ticks[2], self.warm_up + sets + span, seed)
        if self.orders.whole:
            np.ceil(self.times, out=self.times)
        self.late = shop.run(self.times)
        self.sets = np.arange(self.warm_up, self.warm_up + sets) - lowest
        self.firsts, self.lasts = np.array(shop.network.first), np.array(shop.network.last)
        self.noise = NOISE * shop.period

    def mean(self) -> Mean:
        """By batch means. A cycle counts as far behind as its latest event, which is exact if no time varies."""
        if self.shop.network.cyclic:
            behind = self.late[self.warm_up - 1 : self.warm_up + len(self.sets)].max(axis=1)
            steps = (self.shop.period + np.diff(behind)) / self.scale
        else:
            steps = np.diff(self.finished(), prepend=0.0)
        batches = np.array([batch.mean() for batch in np.array_split(steps, BATCHES)])
        value, margin = float(steps.mean()), STUDENT * float(batches.std(ddof=1)) / BATCHES**0.5
        return Mean(value, margin if margin > NOISE * value else 0.0)

    def finished(self) -> Floats:
        sets = np.append(self.sets[0] - 1, self.sets)
        times = np.sort(self.shop.times_at(self.late, self.lasts, sets).max(axis=1))
        return (times[1:] - times[0]) / self.scale

    def flow(self) -> tuple[Floats, float]:
        """Little's law part by part, as jobs that share nothing may run at different rates."""
        entries, exits = (self.shop.times_at(self.late, events, self.sets) for events in (self.firsts, self.lasts))
        flows, periods = exits - entries, np.ptp(entries, axis=0) / (len(self.sets) - 1)
        wip = np.divide(flows.mean(axis=0), periods, out=np.zeros(len(periods)), where=periods > 0).sum()
        return flows.mean(axis=1) / self.scale, float(wip)

    def behind(self) -> Floats:
        late = self.shop.late_at(self.late, self.lasts, self.sets).max(axis=1)
        return np.where(late > self.noise, late, 0.0) / self.scale

    def breaches(self) -> tuple[Int64s, dict[str, float]]:
        """A setup that ends before its step can start breaks no limit on waiting."""
        orders, problem = self.orders, self.orders.problem
        broken = self.shop.excess(self.late, self.times, self.sets) > self.noise
        parts, places = np.zeros((len(problem.parts), len(self.sets)), np.bool_), dict[str, NDArray[np.bool_]]()
        for column in np.flatnonzero(broken.any(axis=0)):
            arc = orders.arcs[self.shop.limits[column]]
            if arc.kind == Kind.CARRY:
                part, place = problem.move_part[arc.owner], "the loaded robot"
            elif arc.kind in (Kind.STAY, Kind.LINK):
                work, part = orders.works[orders.work_of[arc.owner]], problem.part_of[arc.owner]
                place = f"{work.label} on {work.machine}"
                if arc.kind == Kind.LINK:
                    place = f"the link from {work.label} to {orders.works[orders.work_of[arc.other]].label}"
            else:
                continue
            parts[part] |= broken[:, column]
            places[place] = places.get(place, False) | broken[:, column]
        shares = sorted(((place, float(sets.mean())) for place, sets in places.items()), key=lambda pair: -pair[1])
        return parts.sum(axis=0), dict(shares)
