import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import oversized
import pytest

from engine import InputError, Instance, Job, Link, Operation, Robot, Variant, solve
from engine.model.limits import MAX_HEIGHT, MAX_TIME
from engine.solvers.solve import valid_problem

FINE = Fraction(1, 10**9)


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are those of Linux")
def test_each_limit_is_named_under_a_cap_on_memory_and_time():
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    run = subprocess.run([sys.executable, oversized.__file__], capture_output=True, text=True, env=environment)
    assert run.returncode == 0, run.stderr
    said = dict(map(json.loads, run.stdout.splitlines()))
    assert {name: said[name] for name, (_, cause) in oversized.CASES.items() if cause not in "".join(said[name])} == {}


def one_job(*steps, **more):
    return Instance(("A", "B"), (Job("J", steps),), **more)


def test_a_longest_stay_or_a_negative_lag_cannot_overflow():
    with pytest.raises(InputError, match="J step 1: max_time is too large"):
        solve(one_job(Operation({"A": FINE}, Fraction(MAX_TIME))))
    with pytest.raises(InputError, match="the link from J step 1 to J step 1: its lag is too large"):
        solve(one_job(Operation({"A": FINE}), links=(Link(("J", 1), ("J", 1), Fraction(-MAX_TIME)),)))


def test_many_different_denominators_are_refused():
    with pytest.raises(InputError, match="too many decimals"):
        valid_problem(one_job(*(Operation({"A": Fraction(1, 10**20 + n)}) for n in range(5000))))


def test_a_robot_between_very_flexible_steps_is_refused():
    machines = tuple(f"M{number}" for number in range(1000))
    step = Operation(dict.fromkeys(machines, Fraction(1)))
    with pytest.raises(InputError, match="pairs of machines"):
        valid_problem(Instance(machines, (Job("J", (step,) * 3),), robot=Robot()))


@pytest.mark.parametrize("per", ["shop", "job", "machine"])
def test_the_largest_times_and_heights_stay_exact(per):
    # Each long step runs beside the other, and so does each short one.
    long, short = Fraction(MAX_TIME - 1), Fraction(7)
    steps = [Operation({machine: time}, Fraction(MAX_TIME)) for machine, time in (("A", long), ("B", short))]
    jobs = (Job("J", tuple(steps)), Job("K", (Operation({"A": short}), Operation({"B": long}))))
    links = (Link(("J", 1), ("K", 1), Fraction(-MAX_TIME), MAX_HEIGHT),)
    variant = Variant(buffers="blocking", height=MAX_HEIGHT, height_per=per)
    assert solve(Instance(("A", "B"), jobs, links=links), variant, workers=1).value == long + short
