"""The simulation of times that vary from cycle to cycle, against known answers and a plain discrete-event one."""

import heapq
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
from planned_shops import line, planned_shops, with_plan

from engine import InputError, Instance, Job, Link, Operation, Pool, Store, Variant, generate, solve
from engine.analysis import variation
from engine.analysis.recurrence import lateness
from engine.analysis.retiming import KeptOrders
from engine.analysis.uncertainty import FEW_SHAPES, Spread, estimates, pert_draws, simulate
from engine.analysis.variation import simulate_cycles

NONE, HALF = Spread(F(0), F(0)), Spread(F(1, 2), F(1, 2))
# Under HALF, a time of 10 is 5 + 10 B, where B is beta(3, 3) with the distribution function 10x^3 - 15x^4 + 6x^5.
BETA = np.polynomial.Polynomial([0, 0, 0, 10, -15, 6])


def longest_of(count):
    """The mean of the longest of so many such times."""
    return 15 - 10 * (BETA**count).integ()(1)


def run(result, spread=HALF, sets=20_000, **options):
    return simulate_cycles(KeptOrders(result), sets, spread=spread, **options)


def near(value, found):
    return 0 < found.need.margin < 0.01 * value and abs(found.need.value - value) <= 2 * found.need.margin


def shop(times, **data):
    steps = tuple(Operation({machine: F(time)}) for machine, time in zip("ABC", times, strict=False))
    return Instance(tuple("ABC"[: len(times)]), (Job("J", steps),), **data)


def solved(instance, **rules):
    result = solve(instance, Variant(**rules), workers=1, time_limit=60)
    assert result.status == "optimal"
    return result


def test_one_machine_has_its_mean_time_and_the_spread_of_that_time():
    step = Operation({"A": F(6)}, optimistic={"A": F(4)}, pessimistic={"A": F(14)})
    found = run(with_plan(Instance(("A",), (Job("J", (step,)),)), Variant()), None)
    assert near(7, found) and found.steady == 7
    assert found.gaps.var() == pytest.approx(3, rel=0.05)
    assert (found.flow_times, found.wip) == (pytest.approx(found.gaps), pytest.approx(1, abs=0.001))
    assert found.chance_of(F(found.within(0.9))) == pytest.approx(0.9, abs=0.001)


def test_two_blocking_machines_wait_for_the_slower_in_every_cycle():
    assert near(longest_of(2), run(line([10, 10], buffers="blocking")))


def test_the_confidence_interval_holds_the_true_mean_19_times_in_20():
    orders = KeptOrders(line([10, 10], buffers="blocking"))
    means = [simulate_cycles(orders, 400, seed, HALF).need for seed in range(200)]
    assert 180 <= sum(abs(mean.value - longest_of(2)) <= mean.margin for mean in means) <= 198


def test_storage_evens_out_what_wrong_estimates_would_not():
    result = line([10] * 4)
    found = run(result)
    assert found.need.value == pytest.approx(10, abs=0.05) and found.wip is found.flow_times is None
    assert simulate(KeptOrders(result), 4000, spread=HALF).mean == pytest.approx(longest_of(4), abs=0.1)


def test_a_limit_on_the_sets_in_the_shop_trades_stock_for_cycle_time():
    one, four, twelve = (run(line([10] * 4), most_in_shop=most) for most in (1, 4, 12))
    assert near(40, one) and one.need.value > four.need.value > twelve.need.value > 10
    assert one.wip == pytest.approx(1, abs=0.001) and 3 < four.wip < 4 < twelve.wip < 12
    assert four.flow_times.mean() == pytest.approx(four.wip * four.need.value, rel=0.001)


def test_copies_draw_their_own_times_in_a_makespan_and_a_lot_draws_once():
    copies = Instance(("A",), (Job("J", (Operation({"A": F(10)}),), quantity=4),))
    found = run(with_plan(copies, Variant(objective="makespan")))
    assert near(40, found) and found.gaps.var() == pytest.approx(4 * 25 / 7, rel=0.05)
    assert found.chance_of(F(40)) == pytest.approx(0.5, abs=0.02)

    step = Operation({"A": F(10)}, optimistic={"A": F(5)}, pessimistic={"A": F(15)}, per_piece={"A": F(3)})
    found = run(with_plan(Instance(("A",), (Job("J", (step,), lot=10),)), Variant()), None)
    assert near(40, found) and found.gaps.var() == pytest.approx(25 / 7, rel=0.05)


