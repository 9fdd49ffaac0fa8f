"""Groenemeyer's Tables 4.3 to 4.7 at small scale: the two robot MILPs, branch and bound, and tabu search.

python -m benchmarks.robot_methods [--sizes 4x4 5x5 ...] [--shops N] [--time-limit SECONDS]
"""

import argparse
from functools import partial
from statistics import mean

from engine import Result, generate, solve, variant_of

METHODS: list[tuple[str, str, dict[str, object]]] = [
    ("milp", "milp", {}),
    ("overlap-milp", "overlap-milp", {}),
    ("robot-branch-and-bound", "robot-branch-and-bound", {}),
    ("robot-tabu, as published", "robot-tabu", {"shake": False, "overtake": False}),
    ("robot-tabu", "robot-tabu", {}),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sizes", nargs="+", default=["4x4", "5x5", "10x10"], help="jobs x machines, with the input")
    parser.add_argument("--shops", type=int, default=2, help="shops of each size")
    parser.add_argument("--time-limit", type=float, default=2)
    arguments = parser.parse_args()
    print("| size | height | method | proved | above the best found | bound below it | seconds |\n" + "|---" * 7 + "|")
    for size in arguments.sizes:
        jobs, places = map(int, size.split("x"))
        shops = [generate("groenemeyer", seed, jobs=jobs, machines=places - 1) for seed in range(arguments.shops)]
        for height in (1, 2):
            run = partial(solve, time_limit=arguments.time_limit, workers=1)
            runs = {
                label: [run(shop, variant_of(shop, height=height), solver=name, options=options) for shop in shops]
                for label, name, options in METHODS
            }
            best = [min(float(result.value or 0) for result in column) for column in zip(*runs.values(), strict=True)]
            for label, results in runs.items():
                print("|", " | ".join([size, str(height), label, *figures(results, best)]), "|", flush=True)


def figures(results: list[Result], best: list[float]) -> list[str]:
    pairs = list(zip(results, best, strict=True))
    return [
        f"{sum(result.status == 'optimal' for result in results)} of {len(results)}",
        f"{mean(float(result.value or 0) / least - 1 for result, least in pairs):.1%}",
        f"{mean(1 - float(result.lower_bound or 0) / least for result, least in pairs):.1%}",
        f"{mean(result.seconds for result in results):.2f}",
    ]


if __name__ == "__main__":
    main()
