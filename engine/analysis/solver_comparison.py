"""Several solvers' results on one shop, side by side."""

from collections.abc import Sequence
from fractions import Fraction

from engine.model import Result

Cell = str | int | float | Fraction | None

HEADER = ("solver", "status", "value", "lower_bound", "gap_percent", "seconds", "seconds_to_best")
HEADER_OF_SIZE = ("variables", "constraints")


def comparison_table(results: Sequence[Result]) -> tuple[tuple[str, ...], list[tuple[Cell, ...]]]:
    """A header and one row for each result. The model's size is empty for a solver that builds none."""
    return HEADER + HEADER_OF_SIZE, [_row(result) for result in results]


def seconds_to_best(result: Result) -> float | None:
    """When the final value was first found."""
    if result.value is None:
        return None
    return next((step.seconds for step in result.history if step.value and step.value <= result.value), result.seconds)


def winner(results: Sequence[Result]) -> Result | None:
    """The lowest value; among equals, the leanest if that is the goal, a proved one, and then the quickest."""
    found = [result for result in results if result.schedule]
    return min(found, key=_rank, default=None)


def _rank(result: Result) -> tuple[Fraction | float, ...]:
    wip = result.average_wip if result.variant.least_wip else None
    return result.value or 0, wip or 0, result.status != "optimal", result.seconds


def _row(result: Result) -> tuple[Cell, ...]:
    gap, found = result.gap, seconds_to_best(result)
    return (
        result.solver,
        result.status,
        result.value,
        result.lower_bound,
        None if gap is None else round(100 * gap, 2),
        round(result.seconds, 3),
        None if found is None else round(found, 3),
        *(int(result.statistics[name]) if name in result.statistics else None for name in HEADER_OF_SIZE),
    )
