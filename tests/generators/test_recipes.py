import hashlib
from dataclasses import replace
from itertools import pairwise, permutations

import pytest

from engine import InputError, Variant, variant_of
from engine.generators import RECIPES, generate
from engine.generators.draws import Draws
from engine.solvers.solve import valid_problem

every_recipe = pytest.mark.parametrize("recipe", RECIPES)


def route(job):
    return [machine for step in job.operations for machine in step.times]


def times(shop):
    return [time for job in shop.jobs for step in job.operations for time in step.times.values()]


def visits_each_machine_once(shop):
    return all(sorted(route(job)) == sorted(shop.machines) for job in shop.jobs)


def test_draws_pass_park_and_millers_check():
    draws = Draws(1)
    for _ in range(10_000):
        draws.between(0, 1)
    assert draws.state == 1043618065


def test_neighbouring_seeds_begin_differently():
    assert len({Draws.from_any_seed(seed).between(1, 99) for seed in range(20)}) > 10


@every_recipe
def test_the_seed_decides_the_shop(recipe):
    assert generate(recipe, seed=1) == generate(recipe, seed=1)
    assert generate(recipe, seed=1).jobs != generate(recipe, seed=2).jobs


@pytest.mark.parametrize(
    ("recipe", "fingerprint"),
    [
        ("elmi", "14172e62"),
        ("groenemeyer", "591579fb"),
        ("quinton", "eef6c0e5"),
        ("naderi-small", "86ac1c56"),
        ("naderi-large", "325033b1"),
        ("taillard", "3cf318da"),
    ],
)
def test_a_seed_keeps_its_shop_from_release_to_release(recipe, fingerprint):
    shop = generate(recipe, seed=7)
    numbers = [[route(job) for job in shop.jobs], times(shop), shop.listed_setups(), shop.robot and shop.robot.empty]
    assert hashlib.sha256(repr(numbers).encode()).hexdigest()[:8] == fingerprint


@every_recipe
def test_default_and_smallest_sizes_give_sound_shops(recipe):
    smallest = {parameter.name: parameter.low for parameter in RECIPES[recipe].parameters}
    for shop in generate(recipe), generate(recipe, **smallest):
        assert valid_problem(shop).variant == Variant(**RECIPES[recipe].settings)


@every_recipe
def test_the_source_says_how_to_make_the_shop_again(recipe):
    source = generate(recipe, seed=5, jobs=2).source
    assert RECIPES[recipe].source in source
    assert "seed=5, jobs=2, machines=" in source


def test_elmi():
    shop = generate("elmi", jobs=30, machines=30)
    assert visits_each_machine_once(shop)
    assert (min(times(shop)), max(times(shop))) == (1, 99)
    assert set(shop.listed_setups()) == set(range(1, 34))
    pairs = set(permutations([job.name for job in shop.jobs], 2))
    for machine in shop.machines:
        assert {(before, after) for before, row in shop.setups[machine].items() for after in row} == pairs


@pytest.mark.parametrize("seed", range(5))
def test_groenemeyer_travel_is_a_distance(seed):
    shop = generate("groenemeyer", seed, machines=10)
    travel = shop.robot.travel
    for a, b, c in permutations(["In", *shop.machines, "Out"], 3):
        assert 1 <= travel(a, b) == travel(b, a) <= 8
        assert travel(a, c) <= travel(a, b) + travel(b, c)


def test_groenemeyer_loaded_moves_take_longer_than_empty_ones():
    shop = generate("groenemeyer", jobs=10, machines=8)
    assert visits_each_machine_once(shop)
    extras = set()
    for job in shop.jobs:
        loaded = [*(step.transport for step in job.operations), job.transport_out]
        trips = pairwise(["In", *route(job), "Out"])
        extras |= {time - shop.robot.travel(*trip) for time, trip in zip(loaded, trips, strict=True)}
    assert extras == {1, 2, 3, 4}
    assert not shop.setups
    assert all(step.max_time is None for job in shop.jobs for step in job.operations)


