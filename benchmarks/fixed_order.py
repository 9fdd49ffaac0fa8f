"""Groenemeyer's section 3.6 at small scale: microseconds of processor time for the cycle time of one robot cycle.

python -m benchmarks.fixed_order [--sizes 5x5 10x10 ...] [--cycles N]
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from statistics import mean

from engine import generate, solve, variant_of
from engine.graph import timing_of
from engine.orders import order_facts
from engine.orders.methods import METHODS
from engine.orders.methods.graph import one_pass

LEAST_SECONDS = 0.03


def microseconds(call: Callable[[], object]) -> float:
    started, calls = time.process_time(), 0
    while time.process_time() - started < LEAST_SECONDS:
        for _ in range(10):
            call()
        calls += 10
    return (time.process_time() - started) / calls * 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sizes", nargs="+", default=["5x5", "10x10", "15x15"], help="jobs x machines")
    parser.add_argument("--cycles", type=int, default=3, help="robot cycles of each size")
    arguments = parser.parse_args()
    header = ["size", "operations", "overlapping", *METHODS]
    print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    for size in arguments.sizes:
        jobs, places = map(int, size.split("x"))
        rows = []
        for seed in range(arguments.cycles):
            shop = generate("groenemeyer", seed, jobs=jobs, machines=places - 1)
            result = solve(shop, variant_of(shop, height=None), solver="robot-tabu", iterations=60, time_limit=600)
            timing = timing_of(result)
            graph = one_pass([arc[:4] for arc in timing.graph.arcs])
            if {method(graph) for method in METHODS.values()} != {timing.value}:
                raise SystemExit(f"the methods disagree on {shop.source}")
            calls = [partial(method, graph) for method in METHODS.values()]
            rows.append([shop.operation_count, len(order_facts(result).overlapping), *map(microseconds, calls)])
        print("|", " | ".join([size, *(f"{mean(column):,.0f}" for column in zip(*rows, strict=True))]), "|", flush=True)


if __name__ == "__main__":
    main()
