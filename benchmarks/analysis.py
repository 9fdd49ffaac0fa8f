"""What the analysis behind one click costs: `python benchmarks/analysis.py`. Seconds of one core, without drawing."""

import argparse
import sys
import time
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from engine import Result, generate, solve, variant_of
from engine.analysis import tight
from engine.analysis.demand import production
from engine.analysis.diagnosis import diagnosis
from engine.analysis.ideas import ideas
from engine.analysis.improvements import Trials
from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import sensitivities
from engine.analysis.uncertainty import Spread, estimates, simulate
from engine.analysis.variation import simulate_cycles

SHOPS: dict[str, tuple[str, dict[str, Any]]] = {
    "storage, height 2": ("taillard", {"objective": "cycle-time", "height": 2}),
    "no-wait": ("taillard", {"objective": "cycle-time", "buffers": "no-wait"}),
    "blocking, setups": ("elmi", {}),
    "robot": ("groenemeyer", {}),
    "robot, no-wait, whole times": ("groenemeyer", {"buffers": "no-wait", "whole_times": True}),
}
SPREAD = Spread(Fraction(1, 10), Fraction(1, 4))


def seconds_for(result: Result) -> list[float]:
    marks = [time.process_time()]
    orders = KeptOrders(result)
    diagnosis(orders, found := sensitivities(orders))
    marks.append(time.process_time())
    Trials(result, ideas(orders, found, Fraction(1, 5)), 2).next_round()
    marks.append(time.process_time())
    estimates(orders, SPREAD)
    simulate(orders, 1000, 0, SPREAD)
    marks.append(time.process_time())
    simulate_cycles(orders, spread=SPREAD)
    marks.append(time.process_time())
    production(result, 100)
    marks.append(time.process_time())
    return [end - begin for begin, end in pairwise(marks)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=15)
    parser.add_argument("--machines", type=int, default=15)
    parser.add_argument("--time-limit", type=float, default=5, help="for the solve whose schedule is analysed")
    options = parser.parse_args()
    tight.prepare()
    print(
        "| shop | slack and gains | list of ideas | 1000 samples | varying times | demand |\n|---|---|---|---|---|---|"
    )
    for name, (recipe, rules) in SHOPS.items():
        shop = generate(recipe, jobs=options.jobs, machines=options.machines)
        result = solve(shop, variant_of(shop, **rules), time_limit=options.time_limit, workers=1)
        print(f"| {name} | " + " | ".join(f"{seconds:.2f}" for seconds in seconds_for(result)) + " |", flush=True)


if __name__ == "__main__":
    main()
