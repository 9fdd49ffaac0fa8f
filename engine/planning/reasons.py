"""Why a demand cannot be met, in words."""

from collections.abc import Sequence
from fractions import Fraction

from engine.analysis.shares import shares_of
from engine.model import Result
from engine.model.time_units import in_hours
from engine.model.wording import period_of, rule_phrases
from engine.planning.long_run import TICKS
from engine.planning.needs import Need
from engine.planning.sizes import Demand, Sizes
from engine.planning.trials import Trials

TOO_LARGE = (
    "the demand needs a cycle of at least {}, with more operations or larger lots than Rondo takes: "
    "give more working time, or times per piece"
)


def overloaded(needs: Sequence[Need]) -> str | None:
    """The resources for which no cycle is long enough, if there are any."""
    short = sorted((need for need in needs if need.shortest is None), key=lambda need: -need.in_long_run)
    if not short:
        return None
    worst, demand = short[0], short[0].demand
    if worst.in_long_run > demand.available:
        words = f"{_subject(worst)} {_lacks(demand, worst.in_long_run)} however large the lots"
    else:
        words = (
            f"{_subject(worst)} needs all {_time(demand, demand.available)} for the pieces alone, and has more to do"
        )
    whole_period = worst.in_period(demand.sizes_for(demand.available))
    if whole_period > worst.in_long_run:
        words += f". Making each job once a {period_of(demand.shop)}, it needs {_time(demand, whole_period)}"
    others = dict.fromkeys(need.name for need in short if need.name != worst.name and need.kind in ("machine", "pool"))
    return words + (f". Also short of time: {', '.join(others)}" if others else "")


def too_short(needs: Sequence[Need], sizes: Sizes, takt: Fraction) -> str | None:
    """The resource that cannot do these sizes within the takt, if there is one."""
    worst = max(needs, key=lambda need: need.cycle(sizes), default=None)
    if worst is None or worst.cycle(sizes) <= takt:
        return None
    lacks = _lacks(worst.demand, worst.cycle(sizes) * worst.demand.available / takt)
    return f"with a cycle of {_time(worst.demand, takt)}, {_subject(worst)} {lacks}"


def held_up(demand: Demand, endless: Result) -> str:
    """`endless` is a result of the long run, whose bound is above the working time."""
    needed = (endless.lower_bound or Fraction(0)) * demand.available / TICKS
    rules = ", ".join(rule_phrases(endless.variant).values())
    return (
        f"the shop {_lacks(demand, needed)} however large the lots, as a lot moves whole and takes one machine at "
        f"each step ({rules}).{_busiest(endless)} "
        "More lots of a job in each cycle, which its quantity sets, may do better"
    )


def no_schedule(demand: Demand, needs: Sequence[Need], cycle: Fraction, reason: str) -> str:
    """The sizes for `cycle` have no schedule, and smaller ones do not meet the demand."""
    sizes = demand.sizes_for(cycle)
    if sizes == demand.least or not needs:
        return reason
    worst = max(needs, key=lambda need: need.cycle(sizes))
    return (
        f"a cycle below {_time(demand, cycle)} does not meet the demand, with {worst.name} the busiest, and with the "
        f"lots or quantities for a longer one, {reason}"
    )


def not_found(trials: Trials) -> str:
    words, demand = "no plan that meets the demand was found within the limit, and none was ruled out", trials.demand
    if nearest := trials.nearest:
        needed = _time(demand, (nearest[1].value or 0) * demand.available / demand.covered(nearest[0]))
        return f"{words}.{_busiest(nearest[1])} The best schedule found needs a working time of {needed}"
    refused = next((result for result in trials.results.values() if not result.schedule), None)
    return f"{words}. With the lots and quantities that were tried first, {refused.message}" if refused else words


def _busiest(result: Result) -> str:
    shares = [each for each in shares_of(result) if each.kind != "store"] if result.value else []
    return f" {min(shares, key=lambda each: each.idle).resource.name} is the busiest." if shares else ""


def _subject(need: Need) -> str:
    return f"each {need.name}" if need.kind in ("machine", "pool") and need.capacity > 1 else need.name


def _lacks(demand: Demand, needed: Fraction) -> str:
    missing, available = _time(demand, needed - demand.available), _time(demand, demand.available)
    return f"needs at least {_time(demand, needed)} of the {available} available, so {missing} are missing"


def _time(demand: Demand, time: Fraction) -> str:
    return in_hours(time, demand.shop.time_unit)
