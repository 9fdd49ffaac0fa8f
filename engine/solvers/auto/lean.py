"""The second stage of `auto`: less work in progress at the cycle time that the first has settled."""

import math
from collections.abc import Callable
from functools import partial

from engine.graph.rules import Rule
from engine.solvers.auto.exact.encode import fits_exact_search
from engine.solvers.auto.exact.flow_prover import FlowBoundProver, FlowProver
from engine.solvers.auto.portfolio import Portfolio, Tactic
from engine.solvers.auto.reinsert.tables import REINSERTION
from engine.solvers.auto.reinsert.trimmer import Trimmer
from engine.solvers.core.run import Run
from engine.solvers.core.wip import WipRun

SHARE, GOAL_SHARE = 0.06, 0.35
"""Of the time limit, what a search that cannot prove its cycle time leaves for this stage; and that under least_wip."""
SHORT_WHILE, SHORT_SHARE = 1.5, 0.25
"""The most seconds, and share of the time limit, for the searches on single parts unless least_wip is the goal."""
SMALL_SHOP, MOMENT = 100, 0.8
"""Up to so many operations, the whole stage has so many seconds."""
WORK, MOST_WORK = 5000, 50_000_000
"""Of a first round of cooling: for each pair of operations, and in all, which takes about a second."""
FEW_OPERATIONS = 30
"""Up to here one core is quicker than two."""
PROVABLE_OPERATIONS, FEW_CONFLICTS = 90, 4000
"""Up to the first, the exact search often ends in a proof, and gets so many conflicts even if that is not the goal."""
MOST_PARTS = 40
"""The exact search takes no part above this."""


def seconds_to_leave(run: Run) -> float:
    if not run.network.cyclic:
        return 0
    limit = run.settings.time_limit
    return GOAL_SHARE * limit if run.problem.variant.least_wip else min(SHARE * limit, SHORT_WHILE)


def lower_wip(run: Run, starts: Callable[[WipRun], None]) -> None:
    """`starts` offers plans to begin from. The stage begins anew if it comes across a shorter cycle."""
    while run.network.cyclic and run.answer and not run.stopped and run.remaining > 0:
        wip = WipRun(run)
        is_goal = run.problem.variant.least_wip
        is_short = not is_goal and run.settings.iterations is None
        if is_short and len(run.network.operations) <= SMALL_SHOP:
            wip.end_within(MOMENT)
        if not wip.over:
            starts(wip)
        if is_short:
            wip.end_within(min(SHORT_WHILE, SHORT_SHARE * run.settings.time_limit))
        for tactics in [*_first_steps(wip), *([_to_the_least(wip)] if is_goal else [])]:
            Portfolio(wip, tactics).play()
        if not wip.outdated:
            return


def _first_steps(wip: WipRun) -> list[list[Tactic]]:
    """One round of cooling, and a few conflicts. These come first without storage, where few orders keep the cycle."""
    count = len(wip.network.operations)
    steps = [_trimmers(wip, rounds=1)[: 1 if count <= FEW_OPERATIONS else None]]
    if count <= PROVABLE_OPERATIONS and _is_provable(wip):
        steps.append([Tactic(partial(FlowProver, wip, wip.settings.seeds[0], FEW_CONFLICTS), lambda: 1)])
    return steps if wip.network.rules & {Rule.STORAGE, Rule.STORES} else steps[::-1]


def _to_the_least(wip: WipRun) -> list[Tactic]:
    trimmers, seed = _trimmers(wip, rounds=math.inf, longer=2), wip.settings.seeds[0]
    if not _is_provable(wip):
        return trimmers
    in_reach = len(wip.network.operations) <= PROVABLE_OPERATIONS
    prover = Tactic(partial(FlowProver, wip, seed), lambda: 2 if in_reach else 0.2)
    from_below = Tactic(partial(FlowBoundProver, wip, seed), lambda: 0.3 if in_reach else 0.1)
    return [*trimmers, prover, from_below]


def _is_provable(wip: WipRun) -> bool:
    return len(wip.network.first) <= MOST_PARTS and fits_exact_search(wip.network)


def _trimmers(wip: WipRun, rounds: float, longer: int = 1) -> list[Tactic]:
    work = longer * min(WORK * len(wip.network.operations) ** 2, MOST_WORK)
    seeds = wip.settings.seeds if REINSERTION.takes(wip.network) else []
    return [Tactic(partial(Trimmer, wip, seed, work, rounds), lambda: 1) for seed in seeds]