def test_groenemeyer_windows_and_setups():
    shop = generate("groenemeyer", jobs=10, window=20, min_setup=4, max_setup=8)
    stays = [step.max_time for job in shop.jobs for step in job.operations]
    assert all(10 <= time <= stay - 20 <= 79 for time, stay in zip(times(shop), stays, strict=True))
    assert set(shop.listed_setups()) == {4, 5, 6, 7, 8}
    assert all(row == table["J1"] for table in shop.setups.values() for row in table.values())
    assert variant_of(shop).setups == "anticipatory"


def test_quinton():
    shop = generate("quinton", machines=5)
    assert [len(job.operations) for job in shop.jobs] == [4, 3, 3]
    assert all(tuple(step.times) == shop.machines for job in shop.jobs for step in job.operations)
    assert set(times(generate("quinton", operations=100))) == set(range(10, 20))


@pytest.mark.parametrize(
    ("recipe", "machines", "lengths", "longest_time"),
    [("naderi-small", 3, range(2, 6), 30), ("naderi-large", 6, range(3, 12), 20), ("naderi-large", 2, range(1, 8), 20)],
)
def test_naderi(recipe, machines, lengths, longest_time):
    shop = generate(recipe, jobs=100, machines=machines)
    routes = [route(job) for job in shop.jobs]
    assert {len(stops) for stops in routes} == set(lengths)
    assert set(times(shop)) == set(range(1, longest_time + 1))
    assert any(len(set(stops)) < len(stops) for stops in routes)
    assert all(here != there for stops in routes for here, there in pairwise(stops))


def test_taillards_seeds_give_ta01():
    shop = generate("taillard", time_seed=840612802, machine_seed=398197754)
    assert times(shop)[:4] == [94, 66, 10, 53]
    assert route(shop.jobs[0])[:4] == ["M7", "M13", "M5", "M8"]
    assert visits_each_machine_once(shop)
    other_seed = generate("taillard", seed=9, time_seed=840612802, machine_seed=398197754)
    assert replace(other_seed, source=shop.source) == shop


def test_taillards_seeds_give_all_ten_published_shops(public_dir):
    words = (public_dir / "formats" / "tai015_15.txt").read_text().split()
    numbers = [int(word) for word in words if word.isdigit()]
    size = 6 + 2 * 225  # sizes, seeds and bounds; then the times and the machines
    assert len(numbers) == 10 * size
    for first in range(0, len(numbers), size):
        jobs, machines, time_seed, machine_seed, _, _, *tables = numbers[first : first + size]
        shop = generate("taillard", jobs=jobs, machines=machines, time_seed=time_seed, machine_seed=machine_seed)
        assert times(shop) == tables[:225]
        assert [stop for job in shop.jobs for stop in route(job)] == [f"M{number}" for number in tables[225:]]


def test_every_fault_is_named_at_once():
    with pytest.raises(InputError) as error:
        generate("elmi", seed="x", jobs=0, machines=2.5, min_time=50, max_time=40, colours=3)
    assert error.value.faults == (
        "jobs is 0; it must be a whole number from 1 to 50",
        "machines is 2.5; it must be a whole number from 1 to 50",
        "elmi has no parameter 'colours'; its parameters are jobs, machines, min_time, max_time, min_setup, max_setup",
        "longest step (max_time) is 40; it must not be below shortest step (min_time), which is 50",
        "the seed is 'x'; it must be a whole number",
    )


@pytest.mark.parametrize(
    ("recipe", "sizes", "message"),
    [
        ("lawrence", {}, "no recipe 'lawrence'; the recipes are elmi"),
        ("quinton", {"jobs": 11}, "must not be below jobs"),
        ("groenemeyer", {"window": 90}, "window of 90 does not fit"),
    ],
)
def test_refusals(recipe, sizes, message):
    with pytest.raises(InputError, match=message):
        generate(recipe, **sizes)
