"""What is said beside a wide gap."""

from dataclasses import replace
from fractions import Fraction

import pytest

from engine import Instance, Job, Operation, Progress, Variant, solve
from engine.background import Case, Solve, Ticket
from engine.background.resuming import joined
from engine.cli.text import report
from engine.model.improvement import last_improvement, last_improvement_so_far
from engine.solvers.solve import result_of_plan

SHOP = Instance(("A",), (Job("J", (Operation({"A": Fraction(100)}),)),))


def steps(*history):
    return tuple(Progress(seconds, value and Fraction(value), Fraction(bound)) for seconds, value, bound in history)


def searched(*history, seconds=10, bound=70):
    """With a cycle time of 100."""
    found = solve(SHOP)
    return replace(found, status="feasible", lower_bound=Fraction(bound), seconds=seconds, history=steps(*history))


@pytest.mark.parametrize(
    ("history", "words"),
    [
        (
            [(0, None, 60), (0, 120, 60), (2, 100, 60), (9, 100, 70)],
            "last improved 8 s before the end of this 10 s search",
        ),
        (
            [(0, 120, 70), (9.6, 100, 70)],
            "last improved 0.4 s before the end of this 10 s search, so more time may help",
        ),
        ([(0, None, 60), (0.01, 100, 60), (9, 100, 70)], "did not improve in this 10 s search"),  # as from a warm start
        ([(9, 100, 70)], "did not improve in the last 1 s of this 10 s search"),
    ],
)
def test_only_better_values_count(history, words):
    result = searched(*history)
    assert last_improvement(result) == f"The cycle time {words}."
    assert report("shop.json", result, in_detail=False).splitlines()[1] == f"  The cycle time {words}."


def test_nothing_is_said_without_a_wide_gap_or_a_search_that_found_the_schedule():
    history = (0, 120, 70), (0.1, 100, 70)
    narrow, instant, from_elsewhere = (
        searched(*history, bound=99),
        searched(*history, seconds=0.2),
        searched(history[0]),
    )
    retimed = replace(result_of_plan(SHOP, Variant(), narrow.plan, "auto", Fraction(70)), seconds=10)
    assert [last_improvement(each) for each in (narrow, instant, from_elsewhere, searched(), retimed)] == [""] * 5


def test_more_time_is_not_advised_for_a_method_that_may_have_come_to_its_end():
    result = replace(searched((0, 120, 70), (9, 100, 70)), solver="scatter-search")
    assert last_improvement(result).endswith("1 s before the end of this 10 s search.")


def test_a_search_in_several_turns_is_one_search():
    result = joined(searched((0, 120, 70), (2, 100, 70)), searched((0.1, 100, 70), seconds=590))
    assert last_improvement(result) == "The cycle time last improved 10 min before the end of this 10 min search."


def test_a_solver_that_was_ended_keeps_the_history_that_it_reported():
    ticket, plan = Ticket(Solve((Case(SHOP, Variant()),))), solve(SHOP).plan
    history = steps((1, 120, 70), (2, 100, 70))
    for step in history:
        ticket.report(replace(step, plan=plan))
    ticket.keep_best()
    assert ticket.results[0].history == history and ticket.history == []


@pytest.mark.parametrize(
    ("history", "words"),
    [
        ([(0, 120, 60), (2, 100, 60), (6, 100, 75)], "Gap 25.0%. The makespan last improved 5 s ago."),
        ([(0, 100, 75)], "Gap 25.0%. The makespan has not improved for 7 s."),
        ([(0, None, 75)], ""),
        ([(0, 120, 60), (2, 100, 100)], ""),
        ([], ""),
    ],
)
def test_while_the_search_runs(history, words):
    assert last_improvement_so_far(steps(*history), 7, Variant(objective="makespan")) == words
