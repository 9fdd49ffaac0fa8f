"""`auto` on large shops: `python -m benchmarks.scale [FILE ...]`.

Each shop runs in a fresh process, once to its time limit and once until it is stopped. Files are solved for the
makespan. Memory is read from `resource`, so this needs Linux.
"""

import argparse
import resource
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

from benchmarks.side_by_side import rules
from engine import Instance, generate, load, solve, variant_of

STOP_AFTER = 2.0
SHOPS: list[tuple[str, dict[str, int], dict[str, Any]]] = [
    ("taillard", {"jobs": 100, "machines": 20}, {"objective": "cycle-time", "height": 2}),
    ("taillard", {"jobs": 100, "machines": 20}, {"objective": "cycle-time", "buffers": "blocking"}),
    ("elmi", {"jobs": 50, "machines": 40}, {}),
    ("groenemeyer", {"jobs": 50, "machines": 40}, {"height": 2}),
    ("taillard", {"jobs": 200, "machines": 50}, {"objective": "cycle-time", "buffers": "blocking"}),
]


def measure(name: str, shop: Instance, settings: dict[str, Any], seconds: float) -> str:
    variant = variant_of(shop, **settings)
    result = solve(shop, variant, time_limit=seconds)
    first = next(point.seconds for point in result.history if point.value is not None)
    stop = threading.Event()
    threading.Timer(STOP_AFTER, stop.set).start()
    late = solve(shop, variant, time_limit=3600, stop=stop).seconds - STOP_AFTER
    cells = [
        f"{sum(len(job.operations) for job in shop.jobs):,}",
        f"{first:.1f} s",
        f"{result.seconds:.1f} s" + ", proved" * (result.status == "optimal"),
        f"{late:.1f} s" if late >= 0 else "–",
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB",
    ]
    return f"| {name} | {rules(variant)} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*")
    parser.add_argument("--time-limit", type=float, default=10)
    arguments = parser.parse_args()
    shops = [
        (f"{recipe} {sizes['jobs']} × {sizes['machines']}", generate(recipe, 0, **sizes), settings)
        for recipe, sizes, settings in SHOPS
    ]
    shops += [(shop.name, shop, {"objective": "makespan"}) for shop in map(load, arguments.files)]
    print("| shop | rules | operations | first schedule | whole run | Stop acts in | memory |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for case in shops:
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            print(process.submit(measure, *case, arguments.time_limit).result(), flush=True)
    began = time.perf_counter()
    command = [sys.executable, "-m", "engine", "solve", "data/examples/heights.json"]
    subprocess.run(command, check=True, capture_output=True)
    print(f"\nThe command line answers a tiny shop in {time.perf_counter() - began:.1f} s.")


if __name__ == "__main__":
    main()
