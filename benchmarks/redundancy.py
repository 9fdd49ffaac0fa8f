"""Naderi and Gohari's Table 8: the share of insertions that the redundancy theorems skip, and the time that saves.

python -m benchmarks.redundancy [--shops N]
"""

import argparse
import time
from itertools import product
from statistics import mean

from engine import Variant, generate
from engine.model.problem import Problem
from engine.solvers.core.run import Run, Settings
from engine.solvers.published.naderi.insertion import Counters, inserted, longest_first, prepare
from engine.solvers.published.naderi.sequences import routes_of

SIZES = list(product((10, 20, 30, 40, 50), (5, 10)))
PAPER = (78.13, 88.21, 79.58, 89.07, 79.67, 89.49, 79.69, 89.65, 79.59, 89.70)
"""The percentage skipped, for each size."""


def measure(jobs: int, machines: int, seed: int) -> tuple[float, float, float]:
    """The share skipped, and the heuristic's own processor seconds with and without the theorems."""
    shop = Problem(generate("naderi-large", seed, jobs=jobs, machines=machines), Variant(objective="makespan"))
    run, routes, counters = Run(shop, Settings(time_limit=3600)), routes_of(shop), Counters()
    started = time.process_time()
    sequence = inserted(run, routes, longest_first(routes), True, counters)
    between = time.process_time()
    assert (sequence == inserted(run, routes, longest_first(routes), False, Counters())).all()
    return counters.skipped / counters.tried, between - started, time.process_time() - between


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--shops", type=int, default=5, help="shops of each size")
    shops = parser.parse_args().shops
    prepare()
    print("| jobs | machines | skipped | in the paper | ms with | ms without | time saved |\n" + "|---" * 7 + "|")
    shares = []
    for (jobs, machines), printed in zip(SIZES, PAPER, strict=True):
        share, quick, slow = map(mean, zip(*(measure(jobs, machines, seed) for seed in range(shops)), strict=True))
        shares.append(share)
        times = f"{1000 * quick:.1f} | {1000 * slow:.1f} | {f'{1 - quick / slow:.0%}' if slow else ''}"
        print(f"| {jobs} | {machines} | {share:.1%} | {printed:.1f}% | {times} |", flush=True)
    print(f"| mean | | {mean(shares):.1%} | {mean(PAPER):.1f}% | | | |")


if __name__ == "__main__":
    main()
