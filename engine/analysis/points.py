"""The points of a trade-off as a planner compares them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.analysis.front import FrontPoint, bound_of, front_of
from engine.analysis.levers import CAP, HEIGHT, Lever
from engine.analysis.metrics import pieces_in_shop, pieces_of
from engine.model import Result
from engine.model.wording import number


@dataclass(frozen=True)
class Point:
    """`index` is the place of `result` in its sweep, and `value` that of the lever. `front` is set if it lies on it."""

    index: int
    result: Result
    label: str
    value: int | None
    front: FrontPoint | None = None

    @property
    def time_per_piece(self) -> Fraction | None:
        return self.result.value and self.result.value / pieces_of(self.result.instance)

    @property
    def pieces_in_shop(self) -> Fraction | None:
        return pieces_in_shop(self.result)

    @property
    def judged(self) -> Result:
        """The result, with the bounds that hold on the front if it lies there."""
        if self.front is None:
            return self.result
        return replace(self.result, lower_bound=self.front.cycle_bound, wip_lower_bound=self.front.wip_bound)


def points_of(lever: Lever, results: Sequence[Result]) -> list[Point]:
    """From the tightest to the loosest. A solve at a takt is a point only if it found less than its cap allows."""
    if lever == HEIGHT or not results:
        return [Point(at, result, lever.label(result), lever.value_of(result)) for at, result in enumerate(results)]
    front = front_of(results, bound_of(results[0].instance, results[0].variant, results)) if lever == CAP else []
    on_front, points = {point.index: point for point in front}, []
    for at, result in enumerate(results):
        if not result.variant.takt:
            points.append(Point(at, result, lever.label(result), lever.value_of(result), on_front.get(at)))
        elif at in on_front:
            points.append(Point(at, result, "Least WIP at any peak", None, on_front[at]))

    def place(point: Point) -> tuple[float, bool]:
        value = point.front.cap if point.front and point.result.variant.takt else point.value
        return math.inf if value is None else value, point.value is None

    return sorted(points, key=place)


def proof_of(result: Result) -> str:
    """What is proved of the cycle time and the work in progress."""
    if not result.value_proved:
        return f"not proved: the cycle time is at least {number(result.lower_bound or 0)}"
    if not result.wip_proved:
        return f"cycle time proved, WIP not: it is at least {number(result.wip_lower_bound or 0)}"
    return "both proved"


def beaten_by(result: Result, others: Sequence[Result]) -> Result | None:
    """The first that is better in cycle time or in work in progress, and worse in neither."""
    if not (cycle := result.value) or (wip := result.average_wip) is None:
        return None
    no_worse = (other for other in others if other.value and other.value <= cycle and (other.average_wip or 0) <= wip)
    return next((other for other in no_worse if (other.value, other.average_wip) != (cycle, wip)), None)
