"""The front of cycle time against average work in progress, and the bound that no schedule can pass."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.handover import rank
from engine.analysis.levers import CAP
from engine.graph import Network
from engine.model import Instance, Result, Variant
from engine.model.problem import Problem
from engine.solvers.core.bounds import least_flow_time, strong_bound
from engine.solvers.core.infeasibility import evident_conflict


@dataclass(frozen=True)
class Bound:
    """No cycle is shorter than `cycle`. By Little's law, cycle time x average WIP is at least `flow_time`."""

    cycle: Fraction
    flow_time: Fraction

    @property
    def critical_wip(self) -> Fraction:
        """With less in the shop, the shortest cycle is out of reach."""
        return self.flow_time / (self.cycle or 1)


@dataclass(frozen=True)
class FrontPoint:
    """`index` is its place among the results, and `cap` the least that reaches its cycle time.

    `wip_bound` holds at that cycle time under any cap or none. `cycle_bound` holds under `cap`.
    """

    index: int
    cycle: Fraction
    wip: Fraction
    cap: int | None
    cycle_bound: Fraction
    wip_bound: Fraction

    @property
    def cycle_proved(self) -> bool:
        return self.cycle <= self.cycle_bound

    @property
    def wip_proved(self) -> bool:
        return self.wip <= self.wip_bound


def bound_of(instance: Instance, variant: Variant, points: Sequence[Result] = ()) -> Bound:
    """Under any cap. A point without one may have proved more than the loads do."""
    network = Network(Problem(*CAP.set(instance, variant, None)))
    proved = [point.lower_bound for point in points if is_open(point) and point.lower_bound]
    if not proved and evident_conflict(network):
        return Bound(Fraction(0), Fraction(0))
    cycle = max(proved) if proved else network.problem.units(strong_bound(network))
    return Bound(cycle, network.problem.units(least_flow_time(network)))


def is_open(point: Result) -> bool:
    return point.variant.max_wip is None and point.variant.takt is None


def front_of(points: Sequence[Result], bound: Bound) -> list[FrontPoint]:
    """Those that no other beats in both figures, from the leanest to the fastest. Of equal ones, the lowest cap's."""
    solved = [index for index, point in enumerate(points) if point.value]
    front: list[FrontPoint] = []
    for index in sorted(solved, key=lambda index: (rank(points[index]), _tightness(points[index]))):
        cycle, wip = points[index].value, points[index].average_wip
        assert cycle and wip is not None
        if front and wip >= front[-1].wip:
            continue
        first = min((point for point in points if point.value and point.value <= cycle), key=_tightness)
        cycle_bound = max(bound.cycle, Fraction(0) if first.variant.takt else first.lower_bound or Fraction(0))
        as_fast = (point for point in points if point.value == cycle and point.variant.max_wip is None)
        uncapped = (point.wip_lower_bound or Fraction(0) for point in as_fast)
        wip_bound = max([bound.flow_time / cycle, *uncapped])
        front.append(FrontPoint(index, cycle, wip, first.variant.max_wip, cycle_bound, wip_bound))
    return front[::-1]


def _tightness(point: Result) -> tuple[bool, int, bool]:
    return point.variant.max_wip is None, point.variant.max_wip or 0, point.variant.takt is not None
