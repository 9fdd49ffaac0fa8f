from dataclasses import replace
from fractions import Fraction

import pytest
from planned_shops import line, planned_shops

from engine import InputError, solve
from engine.analysis.improvements import ideas, ranked
from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import sensitivities
from engine.scenarios import AddSecondUnit, ScaleMachine, SetBuffers, SetHeight, ShortenOperation
from engine.solvers.solve import result_of_plan

FIFTH = Fraction(1, 5)


def ideas_for(result, share=FIFTH):
    orders = KeptOrders(result)
    return ideas(orders, sensitivities(orders), share)


def test_solving_again_ranks_a_greater_height_first():
    present = line([10, 5], height=1)
    tried = ideas_for(present)
    rows = ranked(present, tried, [solve(idea.instance, idea.variant, workers=1) for idea in tried])
    gains = {row.idea.change: row.gain for row in rows}
    assert rows[0].idea.change == SetHeight(2, "shop") and rows[0].gain == 5
    assert gains[ShortenOperation("J", 1, Fraction(2), "A")] == gains[ScaleMachine("A", 1 - FIFTH)] == 2
    assert gains[AddSecondUnit("A")] == 0
    assert all(row.proved and row.result().value == row.value for row in rows)


def test_a_solve_that_finds_nothing_keeps_the_present_orders():
    present = line([10, 5])
    idea = ideas_for(present)[0]
    nothing = replace(present, status="unknown", instance=idea.instance, schedule=None, plan=None)
    (row,) = ranked(present, [idea], [nothing])
    assert (row.gain, row.proved, row.result().value, row.result().instance) == (5, False, 5, idea.instance)


def test_what_more_search_finds_without_any_change_is_no_gain():
    best = line([10, 5])
    present = replace(best, schedule=replace(best.schedule, value=Fraction(15)))
    assert ranked(present, ideas_for(best), [best])[0].gain == 5


def test_storage_is_offered_only_where_it_is_missing():
    assert SetBuffers("unlimited") in [idea.change for idea in ideas_for(line([3, 2], buffers="blocking"))]
    assert SetBuffers("unlimited") not in [idea.change for idea in ideas_for(line([3, 2]))]
    with pytest.raises(InputError, match="share"):
        ideas_for(line([3]), Fraction(0))


def test_each_idea_is_its_change_and_its_prediction_is_a_checked_schedule():
    for seed, result in planned_shops(1):
        for idea in ideas_for(result):
            assert (idea.instance, idea.variant) == idea.change.apply(result.instance, result.variant)
            assert result_of_plan(idea.instance, idea.variant, idea.plan, "auto").value == idea.kept, seed
