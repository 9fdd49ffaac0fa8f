import json
from dataclasses import replace
from fractions import Fraction

import pytest

from engine import InputError, solve, variant_of
from engine.examples import DATA, list_examples, load_example
from engine.solvers.solve import valid_problem

EXAMPLES = list_examples()

# The optimum under each file's own variant.
OPTIMA = {
    "furniture-cell": Fraction(103, 2),  # the table's route, 15 + 28 + 24 + 20 + 16, over two cycles
    "plating-line": 548,
    "paint-shop": 95,
    "machining-cell": 70,  # the setter's 3 x 8 at the saw, 2 x 8 at one CNC and 3 x 10 at the grinder
    "nickel-line": 716,
    "weekly-demand": 158,  # in lots of one, the mill's 135 of changeovers and 23 of work
    "heights": Fraction(26, 3),
    "two-jobs-reentrant": 13,
    "no-shared-machines": Fraction(19, 2),
    "dedicated": 13,
    "flexible": 10,
    "blocking-two-machines": 9,
    "blocking-setups": 305,
    "robot-two-jobs": 24,
    "robot-three-jobs": 49,
    "robot-four-jobs": 44,
    "robot-overlap": 19,
    "robot-reentrant": 59,
    "cycle-shop-three-jobs": 23,
    "cycle-shop-four-jobs": 31,
    "three-point-times": 266,
}


def test_every_file_is_listed_under_a_title_of_its_own():
    assert {example.key for example in EXAMPLES} == {file.stem for file in (DATA / "examples").glob("*.json")}
    assert len({example.title for example in EXAMPLES}) == len(EXAMPLES)


def test_the_invented_shops_come_first_and_have_units():
    invented = [example for example in EXAMPLES if example.invented]
    keys = ["furniture-cell", "plating-line", "paint-shop", "machining-cell", "nickel-line", "weekly-demand"]
    assert [example.key for example in invented] == keys
    assert EXAMPLES[: len(keys)] == invented
    assert all(load_example(example.key).time_unit for example in invented)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.key)
def test_an_example_is_sound_and_credited(example):
    shop = load_example(example.key)
    assert shop.name == example.title
    assert shop.source and shop.settings
    assert valid_problem(shop).variant == variant_of(shop)


@pytest.mark.parametrize("key", [example.key for example in EXAMPLES])
def test_an_example_is_solved_to_its_optimum(key):
    result = solve(load_example(key), time_limit=60, workers=1)
    assert (result.status, result.value) == ("optimal", OPTIMA[key])


def changed(key, units=None, places=None, members=None):
    shop = load_example(key)
    stores = tuple(replace(store, places=places or store.places) for store in shop.stores)
    pools = tuple(replace(pool, count=members or pool.count) for pool in shop.pools)
    return replace(shop, units={**shop.units, **(units or {})}, stores=stores, pools=pools)


@pytest.mark.parametrize(
    ("key", "change", "value"),
    [
        ("machining-cell", {"members": 2}, 60),
        ("machining-cell", {"units": {"CNC": 3}}, 68),
        ("machining-cell", {"units": {"Oven": 5}}, 70),
        ("machining-cell", {"places": 3}, 70),
        ("nickel-line", {"members": 4}, 638),
        ("nickel-line", {"units": {"Nickel bath": 1}}, 1036),
        ("nickel-line", {"units": {"Nickel bath": 3}}, 716),
    ],
)
def test_what_the_manual_says_to_try(key, change, value):
    result = solve(changed(key, **change), time_limit=60, workers=1)
    assert (result.status, result.value) == ("optimal", value)


@pytest.mark.parametrize("file", sorted((DATA / "orders").glob("*.json")), ids=lambda file: file.name)
def test_an_order_file_lists_every_step_or_move_of_its_example(file):
    shop = load_example(file.name.removesuffix(".order.json").removesuffix("-deadlock"))
    order = json.loads(file.read_bytes())
    listed = order.get("robot") or [entry for entries in order["machines"].values() for entry in entries]
    move_out = "robot" in order
    expected = [[job.name, step + 1] for job in shop.jobs for step in range(len(job.operations) + move_out)]
    assert sorted(listed) == expected


@pytest.mark.parametrize("key", ["bakery", "../orders/robot-two-jobs.order"])
def test_an_unknown_key_is_answered_with_the_known_ones(key):
    with pytest.raises(InputError, match="the examples are furniture-cell, plating-line"):
        load_example(key)
