import random
from dataclasses import replace
from fractions import Fraction

import pytest
from planned_shops import line, planned_shops, real_shops, trials_for, tried_out, with_plan, without_search

from engine import InputError, Instance, Job, Operation, Pool, Result, Store, Variant, solve
from engine import scenarios as s
from engine.analysis.circuit import circuit_of
from engine.analysis.diagnosis import diagnosis
from engine.analysis.fair_comparison import best_start
from engine.analysis.findings import findings
from engine.analysis.improvements import ROUND
from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import sensitivities
from engine.analysis.takt_room import at_full_speed, room_under_takt
from engine.examples import load_example
from engine.graph import timing_of
from engine.lessons.capacities import MILL_CHOICE, MILLING_LINE

FOUR_FIFTHS = Fraction(4, 5)


def job_shop(seed, jobs=3, machines=4):
    rng, names = random.Random(seed), tuple(f"M{number}" for number in range(machines))
    routes = ([Operation({m: Fraction(rng.randint(1, 20))}) for m in rng.sample(names, machines)] for _ in range(jobs))
    return Instance(names, tuple(Job(f"J{number}", tuple(route)) for number, route in enumerate(routes)))


def test_solving_again_ranks_a_greater_height_first():
    rows = tried_out(line([10, 5], height=1)).ranked()
    gains = {row.change: row.gain for row in rows}
    assert rows[0].change == s.SetHeight(2, "shop") and rows[0].gain == 5
    assert gains[s.ShortenOperation("J", 1, Fraction(2), "A")] == gains[s.ScaleMachine("A", FOUR_FIFTHS)] == 2
    assert gains[s.AddSecondUnit("A")] == 0
    assert all(row.proved and row.result().value == row.value and row.sure_gain == row.gain for row in rows)


def test_a_solve_that_finds_nothing_keeps_the_present_orders():
    row = without_search(line([10, 5])).ranked()[0]
    assert (row.gain, row.proved, row.result().value, row.result().instance.units) == (5, False, 5, {"A": 2})


def test_storage_is_offered_only_where_it_is_missing():
    assert {s.SetBuffers("unlimited"), s.AddStore("B")} <= set(trials_for(line([3, 2], buffers="blocking")).ideas)
    assert s.SetBuffers("unlimited") not in trials_for(line([3, 2])).ideas
    with pytest.raises(InputError, match="share"):
        trials_for(line([3]), Fraction(0))


def test_every_machine_store_and_pool_is_an_idea_and_the_limit_comes_early():
    shop = job_shop(1, machines=9)
    stores = tuple(Store(f"S{machine}", 1, before=(machine,)) for machine in shop.machines)
    pools = tuple(Pool(f"P{machine}", 2, runs=(machine,)) for machine in shop.machines)
    for rules, prefix in ({}, "S"), ({"places": 1}, "Before "):
        result = solve(replace(shop, stores=stores, pools=pools), Variant(buffers="limited", **rules), workers=1)
        trials = trials_for(result)
        for machine in shop.machines:
            wanted = [s.ScaleMachine(machine, FOUR_FIFTHS), s.AddSecondUnit(machine), s.AddMembers(f"P{machine}")]
            assert {*wanted, s.AddPlaces(prefix + machine)} <= set(trials.ideas)
        busiest = diagnosis(KeptOrders(result), [])[0].split()[0]
        assert s.AddSecondUnit(busiest) in trials.ideas[:ROUND]
        assert len(trials.next_round()) == ROUND and not trials.left_out


def test_what_was_not_reached_or_cannot_be_tried_is_told_apart():
    trials = trials_for(solve(MILLING_LINE, Variant(whole_times=True), workers=1))
    cases = trials.next_round()
    assert list(trials.left_out) == [s.ScaleMachine(machine, FOUR_FIFTHS) for machine in ("Saw", "Pack")]
    first = [case.solve() for case in cases[:2]]
    trials.take(first[:1])
    trials.take(first)  # and then it is stopped
    assert (len(trials.tried), len(trials.untried)) == (2, len(cases) - 2)
    assert trials.next_round() == cases[2:]


def test_rounds_go_on_unasked_until_they_have_taken_their_time():
    trials = trials_for(with_plan(job_shop(0, machines=20), Variant()))
    while trials.goes_on_unasked:
        cases = trials.next_round()
        trials.take([Result("unknown", case.instance, case.variant, "auto", case.time_limit) for case in cases])
    assert len(trials.tried) == 2 * ROUND and trials.untried


