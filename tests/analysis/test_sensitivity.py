"""Every predicted gain is held against timing the same orders again in the changed shop."""

from fractions import Fraction

import pytest
from planned_shops import line, planned_shops, retimed, with_plan

from engine import Instance, Job, Operation, Variant
from engine.analysis.diagnosis import diagnosis
from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import sensitivities
from engine.scenarios import ShortenOperation

HAIR = Fraction(1, 997)


def found_in(result):
    return {each.work.label: each for each in sensitivities(KeptOrders(result))}


def sentences(result):
    orders = KeptOrders(result)
    return diagnosis(orders, sensitivities(orders))


def test_a_bottleneck_gains_until_the_next_machine_takes_over():
    result = line([7, 4])
    first, second = found_in(result).values()
    assert (first.slack, first.rate, first.up_to, first.most_gain, first.needs) == (0, 1, 3, 3, 3)
    assert (second.slack, second.rate, second.up_to, second.most_gain) == (3, 0, 4, 0)
    assert sentences(result) == [
        "A sets the cycle time of 7 min: it is never idle.",
        "That is 7 min of processing.",
        "With the present orders, the most that one operation can gain is 3 min, by saving 3 min on J step 1 (A).",
    ]


def test_tied_circuits_are_both_critical_and_neither_gains():
    result = line([5, 5])
    assert [(each.critical, each.rate) for each in found_in(result).values()] == [(True, 0), (True, 0)]
    tie = "With the present orders, another chain is just as long: J step 1 and J step 2 may not take longer"
    assert sentences(result)[-1].startswith(tie)


def test_a_circuit_over_two_cycles_gains_half():
    # (4 + 4 + 3) / 2 = 5.5, until a machine's own 4 takes over at a saving of 3.
    result = line([4, 4, 3], height=2, height_per="job")
    assert {(each.rate, each.up_to) for each in found_in(result).values()} == {(Fraction(1, 2), 3)}
    assert sentences(result)[:2] == [
        "The route of J sets the cycle time of 5.5 min: that part never waits.",
        "That is 11 min of processing, spread over 2 cycles.",
    ]


def test_whole_times_gain_in_steps():
    # 11 / 2 rounds up to 6, then 10 / 2 = 5, 9 / 2 rounds up to 5, and 8 / 2 = 4.
    each = found_in(line([4, 4, 3], height=2, height_per="job", whole_times=True))["J step 3"]
    assert (each.slack, each.rate, each.up_to, each.most_gain, each.needs) == (1, 1, 1, 2, 3)


def test_all_copies_of_a_step_are_shortened_together():
    shop = Instance(("A",), (Job("J", (Operation({"A": Fraction(2)}),), 3),))
    assert found_in(with_plan(shop, Variant()))["J step 1"].rate == 3


@pytest.mark.parametrize("batch", range(6))
def test_predictions_equal_the_orders_timed_again(batch):
    for seed, result in planned_shops(batch):
        for each in sensitivities(KeptOrders(result)):
            try:
                check(result, each)
            except AssertionError as error:
                raise AssertionError(f"seed {seed}: {each}") from error


def check(result, each):
    work, whole, value = each.work, result.variant.whole_times, result.value
    step = 1 if whole else HAIR

    def gain(saving):
        after = retimed(result, {work: work.time - saving})
        return None if after is None else value - after

    if work.unattended:
        assert (each.slack, each.most_gain) == (None, 0)
        return
    assert retimed(result, {work: work.time + each.slack}, at_least=value) == value
    assert retimed(result, {work: work.time + each.slack + step}, at_least=value) != value
    if work.time < step:
        assert each.most_gain == 0
        return
    if each.rate is None:
        assert gain(step) is None
    else:
        assert each.up_to > 0
        for saving in range(1, int(each.up_to) + 1) if whole else (each.up_to / 3, each.up_to):
            assert gain(saving) == each.rate * saving
        if (beyond := each.up_to + step) <= work.time:
            assert gain(beyond) != each.rate * beyond
    assert gain(each.needs) == each.most_gain
    savings = range(int(work.time) + 1) if whole else [work.time * part / 4 for part in range(1, 5)]
    for saving in (*savings, each.needs - step, each.needs + step):
        if 0 <= saving <= work.time and (other := gain(saving)) is not None:
            assert other < each.most_gain if saving < each.needs else other <= each.most_gain


def test_the_random_shops_reach_the_hard_cases():
    seen = set()
    for batch in range(4):
        for _, result in planned_shops(batch):
            for each in sensitivities(KeptOrders(result)):
                seen.add("breaks" if each.rate is None else "costs" if each.rate < 0 else "")
                seen.add("tie" if each.critical and each.rate == 0 else "bends" if each.needs > each.up_to else "")
                seen.add("fraction" if each.rate and each.rate.denominator > 1 else "")
    assert seen >= {"breaks", "costs", "tie", "bends", "fraction"}


def test_the_scenario_of_a_saving_is_the_shop_that_was_predicted():
    result = line([7, 4])
    changed = ShortenOperation("J", 1, found_in(result)["J step 1"].needs).apply(result.instance, result.variant)
    assert with_plan(*changed).value == 4


def test_every_shop_gets_whole_sentences_that_name_its_value():
    for _, result in planned_shops(0) + planned_shops(2):
        said = sentences(result)
        assert all(words[0].isupper() and words.endswith(".") and "  " not in words for words in said), said
        assert "sets the" in said[0]
