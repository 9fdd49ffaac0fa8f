"""Plans for large quantities, from which the searches on single parts go on: for the cycle time, and for less WIP."""

import itertools
import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from engine.graph import Network, Timing
from engine.model import Plan
from engine.solvers.auto.quantities.campaigns import MOST_COLUMNS, CampaignSearch
from engine.solvers.auto.quantities.dealing import DEALING, dealt_anew
from engine.solvers.auto.quantities.ratios import SEARCHABLE, Search, has_large_quantities, part_sets
from engine.solvers.auto.quantities.staffing import STAFFING, staffed_plans
from engine.solvers.auto.quantities.streaming import Streaming
from engine.solvers.core.pacing import PACING, Pacer
from engine.solvers.core.plain_plans import pipelined_plan
from engine.solvers.core.run import Run
from engine.solvers.core.wip import WipRun

FACTOR_SHARE, MOST_SECONDS = 0.6, 30.0
"""What part sets get of the time left for the cycle time, and at most. The share is halved in a searchable shop."""
SHORT_WHILE, SECONDS_EACH = 2.0, 0.002
"""For less WIP by default: in all, and for each operation."""
GOAL_SHARE, GOAL_SECONDS_EACH = 0.75, 0.02
"""Under least_wip: the share of the time left, and at most so much for each operation."""
MOVES, MIXES = 2500, 10
"""The steps of a search that stand for a second."""
LEEWAY = 1.2
"""A new mix is worth timing up to this factor above the best, as its parts still start too early."""
DEALS = 3
REPEATS = "part set repeats"


def seconds_for_lean_starts(run: Run) -> float:
    """What the search for the cycle time should leave, with the time to work out two large plans."""
    if not (has_large_quantities(run.network) and STAFFING.takes(run.network)):
        return 0
    return min(_short_while(run.network) + 1e-4 * len(run.network.events), run.settings.time_limit / 3)


def start_from_quantities(run: Run, search: Search) -> None:
    """Where more than the machines' loads may limit the cycle time."""
    if not has_large_quantities(run.network):
        return
    if PACING.takes(run.network):
        _begin_with(run, pipelined_plan(run.network))
    elif STAFFING.takes(run.network):
        for plan in staffed_plans(run.network):
            _begin_with(run, plan)
            if run.over:
                return
    if not run.over:
        _repeat_part_sets(run, search)


def _begin_with(run: Run, plan: Plan) -> bool:
    """Whether the plan is the best so far. The local searches then go on from it."""
    if isinstance(timing := run.offer(plan), Timing) and timing is run.best:
        run.warm_value = timing.value
    return timing is run.best


def _repeat_part_sets(run: Run, search: Search) -> None:
    """Repeat the plans of smaller part sets. A larger one may do better, so it is tried while it can be searched."""
    share = FACTOR_SHARE / (1 if len(run.network.operations) > SEARCHABLE else 2)
    deadline = run.seconds + min(share * run.remaining, MOST_SECONDS)
    hope = run.bound if run.problem.has_setups else run.best.value if run.best else Fraction(run.problem.horizon)
    for trial, part_set in enumerate(part_sets(run.network, hope, run.problem.variant.takt)):
        seconds = deadline - run.seconds if run.settings.iterations is None else run.remaining
        if (
            run.over
            or seconds <= 0
            or (trial and REPEATS in run.statistics and len(part_set.problem.times) > SEARCHABLE)
        ):
            return
        plan = part_set.solved(run, search, 0.7 * seconds)
        if plan and _begin_with(run, plan):
            run.statistics[REPEATS] = part_set.factor


def lean_starts(wip: WipRun, search: Search) -> None:
    """Offer a repeated part set, and an even mix or campaigns. `search` is the whole search, for a smaller shop."""
    network, goal = wip.network, wip.network.problem.variant.least_wip
    if not has_large_quantities(network):
        return
    seconds = min(GOAL_SHARE * wip.remaining, GOAL_SECONDS_EACH * len(network.operations)) if goal else 0
    seconds = max(seconds, _short_while(network)) if wip.settings.iterations is None else _short_while(network)
    pacer = Pacer(network, wip.best.graph.machine_of, wip.cycle) if PACING.takes(network) else None
    if goal or REPEATS not in wip.run.statistics:
        takt = network.problem.units(wip.cycle)
        for part_set in itertools.islice(part_sets(network, wip.cycle, takt, goal), 1):
            seconds /= 2 if pacer else 1
            if plan := part_set.solved(wip, search, min(seconds, wip.remaining / 2)):
                wip.offer(plan)
    if pacer and pacer.value == wip.cycle and not wip.over:
        _offer_paced(wip, pacer, seconds)
    for _ in range(DEALS if DEALING.takes(network) else 0):
        before = wip.best
        if not wip.over and (plan := dealt_anew(before)):
            wip.offer(plan)
        if wip.best is before:
            return


def _offer_paced(wip: WipRun, pacer: Pacer, seconds: float) -> None:
    ready, campaigns = pacer.release(pacer.most_rounds)
    best = plain = pacer.dispatch(ready, campaigns)
    model = Streaming(pacer, campaigns) if any(campaigns) else None
    if model and (table := model.batches(ready)).shape[1] <= MOST_COLUMNS:
        if streamed := CampaignSearch(model, wip.settings.seed).best_from(table, _progress(wip, seconds, MOVES)):
            wip.offer(pacer.plan(pacer.dispatch(*model.spelt_out(streamed))))
    else:
        progress, random = _progress(wip, seconds / 2, MIXES), np.random.default_rng(wip.settings.seed)
        while progress() < 1:
            best = min(best, pacer.dispatch(*pacer.release(pacer.most_rounds, random)), key=lambda each: each.waiting)
    leeway = 1 if best is plain else LEEWAY
    if not wip.over and (best.waiting + best.time.sum()) / pacer.scale < leeway * wip.best.flow_time:
        wip.offer(pacer.plan(best))


def _short_while(network: Network) -> float:
    return min(SHORT_WHILE, SECONDS_EACH * len(network.operations))


def _progress(wip: WipRun, seconds: float, rate: int) -> Callable[[], float]:
    """The share that is done of a search which asks before each step. Under an iteration limit only the steps count."""
    steps, began = itertools.count(), wip.run.seconds
    limit = max(min(seconds, 0.8 * wip.remaining), 1e-3) if wip.settings.iterations is None else math.inf
    return lambda: 1 if wip.over else max(next(steps) / (seconds * rate), (wip.run.seconds - began) / limit)
