import math
from fractions import Fraction

import pytest
from planned_shops import line, planned_shops, retimed, with_plan

from engine import InputError, Instance, Job, Operation, Variant
from engine.analysis.retiming import KeptOrders
from engine.analysis.uncertainty import Spread, drawn_times, estimates, has_estimates, simulate, times_at, with_spread

SPREAD = Spread(Fraction(1, 10), Fraction(3, 10))


def one_step(variant=Variant(), **data):  # noqa: B008
    step = Operation({"A": Fraction(6)}, optimistic={"A": Fraction(4)}, pessimistic={"A": Fraction(14)}, **data)
    return KeptOrders(with_plan(Instance(("A",), (Job("J", (step,)),)), variant))


def test_one_operation_follows_the_pert_distribution():
    orders = one_step()
    assert estimates(orders) == {"optimistic": 4, "likely": 6, "pert": 7, "pessimistic": 14}
    found = simulate(orders, 4000)
    assert found.mean == pytest.approx(7, abs=0.1)
    # The PERT distribution's variance is (mean - low) (high - mean) / 7 = 3.
    assert sum(float(value - 7) ** 2 for value in found.running) / 4000 == pytest.approx(3, abs=0.25)
    assert 4 <= found.running[0] < found.within(Fraction(1, 2)) < found.within(Fraction(1)) <= 14
    assert found.chance_of(found.within(Fraction(9, 10))) == pytest.approx(0.9, abs=0.002)
    assert (found.critical, found.failures) == ((4000,), 0)


def test_a_seed_gives_the_same_samples_and_more_samples_keep_the_first():
    orders = one_step()
    assert simulate(orders, 50, 3).values == simulate(orders, 80, 3).values[:50] != simulate(orders, 50, 4).values


def test_samples_that_overrun_a_window_are_counted_and_hold_back_the_percentiles():
    orders = one_step(Variant(buffers="blocking"), max_time=Fraction(8))
    found = simulate(orders, 500)
    assert found.failures == found.overruns == sum(value > 8 for value in simulate(one_step(), 500).running) > 100
    assert found.within(Fraction(9, 10)) is None
    assert estimates(orders)["pessimistic"] is None


def test_equal_machines_share_the_blame_and_all_take_it_in_a_tie():
    orders = KeptOrders(line([5, 5, 1]))
    assert not has_estimates(orders.problem.instance) and has_estimates(one_step().problem.instance)
    first, second, third = simulate(orders, 1000, spread=SPREAD).critical
    assert 430 < first < 570 and 430 < second < 570 and third == 0
    assert simulate(orders, 10).critical == (10, 10, 0)


@pytest.mark.parametrize("batch", range(6))
def test_every_sample_equals_the_orders_timed_in_that_shop(batch):
    failures = 0
    for seed, result in planned_shops(batch):
        orders, spread = KeptOrders(result), SPREAD if seed % 2 else None
        if any(work.unattended for work in orders.works):
            continue
        for name, value in estimates(orders, spread).items():
            assert value == retimed(result, dict(zip(orders.works, times_at(orders.works, name, spread), strict=True)))
        found = simulate(orders, 3, seed, spread)
        draws, finer = drawn_times(orders, 3, seed, spread)
        critical = [0] * len(orders.works)
        for ticks, value in zip(draws.tolist(), found.values, strict=True):
            times = {work: orders.problem.units(each) / finer for work, each in zip(orders.works, ticks, strict=True)}
            assert value == retimed(result, times), seed
            for index, work in enumerate(orders.works if value is not None else ()):
                longer = times | {work: times[work] + Fraction(1, 10**6)}
                critical[index] += retimed(result, longer, at_least=value) != value
        for work, counted, expected in zip(orders.works, found.critical, critical, strict=True):
            # The count is for one copy at a time. All at once may make up for each other, or pass a rounding.
            assert counted == expected or (work.copies > 1 and (orders.rigid or orders.whole)), seed
        failures += found.failures
    assert failures


def test_drawn_times_stay_between_their_extremes():
    for seed, result in planned_shops(0):
        orders = KeptOrders(result)
        draws, finer = drawn_times(orders, 20, seed, SPREAD)
        for work, column in zip(orders.works, draws.T, strict=True):
            likely = work.operation.times[work.machine] * orders.problem.scale * finer
            assert math.floor(likely * Fraction(9, 10)) <= column.min()
            assert column.max() <= math.ceil(likely * Fraction(13, 10))


def test_a_spread_stands_for_three_point_times():
    plain = line([5, 7], height=1)
    widened = KeptOrders(with_plan(with_spread(plain.instance, SPREAD), plain.variant))
    assert estimates(widened) == estimates(KeptOrders(plain), SPREAD)
    assert estimates(widened)["pert"] == Fraction(62, 5)  # 12 x (0.9 + 4 + 1.3) / 6


def test_bad_requests_are_refused():
    orders = one_step()
    for arguments, cause in [((0,), "samples"), ((5, -1), "seed"), ((5, 0, Spread(2, 0)), "spread")]:
        with pytest.raises(InputError, match=cause):
            simulate(orders, *arguments)
    with pytest.raises(InputError, match="too large"):
        simulate(orders, 5, 0, Spread(Fraction(0), Fraction(10**30)))