def test_whole_times_are_rounded_up():
    found = run(line([10], whole_times=True))
    assert near(10.5, found) and set(found.gaps) == set(range(6, 16))


def test_under_no_wait_a_part_cannot_know_whether_it_will_have_to_wait():
    """Each part enters A as the one before moves to B. It waits if it is the quicker of the two."""
    found = run(line([10, 10], buffers="no-wait"))
    assert near(longest_of(2), found) and found.has_limits and found.steady is None
    assert found.breached == {"J step 1 on A": found.breach_share} == {"J step 1 on A": pytest.approx(0.5, abs=0.02)}


def test_a_part_is_held_back_by_the_planned_times():
    """It enters 8 after the one before has moved to B, and leaves A 2 later, or when B is free."""
    steps = Operation({"A": F(2)}), Operation({"B": F(10)}, optimistic={"B": F(5)}, pessimistic={"B": F(15)})
    found = run(with_plan(Instance(("A", "B"), (Job("J", steps),)), Variant(buffers="no-wait")), None)
    assert near(15 - 10 * (BETA.integ()(1) - BETA.integ()(0.5)), found)  # the mean of max(10, B)
    assert found.breach_share == pytest.approx(0.5, abs=0.02)


def test_stays_above_max_time_and_broken_links_are_counted():
    bath = Instance(("A",), (Job("J", (Operation({"A": F(10)}, F(12)),)),))
    assert run(with_plan(bath, Variant(buffers="blocking"))).breach_share == pytest.approx(1 - BETA(0.7), abs=0.01)
    linked = shop([10, 1], links=(Link(("J", 2), ("J", 1), F(-12)),))
    assert run(with_plan(linked, Variant())).breached == {
        "the link from J step 2 to J step 1": pytest.approx(1 - BETA(0.7), abs=0.01)
    }


@pytest.mark.parametrize("batch", range(6))
def test_without_spread_every_shop_keeps_its_schedule_and_all_limits(batch):
    tried = 0
    for seed, result in planned_shops(batch):
        orders = KeptOrders(result)
        if result.value and all(work.time == work.time_at("likely") for work in orders.works):
            found = simulate_cycles(orders, 80, spread=NONE)
            assert found.need == (pytest.approx(result.value, rel=1e-12), 0), seed
            assert found.gaps.mean() == pytest.approx(result.value, rel=0.05) and not found.breached, seed
            tried += 1
    assert tried > 10


@pytest.mark.parametrize("batch", [0, 1, 4, 5])
def test_the_mean_is_never_below_the_cycle_at_the_mean_times(batch):
    above = 0
    for seed, result in planned_shops(batch):
        if result.value and (found := run(result, Spread(F(1, 3), F(1)), 1000)).steady is not None:
            assert found.need.value + 2 * found.need.margin >= found.steady - 1e-9, seed
            above += found.need.value - 2 * found.need.margin > found.steady
    assert above


def played(means, units=(1, 1), places=0, members=2, parts=12_000):
    """The mean cycle of a line A, B with a store between them, by a list of events. Both machines need a member of one
    pool. Parts keep their order, and take the units in turn."""
    rng = np.random.default_rng(5)
    times = [mean * (0.5 + rng.beta(3, 3, parts)) for mean in means]
    ends, now, free, exits = [], 0.0, members, []
    on, done = ({}, {}), (set(), set())  # the part on each unit, and the parts whose work is over
    entered, stored, moved, waiting = 0, 0, 0, []
    while len(exits) < parts - 10:
        if len(exits) in done[1]:
            del on[1][len(exits) % units[1]]
            exits.append(now)
        elif moved % units[1] not in on[1] and moved in done[0]:
            if moved == stored:
                del on[0][moved % units[0]]
                stored += 1
            on[1][moved % units[1]] = moved
            waiting.append((1, moved))
            moved += 1
        elif stored in done[0] and stored - moved < places:
            del on[0][stored % units[0]]
            stored += 1
        elif entered % units[0] not in on[0]:
            on[0][entered % units[0]] = entered
            waiting.append((0, entered))
            entered += 1
        elif waiting and free:
            machine, part = waiting.pop(0)
            heapq.heappush(ends, (now + times[machine][part], machine, part))
            free -= 1
        else:
            now, machine, part = heapq.heappop(ends)
            done[machine].add(part)
            free += 1
    return (exits[-1] - exits[1000]) / (len(exits) - 1001)


