from dataclasses import replace

import pytest

from engine import Variant, solve
from engine.analysis.solver_comparison import comparison_table, winner
from engine.charts.best_so_far import best_so_far_chart
from engine.examples import load_example


@pytest.fixture(scope="module")
def results():
    shop, variant = load_example("cycle-shop-three-jobs"), Variant(objective="makespan")
    return [solve(shop, variant, solver=name, time_limit=600) for name in ("insertion", "precedence-milp")]


def test_the_table_has_a_size_only_for_a_model(results):
    header, rows = comparison_table(results)
    heuristic, exact = (dict(zip(header, row, strict=True)) for row in rows)
    assert (heuristic["status"], heuristic["value"], heuristic["variables"]) == ("feasible", 25, None)
    assert heuristic["gap_percent"] == pytest.approx(100 * (1 - heuristic["lower_bound"] / 25))
    # 10 completions and the makespan; 3 + 5 + 3 pairs of different jobs on the three machines.
    assert (exact["value"], exact["gap_percent"], exact["variables"]) == (23, 0, 22)


def test_a_proof_beats_the_same_value_found_sooner(results):
    exact = results[1]
    assert winner([replace(exact, status="feasible", seconds=0), *results]) is exact
    assert winner([replace(exact, schedule=None)]) is None


def test_each_line_of_the_chart_ends_at_its_result(results):
    nothing = replace(results[0], status="infeasible", schedule=None, lower_bound=None, history=())
    lines = best_so_far_chart([*results, nothing]).data
    assert [line.y[-1] for line in lines[:4]] == [25, results[0].lower_bound, 23, 23]
    assert not lines[4].y
