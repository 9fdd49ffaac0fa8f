"""The default solver: plain plans and bounds at once, then local and exact searches side by side."""

from fractions import Fraction
from functools import partial

from engine.model import Instance, Job, Operation, Variant
from engine.model.shop import Shop
from engine.solvers.bounds import strong_bound
from engine.solvers.portfolio import Portfolio, Tactic
from engine.solvers.reinsert.annealer import Annealer
from engine.solvers.relaxation import Relaxation, relaxations
from engine.solvers.run import Run, Settings
from engine.solvers.search.team import Member, Raiser, Team
from engine.solvers.serial import pipelined_plan, serial_plan
from engine.solvers.tabu import breeder
from engine.solvers.warm import start_warm

MOST_EVENTS = 1000
MOST_PAIRS = 40_000
"""The exact search takes no part above these."""
LONG_QUEUE = 12
"""With more operations than this on a typical machine, a search seldom ends in a proof."""


def search(run: Run) -> None:
    _portfolio(run).play()


def _portfolio(run: Run) -> Portfolio:
    shop, variant = run.shop, run.shop.variant
    if run.warm_start:
        start_warm(run, run.warm_start)
    free_flow = variant.cyclic and variant.buffered and variant.height is None
    if free_flow:
        run.offer(pipelined_plan(shop))
    if run.best is None:
        run.offer(serial_plan(shop))
    if not run.over:
        run.raise_bound(strong_bound(shop))
    return Portfolio(run, [] if run.over else _tactics(run))


def _tactics(run: Run) -> list[Tactic]:
    shop, workers = run.shop, run.settings.workers
    seeds = [run.settings.seed * 1009 + number for number in range(workers)]
    population: list[breeder.Member] = []
    local = partial(breeder.Breeder, population=population) if breeder.takes(shop) else Annealer
    queues = [len(uses) for uses in shop.candidates]
    pairs = sum(count * count for count in [*queues, len(shop.move_part)]) // 2
    if len(run.network.events) > MOST_EVENTS or pairs > MOST_PAIRS:
        return [Tactic("local", partial(local, run, seed), lambda: 1) for seed in seeds]

    team = Team(run)
    promising = sum(count * count for count in queues) <= LONG_QUEUE * sum(queues)

    def local_share(number: int) -> float:
        if run.best is None:
            return 0.1 * (number == 0)
        if not promising:
            return 1
        return 0.25 * (number == 0)

    def exact_share(number: int) -> float:
        if number and not team.ready:
            return 0
        return 1 if promising else 0.1 * (number == 0)

    tactics = [Tactic("local", partial(local, run, s), partial(local_share, n)) for n, s in enumerate(seeds)]
    tactics += [Tactic("exact", partial(Member, team, s), partial(exact_share, n)) for n, s in enumerate(seeds)]
    if shop.monotone:
        tactics.append(Tactic("bound", partial(Raiser, team, seeds[0]), lambda: 0.05 * team.ready))
    for instance, variant in relaxations(shop):
        relaxed = partial(Relaxation, run, instance, variant, _portfolio)
        tactics.append(Tactic("relaxed", relaxed, lambda: 0.3 if promising else 0.05))
    return tactics


def prepare() -> None:
    """Give each search a few turns on a small shop, which loads or compiles all the compiled code."""
    routes = [("A", "B", "C"), ("B", "A", "C"), ("C", "B", "A")]
    jobs = tuple(
        Job(f"J{job}", tuple(Operation({machine: Fraction(2 + job * step)}) for step, machine in enumerate(route)))
        for job, route in enumerate(routes)
    )
    run = Run(Shop(Instance(("A", "B", "C"), jobs), Variant(height=1)), Settings(time_limit=3600))
    run.raise_bound(1)
    run.offer(serial_plan(run.shop))
    member = Member(Team(run), 0)
    for searcher in (member, Annealer(run, 0), breeder.Breeder(run, 0, [])):
        for _ in range(3):
            searcher.advance()
    solver = member.prover.solver
    solver.receive([solver.latest(1)])
    solver.thin_out()
