"""Which searches work on a shop, and the share of the time that each gets as the run goes on."""

import math
from collections.abc import Callable
from functools import partial

from engine.graph import Network
from engine.graph.rules import REAL, Rule
from engine.solvers.auto.exact.encode import fits_exact_search, pairs_to_order
from engine.solvers.auto.exact.ladder import TELLING
from engine.solvers.auto.exact.repairer import Repairer
from engine.solvers.auto.exact.scout import Scout, race_is_due
from engine.solvers.auto.exact.team import BoundProver, SharingProver, Team
from engine.solvers.auto.justify import justifier
from engine.solvers.auto.portfolio import Portfolio, Searcher, Tactic
from engine.solvers.auto.reinsert.annealer import Annealer, QuickAnnealer
from engine.solvers.auto.reinsert.tables import REINSERTION
from engine.solvers.auto.relaxation import Relaxation, relaxations
from engine.solvers.auto.restriction import MADE_ONCE, MakespanRun, Restriction
from engine.solvers.auto.specialist import Specialists
from engine.solvers.auto.tabu import breeder
from engine.solvers.core.run import Run
from engine.solvers.core.shortcuts import CYCLES_APART

Share = Callable[[], float]

LONG_QUEUE, LONG_COUNT = 12, 60
"""With more uses than this on a typical machine, or on a resource of several units, a search seldom ends in a proof."""
PAIRS_PER_SECOND = 1000
"""Beside a specialist, such a shop gets a formula if it has at most so many pairs for each second of the limit."""
LARGE = 1000
"""With more operations, the general search seldom catches up with a specialist's makespan."""
FEW_EVENTS = 300
OPENING_TURNS = 20
"""On a shop of few events, one prover has so many turns to itself, after a short local search."""
SETTLED = 3
"""After about so many seconds, local search gains little on a shop with short queues."""
HARD_OPERATIONS, HARD, LATE = 50, 20_000, 10
"""With shared resources and so many operations, a proof is rare after so many conflicts. Local search then leads."""


def by_size(run: Run, portfolio: Callable[[Run], Portfolio]) -> Portfolio:
    """`portfolio` makes that of a relaxed shop."""
    network, specialists = run.network, Specialists(run)
    is_large, local = _has_long_queues(network), partial(_local_tactics, specialists)
    seconds = run.settings.time_limit if run.settings.iterations is None else math.inf
    takes_long = specialists.kind and pairs_to_order(network) > PAIRS_PER_SECOND * seconds
    if not fits_exact_search(network) or (is_large and takes_long):
        return Portfolio(run, local(run.settings.seeds, lambda: 1))
    relaxed = [
        Tactic(partial(Relaxation, run, *shop, portfolio), lambda: 0.06 if is_large else 0.3)
        for shop in relaxations(network)
    ]
    chosen = (_for_schedules if is_large else _for_a_proof)(Team(run), specialists)
    chosen.tactics += relaxed
    return chosen


def _has_long_queues(network: Network) -> bool:
    queues = [len(uses) for uses in network.problem.candidates]
    longest_count = max((len(each.uses) for each in network.resources if each.capacity > 1), default=0)
    return sum(count * count for count in queues) > LONG_QUEUE * sum(queues) or longest_count > LONG_COUNT


def _for_schedules(team: Team, specialists: Specialists) -> Portfolio:
    """Local search leads. The exact search is seldom of use beside a specialist, except for the bound."""
    ladder, seeds = team.ladder, team.run.settings.seeds

    def proving() -> float:
        in_reach = ladder.cost and not ladder.setbacks and ladder.is_telling and not ladder.proof_is_out_of_reach
        return 0.6 if in_reach else 0.05 if specialists.suffice else 0.2

    def climbing() -> float:
        return 0.2 if ladder.climbed else 0.2 / (1 + ladder.spent / 50)

    exact = _exact_tactics(team, seeds[:1], proving, climbing, lambda: 0.05 if specialists.suffice else 0.7)
    return Portfolio(team.run, [*_local_tactics(specialists, seeds, lambda: 1), *exact])


