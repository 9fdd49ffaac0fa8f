"""A plan in sentences and tables, for the page, the terminal and the files. Times of a known unit are in hours."""

from fractions import Fraction
from typing import NamedTuple

from engine.model.instance import ZERO
from engine.model.time_units import hours_per, in_hours
from engine.model.wording import number, period_of, some_of
from engine.planning.lots import Capacity
from engine.planning.outcome import Outcome
from engine.scenarios.lots import has_piece_times

SURPLUS = Fraction(5, 4)
"""A job that is made this much above its demand is named."""
RESTS = Fraction(95, 100)
"""A shop that needs less than this share of the working time is said to rest."""
LOTS = {
    "Lot": "Pieces that travel together. It is chosen for a job with times per piece.",
    "Lots a cycle": "The job's quantity. It is chosen for a job without times per piece.",
}


class Listing(NamedTuple):
    """`columns` maps each heading to a line of help."""

    columns: dict[str, str]
    rows: list[tuple[str | int | Fraction, ...]]


def verdict(outcome: Outcome) -> list[str]:
    """The answer, and then what a planner must know before acting on it."""
    shop, available = outcome.result.instance, outcome.available
    unit = shop.time_unit or "time units"
    period, has, cycle = period_of(shop), *(in_hours(time, unit) for time in (available, outcome.cycle))
    if not outcome.meets_demand:
        needed = in_hours(outcome.needed, unit)
        return [
            f"This schedule misses the demand: a {period}'s pieces take {needed} in its lots, and {has} are available."
        ]
    said = [f"Yes: the demand fits into {has} a {period}, if every product is made every {cycle} of working time."]
    if outcome.cycle > available:
        said.append(
            f"That is once in {number(outcome.cycle / available)} {period}s, so the demand is met only on average: "
            f"each {period}'s orders must come from stock."
        )
    if outcome.needed < RESTS * available:
        said.append(
            f"At this pace a {period}'s demand is made after {in_hours(outcome.needed, unit)}, in "
            f"{number(outcome.cycles)} cycles. Running on makes more than is wanted."
        )
    if ahead := [job.name for job in shop.jobs if job.demand and outcome.made(job) >= SURPLUS * job.demand]:
        said.append(f"Rounding up makes well above the demand for {some_of(ahead)}. A longer cycle fits it better.")
    return said


def jobs_table(outcome: Outcome) -> Listing:
    shop = outcome.result.instance
    (factor, unit), period = hours_per(shop.time_unit), period_of(shop)
    in_lots = any(job.lot > 1 or has_piece_times(job) for job in shop.jobs)
    columns = {
        "Job": "",
        "Demand": f"Pieces wanted in a {period}.",
        **(LOTS if in_lots else {"Pieces a cycle": "The job's quantity."}),
        f"Made a {period}": "Pieces, on average, in the cycles that the demand needs.",
        _titled("Time in shop", unit): "From a lot's entering the shop to its leaving it, on average.",
    }
    rows: list[tuple[str | int | Fraction, ...]] = [
        (
            job.name,
            job.demand or 0,
            *[job.lot] * in_lots,
            job.quantity,
            outcome.made(job),
            outcome.flow_times[job.name] * factor,
        )
        for job in shop.jobs
    ]
    return Listing(columns, rows)


def resources_table(outcome: Outcome) -> Listing:
    shop = outcome.result.instance
    factor, unit = hours_per(shop.time_unit)
    columns = {
        "Resource": "The figures are for each of its units or members.",
        _titled("Work", unit): f"In a {period_of(shop)}.",
        _titled("Changeovers", unit): "For the robot, its empty trips.",
        _titled("Held up", unit): "Holding a part that cannot start, or cannot go on.",
        _titled("Spare", unit): "What is left of the working time. Some of it lies in short gaps between lots.",
    }
    return Listing(columns, [(each.resource.name, *(time * factor for time in each[1:])) for each in outcome.budgets])


def needs_table(capacity: Capacity) -> Listing:
    """For a demand without a plan."""
    demand = capacity.demand
    (factor, unit), period = hours_per(demand.shop.time_unit), period_of(demand.shop)
    columns = {
        "Resource": "The figures are for each of its units or members.",
        _titled("Pieces alone", unit): f"The least in a {period}, however large the lots.",
        _titled(f"One lot a {period}", unit): f"The least if each job is made once a {period}, with its changeovers.",
        _titled("Then missing", unit): f"With one lot a {period}.",
    }
    sizes, rows = demand.sizes_for(demand.available), list[tuple[str | int | Fraction, ...]]()
    for need in capacity.tightest():
        once = need.in_period(sizes)
        rows.append((need.name, need.in_long_run * factor, once * factor, max(once - demand.available, ZERO) * factor))
    return Listing(columns, rows)


def _titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title
