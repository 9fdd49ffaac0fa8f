"""The default solver: plain plans and bounds at once, then local and exact searches side by side."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine.graph import Network
from engine.graph.rules import REAL, Rule
from engine.solvers.auto import machine_choice
from engine.solvers.auto.exact.encode import fits_exact_search
from engine.solvers.auto.exact.repairer import Repairer
from engine.solvers.auto.exact.team import BoundProver, SharingProver, Team
from engine.solvers.auto.justify import justifier
from engine.solvers.auto.lean import lower_wip, seconds_to_leave
from engine.solvers.auto.portfolio import Portfolio, Searcher, Tactic
from engine.solvers.auto.quantities.starts import (
    lean_starts,
    seconds_for_lean_starts,
    start_from_quantities,
)
from engine.solvers.auto.rehearsals import prepare as prepare
from engine.solvers.auto.reinsert.annealer import Annealer, QuickAnnealer
from engine.solvers.auto.reinsert.tables import REINSERTION
from engine.solvers.auto.relaxation import Relaxation, relaxations
from engine.solvers.auto.restriction import MADE_ONCE, MakespanRun, Restriction
from engine.solvers.auto.specialist import Specialist, kind_for
from engine.solvers.auto.tabu import breeder
from engine.solvers.auto.timetable.booker import TIMETABLE, book
from engine.solvers.auto.warm import start_warm
from engine.solvers.core.bounds import strong_bound
from engine.solvers.core.plain_plans import pipelined_plan, serial_plan
from engine.solvers.core.run import Run
from engine.solvers.core.shortcuts import CYCLES_APART, MONOTONE

LONG_QUEUE, LONG_COUNT = 12, 60
"""With more uses than this on a typical machine, or on a resource of several units, a search seldom ends in a proof."""
BOOKED_EVENTS = 150
FEW_EVENTS = 300
OPENING_TURNS = 20
"""On a shop of few events, one prover has so many turns to itself, after a short local search."""
HARD_OPERATIONS, HARD, LATE = 50, 20_000, 10
"""With shared resources and so many operations, a proof is rare after so many conflicts. Local search then leads."""


def search(run: Run) -> None:
    run.reserve = max(seconds_to_leave(run), seconds_for_lean_starts(run))
    portfolio = _portfolio(run, partial(start_from_quantities, search=search))
    if machine_choice.takes(run.network):
        portfolio.tactics.append(
            Tactic(partial(machine_choice.CpSatSearcher, run), lambda: 0.8 * machine_choice.is_due(run))
        )
    portfolio.play()
    run.statistics["iterations"], run.reserve = portfolio.turns, 0
    lower_wip(run, partial(lean_starts, search=search))


def _portfolio(run: Run, starts: Callable[[Run], None] = lambda run: None) -> Portfolio:
    """`starts` may take its time over further plans to begin from."""
    if run.warm_start:
        start_warm(run, run.warm_start)
    loose = {Rule.NO_HEIGHT, Rule.STORAGE} <= run.network.rules and not run.network.holders
    if loose:
        run.offer(pipelined_plan(run.network))
    if run.best is None:
        run.offer(serial_plan(run.network))
    if not (run.proved or run.stopped) and run.remaining + run.reserve > 0:  # a proof is worth the lean stage's time
        run.raise_bound(strong_bound(run.network))
    if not run.over and not loose:
        starts(run)
    if not run.over and _needs_timetable(run.network):
        book(run)
    return Portfolio(run, []) if run.over else _by_size(run)


def _needs_timetable(network: Network) -> bool:
    """With shared resources and many events, the reinsertion search takes long to build its first schedule."""
    return len(network.events) > BOOKED_EVENTS and bool(network.rules & REAL) and TIMETABLE.takes(network)


def _by_size(run: Run) -> Portfolio:
    seeds = run.settings.seeds
    queues = [len(uses) for uses in run.problem.candidates]
    longest_count = max((len(each.uses) for each in run.network.resources if each.capacity > 1), default=0)
    if not fits_exact_search(run.network):
        return Portfolio(run, _local_tactics(run, seeds, 1))
    if sum(count * count for count in queues) > LONG_QUEUE * sum(queues) or longest_count > LONG_COUNT:
        return Portfolio(run, [*_local_tactics(run, seeds, 1), *_exact_tactics(run, seeds[:1], 0.2)])
    local, exact = _local_tactics(run, seeds[:1], 0.4), _exact_tactics(run, seeds, 1)
    if run.network.rules & REAL and len(run.network.operations) >= HARD_OPERATIONS:
        late = _local_tactics(run, [seed + len(seeds) for seed in seeds], 1)
        local += [replace(each, share=lambda: LATE * (run.statistics.get("conflicts", 0) > HARD)) for each in late]
    if len(run.network.events) > FEW_EVENTS or not local:
        return Portfolio(run, [*local, *exact])
    sprint = Tactic(partial(QuickAnnealer, run, seeds[0]), lambda: 1)
    return Portfolio(run, [sprint, *local, *exact], opening=[sprint, *exact[:1] * OPENING_TURNS])


def _local_tactics(run: Run, seeds: list[int], share: float) -> list[Tactic]:
    population: list[breeder.Individual] = []

    def maker(seed: int) -> Callable[[Run], Searcher]:
        def make(run: Run) -> Searcher:
            if breeder.TABU_SEARCH.takes(run.network):
                return breeder.Breeder(run, seed, population)
            return justifier.Justifier(run, seed) if justifier.takes(run.network) else Annealer(run, seed)

        return make

    if not REINSERTION.takes(run.network):
        return []
    if (kind := kind_for(run.network)) and not breeder.TABU_SEARCH.takes(run.network):
        return [Tactic(lambda seed=seed: Specialist(run, kind(run.network, seed)), lambda: share) for seed in seeds]
    if CYCLES_APART.takes(run.network) or not MADE_ONCE.takes(run.network):
        return [Tactic(partial(maker(seed), run), lambda: share) for seed in seeds]
    makespan = MakespanRun(run)
    return [
        *(Tactic(partial(Restriction, makespan, maker(seed)), lambda: share) for seed in seeds),
        *(Tactic(partial(Annealer, run, seed), lambda: share * makespan.started) for seed in seeds),
    ]


def _exact_tactics(run: Run, seeds: list[int], share: float) -> list[Tactic]:
    """The first prover builds the formula, and the others wait for it."""
    team = Team(run)
    tactics = [Tactic(partial(SharingProver, team, seeds[0]), lambda: share)]
    tactics += [Tactic(partial(SharingProver, team, seed), lambda: share * team.ready) for seed in seeds[1:]]
    if MONOTONE.takes(run.network):
        tactics.append(Tactic(partial(BoundProver, team, seeds[0]), lambda: 0.05 * team.ready))
    tactics.append(Tactic(partial(Repairer, team, seeds[0]), lambda: (share + 0.5) * team.promise_of_repairs()))
    for instance, variant in relaxations(run.network):
        tactics.append(Tactic(partial(Relaxation, run, instance, variant, _portfolio), lambda: 0.3 * share))
    return tactics
