"""How reading and checking grow with the shop: `python benchmarks/growth.py [OPERATIONS]` prints a Markdown table.

Each task runs on a shop of that many operations (1,000 by default) and on one ten times the size.
"""

import random
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from engine import Instance, Job, Operation, Variant
from engine.formats import instance_to_csv_zip, instance_to_json, instance_to_workbook, read_files
from engine.graph import Network
from engine.model.check import violations
from engine.solvers.core.plain_plans import serial_plan
from engine.solvers.solve import result_of_plan, valid_problem

STEPS, MACHINES, REPEATS = 10, 20, 3


def random_shop(operations: int) -> Instance:
    draw, machines = random.Random(1), tuple(f"M{number}" for number in range(MACHINES))

    def route() -> tuple[Operation, ...]:
        return tuple(Operation({machine: Fraction(draw.randint(1, 99))}) for machine in draw.sample(machines, STEPS))

    return Instance(machines, tuple(Job(f"J{number}", route()) for number in range(1, operations // STEPS + 1)))


def benchmark_text(shop: Instance) -> str:
    routes = (
        " ".join(f"{machine[1:]} {time}" for step in job.operations for machine, time in step.times.items())
        for job in shop.jobs
    )
    return "\n".join([f"{len(shop.jobs)} {len(shop.machines)}", *routes])


def tasks(shop: Instance) -> dict[str, Callable[[], object]]:
    text, json = benchmark_text(shop).encode(), instance_to_json(shop).encode()
    tables, workbook = instance_to_csv_zip(shop), instance_to_workbook(shop)
    variant = Variant(buffers="blocking")
    schedule = result_of_plan(shop, variant, serial_plan(Network(valid_problem(shop, variant))), "serial").schedule
    assert schedule
    return {
        "read benchmark text": lambda: read_files([("shop.txt", text)]),
        "read JSON": lambda: read_files([("shop.json", json)]),
        "read CSV": lambda: read_files([("shop.zip", tables)]),
        "read a workbook": lambda: read_files([("shop.xlsx", workbook)]),
        "write JSON": lambda: instance_to_json(shop),
        "write a workbook": lambda: instance_to_workbook(shop),
        "check the shop": lambda: valid_problem(shop, variant),
        "check a schedule": lambda: violations(shop, variant, schedule),
    }


def seconds(task: Callable[[], object]) -> float:
    """Processor time, the least of a few runs."""
    taken = []
    for _ in range(REPEATS):
        start = time.process_time()
        task()
        taken.append(time.process_time() - start)
    return min(taken)


def main(operations: int) -> None:
    small, large = tasks(random_shop(operations)), tasks(random_shop(10 * operations))
    print(f"| task | {operations:,} operations | {10 * operations:,} operations | ratio |\n|---|--:|--:|--:|")
    for name in small:
        short, long = seconds(small[name]), seconds(large[name])
        print(f"| {name} | {short:.3f} s | {long:.2f} s | {long / max(short, 1e-6):.0f} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
