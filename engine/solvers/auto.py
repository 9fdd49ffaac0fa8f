"""The default solver."""

from fractions import Fraction

from engine.model import Instance, Job, Operation, Plan, Sequencing, Variant
from engine.model.shop import Shop
from engine.solvers.run import Run, Settings
from engine.solvers.search.encode import Encoding, TooLargeError
from engine.solvers.search.prover import Prover


def search(run: Run) -> None:
    shop = run.shop
    machine_of = [min(times, key=times.__getitem__) for times in shop.times]
    orders = [[use for use in uses if machine_of[use] == m] for m, uses in enumerate(shop.candidates)]
    run.offer(Plan(tuple(map(Sequencing.in_one_lap, orders)), Sequencing.in_one_lap(range(len(shop.move_part)))))
    if run.over or len(shop.times) > 400:
        return
    try:
        most = run.best.value if run.best else Fraction(shop.horizon + 1)
        prover = Prover(run, Encoding(run.network, run.bound, most, lambda: run.over), run.settings.seed)
    except TooLargeError:
        return
    while not run.over:
        prover.advance(300)
    run.statistics["conflicts"] = prover.solver.conflicts


def prepare() -> None:
    """Solve a small shop that takes a search, which loads or compiles all the compiled code."""
    routes = [("A", "B", "C"), ("B", "A", "C"), ("C", "B", "A")]
    jobs = tuple(
        Job(
            f"J{number}", tuple(Operation({machine: Fraction(2 + number * step)}) for step, machine in enumerate(route))
        )
        for number, route in enumerate(routes)
    )
    shop = Shop(Instance(("A", "B", "C"), jobs), Variant(buffers="blocking", height=1))
    run = Run(shop, Settings(time_limit=3600))
    run.raise_bound(1)
    search(run)
