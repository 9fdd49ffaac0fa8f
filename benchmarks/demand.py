"""Plans for random routing exports of 12 products with 6 steps: `python -m benchmarks.demand [SHOPS]`."""

import random
import sys
from dataclasses import replace
from fractions import Fraction
from statistics import median
from typing import Any

from benchmarks.side_by_side import print_row
from engine import Instance, Job, Operation, Pool, plan, variant_of

MACHINES = tuple(f"M{number}" for number in range(1, 9))
LOAD = Fraction(7, 10)
"""The share of the working time that the pieces alone take on the busiest machine."""


def export(seed: int, in_lots: bool = True, choices: float = 0) -> tuple[Instance, Fraction]:
    """A shop and its working time. The share `choices` of its steps can also run on the neighbouring machine."""
    draw, jobs, work = random.Random(seed), [], dict.fromkeys(MACHINES, Fraction(0))
    for number in range(12):
        demand, steps = Fraction(draw.randint(4, 25) * 10), []
        for machine in sorted(draw.sample(MACHINES, 6)):
            able = [machine, *[MACHINES[MACHINES.index(machine) ^ 1]] * (draw.random() < choices)]
            run = {each: Fraction(draw.randint(5, 40), 10) for each in able}
            setup = {each: Fraction(5 * draw.randint(1, 9)) for each in able}
            work[machine] += demand * run[machine]
            step = Operation(dict.fromkeys(able, Fraction(0)), per_piece=run) if in_lots else Operation(run)
            steps.append(replace(step, setup=setup))
        jobs.append(Job(f"P{number + 1}", tuple(steps), demand=demand))
    return Instance(MACHINES, tuple(jobs)), Fraction(round(max(work.values()) / LOAD))


KINDS: dict[str, tuple[dict[str, Any], dict[str, Any], tuple[Pool, ...]]] = {
    "lots": ({}, {}, ()),
    "quantities": ({"in_lots": False}, {}, ()),
    "lots, 40% of the steps with a second machine": ({"choices": 0.4}, {}, ()),
    "lots, one place before each machine": ({}, {"places": 1}, ()),
    "lots, at most 8 in the shop": ({}, {"max_wip": 8}, ()),
    "lots, two setters": ({}, {}, (Pool("Setter", 2, sets_up=MACHINES),)),
    "lots, blocking": ({}, {"buffers": "blocking"}, ()),
}


def main(shops: int) -> None:
    print_row("shop", "planned", "proved", "median seconds", "most seconds", "largest gap")
    print_row(*["---"] * 6)
    for kind, (recipe, rules, pools) in KINDS.items():
        results = []
        for shop, available in (export(seed, **recipe) for seed in range(shops)):
            results.append(plan(replace(shop, pools=pools), available, variant_of(shop, **rules)))
        gaps = [result.gap for result in results if result.gap is not None]
        proved, seconds = sum(result.value_proved for result in results), [result.seconds for result in results]
        figures = f"{median(seconds):.1f}", f"{max(seconds):.1f}", f"{max(gaps, default=0):.0%}"
        print_row(kind, f"{len(gaps)} of {shops}", str(proved), *figures)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 5)
