from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from planned_shops import line, planned_shops, with_plan

from engine import InputError, Instance, Job, Link, Operation, Variant
from engine.analysis.cycles import Activity, unroll
from engine.analysis.demand import production, repeated


def test_a_line_fills_runs_and_empties():
    # The first part takes 3 + 5 + 2, and one more follows every 5.
    made = production(line([3, 5, 2]), 10)
    assert (made.start_up, made.run_out, made.finish, made.parts) == (10, 10, 55, 10)
    assert (made.per_shift(Fraction(20)), made.shifts(Fraction(20)), made.shifts(Fraction(55))) == (4, 3, 1)
    assert [made.in_shift(number, Fraction(20))["J"] for number in (1, 2, 3, 4)] == [3, 4, 3, 0]


def test_a_makespan_repeats_with_its_changeover():
    job = Job("J", (Operation({"A": Fraction(4)}),))
    shop = Instance(("A",), (job,), setups={"A": {"J": {"J": Fraction(1)}}})
    once = with_plan(shop, Variant(objective="makespan", setups="anticipatory"))
    assert (once.value, production(repeated(once), 3).finish) == (4, 4 + 1 + 4 + 1 + 4)
    with pytest.raises(InputError, match="no cycle"):
        production(once, 3)
    hasty = replace(shop, links=(Link(("J", 1), ("J", 1), Fraction(-2), -1),))
    with pytest.raises(InputError, match="cannot be repeated"):
        repeated(with_plan(hasty, once.variant))


def test_no_sets_and_no_shift_are_refused():
    with pytest.raises(InputError, match="at least 1"):
        production(line([1]), 0)
    with pytest.raises(InputError, match="shift"):
        production(line([1]), 1).shifts(Fraction(0))


def test_counts_agree_with_the_unrolled_start_up():
    for seed, result in planned_shops(0) + planned_shops(2):
        if not result.variant.cyclic:
            continue
        made, finished = production(result, 4), {}
        for span in unroll(result, int(made.finish / result.value) + 2, start_up=True).spans:
            if span.repetition < 4 and span.activity not in (Activity.SETUP, Activity.EMPTY):
                part = span.of.job, span.of.copy, span.repetition
                finished[part] = max(finished.get(part, 0), span.end)
        assert (max(finished.values()), len(finished)) == (made.finish, made.parts), seed
        shift, total = made.finish / 3 + Fraction(seed % 2, 7), Counter()
        for number in range(1, made.shifts(shift) + 1):
            total.update(made.in_shift(number, shift))
            assert +total == Counter(job for (job, _, _), end in finished.items() if end <= number * shift), seed
        assert total.total() == made.parts