@pytest.mark.parametrize("places", [1, 3])
def test_a_store_is_used_although_no_part_waits_in_the_schedule(places):
    result = solved(shop([10, 10], stores=(Store("Rack", places),)), buffers="limited")
    assert not result.schedule.holds
    found = run(result)
    assert found.need.value == pytest.approx(played([10, 10], places=places), abs=0.05)
    assert 10 < found.need.value < longest_of(2) - 0.5


def test_twin_units_equal_the_plain_simulation():
    found = run(solved(shop([20, 10], units={"A": 2}), buffers="blocking"))
    assert found.need.value == pytest.approx(played([20, 10], (2, 1), members=3), abs=0.08)
    assert found.need.value > 11


@pytest.mark.parametrize(("members", "mean"), [(1, 20), (2, longest_of(2)), (3, longest_of(2))])
def test_a_pool_equals_the_plain_simulation(members, mean):
    found = run(solved(shop([10, 10], pools=(Pool("Crew", members, ("A", "B")),)), buffers="blocking"))
    assert near(mean, found) and found.need.value == pytest.approx(played([10, 10], members=members), abs=0.1)


def test_two_members_take_turns_at_three_units():
    found = run(solved(shop([10], units={"A": 3}, pools=(Pool("Crew", 2, ("A",)),))))
    members, units = [0.0] * 2, [0.0] * 3
    for part, time in enumerate(5 + 10 * np.random.default_rng(2).beta(3, 3, 60_000)):
        members[part % 2] = units[part % 3] = max(members[part % 2], units[part % 3]) + time
    assert near(max(units) / 60_000, found)


def test_sets_are_released_at_the_takt():
    """On one machine, lateness follows Lindley's recursion for a queue with regular arrivals."""
    found, wait, late = run(line([10], takt=F(11))), 0, []
    for time in 5 + 10 * np.random.default_rng(1).beta(3, 3, 100_000):
        late.append(max(wait + time - 10, 0))
        wait = max(wait + time - 11, 0)
    assert near(10, found) and found.verdict == "kept" and found.gaps.mean() == pytest.approx(11, abs=0.001)
    assert found.late.mean() == pytest.approx(np.mean(late), rel=0.07)
    assert np.mean(found.late == 0) == pytest.approx(np.mean(np.array(late) == 0), abs=0.02)


def test_a_takt_that_the_plan_keeps_may_be_missed():
    missed = run(line([10, 10], buffers="blocking", takt=F(21, 2)))
    assert missed.verdict == "missed" and missed.gaps.mean() == pytest.approx(longest_of(2), abs=0.05)
    assert run(line([10], takt=F(10))).verdict == "close"
    assert run(line([10, 10], takt=F(12))).wip == pytest.approx(20 / 12, abs=0.1)
    assert run(line([10, 10], takt=F(10))).wip is None


@pytest.mark.parametrize("batch", [0, 2, 4])
def test_without_spread_a_takt_gives_the_schedule_itself(batch):
    tried = 0
    for seed, result in planned_shops(batch):
        if not result.variant.cyclic or result.variant.estimate != "likely" or not result.value:
            continue
        paced = solve(result.instance, replace(result.variant, takt=result.value + 2), workers=1, iterations=200)
        if paced.schedule:
            found = run(paced, NONE, 80)
            assert found.verdict == "kept" and not found.late.any() and not found.breached, seed
            assert found.gaps.mean() == pytest.approx(paced.value, rel=0.02), seed
            tried += 1
    assert tried > 5


