"""`solve_order`: the best schedule that keeps the user's own orders."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from engine.graph import Conflict, Network
from engine.graph.explain import explain
from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.model import Instance, Progress, Result, SolverError, Variant
from engine.model.wording import in_full
from engine.orders.given import Given, given_order
from engine.orders.order import Order
from engine.orders.readings import as_written
from engine.solvers.core.bounds import plain_bound
from engine.solvers.core.infeasibility import evident_conflict
from engine.solvers.core.plain_plans import with_long_waits
from engine.solvers.core.run import Run, Settings, StopSignal
from engine.solvers.solve import EXPLAINING_SECONDS, prepare_off_the_clock, result_of, start_run

SOLVER = "given-order"
GIVEN_ORDERS = Support(CLASSIC | REAL | GOALS)
"""The rules under which an order is read, bounded by its rounds and known to be complete."""


def solve_order(
    instance: Instance,
    variant: Variant | None,
    order: Order,
    *,
    time_limit: float = 10.0,
    seed: int = 0,
    warm_start: Result | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: StopSignal | None = None,
) -> Result:
    """Find the shortest cycle that keeps `order`, choosing all that the order leaves open.

    Under a takt the order is timed at it, and under `least_wip` the open choices are made for the least flow time.
    The status and the bound speak of this order: `optimal` means that no schedule that keeps it is better. An order
    that deadlocks is `infeasible`, with the circuit in the message. `warm_start` is used if it is a result of this
    shop and variant that keeps the order. Raises `InputError` for a faulty shop, or an order that does not fit it.
    """
    run = start_run(instance, variant, Settings(time_limit, seed=seed, on_progress=on_progress, stop=stop))
    GIVEN_ORDERS.require(run.network, "a given order")
    given = given_order(run.problem, order)
    prepare_off_the_clock(run)
    if run.problem.variant.least_wip:
        prepare_off_the_clock(run, "milp")
    if reason := evident_conflict(run.network) or _unusable_machine(given):
        run.prove_infeasible(reason)
        return result_of(run, SOLVER)

    run.raise_bound(plain_bound(run.network))
    run.raise_bound(_longest_round(run.network, given))
    conflict = _offer_readings(run, given)
    same_shop = warm_start and (warm_start.instance, warm_start.variant) == (instance, run.problem.variant)
    if same_shop and warm_start and warm_start.plan and given.kept_by(warm_start.plan):
        run.offer(warm_start.plan)
    searched = _search(run, given)
    result = result_of(run, SOLVER)
    if result.status == "infeasible" and run.problem.takt:
        return replace(result, message=_missed_takt(run, order), seconds=run.seconds)
    if result.plan is None:
        return replace(result, message=_reason(run, given, conflict, searched))
    if not given.kept_by(result.plan):
        raise SolverError("the schedule does not keep the given order, which is a fault in Rondo")
    notes = () if searched else ("the shop is too large to search the choices that the order leaves open",)
    return replace(result, notes=result.notes + notes)


def _search(run: Run, given: Given) -> bool:
    """Make the choices that the order leaves open. False if the shop is too large for that."""
    from engine.orders.search import search

    searched = []

    def for_cycle() -> None:
        searched.append(run.over or search(run, given))

    if given.is_complete(run.network):
        run.prove_best()
    if run.problem.variant.least_wip:
        from engine.orders.least_wip import lower_wip_within
        from engine.solvers.milp.least_wip import by_turns

        by_turns(run, for_cycle, lambda: searched.append(not run.answer or lower_wip_within(run, given)))
    else:
        for_cycle()
    return all(searched)


def _missed_takt(run: Run, order: Order) -> str:
    """What an order needs that is proved not to run at the takt."""
    instance, variant = run.problem.instance, run.problem.variant
    takt, seconds = run.problem.units(run.problem.takt), min(max(run.remaining, 0.01), EXPLAINING_SECONDS)
    free = solve_order(instance, variant.without_goals(), order, time_limit=seconds, stop=run.settings.stop)

    def time(value: Fraction) -> str:
        exact = "" if Fraction(in_full(value)) == value else f" ({value})"
        return f"{in_full(value)} {instance.time_unit}".rstrip() + exact

    if free.lower_bound is None:
        return free.message
    if free.lower_bound > takt:
        least = "" if free.value_proved else "at least "
        return f"this order needs a cycle time of {least}{time(free.lower_bound)}, and the takt is {time(takt)}"
    if free.value and free.value < takt:
        return f"this order runs at a cycle time of {time(free.value)}, but cannot slow to the takt of {time(takt)}"
    return f"no schedule that keeps this order runs at the takt of {time(takt)}"


def _unusable_machine(given: Given) -> str | None:
    for operation, machines in enumerate(given.allowed):
        if not machines:
            fault = "takes longer than its max_time allows" if given.problem.variant.blocking else "takes no whole time"
            return f"where this order puts it, {given.problem.label(operation)} {fault}"
    return None


def _longest_round(network: Network, given: Given) -> int:
    """The work and the gaps of the busiest resource that has a list, as far as the order settles its modes."""
    machine_of, rounds = [machines[0] for machines in given.allowed], [0]
    for resource, uses, _ in given.lists(network):
        choices = (when for use in uses for mode in resource.modes(resource.uses[use]) for when in mode.when)
        if all(len(given.allowed[operation]) == 1 for operation, _ in choices):
            modes = [resource.mode(use, machine_of) for use in uses]
            pairs = pairwise(modes + modes[:1] if network.cyclic else modes)
            rounds.append(
                sum(mode.time for mode in modes) + sum(resource.gap(a.exit.state, b.entry.state) for a, b in pairs)
            )
    return max(rounds)


def _offer_readings(run: Run, given: Given) -> Conflict | None:
    """Offer the plans that take no search. Returns what is wrong with the order as it is written, if anything."""
    plan = as_written(run.network, given)
    if isinstance(plan, Conflict):
        return plan
    timing = run.offer(plan)
    if run.problem.variant.buffered and not (given.first_to_last or run.network.holders or run.over):
        run.offer(with_long_waits(run.network, plan))
    return timing if isinstance(timing, Conflict) else None


def _reason(run: Run, given: Given, conflict: Conflict | None, searched: bool) -> str:
    if given.is_complete(run.network) and conflict:
        return explain(conflict)
    if run.proved:
        verdict = "no schedule keeps this order, however the choices that it leaves open are made"
    else:
        ending = "before the search was stopped" if run.stopped else "within the limit"
        cause = f"was found {ending}" if searched else "was found, as the shop is too large to search"
        verdict = f"no schedule that keeps this order {cause}, and none was ruled out"
    return f"{verdict}. Read as it is written, {explain(conflict)}" if conflict else verdict
