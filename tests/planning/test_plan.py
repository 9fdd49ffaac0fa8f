"""`plan` on shops that can be worked out by hand, and against trying all sizes."""

import itertools
import random
import threading
from dataclasses import replace
from fractions import Fraction

import pytest

from engine import InputError, Instance, Job, Link, Operation, Pool, Robot, Variant, plan, solve, variant_of
from engine.planning.loading import Loading
from engine.planning.needs import loose_network, needs_of
from engine.planning.sizes import Demand
from engine.planning.steps import Steps
from tests.solvers.brute_force import optimum
from tests.solvers.tiny_shops import quick_cyclic_shop, seeds


def per_piece(machine, time, setup=0, **more):
    return Operation(
        {machine: Fraction(0)}, per_piece={machine: Fraction(time)}, setup={machine: Fraction(setup)}, **more
    )


def whole(machine, time, setup=0):
    return Operation({machine: Fraction(time)}, setup={machine: Fraction(setup)})


def shop_of(*jobs, **more):
    machines = tuple(dict.fromkeys(name for job in jobs for step in job.operations for name in step.times))
    return Instance(machines, jobs, **more)


def press(step=per_piece, **more):
    """100 lids of 2 and 50 caps of 4 take 400, and each cycle has 30 of changeovers."""
    lid, cap = Job("Lid", (step("Press", 2, 10),), demand=100), Job("Cap", (step("Press", 4, 20),), demand=50)
    return shop_of(lid, cap, **more)


def sizes(result):
    return [(job.quantity, job.lot) for job in result.instance.jobs]


def test_the_spare_time_pays_for_the_changeovers():
    # 100 are spare in 500, which is a fifth: 30 of changeovers need a cycle of 150, with 30 lids and 15 caps.
    result = plan(press(), 500)
    assert (result.status, result.value, result.lower_bound) == ("optimal", 150, 150)
    assert sizes(result) == [(1, 30), (1, 15)]


def test_jobs_without_times_per_piece_get_quantities():
    result = plan(press(whole), 500)
    assert (result.status, result.value, sizes(result)) == ("optimal", 150, [(30, 1), (15, 1)])


def test_the_size_that_is_not_chosen_is_kept_and_counts():
    lid, cap = press().jobs
    shop = shop_of(
        replace(lid, quantity=2, lot=7), replace(cap, operations=(whole("Press", 20, 20),), lot=5, quantity=9)
    )
    result = plan(shop, 500)
    assert (result.status, result.value, sizes(result)) == ("optimal", 150, [(2, 15), (3, 5)])


def test_whole_pieces_lengthen_the_cycle():
    # In 490, fractions would do with 163.3. With 33 + 17 the cycle is 164, which needs 34 lids: 166 lasts for 166.6.
    result = plan(press(), 490)
    assert (result.status, result.value, sizes(result)) == ("optimal", 166, [(1, 34), (1, 17)])


def test_a_cycle_may_be_longer_than_the_period():
    result = plan(press(), 410)
    assert (result.status, result.value) == ("optimal", 1230)


def test_an_oven_is_filled():
    # One load of 30 takes 8 loaves, and 7 would be enough. The lot needs no more.
    shop = shop_of(Job("Loaf", (per_piece("Oven", 30, batch=8),), demand=100))
    result = plan(shop, 480)
    assert (result.status, result.value, sizes(result)) == ("optimal", 30, [(1, 7)])


def test_a_resource_without_enough_time_is_named_with_what_is_missing():
    result = plan(press(time_unit="h", demand_period="week"), 380)
    assert (result.status, result.value, result.lower_bound) == ("infeasible", None, None)
    assert result.message == (
        "Press needs at least 400 h of the 380 h available, so 20 h are missing however large the lots. "
        "Making each job once a week, it needs 430 h"
    )


def test_exactly_enough_time_for_the_pieces_does_only_without_changeovers():
    assert "Press needs all 400" in plan(press(), 400).message
    result = plan(press(), 400, Variant(setups="none"))
    assert (result.status, result.value, sizes(result)) == ("optimal", 8, [(1, 2), (1, 1)])


TWO = (Job("A", (per_piece("Saw", 3),), demand=100), Job("B", (per_piece("Mill", 3),), demand=100))
EITHER = Operation({"Fast": Fraction(1), "Slow": Fraction(3)})


