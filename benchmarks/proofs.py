"""The time to a proof, `auto` against `milp`, on shops small enough for both: `python -m benchmarks.proofs`.

`milp` is Rondo's own model on HiGHS. The mean counts the shops that it proves in 1 s or more, within the time limit.
"""

import argparse
from statistics import geometric_mean
from typing import Any

from benchmarks.side_by_side import ours, rules
from engine import generate, variant_of

SHOPS: list[tuple[str, dict[str, int], dict[str, Any]]] = [
    ("elmi", {"jobs": 3, "machines": 12}, {"setups": "non-anticipatory"}),
    ("elmi", {"jobs": 3, "machines": 18}, {}),
    ("elmi", {"jobs": 4, "machines": 9}, {"setups": "none"}),
    ("elmi", {"jobs": 4, "machines": 12}, {}),
    ("elmi", {"jobs": 5, "machines": 9}, {}),
    ("groenemeyer", {"jobs": 5, "machines": 4}, {"height": 1}),
    ("groenemeyer", {"jobs": 5, "machines": 4}, {"height": 2}),
    ("groenemeyer", {"jobs": 6, "machines": 5}, {"height": 1}),
    ("quinton", {"jobs": 3, "machines": 4}, {}),
    ("taillard", {"jobs": 6, "machines": 6}, {"objective": "cycle-time", "buffers": "blocking", "height": 1}),
    ("taillard", {"jobs": 7, "machines": 7}, {"objective": "cycle-time", "height": 2}),
    ("taillard", {"jobs": 8, "machines": 8}, {"objective": "makespan"}),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    speed_ups = []
    print("| shop | rules | `auto` | `milp` |\n|---|---|---|---|")
    for recipe, sizes, settings in SHOPS:
        shop = generate(recipe, arguments.seed, **sizes)
        variant = variant_of(shop, **settings)
        auto, milp = (ours(shop, variant, solver, arguments.time_limit) for solver in ("auto", "milp"))
        print(f"| {recipe} {sizes['jobs']} × {sizes['machines']} | {rules(variant)} | {auto} | {milp} |", flush=True)
        if auto and milp and milp.proved and milp.seconds >= 1:
            speed_ups.append(milp.seconds / auto.seconds)
    if speed_ups:
        print(f"\nOn the {len(speed_ups)} shops that `milp` proved in 1 s or more, ", end="")
        print(f"`auto` was {geometric_mean(speed_ups):.0f} times as fast (geometric mean).")


if __name__ == "__main__":
    main()
