"""`auto` on shops with large quantities: `python -m benchmarks.quantities [--only TEXT] [--seeds N]`.

The last column is the work in progress if no part ever waited, which campaigns do not come near.
"""

import argparse
import random
from dataclasses import replace
from fractions import Fraction
from typing import Any

from benchmarks.side_by_side import print_row
from engine import Instance, Job, Operation, solve, variant_of

MACHINES = ("Saw", "Lathe", "Mill", "Drill", "Grind", "Wash", "Paint", "Inspect")
ROUND, COPRIME = (30, 50, 80, 120, 200), (29, 53, 79, 151, 199)
SETUPS = (10, 15, 20, 30)

SHOPS: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "3 products": ({"products": 3}, {}),
    "3 products, coprime": ({"products": 3, "quantities": COPRIME}, {}),
    "12 products": ({}, {}),
    "12 products, coprime": ({"quantities": COPRIME}, {}),
    "6 products, any routes": ({"products": 6, "quantities": COPRIME, "routes": "any"}, {}),
    "6 products, units": ({"products": 6, "quantities": COPRIME, "units": True}, {}),
    "6 products, alternatives": ({"products": 6, "quantities": COPRIME, "alternatives": True}, {}),
    "4 products, blocking": ({"products": 4}, {"buffers": "blocking"}),
    "4 products, one place": ({"products": 4, "units": True}, {"buffers": "limited", "places": 1}),
    "4 products, setups": ({"products": 4, "setups": "own"}, {}),
    "12 products, setups": ({"setups": "own"}, {}),
    "12 products, setup tables": ({"setups": "tables"}, {}),
    "25 products, setup tables": ({"products": 25, "quantities": (20, 30, 50, 80), "setups": "tables"}, {}),
    "12 products, families": ({"setups": "families"}, {}),
    "6 products, setups on one machine": ({"products": 6, "setups": "paint"}, {}),
    "6 products, setups, any routes": ({"products": 6, "setups": "tables", "routes": "any"}, {}),
    "6 products, setups, re-entrant": ({"products": 6, "setups": "tables", "routes": "re-entrant"}, {}),
    "6 products, setups, units": ({"products": 6, "setups": "tables", "units": True}, {}),
    "6 products, setups, alternatives": ({"products": 6, "setups": "tables", "alternatives": True}, {}),
    "6 products, setups, a takt": ({"products": 6, "setups": "own"}, {"takt": 3500}),
    "6 products, setups, height 2": ({"products": 6, "setups": "own"}, {"height": 2}),
}


def weekly_shop(
    seed: int,
    products: int = 12,
    quantities: tuple[int, ...] = ROUND,
    routes: str = "line",
    setups: str = "none",
    units: bool = False,
    alternatives: bool = False,
) -> Instance:
    """Each product takes six steps on eight machines: along one `line`, in `any` order, or `re-entrant`."""
    draw = random.Random(seed)
    pair = {machine: MACHINES[at ^ 1] for at, machine in enumerate(MACHINES)}
    counts = {machine: draw.randint(1, 3) if units else 1 for machine in MACHINES}

    def step(machine: str) -> Operation:
        able = [machine, pair[machine]] if alternatives and draw.random() < 0.5 else [machine]
        own = {each: Fraction(draw.choice(SETUPS)) for each in able if setups == "own"}
        return Operation({each: Fraction(draw.randint(8, 50) * counts[each], 10) for each in able}, setup=own)

    def job(number: int) -> Job:
        route = draw.sample(MACHINES, 6)
        route = route if routes == "any" else sorted(route, key=MACHINES.index)
        route[4] = route[1] if routes == "re-entrant" else route[4]
        family = f"F-{number % 3 + 1}" if setups == "families" else None
        return Job(f"P-{number + 1}", tuple(map(step, route)), draw.choice(quantities), family=family)

    jobs = tuple(map(job, range(products)))
    names = sorted({each.family or each.name for each in jobs})
    tables = {
        machine: {a: {b: Fraction(draw.randint(5, 40)) for b in names if a != b} for a in names}
        for machine in {"tables": MACHINES, "families": MACHINES, "paint": ("Paint",)}.get(setups, ())
    }
    return Instance(MACHINES, jobs, setups=tables, units={name: n for name, n in counts.items() if n > 1})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", default="")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--least-wip", action="store_true")
    arguments = parser.parse_args()
    print("| shop | operations | cycle time | gap | seconds | WIP | without waits |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, (recipe, settings) in SHOPS.items():
        for seed in range(arguments.seeds) if arguments.only in name else ():
            shop = weekly_shop(seed, **recipe)
            variant = replace(variant_of(shop, **settings), least_wip=arguments.least_wip)
            result = solve(shop, variant, time_limit=arguments.time_limit)
            assert result.schedule and result.value and result.lower_bound
            rows = result.schedule.operations
            gap = "proved" if result.status == "optimal" else f"{float(result.value / result.lower_bound - 1):.1%}"
            busy = sum(row.end - row.start for row in rows) / result.value
            figures = f"{result.seconds:.1f}", f"{float(result.schedule.average_wip):.1f}", f"{float(busy):.1f}"
            print_row(name, f"{len(rows):,}", f"{float(result.value):.1f}", gap, *figures)


if __name__ == "__main__":
    main()