@pytest.mark.parametrize(
    ("shop", "rules", "named"),
    [
        (shop_of(*TWO, pools=(Pool("Ann", runs=("Saw", "Mill")),)), {}, "Ann needs at least 600 "),
        (shop_of(*TWO, pools=(Pool("Pallet", carries=("A", "B")),)), {}, "Pallet needs at least 600 "),
        (shop_of(*TWO), {"max_wip": 1}, "the cap of 1 on work in progress needs at least 600 "),
        (shop_of(replace(TWO[0], demand=400), units={"Saw": 2}), {}, "each Saw needs at least 600 "),
        (
            shop_of(Job("A", (whole("Saw", 1),), demand=100), robot=Robot(handling=Fraction(3))),
            {},
            "Saw needs at least 700 ",
        ),
        (shop_of(Job("A", (EITHER,), demand=800)), {}, "each of Fast and Slow needs at least 600 "),
        (
            shop_of(Job("A", (per_piece("Saw", 3), per_piece("Mill", 3)), demand=100)),
            {"height": 1},
            "the route of A, at a height of 1, needs at least 600 ",
        ),
    ],
)
def test_anything_that_is_held_can_be_what_is_short(shop, rules, named):
    result = plan(shop, 500, variant_of(shop, **rules, **({"buffers": "blocking"} if shop.robot else {})))
    assert result.status == "infeasible"
    assert named in result.message


def test_lots_that_cannot_be_shared_out_evenly_are_told_from_a_lack_of_machines():
    # Two machines have 1000 for 900 of work, but one of them gets two of the three lots.
    step = Operation({"L": Fraction(0), "R": Fraction(0)}, per_piece={"L": Fraction(3), "R": Fraction(3)})
    shop = shop_of(*(Job(name, (step,), demand=100) for name in "ABC"))
    result = plan(shop, 500)
    assert result.status == "infeasible"
    assert "More lots of a job in each cycle" in result.message
    assert plan(replace(shop, jobs=tuple(replace(job, quantity=2) for job in shop.jobs)), 500).status == "optimal"


def test_a_longest_stay_caps_the_lot():
    lid, cap = press().jobs
    shop = shop_of(replace(lid, operations=(per_piece("Press", 2, 10, max_time=Fraction(40)),)), cap)
    result = plan(shop, 500)
    assert result.status == "infeasible"
    assert "with Press the busiest" in result.message and "Lid step 1 takes longer than its max_time" in result.message
    assert plan(shop, 600).value == 94  # 16 lids and 8 caps


def test_under_no_wait_a_larger_lot_than_needed_can_shorten_the_cycle():
    # The part is away from A for as long as its lot. At 1, the next cannot come before 5. At 2, it fits into the gap.
    route = (whole("A", 2), Operation({"B": Fraction(0)}, per_piece={"B": Fraction(1)}), whole("A", 2))
    shop = shop_of(Job("J", route, demand=1), Job("K", (whole("A", 2),), demand=1))
    result = plan(shop, 1000, Variant(buffers="no-wait"))
    assert (result.status, result.value, sizes(result)) == ("optimal", 6, [(1, 2), (1, 1)])


def test_a_takt_sets_the_cycle():
    result = plan(press(), 500, variant_of(press(), takt=250))
    assert (result.status, result.value, sizes(result)) == ("optimal", 250, [(1, 50), (1, 25)])
    short = plan(press(), 500, variant_of(press(), takt=100))
    assert short.status == "infeasible"
    assert "with a cycle of 100, Press needs at least 550 of the 500 available" in short.message


def test_a_demand_of_0_is_left_out_and_a_job_without_one_is_kept():
    extra = (Job("Old", (whole("Press", 9, 9),), demand=0), Job("Test", (whole("Press", 5),), quantity=2))
    result = plan(shop_of(*press().jobs, *extra, links=(Link(("Old", 1), ("Lid", 1)),)), 500)
    assert [(job.name, job.quantity) for job in result.instance.jobs] == [("Lid", 1), ("Cap", 1), ("Test", 2)]
    assert result.value == 200
    assert any("no demand is given for Test" in note for note in result.notes)
    assert any("the demand for Old is 0" in note for note in result.notes)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((shop_of(Job("A", (whole("Saw", 1),))), 500), "no job has a demand"),
        ((press(), 0), "more than 0"),
        ((press(), "soon"), "must be a number"),
        ((press(), 500, Variant(objective="makespan")), "not makespan"),
    ],
)
def test_bad_input_is_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        plan(*arguments)


