"""What limits a shop with units, stores, pools, lots or a cap, and what is predicted for it."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from planned_shops import real_shops, tried_out, with_plan, without_search

from engine import InputError, Instance, Job, Operation, Pool, Variant, solve, variant_of
from engine import scenarios as s
from engine.analysis.circuit import circuit_of
from engine.analysis.demand import production
from engine.analysis.diagnosis import diagnosis
from engine.analysis.findings import findings
from engine.analysis.repeating import repeated
from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import sensitivities
from engine.analysis.tradeoff import tradeoff
from engine.analysis.uncertainty import Spread, estimates, simulate, with_spread
from engine.charts.demand import demand_chart
from engine.examples import load_example
from engine.graph import timing_of
from engine.graph.limiting import filled, holders_on
from engine.lessons.capacities import MILLING_LINE, PLACES

RACK = PLACES.choices["1 place"].instance
# A lot takes 20 + 10 x 1, and from 10 to 40 + 10 x 1.
PRESSING = Operation({"P": F(20)}, optimistic={"P": F(10)}, pessimistic={"P": F(40)}, per_piece={"P": F(1)})
LIDS = Instance(("P",), (Job("Lid", (PRESSING,), lot=10),))


def solved(shop, **rules):
    return solve(shop, variant_of(shop, **rules), workers=1, time_limit=60)


def said(result):
    return diagnosis(KeptOrders(result), [])


def gains(result):
    return {row.change: (row.kept, row.value) for row in tried_out(result).ranked()}


def with_pool(pool):
    return replace(MILLING_LINE, pools=(pool,))


@pytest.mark.parametrize(
    ("shop", "rules", "headline"),
    [
        (MILLING_LINE, {"max_wip": 1}, "The cap on work in progress sets the cycle time of 16 min: the shop always"),
        (MILLING_LINE, {"max_wip": 2}, "Mill sets the cycle time of 10 min: it is never idle."),
        (MILLING_LINE, {"buffers": "limited", "places": 1}, "Mill sets the cycle time of 10 min"),
        (with_pool(Pool("Ann", 1, runs=("Saw", "Mill"))), {}, "Ann sets the cycle time of 13 min: it is never idle."),
        (with_pool(Pool("Ann", 1, runs=("Saw", "Pack"))), {}, "Mill sets the cycle time of 10 min"),
        (
            replace(with_pool(Pool("Trays", 2, carries=("Block",))), units={"Mill": 2}),
            {},
            "The pool Trays sets the cycle time of 8 min: its 2 members are never idle.",
        ),
        (
            replace(MILLING_LINE, units={"Mill": 2}),
            {},
            "Mill sets the cycle time of 5 min: its 2 units are never idle.",
        ),
        (RACK, {}, "The store Rack sets the cycle time of"),
        (load_example("machining-cell"), {}, "Setter sets the cycle time of 70 min: with the present orders,"),
    ],
)
def test_the_limit_is_named_and_what_only_keeps_up_is_not(shop, rules, headline):
    assert said(solved(shop, **rules))[0].startswith(headline)


def test_an_operator_who_is_as_busy_as_the_machine_is_mentioned():
    assert said(solved(with_pool(Pool("Ann", 1, runs=("Mill",))))) == [
        "Mill sets the cycle time of 10 min: it is never idle.",
        "That is 10 min of processing.",
        "Ann is at the limit too, so relieving one alone may gain nothing.",
    ]


def test_carriers_that_force_the_orders_are_mentioned_and_one_more_gains_most():
    result = solved(load_example("nickel-line"))
    assert any("Carriers" in words for words in said(result))
    trials = tried_out(result)
    assert trials.ranked()[0].change == s.AddMembers("Carriers")
    finding, *_ = findings(trials, sensitivities(KeptOrders(result)))
    assert finding.startswith("The size of the pool Carriers holds the shop back, by forcing worse orders.")


def test_the_circuit_and_the_critical_rows_are_the_setters_round():
    result = solved(load_example("machining-cell"))
    circuit = circuit_of(timing_of(result))
    assert circuit.arithmetic == "70 min over 1 cycle = 70 min"
    assert all(" is set up for " in step.words or step.words.startswith("Setter must") for step in circuit.steps)
    assert {hold.resource for hold in result.schedule.holds if hold.critical} == {"Setter"}
    assert not any(row.critical for row in result.schedule.operations)


def test_a_holder_is_named_only_if_it_is_full_or_the_cycle_is_shorter_without_limits():
    named = 0
    for seed, result in (*real_shops(0), *real_shops(1)):
        timing, shop, rules = timing_of(result), result.instance, result.variant
        delay, height = (sum(getattr(arc, name) for arc in timing.circuit) for name in ("delay", "height"))
        assert timing.value == (-(-delay // height) if rules.whole_times else F(delay, height)), seed
        words = said(result)
        assert all(each.endswith(".") and "  " not in each for each in words), seed
        if not (holders := holders_on(timing.graph, timing.circuit)) or holders[0] in filled(timing):
            continue
        names = {holder.name for holder in holders}
        assert all(name in words[0] or name == "Work in progress" for name in names), seed
        pools = tuple(replace(pool, count=30) for pool in shop.pools)
        stores = tuple(replace(each, places=None) if each.places else each for each in rules.stores_of(shop))
        rules = replace(rules, places=None, max_wip=None)
        assert solve(replace(shop, pools=pools, stores=stores), rules, workers=1).value < result.value, seed
        named += 1
    assert named


def test_a_second_mill_halves_the_cycle_and_a_third_is_a_unit_more():
    assert next(iter(gains(solved(MILLING_LINE)).items())) == (s.AddSecondUnit("Mill"), (5, 5))
    assert gains(solved(replace(MILLING_LINE, units={"Mill": 2})))[s.AddUnits("Mill")] == (F(10, 3), F(10, 3))


def test_one_more_of_whatever_limits_comes_first():
    for result, change in [
        (solved(MILLING_LINE, max_wip=1), s.SetWipCap(2)),
        (solved(with_pool(Pool("Ann", 1, runs=MILLING_LINE.machines))), s.AddMembers("Ann")),
    ]:
        first, (_, value) = next(iter(gains(result).items()))
        assert (first, value) == (change, 10)
    for shop, rules, change in [
        (RACK, {}, s.AddPlaces("Rack")),
        (replace(RACK, stores=(replace(RACK.stores[0], places=0),)), {}, s.AddPlaces("Rack")),
        (replace(RACK, stores=(replace(RACK.stores[0], before=("Saw",)),)), {}, s.AddStore("Paint")),
        (RACK, {"places": 1}, s.SetBuffers("limited", 2)),
    ]:
        result = solved(shop, **rules)
        assert gains(result)[change][1] < result.value


def test_the_estimates_and_a_spread_count_the_whole_lot():
    orders, spread = KeptOrders(with_plan(LIDS, Variant())), Spread(F(1, 2), F(1))
    assert estimates(orders) == {"optimistic": 20, "likely": 30, "pert": F(190, 6), "pessimistic": 50}
    assert estimates(orders, spread) == {"optimistic": 15, "likely": 30, "pert": F(195, 6), "pessimistic": 60}
    assert solved(with_spread(LIDS, spread), estimate="optimistic").value == 15
    assert sensitivities(orders)[0].most_gain == 30


def test_a_step_of_no_time_is_not_lengthened_without_its_operator():
    check = Operation({"Q": F(0)}, pessimistic={"Q": F(4)})
    shop = Instance(("P", "Q"), (Job("J", (PRESSING, check)),), pools=(Pool("Ann", 1, runs=("P", "Q")),))
    orders = KeptOrders(solved(shop))
    assert [each.slack for each in sensitivities(orders)] == [0, None]
    for ask in estimates, simulate:
        with pytest.raises(InputError, match="J step 2 takes no time in this schedule"):
            ask(orders)


def test_demand_counts_pieces():
    made = production(with_plan(LIDS, Variant()), 5)
    assert (made.parts, made.pieces, made.noun, made.steady_per_shift(F(60))) == (5, 50, "piece", 20)
    assert [made.in_shift(number, F(60))["Lid"] for number in (1, 2, 3)] == [20, 20, 10]
    assert list(demand_chart(LIDS, made, F(60)).data[0].y) == [0, 10, 20, 30, 40, 50]


def test_a_makespan_repeats_with_the_setters_first_setups():
    once = solved(load_example("machining-cell"), objective="makespan")
    again = repeated(once)
    assert again.value >= once.value and again.plan.machines == once.plan.machines
    assert len(again.schedule.holds) > len(once.schedule.holds)


def test_a_makespan_repeats_or_says_that_it_cannot():
    verdicts = []
    for _, result in real_shops(0) + real_shops(1):
        try:
            verdicts += [] if result.variant.cyclic else [repeated(result).value >= result.value]
        except InputError as error:
            assert "cannot be repeated" in str(error)
    assert verdicts and all(verdicts)


def test_each_point_of_a_trade_off_is_the_optimum_at_its_height():
    for seed, result in real_shops(0)[:12]:
        shop, rules = result.instance, replace(result.variant, objective="cycle-time")
        for point in tradeoff(shop, rules, [1, 2], workers=1):
            assert point.value == solve(shop, point.variant, workers=1).value, seed


@pytest.mark.parametrize("batch", range(2))
def test_each_prediction_is_a_checked_schedule_of_the_changed_shop(batch):
    for seed, result in real_shops(batch):
        for row in without_search(result).ranked():
            assert row.result().value == row.kept, seed
            if isinstance(row.change, s.AddUnits | s.AddSecondUnit | s.AddMembers | s.AddPlaces | s.SetWipCap):
                assert row.kept <= result.value, seed
