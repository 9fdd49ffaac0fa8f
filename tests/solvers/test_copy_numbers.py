from dataclasses import replace
from fractions import Fraction

import pytest
from tiny_shops import real_shop, seeds, tiny_shop

from engine import Instance, Job, Link, Operation, Variant, order_of, solve, solve_order
from engine.graph import Kind, Network, time_plan, timing_of
from engine.graph.finish import checked_schedule, settle
from engine.model import Plan, Sequencing
from engine.model.problem import Problem
from engine.solvers.core import numbering
from engine.solvers.core.numbering import numbered_by_entry
from engine.solvers.solve import result_of_plan

LIDS = Instance(("A",), (Job("Lid", (Operation({"A": Fraction(2)}),), quantity=4),))
BACKWARDS = Plan((Sequencing.in_one_lap([3, 2, 1, 0]),))
ONCE = Variant(objective="makespan")


def starts(schedule):
    return [use.start for use in schedule.operations]


def backwards(shop):
    return settle(time_plan(Network(Problem(shop, ONCE)), BACKWARDS))


def with_copies(shop):
    return replace(shop, jobs=tuple(replace(job, quantity=job.quantity + 2) for job in shop.jobs))


@pytest.mark.parametrize("retimings", [0, 2])
def test_copies_are_numbered_as_they_enter(retimings, monkeypatch):
    monkeypatch.setattr(numbering, "MOST_RETIMINGS", retimings)
    assert starts(checked_schedule(numbered_by_entry(backwards(LIDS)))) == [0, 2, 4, 6]


def test_a_linked_first_copy_keeps_its_number():
    linked = replace(LIDS, links=(Link(("Lid", 1), ("Lid", 1)),))
    assert starts(checked_schedule(numbered_by_entry(backwards(linked)))) == [6, 0, 2, 4]


def test_a_saved_plan_and_a_given_order_keep_their_numbers():
    saved = result_of_plan(LIDS, ONCE, BACKWARDS, "auto")
    assert starts(saved.schedule) == starts(solve_order(LIDS, ONCE, order_of(saved)).schedule) == [6, 4, 2, 0]
    assert starts(solve(LIDS, ONCE, warm_start=saved).schedule) == [0, 2, 4, 6]


@pytest.mark.parametrize("make", [tiny_shop, real_shop])
def test_on_random_shops_the_plan_and_the_circuit_go_with_the_numbers(make):
    solved = 0
    for seed in seeds(30):
        shop, variant = make(seed)
        result = solve(with_copies(shop), variant, workers=1, iterations=50, time_limit=0.3)
        if not (schedule := result.schedule):
            continue
        solved += 1
        linked = {end[0] for link in shop.links for end in (link.source, link.target)}
        for job in result.instance.jobs:
            entries = [schedule.stays[job.name, copy][0] for copy in range(1 + (job.name in linked), job.quantity + 1)]
            assert entries == sorted(entries), seed
        critical = {arc.owner for arc in timing_of(result).circuit if arc.kind in (Kind.PROCESS, Kind.STAY)}
        assert critical == {at for at, use in enumerate(schedule.operations) if use.critical}, seed
        again = result_of_plan(result.instance, variant, result.plan, "auto")
        assert (again.value, again.average_wip) == (result.value, result.average_wip), seed
    assert solved