def test_a_cycle_of_too_many_operations_is_not_called_infeasible():
    result = plan(press(whole), Fraction("400.001"))
    assert result.status == "unknown"
    assert "more operations or larger lots than Rondo takes" in result.message


def test_a_stopped_plan_keeps_its_warm_start_and_progress_is_reported():
    heard, stop = [], threading.Event()
    longer = plan(press(), 450, on_progress=heard.append)
    assert (heard[-1].value, heard[-1].lower_bound) == (longer.value, longer.value)
    stop.set()
    result = plan(press(), 500, warm_start=longer, stop=stop)
    assert (result.status, result.value, result.lower_bound) == ("feasible", 270, 150)


def small_shop(seed):
    rng = random.Random(seed)

    def job(name, in_lots, steps):
        step = per_piece if in_lots else whole
        route = tuple(step(machine, rng.randint(1, 3), rng.randint(0, 4)) for machine in rng.sample("AB", steps))
        return Job(name, route, demand=rng.randint(4, 9) if in_lots else 2)

    shop = shop_of(job("J", True, 2), job("K", seed % 3 > 0, 1 + seed % 2 * (seed % 3 > 0)))
    rules = {
        "buffers": rng.choice(["unlimited", "blocking", "no-wait"]),
        "setups": rng.choice(["anticipatory", "non-anticipatory"]),
        "height": rng.choice([None, 1, 2]),
    }
    return shop, Variant(**rules), rng.randint(70, 110)


@pytest.mark.parametrize("seed", range(24))
def test_no_other_sizes_meet_the_demand_in_a_shorter_cycle(seed):
    shop, variant, available = small_shop(seed)
    demand, result = Demand(shop, Fraction(available)), plan(shop, available, variant, workers=1)
    every = itertools.product(*(range(1, 8 if in_lots else 3) for in_lots in demand.in_lots))
    cycles = ((optimum(demand.sized(each), variant), demand.covered(each)) for each in every)
    shortest = min(cycle for cycle, covered in cycles if cycle is not None and cycle <= covered)
    assert (result.status, result.value) == ("optimal", shortest)
    assert all(job.quantity * job.lot * available >= job.demand * result.value for job in result.instance.jobs)


def test_the_best_choice_of_machines_counts_their_changeovers():
    # Two of the three jobs share a machine, which then pays both setups. The cheapest pair is A and B: 6 + 8 + 3.
    def job(name, time, setup):
        return Job(name, (Operation(dict.fromkeys("LR", time), setup=dict.fromkeys("LR", setup)),), demand=1)

    demand = Demand(shop_of(job("A", 6, 1), job("B", 8, 2), job("C", 5, 9)), Fraction(100))
    steps = Steps(loose_network(demand, variant_of(demand.shop)))
    bound, chosen = Loading(steps, demand.shop, Fraction(0)).best(10, lambda: False)
    first, second, third = (set(each.operations[0].times) for each in chosen.jobs)
    assert bound == 17 and first == second != third


@pytest.mark.parametrize("seed", seeds(60))
def test_no_schedule_at_these_sizes_or_larger_ones_beats_the_needs_or_the_loading(seed):
    rng = random.Random(f"needs {seed}")
    shop, variant = quick_cyclic_shop(rng)
    demand = Demand(replace(shop, jobs=tuple(replace(job, demand=1) for job in shop.jobs)), Fraction(1))
    network = loose_network(demand, variant)
    if not all(network.problem.times):
        assert solve(demand.shop, variant).status == "infeasible"
        return
    bounds = [need.cycle(demand.least) for need in needs_of(demand, network)]
    bounds.append(Loading(Steps(network), demand.shop, Fraction(0)).best(10, lambda: False)[0])
    for each in (demand.least, rng.choice(demand.each_larger(demand.least))):
        found = solve(demand.sized(each), variant, workers=1, iterations=30)
        assert found.value is None or found.value >= max(bounds)
