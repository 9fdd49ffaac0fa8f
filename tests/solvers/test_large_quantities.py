"""Many copies of each job: repeated part sets, the even mix, and campaigns."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from tiny_shops import real_shop, seeds, tiny_shop

from benchmarks.quantities import MACHINES, weekly_shop
from engine import Instance, Job, Operation, solve, variant_of
from engine.graph import Network, Timing, time_plan, timing
from engine.graph.finish import checked_schedule, settle
from engine.graph.paths import shorten_spans
from engine.model.instance import Pool
from engine.model.problem import Problem
from engine.solvers.auto.quantities.dealing import dealt_anew
from engine.solvers.auto.quantities.ratios import PartSet, part_sets
from engine.solvers.auto.quantities.staffing import staffed_plans
from engine.solvers.auto.quantities.starts import lean_starts
from engine.solvers.auto.tactics import search
from engine.solvers.core.bounds import strong_bound
from engine.solvers.core.infeasibility import evident_conflict
from engine.solvers.core.plain_plans import pipelined_plan, with_long_waits
from engine.solvers.core.run import Run, Settings
from engine.solvers.core.wip import WipRun


def network_of(shop, **settings):
    return Network(Problem(shop, variant_of(shop, **settings)))


def first_timing(network):
    return settle(time_plan(network, pipelined_plan(network)))


def wip_of(timed):
    return timed.flow_time / timed.value


def with_quantities(shop, quantities):
    return replace(shop, jobs=tuple(replace(job, quantity=n) for job, n in zip(shop.jobs, quantities, strict=False)))


def leanest_start(network):
    run = Run(network.problem, Settings(time_limit=3600, iterations=3))
    run.offer(pipelined_plan(run.network))
    lean_starts(wip := WipRun(run), search)
    return wip.best


def cyclic_case(seed):
    shop, variant = (tiny_shop, real_shop)[seed % 2](seed // 2)
    return shop, replace(variant, objective="cycle-time")


POSSIBLE = [seed for seed in seeds(40) if not evident_conflict(Network(Problem(*cyclic_case(seed))))]


@pytest.mark.parametrize("seed", POSSIBLE)
def test_a_repeated_plan_keeps_every_rule_at_the_same_rate(seed):
    shop, variant = cyclic_case(seed)
    factor = 2 + seed % 3
    whole = Network(Problem(with_quantities(shop, [job.quantity * factor for job in shop.jobs]), variant))
    part_set = PartSet(whole, factor, None, least_wip=False)
    small = solve(part_set.problem.instance, part_set.problem.variant, workers=1, iterations=30, time_limit=120)
    repeated = small.plan and checked_schedule(time_plan(whole, part_set.repeated(small.plan)))
    assert repeated is None or repeated.value <= factor * small.value


@pytest.mark.parametrize("seed", POSSIBLE)
def test_the_first_plan_runs_at_the_load_of_its_busiest_machine(seed):
    shop, variant = cyclic_case(seed)
    shop = replace(with_quantities(shop, [7, 4, 9, 1, 2, 3]), links=(), pools=(), stores=())
    variant = replace(variant, buffers="unlimited", height=None, robot=False, max_wip=None, whole_times=False)
    network = Network(Problem(shop, variant))
    plan = pipelined_plan(network)
    assert time_plan(network, plan).value == time_plan(network, with_long_waits(network, plan)).value


@pytest.mark.parametrize("quantities", [(200, 150, 50), (199, 151, 53)])
@pytest.mark.parametrize("units", [False, True])
def test_the_first_plan_mixes_the_copies(quantities, units):
    network = network_of(with_quantities(weekly_shop(2, 3, units=units), quantities))
    timed = time_plan(network, pipelined_plan(network)).with_least_flow_time()
    assert timed.value == strong_bound(network)
    assert timed.flow_time < 1.5 * sum(use.least for use in network.uses)


def test_a_common_factor_needs_no_more_wip_than_its_part_set():
    small, large = (with_quantities(weekly_shop(5, 3, routes="any"), (4 * n, 3 * n, n)) for n in (1, 10))
    one, many = (solve(shop, workers=1, iterations=100, time_limit=120) for shop in (small, large))
    assert (many.status, many.value) == ("optimal", 10 * one.value)
    assert many.schedule.average_wip <= 1.05 * one.schedule.average_wip


def test_a_near_ratio_stands_in_for_coprime_quantities():
    network = network_of(with_quantities(weekly_shop(0, 3), (41, 29, 11)), buffers="blocking")
    part_set = next(part_sets(network, strong_bound(network), None))
    small = solve(part_set.problem.instance, part_set.problem.variant, workers=1, iterations=10, time_limit=120)
    assert len(part_set.problem.parts) < 20
    assert checked_schedule(time_plan(network, part_set.repeated(small.plan))).value <= part_set.factor * small.value


def test_a_part_set_is_only_as_small_as_its_changeovers_allow():
    step = Operation({"M": Fraction(1)}, setup={"M": Fraction(5)})
    network = network_of(Instance(("M",), (Job("A", (step,), 60), Job("B", (step,), 60))))
    assert [each.factor for each in part_sets(network, Fraction(120 + 45), None)] == [4, 3, 2]


def test_a_takt_leaves_room_for_more_rounds():
    shop = weekly_shop(0, 3, (59, 61), setups="own")
    tight = first_timing(network_of(shop))
    loose = first_timing(network_of(shop, takt=2 * tight.graph.network.problem.units(tight.value)))
    assert loose.value == 2 * tight.value
    assert loose.flow_time < tight.flow_time / 2


@pytest.mark.parametrize("recipe", [{}, {"routes": "any"}, {"routes": "re-entrant"}, {"units": True}])
def test_the_search_over_campaigns_lowers_wip(recipe):
    network = network_of(weekly_shop(0, 4, (9, 14, 20), setups="tables", **recipe))
    first, lean = first_timing(network), leanest_start(network)
    assert checked_schedule(lean).value == network.problem.units(first.value)
    assert wip_of(lean) < 0.97 * wip_of(first)


def test_an_iteration_limit_repeats_the_search_over_campaigns():
    network = network_of(weekly_shop(1, 3, (5, 8), setups="own"))
    assert leanest_start(network).plan == leanest_start(network).plan


def test_pools_serve_the_campaigns():
    pools = Pool("Setter", 3, sets_up=MACHINES), Pool("Operator", 8, runs=MACHINES)
    network = network_of(replace(weekly_shop(0, 3, (29, 40), setups="own"), pools=pools))
    values = [checked_schedule(time_plan(network, plan)).value for plan in staffed_plans(network)]
    assert min(values) <= 1.1 * network.problem.units(strong_bound(network))


def test_copies_that_are_dealt_anew_wait_less():
    shop = weekly_shop(0, 3, (9, 14), units=True)
    network = network_of(replace(shop, pools=(Pool("Operator", 30, runs=MACHINES),)))
    slow = time_plan(network, with_long_waits(network, next(staffed_plans(network)))).with_least_flow_time()
    dealt = time_plan(network, dealt_anew(slow))
    assert isinstance(dealt, Timing)
    assert dealt.value <= slow.value
    assert dealt.with_least_flow_time().flow_time < slow.flow_time / 4


def test_a_sample_of_the_parts_gives_nearly_the_least_flow_time(monkeypatch):
    network = network_of(weekly_shop(0, 6, (20, 30, 50), setups="tables", routes="re-entrant"))
    timed = time_plan(network, pipelined_plan(network))
    least = timed.with_least_flow_time().flow_time
    monkeypatch.setattr(timing, "MOST_FLOW_WORK", 0)
    monkeypatch.setattr(timing, "SAMPLE_WORK", 25 * len(network.events))
    assert least <= timed.with_least_flow_time().flow_time <= 1.01 * least


def test_a_span_that_is_listed_more_often_weighs_more():
    """Events 0 to 1 and 2 to 3 last 10 together, however that is shared."""
    tail, head, weight = np.array([(0, 1, 0), (2, 3, 0), (2, 1, 5), (0, 3, 5)]).T.copy()
    for firsts, spans in (([0, 0, 2], [0, 10]), ([0, 2, 2], [10, 0])):
        times = np.array([0, 5, 0, 5])
        shorten_spans(tail, head, weight, times, np.array(firsts), np.array(firsts) + 1)
        assert (times[1::2] - times[::2]).tolist() == spans
