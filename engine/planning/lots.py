"""What longer lots buy in working time, and cost in stock and lead time."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from engine.analysis.metrics import metrics_of
from engine.model import Instance, Variant
from engine.model.instance import ZERO
from engine.planning.monotone import overstays
from engine.planning.needs import Need, loose_network, needs_of, route_times
from engine.planning.outcome import Outcome
from engine.planning.sizes import Demand

POINTS, SPAN = 36, 4
"""The curve has so many points at most, and reaches this factor to either side of the plan."""


class LotPoint(NamedTuple):
    """Lots that last for `cycle`, with the working time that a period then needs, and where.

    `stock` is the pieces in the shop, and half of a cycle's pieces waiting to be used. The `lead_time` of an order that
    just missed its lot is a cycle and the way through the shop, for the slowest part.
    """

    cycle: Fraction
    needed: Fraction
    busiest: str
    stock: Fraction
    lead_time: Fraction


class Capacity:
    """The least that a demand needs, whatever the orders: no part waits, and no changeover is made twice."""

    def __init__(self, demand: Demand, variant: Variant) -> None:
        self.demand, self.variant = demand, variant
        self.needs: list[Need] = []
        if not overstays(demand.shop, variant):
            network = loose_network(demand, variant)
            self.needs, self.routes = needs_of(demand, network), route_times(demand, network)

    def curve(self, around: Fraction | None) -> list[LotPoint]:
        """Around a cycle, and as far as the whole period if that is not much longer."""
        demand, middle = self.demand, around or self.demand.available / 2
        first, last = middle / SPAN, max(middle * SPAN, min(demand.available, middle * SPAN**2))
        cycles = (first * Fraction(float(last / first) ** (point / (POINTS - 1))) for point in range(POINTS))
        points = []
        for sizes in sorted({demand.sizes_for(cycle) for cycle in (middle, *cycles)}) if self.needs else ():
            shop, cycle = demand.sized(sizes), demand.covered(sizes)
            if demand.only_lots and overstays(shop, self.variant):
                break
            worst = max(self.needs, key=lambda need: need.cycle(sizes))
            flow_times = [route.cycle(sizes) for route in self.routes]
            points.append(_point(shop, cycle, worst.in_period(sizes), worst.name, flow_times))
        return points

    def tightest(self) -> list[Need]:
        """Each resource once, by the working time that it needs in the long run."""
        named: dict[str, Need] = {}
        for need in sorted(self.needs, key=lambda need: -need.in_long_run):
            named.setdefault(need.name, need)
        return [need for need in named.values() if need.kind != "route" or need.shortest is None]


def point_of(outcome: Outcome) -> LotPoint:
    """With the waits of the schedule, and the time for which the whole shop runs."""
    cycle, busiest = outcome.available / outcome.cycles, outcome.budgets[0].resource.name
    point = _point(outcome.result.instance, cycle, outcome.needed, busiest, list(outcome.flow_times.values()))
    return point._replace(lead_time=cycle + max(metrics_of(outcome.result).flow_times.values()))


def _point(shop: Instance, cycle: Fraction, needed: Fraction, busiest: str, flow_times: Sequence[Fraction]) -> LotPoint:
    each = (
        job.quantity * job.lot * (Fraction(1, 2) + time / cycle)
        for job, time in zip(shop.jobs, flow_times, strict=True)
    )
    return LotPoint(cycle, needed, busiest, sum(each, ZERO), cycle + max(flow_times))
