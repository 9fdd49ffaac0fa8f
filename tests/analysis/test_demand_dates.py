from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from planned_shops import line, planned_shops, with_plan

from engine import InputError, Instance, Job, Link, Operation, Variant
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


def spans_that_keep_the_rules(result, laps):
    """How long the set takes with each part so many cycles later, for each choice that keeps links and heights."""
    schedule, height = result.schedule, result.variant.height_of("machine")
    cycle, rows = schedule.value, schedule.operations
    for choice in laps:
        later = {part: lap * cycle for part, lap in zip(schedule.stays, choice, strict=True)}
        start = {(row.job, row.step): row.start + later[row.job, 1] for row in rows if row.copy == 1}
        linked = all(start[x.target] + x.height * cycle >= start[x.source] + x.lag for x in result.instance.links)
        pairs = ((a, b) for a, b in product(rows, repeat=2) if height and a.machine == b.machine)
        if linked and all(a.leave + later[a.key[:2]] <= b.arrive + later[b.key[:2]] + height * cycle for a, b in pairs):
            times = [time + later[part] for part, stay in schedule.stays.items() for time in stay]
            yield max(times) - min(times)


def test_the_first_set_is_the_soonest_that_the_schedule_and_its_rules_allow():
    shortened = 0
    for seed, result in planned_shops(0) + planned_shops(1) + planned_shops(2):
        if not result.variant.cyclic or len(stays := result.schedule.stays) > 4:
            continue
        made = production(result, 1)
        laps = [(made.entries[part] - entry) / made.period for part, (entry, _) in stays.items()]
        assert all((lap - laps[0]).denominator == 1 for lap in laps) and min(made.entries.values()) == 0, seed
        assert list(spans_that_keep_the_rules(result, [laps])) == [made.start_up], seed
        assert made.start_up <= min(spans_that_keep_the_rules(result, product(range(3), repeat=len(stays)))), seed
        shortened += made.start_up < max(exit for _, exit in stays.values())
    assert shortened


def test_the_first_set_under_a_takt_skips_the_idle_time_unless_a_link_needs_it():
    # The link keeps K 8 behind J. With a height of 1, that K may be counted to the set of the J that follows it.
    jobs = tuple(Job(name, (Operation({"A": Fraction(1)}),)) for name in "JK")
    window = Link(("J", 1), ("K", 1), Fraction(8))
    result = with_plan(Instance(("A",), jobs, links=(window,)), Variant(takt=10))
    assert production(result, 3).finish == 9 + 2 * 10
    looser = replace(result, instance=replace(result.instance, links=(replace(window, height=1),)))
    assert production(looser, 3).finish == 3 + 2 * 10


def test_counts_agree_with_a_list_of_all_parts():
    for seed, result in planned_shops(0) + planned_shops(2):
        if not result.variant.cyclic:
            continue
        made = production(result, 4)
        finished = [(job, exit + lap * result.value) for (job, _), exit in made.exits.items() for lap in range(4)]
        assert (max(end for _, end in finished), len(finished)) == (made.finish, made.parts), seed
        shift, total = made.finish / 3 + Fraction(seed % 2, 7), Counter()
        for number in range(1, made.shifts(shift) + 1):
            total.update(made.in_shift(number, shift))
            assert +total == Counter(job for job, end in finished if end <= number * shift), seed
        assert total.total() == made.parts
