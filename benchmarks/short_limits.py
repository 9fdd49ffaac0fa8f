"""What `auto` reaches on large shops in the few seconds that a planner waits, and beside the best reported values.

python -m benchmarks.short_limits [--public FOLDER] [--only waiting|reported] [--seed N]
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.side_by_side import print_row, rules
from engine import Instance, generate, load, solve, variant_of

BLOCKING = {"buffers": "blocking"}
CYCLIC: list[tuple[str, dict[str, Any]]] = [
    ("ft10", BLOCKING),
    ("la31", BLOCKING),
    ("la36", BLOCKING),
    ("la36", {"buffers": "no-wait"}),
    ("la36", {"height": 1, "height_per": "job"}),
]
REPORTED = {"la27": 1876, "la32": 2705, "la35": 2574, "la38": 1598, "ta41": 3473, "ta51": 4897, "ta71": 10753}
"""Makespans under blocking: the best of OptalCP and CP Optimizer (ScheduleOpt/optalcp-benchmarks) and of a beam search
(bensdz/BeamSearch_JSSP_GPU)."""


def cyclic_shops(files: dict[str, Path]) -> Iterator[tuple[str, Instance, dict[str, Any]]]:
    yield from ((name, load(files[name]), settings) for name, settings in CYCLIC if name in files)
    for height in (1, 2):
        yield "groenemeyer 15 × 14", generate("groenemeyer", jobs=15, machines=14), {"height": height}


def waiting(files: dict[str, Path], seed: int) -> None:
    print("| shop | rules | 2 s | 20 s | bound in 20 s |\n|---|---|--:|--:|--:|")
    for name, shop, settings in cyclic_shops(files):
        variant = variant_of(shop, **settings)
        soon, later = (solve(shop, variant, time_limit=seconds, seed=seed) for seconds in (2, 20))
        figures = soon.value, later.value, later.lower_bound
        print_row(name, rules(variant), *(f"{float(figure or 0):.0f}" for figure in figures))


def reported(files: dict[str, Path], seed: int) -> None:
    print("| shop | best reported | 10 s | difference |\n|---|--:|--:|--:|")
    for name in filter(files.__contains__, REPORTED):
        shop = load(files[name])
        value = solve(shop, variant_of(shop, objective="makespan", **BLOCKING), time_limit=10, seed=seed).value or 0
        print_row(name, REPORTED[name], value, f"{float(value) / REPORTED[name] - 1:+.1%}")


def main() -> None:
    tables = {"waiting": waiting, "reported": reported}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--public", type=Path, help="a folder with public job-shop files, such as la01.txt")
    parser.add_argument("--only", choices=tables)
    parser.add_argument("--seed", type=int, default=0, help="of the search")
    arguments = parser.parse_args()
    files = {path.stem: path for path in arguments.public.rglob("*.txt")} if arguments.public else {}
    for name, table in tables.items():
        if arguments.only in (None, name):
            table(files, arguments.seed)


if __name__ == "__main__":
    main()
