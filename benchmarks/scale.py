"""`auto` on large shops: `python -m benchmarks.scale [FILE ...]`.

Each shop runs in a fresh process, once to its time limit and once until it is stopped. Files are solved for the
makespan. Memory is read from /proc, as `resource` would count the parent's too, so this needs Linux.
"""

import argparse
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.side_by_side import print_row, rules
from engine import Instance, Variant, generate, load, solve, variant_of

STOP_AFTER = 2.0
SHOPS: list[tuple[str, dict[str, int], dict[str, Any]]] = [
    ("taillard", {"jobs": 100, "machines": 20}, {"objective": "cycle-time", "height": 2}),
    ("taillard", {"jobs": 100, "machines": 20}, {"objective": "cycle-time", "buffers": "blocking"}),
    ("elmi", {"jobs": 50, "machines": 40}, {}),
    ("groenemeyer", {"jobs": 50, "machines": 40}, {"height": 2}),
    ("taillard", {"jobs": 200, "machines": 50}, {"objective": "cycle-time", "buffers": "blocking"}),
]


class Measures(NamedTuple):
    """Of the run to the time limit, but for `stop_delay`, which is negative if the second run ended by itself."""

    first_schedule: float
    seconds: float
    proved: bool
    early_value: float | None
    value: float
    bound: float
    stop_delay: float
    megabytes: float

    @property
    def last_cells(self) -> list[str]:
        return [f"{self.stop_delay:.1f} s" if self.stop_delay >= 0 else "–", f"{self.megabytes:.0f} MB"]


def measure(shop: Instance, variant: Variant, seconds: float) -> Measures:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(_measure_here, shop, variant, seconds).result()


def _measure_here(shop: Instance, variant: Variant, seconds: float) -> Measures:
    result = solve(shop, variant, time_limit=seconds)
    found = [(point.seconds, float(point.value)) for point in result.history if point.value is not None]
    stop = threading.Event()
    threading.Timer(STOP_AFTER, stop.set).start()
    stopped = solve(shop, variant, time_limit=3600, stop=stop)
    return Measures(
        first_schedule=found[0][0],
        seconds=result.seconds,
        proved=result.status == "optimal",
        early_value=min((value for at, value in found if at <= STOP_AFTER), default=None),
        value=found[-1][1],
        bound=float(result.lower_bound or 0),
        stop_delay=stopped.seconds - STOP_AFTER,
        megabytes=int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024,
    )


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
    for name, shop, settings in shops:
        variant = variant_of(shop, **settings)
        run = measure(shop, variant, arguments.time_limit)
        times = f"{run.first_schedule:.1f} s", f"{run.seconds:.1f} s" + ", proved" * run.proved
        print_row(name, rules(variant), f"{shop.operation_count:,}", *times, *run.last_cells)
    began = time.perf_counter()
    command = [sys.executable, "-m", "engine", "solve", "data/examples/heights.json"]
    subprocess.run(command, check=True, capture_output=True)
    print(f"\nThe command line answers a tiny shop in {time.perf_counter() - began:.1f} s.")


if __name__ == "__main__":
    main()
