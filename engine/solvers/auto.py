"""The default solver."""

from engine.model import Plan, Sequencing
from engine.solvers.run import Run


def search(run: Run) -> None:
    shop = run.shop
    machine_of = [min(times, key=times.__getitem__) for times in shop.times]
    orders = [[use for use in uses if machine_of[use] == m] for m, uses in enumerate(shop.candidates)]
    run.offer(Plan(tuple(map(Sequencing.in_one_lap, orders)), Sequencing.in_one_lap(range(len(shop.move_part)))))
