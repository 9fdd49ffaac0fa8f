"""The best schedule for a given order."""

import random
import threading
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from engine import InputError, Instance, Job, Operation, Variant, generate, solve, variant_of
from engine.examples import load_example
from engine.orders import Order, load_order, order_facts, order_of, order_to_json, read_order, solve_order
from tests.orders.ordered_brute_force import best_value, least_flow_time, random_order
from tests.solvers.tiny_shops import goal_shop, real_shop, seeds, tiny_shop, with_takt

ORDERS = Path(__file__).resolve().parents[2] / "data" / "orders"
ROBOT_CELL = {"buffers": "blocking", "robot": True, "height": 2}
PER_MACHINE = {"height": 1, "height_per": "machine"}


def solved(example, file, **settings):
    return solve_order(load_example(example), Variant(**settings), load_order(ORDERS / f"{file}.order.json"))


def faults_of(example, text, **settings):
    instance = load_example(example)
    with pytest.raises(InputError) as caught:
        solve_order(instance, variant_of(instance, **settings), read_order(text, "mine.json"))
    assert all(fault.startswith("mine.json: ") for fault in caught.value.faults)
    return [fault.removeprefix("mine.json: ") for fault in caught.value.faults]


@pytest.mark.parametrize(
    ("example", "settings", "value"),
    [
        ("three-point-times", {"estimate": "pert", **PER_MACHINE}, 272),
        ("three-point-times", {"estimate": "pert", "objective": "makespan"}, 279),
        ("cycle-shop-four-jobs", PER_MACHINE, 30),
        ("cycle-shop-four-jobs", {"objective": "makespan"}, 31),
        ("robot-two-jobs", ROBOT_CELL, 24),
    ],
)
def test_the_papers_orders(example, settings, value):
    result = solved(example, example, **settings)
    assert (result.status, result.value) == ("optimal", value)


def test_a_deadlock_names_its_circuit():
    result = solved("robot-two-jobs", "robot-two-jobs-deadlock", **ROBOT_CELL)
    assert (result.status, result.schedule) == ("infeasible", None)
    assert result.message.startswith("deadlock") and "J1 step 2" in result.message and "J2 step 2" in result.message


def test_a_robot_cycle_that_needs_more_height_says_so():
    result = solved("robot-two-jobs", "robot-two-jobs", **ROBOT_CELL | {"height": 1})
    assert result.status == "infeasible" and "must be over within 1 cycle (the height)" in result.message


@pytest.mark.parametrize("seed", seeds(150))
@pytest.mark.parametrize("make", [tiny_shop, real_shop])
def test_against_brute_force(make, seed):
    instance, variant = make(seed)
    order = random_order(instance, variant, seed)
    result, value = solve_order(instance, variant, order, time_limit=60), best_value(instance, variant, order)
    assert (result.status, result.value) == ("infeasible" if value is None else "optimal", value)


@pytest.mark.parametrize("seed", seeds(60))
def test_a_takt_and_the_least_wip_against_brute_force(seed):
    instance, variant = goal_shop(seed)
    order = random_order(instance, variant, seed)
    shortest = best_value(instance, variant.without_goals(), order)
    if variant.takt:
        variant = with_takt(random.Random(seed), variant, shortest)
    cycle = variant.takt or shortest
    flow_time = cycle and least_flow_time(instance, variant, order, cycle)
    result = solve_order(instance, variant, order, time_limit=60)
    assert (result.status, result.value) == (("infeasible", None) if flow_time is None else ("optimal", cycle))
    if result.schedule:
        assert result.wip_lower_bound <= flow_time / cycle <= result.average_wip


def test_an_order_that_misses_the_takt_says_what_it_needs():
    assert solved("robot-two-jobs", "robot-two-jobs", **ROBOT_CELL, takt=30).value == 30
    late = solved("robot-two-jobs", "robot-two-jobs", **ROBOT_CELL, takt=23.5)
    assert (late.status, late.message) == ("infeasible", "this order needs a cycle time of 24, and the takt is 23.5")
    stuck = solved("robot-two-jobs", "robot-two-jobs-deadlock", **ROBOT_CELL, takt=30)
    assert stuck.status == "infeasible" and stuck.message.startswith("deadlock")


def test_an_order_that_cannot_slow_to_the_takt_says_so():
    # A holds M1 from 0 to 1 and from 4 to 5. A cycle of 3 fits the next part between, and one of 4 makes them meet.
    route = tuple(Operation({machine: Fraction(time)}) for machine, time in [("M1", 1), ("M2", 3), ("M1", 1)])
    shop, order = Instance(("M1", "M2"), (Job("A", route),)), Order({"M1": (("A", 1, 1), ("A", 1, 3))})
    result = solve_order(shop, Variant(buffers="no-wait", takt=4), order)
    assert result.message == "this order runs at a cycle time of 3, but cannot slow to the takt of 4"


@pytest.mark.parametrize("seed", sorted({*seeds(25), 1227}))  # 1227: a step in no time, as the next repetition begins
def test_the_order_of_an_optimum_gives_the_optimum(seed):
    instance, variant = tiny_shop(seed, extra_operations=4)
    best = solve(instance, variant, time_limit=60, workers=1)
    if best.schedule:
        again = solve_order(instance, variant, read_order(order_to_json(order_of(best))), time_limit=60)
        assert (again.status, again.value) == ("optimal", best.value)
    else:
        assert solve_order(instance, variant, random_order(instance, variant, seed)).status == "infeasible"


