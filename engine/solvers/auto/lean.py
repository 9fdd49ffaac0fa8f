"""The second stage of `auto`: less work in progress at the cycle time that the first has settled."""

import math
from collections.abc import Callable
from functools import partial

from engine.solvers.auto.exact.encode import fits_exact_search
from engine.solvers.auto.exact.flow_prover import FlowBoundProver, FlowProver
from engine.solvers.auto.portfolio import Portfolio, Tactic
from engine.solvers.auto.reinsert.trimmer import Trimmer
from engine.solvers.core.run import Run
from engine.solvers.core.wip import WipRun

SHARE, GOAL_SHARE = 0.06, 0.35
"""Of the time limit, what a search that cannot prove its cycle time leaves for this stage; and that under least_wip."""
SHORT_WHILE = 1.5
"""The most seconds for the searches on single parts, unless least_wip is the goal."""
WORK, MOST_WORK = 3000, 50_000_000
"""Of a first round of cooling: for each pair of operations, and in all, which takes about a second."""
FEW_OPERATIONS, FEW_CONFLICTS = 30, 2000
"""A small shop is given to the exact search in any case, for so many conflicts."""
PROVABLE_OPERATIONS, MOST_PARTS = 50, 40
"""Above the first a proof is rare, and above the second the exact search takes no part."""


def seconds_to_leave(run: Run) -> float:
    if not run.network.cyclic:
        return 0
    limit = run.settings.time_limit
    return GOAL_SHARE * limit if run.problem.variant.least_wip else min(SHARE * limit, SHORT_WHILE)


def lower_wip(run: Run, starts: Callable[[WipRun], None] = lambda wip: None) -> None:
    """`starts` offers plans to begin from. The stage begins anew if it comes across a shorter cycle."""
    while run.network.cyclic and run.answer and not run.stopped and run.remaining > 0:
        wip = WipRun(run)
        if not wip.over:
            starts(wip)
        if not wip.over:
            (_to_the_least if run.problem.variant.least_wip else _for_a_short_while)(wip).play()
        if not wip.outdated:
            return


def _for_a_short_while(wip: WipRun) -> Portfolio:
    wip.end_within(SHORT_WHILE if wip.settings.iterations is None else math.inf)
    trimmers = [Tactic(partial(Trimmer, wip, seed, _work(wip), rounds=1), lambda: 1) for seed in wip.settings.seeds]
    if len(wip.network.operations) > FEW_OPERATIONS or not fits_exact_search(wip.network):
        return Portfolio(wip, trimmers)
    prover = Tactic(partial(FlowProver, wip, wip.settings.seeds[0], FEW_CONFLICTS), lambda: 1)
    return Portfolio(wip, [trimmers[0], prover], opening=[trimmers[0]] * 50 + [prover] * 50)


def _to_the_least(wip: WipRun) -> Portfolio:
    network, seeds = wip.network, wip.settings.seeds
    trimmers = [Tactic(partial(Trimmer, wip, seed, _work(wip)), lambda: 1) for seed in seeds]
    if len(network.first) > MOST_PARTS or not fits_exact_search(network):
        return Portfolio(wip, trimmers)
    from_below = Tactic(partial(FlowBoundProver, wip, seeds[0]), lambda: 0.2)
    if len(network.operations) > PROVABLE_OPERATIONS:
        return Portfolio(wip, [*trimmers, from_below])
    prover = Tactic(partial(FlowProver, wip, seeds[0]), lambda: 2)
    return Portfolio(wip, [trimmers[0], prover, from_below], opening=[trimmers[0]] * 12 + [prover] * 10)


def _work(wip: WipRun) -> int:
    return min(WORK * len(wip.network.operations) ** 2, MOST_WORK)
