from dataclasses import replace
from fractions import Fraction as F

import pytest
from planned_shops import planned_shops

from engine import Job, Link, Operation, Pool, Robot, Store, Variant, solve
from engine.analysis.taking_turns import ways_to_take_turns
from engine.editing import read_tables, tables_of
from engine.lessons.capacities import MILL_CHOICE, MILLING_LINE
from engine.lessons.lesson import tiny_shop
from engine.scenarios import AddMachine, AddUnits
from engine.scenarios.machines import renamed
from engine.scenarios.twins import interchangeable, merged

MILLS = ("Mill A", "Mill B")


def offered(shop, **rules):
    """The part sets of the first way that pays, and the time that each then takes."""
    present = solve(shop, Variant(**rules), workers=1)
    for way in ways_to_take_turns(present):
        if way.pays(present, trial := solve(way.instance, way.variant, workers=1)):
            return way.sets, trial.value / way.sets
    return None


def test_two_mills_as_alternatives_become_the_line_with_two_units():
    present = solve(MILL_CHOICE, workers=1)
    (way,) = ways_to_take_turns(present)
    assert way.instance == replace(MILLING_LINE, name=MILL_CHOICE.name, units={"Mill": 2})
    assert read_tables(tables_of(way.instance)).instance == way.instance
    assert way.promise(present, solve(way.instance, workers=1)).endswith("5 min instead of 10 min: 100% more output.")


def test_nothing_is_offered_where_turns_would_not_pay_or_more_search_might_do_as_well():
    assert offered(tiny_shop("", ["Saw", *MILLS], Block=[{"Saw": 10}, dict.fromkeys(MILLS, 10)])) is None
    assert offered(replace(MILL_CHOICE, jobs=(replace(MILL_CHOICE.jobs[0], quantity=2),))) is None
    for rules in {"objective": "makespan"}, {"height": 1}, {"max_wip": 1}, {"takt": 12}:
        assert offered(MILL_CHOICE, **rules) is None
    assert ways_to_take_turns(replace(solve(MILL_CHOICE, workers=1), lower_bound=F(5)).judged()) == []


def test_turns_can_meet_a_takt_that_is_out_of_reach_without_them():
    assert offered(MILL_CHOICE, takt=6) == (1, 6)


@pytest.mark.parametrize(
    ("data", "rules"),
    [
        ({"jobs": (*MILL_CHOICE.jobs, Job("Pin", (Operation({"Mill A": F(1)}),)))}, {}),
        ({"setups": {"Mill A": {"Block": {"Block": F(1)}}}}, {"setups": "anticipatory"}),
        ({"pools": (Pool("Ann", 1, runs=("Mill A",)),)}, {}),
        ({"stores": (Store("Rack", 1, before=("Mill A",)),)}, {"buffers": "limited"}),
        ({"robot": Robot(empty=F(1, 4))}, {"robot": True}),
        ({}, {"buffers": "limited", "places": 1}),
    ],
)
def test_twins_that_differ_are_not_merged_but_get_two_part_sets(data, rules):
    shop = replace(MILL_CHOICE, **data)
    assert interchangeable(shop, Variant(**rules)) == []
    sets, time = offered(shop, **rules)
    assert sets == 2 and time < 7


def test_more_part_sets_are_not_offered_where_they_would_change_a_rule():
    shop = replace(MILL_CHOICE, pools=(Pool("Ann", 1, runs=("Mill A",)),))
    assert offered(shop, height=2) is offered(replace(shop, links=(Link(("Block", 1), ("Block", 3)),))) is None
    assert offered(MILL_CHOICE, height=2, height_per="machine") is None


@pytest.mark.parametrize(
    ("machines", "name"),
    [
        (["CNC1", "CNC2"], "CNC"),
        (["Saw", "Saw (2)"], "Saw"),
        (["Left", "Right"], "Left + Right"),
        (["M1", "M2"], "M1 + M2"),
        (["Mill 1", "Mill 2", "Mill 3"], "Mill 1 + Mill 2"),
    ],
)
def test_the_merged_machine_is_named_after_its_twins(machines, name):
    shop = tiny_shop("", machines, Block=[dict.fromkeys(machines[:2], 4)])
    assert merged(shop, interchangeable(shop, Variant())).units == {name: 2}


@pytest.mark.parametrize("batch", [0, 4])
def test_a_copy_of_a_machine_merges_into_more_units_of_it(batch):
    count = 0
    for seed, result in planned_shops(batch):
        shop, rules = result.instance, result.variant
        twinned, _ = AddMachine("M1").apply(shop, rules)
        if (groups := interchangeable(twinned, rules)) == [("M1", "M1 (2)")]:
            one = merged(twinned, groups)
            assert renamed(one, one.machines[0], "M1") == AddUnits("M1", shop.units.get("M1", 1)).apply(shop, rules)[0]
            assert rules.height_of("machine") is None and not (rules.buffers == "limited" and rules.places), seed
            count += 1
    assert count