@pytest.mark.parametrize("example", ["machining-cell", "nickel-line"])
def test_units_and_pools_are_left_to_the_search(example):
    shop = load_example(example)
    best = solve(shop, time_limit=60, workers=1)
    assert set(order_of(best).machines) == set(shop.machines) - set(shop.units)
    again = solve_order(shop, None, order_of(best), time_limit=60)
    assert (again.status, again.value) == ("optimal", best.value)


def test_a_list_for_several_units_is_refused():
    text = '{"machines": {"CNC": [["Gear", 2], ["Bush", 2], ["Spindle", 2]]}}'
    assert faults_of("machining-cell", text) == [
        "CNC has 2 units, which one list cannot order: leave it out, and Rondo orders them"
    ]


def test_copies_keep_their_places():
    # The second copy leads on M1 and trails on M2: M2 waits for both, 2 + 2, and then takes 3 + 3.
    job = Job("A", (Operation({"M1": Fraction(2)}), Operation({"M2": Fraction(3)})), quantity=2)
    instance, variant = Instance(("M1", "M2", "M3"), (job,)), Variant(**PER_MACHINE)
    order = read_order('{"machines": {"M1": [["A", 1, 2], ["A", 1]], "M2": [["A", 2], ["A", 2, 2]]}}')
    assert solve_order(instance, Variant(objective="makespan"), order).value == 10
    assert solve_order(instance, variant, Order({"M1": order.machines["M1"]})).value == 6


def test_a_large_shop_with_storage_needs_no_search():
    instance = generate("taillard", jobs=50, machines=15)
    steps = [(job.name, 1, n, step) for job in instance.jobs for n, step in enumerate(job.operations, start=1)]
    order = Order({name: tuple(row[:3] for row in steps if name in row[3].times) for name in instance.machines})
    load = max(sum(row[3].times.get(name, 0) for row in steps) for name in instance.machines)
    result = solve_order(instance, Variant(), order, time_limit=60)
    assert (result.status, result.value) == ("optimal", load)
    limited = solve_order(instance, Variant(height=2), order, time_limit=60)
    assert limited.status == "feasible" and "too large" in limited.notes[-1]


def test_stop_proves_nothing():
    instance, stop = load_example("robot-four-jobs"), threading.Event()
    order = replace(order_of(solve(instance, time_limit=60)), robot=())
    stop.set()
    assert solve_order(instance, None, order, stop=stop).status in ("feasible", "unknown")


def test_actual_heights_and_overlapping_operations():
    # Example 3.1.2 of the thesis: J2 stays for three cycles of 19, and so two of its operations overlap.
    facts = order_facts(solve(load_example("robot-overlap"), time_limit=60))
    assert (facts.shop_height, facts.job_heights) == (3, {"J1": 1, "J2": 3})
    assert set(facts.machine_heights.values()) == {1}
    assert [key[0] for key in facts.overlapping].count("J2") == 2
    # Example 3.2.2: the last operation of J2 overlaps, or that of J1 if the cycle is opened by J2.
    facts = order_facts(solved("robot-two-jobs", "robot-two-jobs", **ROBOT_CELL))
    assert facts.shop_height == 2 and facts.overlapping in [(("J2", 1, 2),), (("J1", 1, 2),)]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ('{"robot": [', "line 1, column 12: this is not valid JSON"),
        (b"\xff\xfe\xfa", "this is not a JSON order file"),
        ("[]", "one JSON object"),
        ("{}", "holds no order"),
        ('{"format": 2, "robot": [["J1", 1]]}', "format is 2"),
        ('{"machine": {}}', "there is no key 'machine'"),
        ('{"machines": [1]}', "machines must give each machine its list"),
        ('{"machines": {"M1": [], "M1": []}}', "'M1' is given twice"),
        ('{"machines": {"M1": "J1"}}', 'machine M1 has "J1"'),
        ('{"robot": [["J1", 1], ["J1", 0]]}', 'the robot, entry 2 is ["J1", 0]'),
        ('{"robot": [["J1", true]]}', "the robot, entry 1"),
    ],
)
def test_a_faulty_file(text, fault):
    assert fault in faults_of("robot-two-jobs", text)[0]


def test_every_misfit_is_named():
    text = '{"machines": {"M9": [], "M1": [["J1", 1], ["J1", 1], ["J2", 2], ["J7", 1], ["J1", 5], ["J1", 1, 2]]}}'
    assert faults_of("robot-two-jobs", text) == [
        "there is no machine 'M9'; the machines are M1; M2",
        "machine M1, entry 2: J1 step 1 is already at machine M1, entry 1",
        "machine M1, entry 3: J2 step 2 runs on M2, not on M1",
        "machine M1, entry 4: there is no job 'J7'; the jobs are J1; J2",
        "machine M1, entry 5: J1 has no step 5: it has 2 steps",
        "machine M1, entry 6: J1 has a quantity of 1, so there is no copy 2",
        "the list of machine M1 lacks J2 step 1",
    ]
    assert "lacks the move to J1 step 2" in faults_of("robot-two-jobs", '{"robot": [["J1", 1]]}')[0]
    assert "switched off" in faults_of("robot-two-jobs", '{"robot": [["J1", 1]]}', robot=False)[0]


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        load_order(tmp_path / "none.json")
