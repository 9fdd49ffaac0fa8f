"""`auto` in this checkout beside another, turn by turn: `python -m benchmarks.against FOLDER`.

It prints the ratios of the times to a proof, and of the values reached in 3 s.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean
from typing import Any

Group = tuple[str, dict[str, int], dict[str, Any]]

BLOCKING = {"objective": "cycle-time", "buffers": "blocking"}
PROVED: list[Group] = [
    ("elmi", {"jobs": 3, "machines": 9}, {}),
    ("elmi", {"jobs": 5, "machines": 12}, {}),
    ("elmi", {"jobs": 4, "machines": 15}, {"setups": "non-anticipatory"}),
    ("groenemeyer", {"jobs": 4, "machines": 4}, {"height": 2}),
    ("groenemeyer", {"jobs": 7, "machines": 6}, {"height": 2}),
    ("quinton", {"jobs": 3, "machines": 4}, {}),
    ("naderi-large", {"jobs": 50, "machines": 6}, {}),
    ("taillard", {"jobs": 8, "machines": 8}, BLOCKING | {"height": 1}),
    ("taillard", {"jobs": 8, "machines": 8}, {"objective": "cycle-time", "height": 2}),
    ("taillard", {"jobs": 10, "machines": 10}, {"objective": "makespan"}),
    ("taillard", {"jobs": 100, "machines": 20}, {"objective": "cycle-time"}),
]
UNPROVED: list[Group] = [
    ("elmi", {"jobs": 10, "machines": 12}, {}),
    ("groenemeyer", {"jobs": 15, "machines": 14}, {"height": 2}),
    ("taillard", {"jobs": 15, "machines": 15}, BLOCKING),
    ("taillard", {"jobs": 20, "machines": 20}, {"objective": "makespan"}),
    ("taillard", {"jobs": 100, "machines": 20}, BLOCKING),
]
SERVER = """
import json, sys, engine
for line in sys.stdin:
    (recipe, sizes, settings), seed, seconds = json.loads(line)
    shop = engine.generate(recipe, seed, **sizes)
    result = engine.solve(shop, engine.variant_of(shop, **settings), time_limit=seconds, seed=seed)
    settled = result.history[-1].seconds  # before the work in progress is lowered
    print(json.dumps({"seconds": settled, "value": float(result.value)}), flush=True)
"""


def ask(server: subprocess.Popen[str], *question: object) -> dict[str, float]:
    assert server.stdin and server.stdout
    print(json.dumps(question), file=server.stdin, flush=True)
    return json.loads(server.stdout.readline())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the other checkout")
    parser.add_argument(
        "--shops", type=int, default=20, help="of each kind that is proved; a fifth as many of the others"
    )
    options, pipes = parser.parse_args(), subprocess.PIPE
    here, there = (
        subprocess.Popen([sys.executable, "-c", SERVER], cwd=folder, stdin=pipes, stdout=pipes, text=True)
        for folder in (Path(__file__).parents[1], options.folder)
    )
    with here, there:
        for groups, figure, shops, limit in (
            (PROVED, "seconds", options.shops, 60),
            (UNPROVED, "value", options.shops // 5, 3),
        ):
            print(f"\n| shops | {figure} here | there | ratio |\n|---|--:|--:|--:|")
            ratios = []
            for group in groups if shops else ():
                found: dict[object, list[float]] = {here: [], there: []}
                for seed in range(shops):
                    for server in (here, there) if seed % 2 else (there, here):
                        found[server].append(ask(server, group, seed, limit)[figure])
                ours, theirs = map(geometric_mean, found.values())
                ratios.append(ours / theirs)
                print(
                    f"| {group[0]} {group[1] | group[2]} | {ours:.4g} | {theirs:.4g} | {ratios[-1]:.3f} |", flush=True
                )
            print(f"| geometric mean | | | {geometric_mean(ratios or [1]):.3f} |")


if __name__ == "__main__":
    main()