@pytest.mark.parametrize("seed", range(6))
def test_orders_that_an_idea_finds_go_back_to_the_shop_and_on_to_the_other_ideas(seed):
    shop = job_shop(seed)
    shop = replace(shop, pools=(Pool("Spare", 9, runs=shop.machines[:1]),))
    variant = Variant(buffers="blocking" if seed % 2 else "unlimited", height=1)
    best = solve(shop, variant, workers=1)
    poor = solve(replace(shop, pools=()), replace(variant, max_wip=1), workers=1)
    trials = trials_for(poor := best_start((shop, variant), [poor]))
    assert poor.value > best.value
    while cases := trials.next_round():  # only the idea that changes nothing of note gets any search
        lucky = (solve(c.instance, c.variant, workers=1) if c.instance.pools != shop.pools else None for c in cases)
        nothing = (Result("unknown", case.instance, case.variant, "auto") for case in cases)
        trials.take([found or none for found, none in zip(lucky, nothing, strict=True)])
        trials.level()
    assert (trials.best.value, trials.best.instance) == (best.value, shop)
    assert trials.tried[s.AddMembers("Spare")].gain == 0
    assert all(row.gain >= 0 and row.result().value == row.value for row in trials.ranked())


def test_a_certain_gain_is_never_more_than_the_true_one():
    certain = 0
    for seed, result in planned_shops(0)[:10] + real_shops(0)[:6]:
        best = solve(result.instance, result.variant, workers=1)
        for row in tried_out(result, iterations=1).ranked():
            assert row.value is None or row.sure_gain <= max(best.value - row.value, 0), seed
            certain += row.sure_gain > 0
    assert certain


def test_each_idea_is_its_change_and_its_prediction_is_a_checked_schedule():
    for seed, result in planned_shops(1):
        for row in without_search(result).ranked():
            found = row.result()
            assert (found.instance, found.variant) == row.change.apply(result.instance, result.variant)
            assert (found.value is None) == (row.kept is None) and (row.kept or 0) >= (found.value or 0), seed


def test_the_plating_line_says_what_holds_for_its_orders_and_finds_what_new_ones_gain():
    result = solve(load_example("plating-line"), workers=1, time_limit=60)
    found = sensitivities(orders := KeptOrders(result))
    said = diagnosis(orders, found)
    assert "with the present orders" in said[0]
    assert next(each for each in said if "the most that" in each).startswith("With the present orders")
    trials = trials_for(result)
    halved = s.ShortenOperation("Zinc brackets", 5, Fraction(240), "Zinc bath")
    assert halved in trials.ideas
    trials.ideas = [idea for idea in trials.ideas if isinstance(idea, s.ShortenOperation)]
    trials.take([case.solve() for case in trials.next_round()])
    assert list(findings(trials, found)) == [
        "With new orders, one operation can gain more: "
        "“Zinc brackets step 5 on Zinc bath is shorter by 240 s” gains 84 s."
    ]


def test_a_twin_that_stands_idle_is_named_before_another_is_bought():
    result = solve(MILL_CHOICE, workers=1)
    (finding,) = findings(tried_out(result), sensitivities(KeptOrders(result)))
    assert finding.startswith("Mill A and Mill B are listed as alternatives") and "as units of one machine" in finding


def test_under_a_takt_the_limit_and_the_gains_are_those_of_the_shortest_cycle():
    planned = solve(MILLING_LINE, Variant(takt=Fraction(25, 2), least_wip=True), workers=1)
    fastest = at_full_speed(planned)
    assert (fastest.variant, fastest.value, fastest.status) == (Variant(), 10, "optimal")
    assert "could run at 10 min, which leaves 2.5 min (20%) of room" in room_under_takt(planned, fastest)
    assert diagnosis(KeptOrders(fastest), [], shortest=True)[0].startswith("Mill sets the shortest cycle of 10 min")
    assert tried_out(fastest).ranked()[0].gain == 5
    said = circuit_of(timing_of(planned)).arithmetic
    assert said == "10 min over 1 cycle = 10 min, so it is the takt of 12.5 min that sets the pace"
    tight = solve(MILLING_LINE, Variant(takt=10), workers=1)
    assert "no room" in room_under_takt(tight, at_full_speed(tight))
