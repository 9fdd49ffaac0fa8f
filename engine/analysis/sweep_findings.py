"""What a trade-off says, in sentences."""

from collections.abc import Sequence
from fractions import Fraction

from engine.analysis.levers import CAP, HEIGHT, Lever, fixed_lots
from engine.analysis.metrics import counted_as
from engine.analysis.points import Point
from engine.analysis.sweep import more_gains_nothing
from engine.analysis.tradeoff import knee
from engine.model.wording import duration, number, some_of

NEARLY = Fraction(1, 20)


def findings(lever: Lever, points: Sequence[Point]) -> list[str]:
    solved = [point for point in points if point.result.value and not point.result.variant.takt]
    if not any(point.value is not None for point in solved):
        return []
    if lever == HEIGHT:
        return [_of_heights(kind, curve, solved) for kind, curve in height_curves(solved).items()]
    if not lever.loosens:
        return _of_lots(solved)
    return [_enough(lever, solved) + _skipped(points), *_nearly(solved), *(_leanest(points) if lever == CAP else [])]


def first_choice(lever: Lever, points: Sequence[Point]) -> Point:
    """The first of the best, of points that have schedules."""
    if lever == CAP:
        return min(points, key=lambda point: (point.front is None, _cycle(point)))
    return min(points, key=lambda point: point.time_per_piece or 0)


def height_curves(points: Sequence[Point]) -> dict[str, list[Point]]:
    """By the kind of height."""
    curves: dict[str, list[Point]] = {}
    for point in points:
        if point.value and point.result.schedule:
            curves.setdefault(point.result.variant.height_per, []).append(point)
    return curves


def _of_heights(kind: str, curve: Sequence[Point], points: Sequence[Point]) -> str:
    if (bend := knee(point.result for point in curve)) and bend.value:
        best = next(point for point in curve if point.result is bend)
        return f"The knee per {kind} is at height {best.value}, with a cycle of {_time(best)}."
    return _enough(HEIGHT, [*curve, *(point for point in points if point.value is None)])


def _enough(lever: Lever, points: Sequence[Point]) -> str:
    """Points come from the tightest to the loosest."""
    limited, loosest = [point for point in points if point.value is not None], points[-1]
    best, last = min(limited, key=_cycle), limited[-1]
    lifted = loosest.value is None
    if lifted and _cycle(best) > _cycle(loosest):
        return f"{last.label}: the cycle is still {_time(last)}. {loosest.label} gives {_time(loosest)}."
    if lifted and loosest.result.value_proved:
        return f"{best.label}: enough for the shortest possible cycle, {_time(best)}. More cannot shorten it."
    if not lever.can_be_lifted and more_gains_nothing(lever, best.result):
        return f"{best.label}: enough for a cycle of {_time(best)}. More of these alone cannot shorten it."
    if lifted:
        bound = number(loosest.result.lower_bound or 0)
        return f"{best.label}: enough for the shortest cycle found, {_time(best)}. No cycle is below {bound}."
    if best is last:
        return f"{best.label}: a cycle of {_time(best)}, the shortest of those solved."
    more = "the cycle is no shorter" if last.result.value_proved else "no shorter cycle was found, but there may be one"
    return f"{best.label}: enough for a cycle of {_time(best)}. With {last.label.lower()}, {more}."


def _skipped(points: Sequence[Point]) -> str:
    """Less might do, if the values just below the first of the fastest were left out."""
    best = min((point for point in points if point.value is not None and point.result.value), key=_cycle)
    below = max(
        (point.value for point in points if point.value is not None and point.value < (best.value or 0)), default=None
    )
    is_fastest = all(_cycle(best) <= _cycle(point) for point in points if point.result.value)
    if below is None or best.value == below + 1 or not is_fastest:
        return ""
    return f" Less may do: nothing between {below} and {best.value} was solved."


def _nearly(points: Sequence[Point]) -> list[str]:
    shortest = min(map(_cycle, points))
    near = next(point for point in points if _cycle(point) <= shortest * (1 + NEARLY))
    if (longer := _cycle(near) / shortest - 1) == 0:
        return []
    return [f"{near.label}: a cycle of {_time(near)}, only {number(longer * 100)}% longer than the shortest."]


def _leanest(points: Sequence[Point]) -> list[str]:
    fastest = first_choice(CAP, points)
    assert fastest.front
    front, shop = fastest.front, fastest.result.instance
    need = f"{number(front.wip)} {counted_as(shop)[1]}s in the shop on average"
    at = f"A cycle of {duration(front.cycle, shop.time_unit)}"
    if front.wip_proved:
        return [f"{at} needs {need}, and no fewer."]
    return [f"{at} is possible with {need}. Fewer may do, but not below {number(front.wip_bound)}."]


def _of_lots(points: Sequence[Point]) -> list[str]:
    def figures(point: Point) -> str:
        time = duration(point.time_per_piece or 0, point.result.instance.time_unit)
        proof = "" if point.result.value_proved else " (not proved)"
        return f"{time} per piece{proof}, with {number(point.pieces_in_shop or 0)} pieces in the shop"

    best = min(points, key=lambda point: point.time_per_piece or 0)
    found = [f"{point.label}: {figures(point)}." for point in points[:1] if point is not best]
    verdict = " Larger lots may be faster still." if best is points[-1] else " No other lot that was solved is faster."
    found.append(f"{best.label}: {figures(best)}.{verdict}")
    if fixed := fixed_lots(best.result.instance.jobs):
        found.append(
            f"Mind that the mix changes: without a time per piece, the lot of {some_of(fixed)} stays as it is, "
            "so its share of the output falls as the other lots grow."
        )
    return found


def _cycle(point: Point) -> Fraction:
    return point.result.value or Fraction(0)


def _time(point: Point) -> str:
    time = duration(_cycle(point), point.result.instance.time_unit)
    return time if point.result.value_proved else f"{time} (not proved)"
