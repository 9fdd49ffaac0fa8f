"""`auto`, `milp` and PyJobShop, one after the other on the same shops, with the same time and cores.

pip install -r benchmarks/requirements.txt
python -m benchmarks.solvers [--public FOLDER] [--time-limit SECONDS] [--seed N] [--only TEXT]
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks import peer
from benchmarks.side_by_side import Outcome, ours, print_row, rules
from engine import Instance, Variant, generate, load, variant_of
from engine.solvers.solve import core_count, valid_problem

GENERATED: list[tuple[str, dict[str, int], dict[str, Any]]] = [
    ("elmi", {"jobs": 4, "machines": 12}, {}),
    ("elmi", {"jobs": 5, "machines": 15}, {"setups": "non-anticipatory"}),
    ("elmi", {"jobs": 6, "machines": 18}, {}),
    ("groenemeyer", {"jobs": 5, "machines": 4}, {"height": 2}),
    ("groenemeyer", {"jobs": 8, "machines": 7}, {"height": 2}),
    ("groenemeyer", {"jobs": 15, "machines": 14}, {"height": 2}),
    ("quinton", {"jobs": 3, "machines": 4}, {}),
    ("naderi-large", {"jobs": 100, "machines": 6}, {}),
]
BLOCKING, MAKESPAN = {"buffers": "blocking", "height": 1}, {"objective": "makespan"}
PUBLIC: list[tuple[str, dict[str, Any]]] = [
    *((name, BLOCKING) for name in ("la01", "ft10", "la21", "la31", "ta01")),
    *((name, MAKESPAN) for name in ("ft10", "ta41", "mk06", "mk10")),
]


def shops(public: Path | None, seed: int) -> Iterator[tuple[str, Instance, Variant]]:
    """The generated shops, then those of the usual public shops that `public` holds, in any subfolder."""
    for recipe, sizes, settings in GENERATED:
        shop = generate(recipe, seed, **sizes)
        yield f"{recipe} {sizes['jobs']} × {sizes['machines']}", shop, variant_of(shop, **settings)
    files = {path.stem: path for path in public.rglob("*") if path.is_file()} if public else {}
    for name, settings in PUBLIC:
        if name in files:
            shop = load(files[name])
            yield name, shop, variant_of(shop, **settings)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--public", type=Path, help="a folder with public job-shop files, such as la01.txt")
    parser.add_argument("--time-limit", type=float, default=20)
    parser.add_argument("--seed", type=int, default=0, help="of the generated shops")
    parser.add_argument("--only", default="", help="shops whose name contains this")
    arguments = parser.parse_args()
    seconds = arguments.time_limit
    print("| shop | rules | `auto` | `milp` | PyJobShop |\n|---|---|---|---|---|")
    for name, instance, variant in shops(arguments.public, arguments.seed):
        if arguments.only in name:
            auto, milp = (ours(instance, variant, solver, seconds) for solver in ("auto", "milp"))
            shop = valid_problem(instance, variant)
            theirs = Outcome(*peer.solve(shop, seconds, core_count())) if peer.takes(shop) else None
            print_row(name, rules(variant), auto, milp, theirs)


if __name__ == "__main__":
    main()
