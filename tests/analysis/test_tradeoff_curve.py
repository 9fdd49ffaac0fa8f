import subprocess
import sys
import threading
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from planned_shops import planned_shops, with_plan

from engine import InputError, Instance, Job, Operation, Variant, load, solve, variant_of
from engine.analysis import tradeoff as module
from engine.analysis.tradeoff import knee, tradeoff
from engine.solvers.solve import result_of_plan

# One route of 3 + 3 + 3: the cycle is 9 / height, until each machine's own 3 takes over.
LINE = Instance(("A", "B", "C"), (Job("J", tuple(Operation({machine: Fraction(3)}) for machine in "ABC")),))


def test_heights_rise_and_the_knee_is_where_gains_end():
    curve = list(tradeoff(LINE, Variant(), [4, 2, 1, 3, 2]))
    assert [(point.variant.height, point.value) for point in curve] == [(1, 9), (2, Fraction(9, 2)), (3, 3), (4, 3)]
    assert knee(curve) is curve[2]
    assert knee([]) is None


def test_there_is_no_knee_on_two_cycle_times_at_the_end_of_a_curve_or_far_above_the_bound():
    curve = list(tradeoff(LINE, Variant(), range(1, 6)))
    unproved = [replace(point, lower_bound=Fraction(1)) for point in curve]
    assert [knee(points) for points in (curve[1:], curve[2:], curve[:3], unproved)] == [None] * 4


def test_the_plating_line_has_its_known_cycle_for_each_number_of_carriers(public_dir):
    shop = load(public_dir / "hoist" / "phillips-unger.json")
    curve = tradeoff(shop, variant_of(shop), wips=range(1, 5), time_limit=60)
    found = [(point.variant.max_wip, point.value, point.status, point.wip_proved) for point in curve]
    assert found == [(cap, cycle, "optimal", True) for cap, cycle in enumerate([1352, 751, 568, 521], 1)]


def test_a_takt_is_left_out_with_a_note():
    for kind in "heights", "wips":
        (point,) = tradeoff(LINE, Variant(takt=Fraction(20)), **{kind: [2]})
        assert (point.value, point.variant.takt) == (Fraction(9, 2), None)
        assert "takt of 20 is left out" in point.notes[-1]


def test_heights_and_caps_together_are_refused():
    with pytest.raises(InputError, match="only one"):
        next(tradeoff(LINE, Variant(), [1], wips=[1]))


def test_a_solver_that_finds_nothing_inherits_the_orders_of_the_lower_height(monkeypatch):
    starts = []

    def only_height_one(instance, variant, warm_start):
        starts.append(warm_start)
        result = solve(instance, variant)
        nothing = replace(result, status="unknown", schedule=None, plan=None, lower_bound=Fraction(3))
        return result if variant.height == 1 else nothing

    monkeypatch.setattr(module, "solve", only_height_one)
    first, second = tradeoff(LINE, Variant(), [1, 2])
    assert starts == [None, first]
    assert (second.variant.height, second.value, second.status) == (2, Fraction(9, 2), "optimal")  # it meets a load


def test_stop_ends_the_curve():
    stop = threading.Event()
    stop.set()
    assert len(list(tradeoff(LINE, Variant(), [1, 2, 3], stop=stop))) == 1


def test_a_makespan_is_refused():
    with pytest.raises(InputError, match="makespan"):
        next(tradeoff(LINE, Variant(objective="makespan"), [1]))


def test_it_imports_no_library_for_tables_or_charts():
    code = "import sys, engine.analysis.tradeoff; print(*{'pandas', 'plotly', 'networkx'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[2]).strip() == b""


def test_no_curve_rises_however_badly_the_greater_heights_are_solved(monkeypatch):
    points = 0
    for seed, good in planned_shops(0) + planned_shops(2):
        if not good.variant.cyclic:
            continue

        def erratic(instance, variant, warm_start, good=good):
            """Good orders at one height, and at the others the file's order, which may not even run."""
            lucky = variant.height == (good.variant.height or 2)
            return result_of_plan(instance, variant, good.plan, "auto") if lucky else with_plan(instance, variant)

        monkeypatch.setattr(module, "solve", erratic)
        values = [point.value for point in tradeoff(good.instance, good.variant, range(1, 5))]
        for lower, higher in pairwise(values):
            assert lower is None or higher <= lower, seed
            points += lower is not None
    assert points > 50