def test_kept_orders_tell_their_need_from_the_takt():
    orders = KeptOrders(line([10, 4], takt=F(12), least_wip=True))
    assert (orders.takt, orders.timing.value) == (12, 10) and orders.timing.circuit
    assert estimates(orders, HALF) == {"optimistic": 5, "likely": 10, "pert": 10, "pessimistic": 15}
    assert orders.keeps_takt([F(12), F(4)]) and not orders.keeps_takt([F(25, 2), F(4)])
    found = simulate(orders, 2000, spread=HALF)
    assert found.on_takt / 2000 == found.chance_of(F(12)) == pytest.approx(BETA(0.7), abs=0.03)


def test_a_seed_gives_the_same_run():
    first, again, other = (run(line([3, 4]), sets=100, seed=seed).finished.tolist() for seed in (1, 1, 2))
    assert first == again != other


def test_a_large_shop_runs_fewer_sets_or_is_refused(monkeypatch):
    result = with_plan(generate("taillard", jobs=5, machines=5), Variant(height=1))
    monkeypatch.setattr(variation, "MOST_EVENTS", 52 * 500)
    assert 350 < run(result).sets <= 400
    monkeypatch.setattr(variation, "MOST_EVENTS", 52 * 40)
    with pytest.raises(InputError, match="too large"):
        run(result)


def test_bad_requests_are_refused():
    for options, cause in [({"sets": 5}, "part sets"), ({"seed": -1}, "seed"), ({"most_in_shop": 0}, "at least 1")]:
        with pytest.raises(InputError, match=cause):
            run(line([3, 4]), **options)
    with pytest.raises(InputError, match="without a takt"):
        run(line([3, 4], takt=F(5)), most_in_shop=2)


def test_a_step_of_no_time_is_refused_if_the_orders_deadlock_once_it_takes_longer():
    """A link makes B start no later than the step before it."""
    steps = Operation({"A": F(0)}, optimistic={"A": F(0)}, pessimistic={"A": F(2)}), Operation({"B": F(5)})
    result = with_plan(Instance(("A", "B"), (Job("J", steps),), links=(Link(("J", 2), ("J", 1)),)), Variant())
    assert near(5, run(result))
    with pytest.raises(InputError, match="J step 1 takes no time"):
        run(result, None)


@pytest.mark.parametrize("shapes", [3, FEW_SHAPES + 1])
def test_draws_from_tables_and_direct_ones_follow_the_pert_distribution(shapes):
    low, likely, high = np.full(shapes, 4.0), np.linspace(4, 14, shapes), np.full(shapes, 14.0)
    draws, mean = pert_draws(low, likely, high, 40_000, 1), (low + 4 * likely + high) / 6
    assert draws.mean(axis=0) == pytest.approx(mean, abs=0.04)
    assert draws.var(axis=0) == pytest.approx((mean - low) * (high - mean) / 7, rel=0.05)
    assert 4 <= draws.min() < draws.max() <= 14
    assert (pert_draws(low, likely, high, 7, 1) == draws[:7]).all()


@pytest.mark.parametrize("drift", [-3, 0, 3])
def test_the_arcs_that_a_run_skips_would_change_nothing(drift):
    random, events, cycles = np.random.default_rng(0), 6, 40
    arcs = [
        (tail, head, random.integers(tail >= head, 4), slack, head if is_work else -1)
        for head in range(events)
        for is_work, slacks in ((True, [0.0]), (False, np.sort(random.uniform(0, 20, 12))))
        for slack, tail in zip(slacks, random.integers(events, size=len(slacks)), strict=True)
    ]
    extra, late = random.normal(drift, 2, (cycles, events)), np.full((cycles, events), -np.inf)
    for cycle in range(cycles):
        for tail, head, back, slack, work in arcs:
            passed = (late[cycle - back, tail] if cycle >= back else 0) - slack + (work >= 0) * extra[cycle, work]
            late[cycle, head] = max(late[cycle, head], passed)
    assert (lateness(events, *map(np.array, zip(*arcs, strict=True)), extra) == late).all()
