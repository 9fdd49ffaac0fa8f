"""Quinton's Table 4 at small scale: the MILP, Benders' method and q-flex, as published and with Rondo's defaults.

python -m benchmarks.flexible_methods [--steps N] [--shops N] [--time-limit SECONDS]
"""

import argparse
from statistics import mean

from engine import generate, solve

PUBLISHED = {"load_cuts": False}
METHODS: list[tuple[str, str, dict[str, object]]] = [
    ("MILP, as published", "quinton-milp", {**PUBLISHED}),
    ("MILP, with load cuts", "quinton-milp", {}),
    ("Benders, as published", "benders", {**PUBLISHED, "tighten": False}),
    ("Benders, as published but plain cuts", "benders", {**PUBLISHED, "tighten": False, "cuts": "plain"}),
    ("Benders, tightened, with load cuts", "benders", {}),
    ("2-flex, as published", "q-flex", {**PUBLISHED}),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--steps", type=int, default=7, help="steps in each shop; the paper has 10")
    parser.add_argument("--shops", type=int, default=2, help="shops of each size")
    parser.add_argument("--time-limit", type=float, default=4)
    arguments = parser.parse_args()
    print("| machines | method | proved | above the best found | seconds | master problems |\n" + "|---" * 6 + "|")
    for machines in (5, 4, 3):
        sizes = {"jobs": min(3, arguments.steps), "machines": machines, "operations": arguments.steps}
        shops = [generate("quinton", seed, **sizes) for seed in range(arguments.shops)]
        runs = {
            label: [solve(shop, solver=name, options=options, time_limit=arguments.time_limit) for shop in shops]
            for label, name, options in METHODS
        }
        best = [min(result.value for result in column if result.value) for column in zip(*runs.values(), strict=True)]
        for label, results in runs.items():
            proved = sum(result.status == "optimal" for result in results)
            excess = mean(float((result.value or 0) / least - 1) for result, least in zip(results, best, strict=True))
            seconds = mean(result.seconds for result in results)
            masters = mean(result.statistics.get("iterations", 0) for result in results)
            cells = [
                machines,
                label,
                f"{proved} of {len(shops)}",
                f"{excess:.1%}",
                f"{seconds:.2f}",
                round(masters) or "",
            ]
            print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
