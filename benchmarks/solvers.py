"""`auto`, `milp` and PyJobShop, one after the other on the same shops, with the same time and cores.

pip install -r benchmarks/requirements.txt
python -m benchmarks.solvers [--public FOLDER] [--time-limit SECONDS] [--seed N] [--only TEXT]
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

from benchmarks import peer
from engine import Instance, SolverError, Variant, generate, load, solve, variant_of
from engine.solvers.solve import core_count, valid_shop

GENERATED: list[tuple[str, dict[str, int], dict[str, Any]]] = [
    ("elmi", {"jobs": 3, "machines": 18}, {}),
    ("elmi", {"jobs": 4, "machines": 9}, {"setups": "none"}),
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


class Outcome(NamedTuple):
    value: float | None
    proved: bool
    seconds: float

    def __str__(self) -> str:
        if self.value is None:
            return "none found"
        return f"{self.value:.6g}, proved in {self.seconds:.2f} s" if self.proved else f"{self.value:.6g}"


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


def rules(variant: Variant) -> str:
    words = [
        "" if variant.cyclic else "makespan",
        "robot" if variant.robot else "",
        "" if variant.buffered else variant.buffers,
        "" if variant.setups == "none" else variant.setups,
        f"height {variant.height}" if variant.height else "",
    ]
    return ", ".join(filter(None, words))


def ours(instance: Instance, variant: Variant, solver: str, seconds: float) -> Outcome | None:
    try:
        result = solve(instance, variant, solver=solver, time_limit=seconds)
    except SolverError as error:
        if "does not apply" not in str(error):
            raise
        return None
    return Outcome(None if result.value is None else float(result.value), result.status == "optimal", result.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--public", type=Path, help="a folder with public job-shop files, such as la01.txt")
    parser.add_argument("--time-limit", type=float, default=20)
    parser.add_argument("--seed", type=int, default=0, help="of the generated shops")
    parser.add_argument("--only", default="", help="shops whose name contains this")
    arguments = parser.parse_args()
    seconds, speed_ups = arguments.time_limit, []
    print("| shop | rules | `auto` | `milp` | PyJobShop |\n|---|---|---|---|---|")
    for name, instance, variant in shops(arguments.public, arguments.seed):
        if arguments.only in name:
            auto, milp = (ours(instance, variant, solver, seconds) for solver in ("auto", "milp"))
            shop = valid_shop(instance, variant)
            theirs = Outcome(*peer.solve(shop, seconds, core_count())) if peer.takes(shop) else None
            print(
                "|", " | ".join([name, rules(variant), *(str(x or "–") for x in (auto, milp, theirs))]), "|", flush=True
            )
            if auto and milp and auto.proved and milp.proved and milp.seconds >= 1:
                speed_ups.append(milp.seconds / auto.seconds)
    if speed_ups:
        print(f"\nOn the {len(speed_ups)} shops that `milp` proved in 1 s or more, ", end="")
        print(f"`auto` was {geometric_mean(speed_ups):.0f} times as fast (geometric mean).")


if __name__ == "__main__":
    main()