def _for_a_proof(team: Team, specialists: Specialists) -> Portfolio:
    """The provers lead, until a proof is out of reach. The schedule and the bound then share the time."""
    run, ladder, seeds = team.run, team.ladder, team.run.settings.seeds
    is_real = run.network.rules & REAL and len(run.network.operations) >= HARD_OPERATIONS

    def proving() -> float:
        return (0.1 if specialists.suffice else 0.4) if ladder.proof_is_out_of_reach else 1

    def climbing() -> float:
        if ladder.proof_is_out_of_reach:
            return 1
        return 0.4 * team.is_hard if ladder.cost < TELLING else 0.1 if ladder.limits_for_proof > 0.3 else 0.02

    def repairing() -> float:
        return 0.2 if specialists.suffice else 1.5 if is_real else 1.5 * _freshness(run) ** 2

    def joining() -> float:
        if is_real and run.statistics.get("conflicts", 0) > HARD:
            return LATE
        return _freshness(run) / (1 + run.seconds / SETTLED) if ladder.proof_is_out_of_reach else 0

    local = _local_tactics(specialists, seeds[:1], lambda: 0.4 * _freshness(run) * (0.6 if specialists.suffice else 1))
    late = _local_tactics(specialists, [seed + len(seeds) for seed in seeds], joining)
    exact = _exact_tactics(team, seeds, proving, climbing, repairing)
    if len(run.network.events) > FEW_EVENTS or not local:
        return Portfolio(run, [*local, *late, *exact])
    sprint = Tactic(partial(QuickAnnealer, run, seeds[0]), lambda: 1)
    return Portfolio(run, [sprint, *local, *late, *exact], opening=[sprint, *exact[:1] * OPENING_TURNS])


def _freshness(run: Run) -> float:
    """1 while the schedule improves, and down to a tenth once it has stood for most of the run."""
    return 1 if run.settings.iterations is not None else min(max(2 * (run.improved_at + 0.5) / run.seconds, 0.1), 1)


def _local_tactics(specialists: Specialists, seeds: list[int], share: Share) -> list[Tactic]:
    run, population = specialists.run, list[breeder.Individual]()

    def make(seed: int, run: Run) -> Searcher:
        if breeder.TABU_SEARCH.takes(run.network):
            return breeder.Breeder(run, seed, population)
        if makespan and run is not specialists.run and (once := Specialists(run)).kind:
            makespan.started, makespan.is_quick = True, len(run.network.operations) > LARGE
            return once.make(seed)
        return justifier.Justifier(run, seed) if justifier.takes(run.network) else Annealer(run, seed)

    if not REINSERTION.takes(run.network):
        return []
    tactics = [Tactic(partial(specialists.make, seed), share) for seed in seeds if specialists.kind]
    makespan = MakespanRun(run) if _is_worth_making_once(specialists) else None
    if makespan:
        once = (lambda: share() * (1 if makespan.keeps_up else 0.1)) if specialists.kind else share
        tactics[:0] = [Tactic(partial(Restriction, makespan, partial(make, seed)), once) for seed in seeds]

    def general() -> float:
        if specialists.suffice or (makespan and not makespan.started):
            return 0
        return share() * (0.15 if makespan and makespan.is_quick and makespan.keeps_up else 1)

    return [*tactics, *(Tactic(partial(make, seed, run), general) for seed in seeds)]


def _is_worth_making_once(specialists: Specialists) -> bool:
    """Beside a specialist, only the tabu search is so much quicker at a makespan."""
    network = specialists.run.network
    if CYCLES_APART.takes(network) or not MADE_ONCE.takes(network):
        return False
    return not specialists.kind or (Rule.STORAGE in network.rules and Rule.SETUPS not in network.rules)


def _exact_tactics(team: Team, seeds: list[int], proving: Share, climbing: Share, repairing: Share) -> list[Tactic]:
    """The first prover builds the formula, and the others wait for it. Under a takt, the bound is of no interest."""

    def from_below() -> float:
        return climbing() * (team.ready and not (team.is_racing or team.ladder.is_over)) / (1 + team.ladder.setbacks**2)

    tactics = [Tactic(partial(SharingProver, team, seeds[0]), proving)]
    tactics += [Tactic(partial(SharingProver, team, seed), lambda: proving() * team.ready) for seed in seeds[1:]]
    if not team.run.problem.takt:
        tactics += [Tactic(partial(BoundProver, team, seed), from_below) for seed in seeds]
        tactics.append(Tactic(partial(Scout, team, seeds[0]), lambda: 2 * (team.is_racing or race_is_due(team))))
    return [*tactics, Tactic(partial(Repairer, team, seeds[0]), lambda: repairing() * team.promise_of_repairs())]
