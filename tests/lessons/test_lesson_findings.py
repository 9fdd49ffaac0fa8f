import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from engine import solve
from engine.graph import Conflict, Network, time_plan
from engine.lessons import LESSONS
from engine.lessons.lesson import parts_in_progress
from engine.model.problem import Problem

# Each lesson's baseline, and for each choice its value and words that its finding must have.
EXPECTED = {
    # Door then Shelf: 2 + 3 + 4 + 3. The drill has 4 + 3 to do.
    "cycle-time": (12, [(7, "Drill now works all the time"), (12, "is 12 min too")]),
    "height": (17, [(Fraction(26, 3), "only 7 min of work"), (7, "works all the time"), (7, "works all the time")]),
    # The saw has 6 + 5 + 4 to do.
    "blocking": (15, [(17, "hold their machines for"), (19, "No machine is blocked")]),
    # The mill has 3 + 5 to do. Without a swap, the parts go one after the other: 4 + 3 + 5 + 3.
    "swaps": (8, [(15, "Shaft and Gear trade places"), (8, "the other can pass")]),
    # The door is sawn, and the shelf goes through: 7 + 8 + 7 + 8 in place, and 5 + 2 + 6 + 5 + 6 with setups ahead.
    "setups": (30, [(24, "usually helps"), (305, "does harm: the cycle rises from 242 min to 305 min")]),
    # The lathe has 8 + 5 to do, and waits three trips for each of its two parts. At 4 min, the robot makes 12 trips.
    "robot": (13, [(19, "loaded for 32%"), (26, "loaded for 46%"), (48, "loaded for 50%")]),
    "alternative-machines": (13, [(9, "takes over the pin"), (10, "takes over the bush"), (13, "so slow")]),
    # Each machine waits for the other: 2 + 5 + 5 + 11. One place lets 5 + 5 be painted while the frame is sawn, and
    # the saw has 11 + 2 + 2 + 2 to do.
    "buffer-place": (23, [(18, "83% of the possible gain"), (17, "would gain nothing"), (17, "would gain nothing")]),
    # The mill's 10 over its units, until the saw's 3 takes over.
    "twin-machines": (
        10,
        [(5, "still takes 10 min"), (Fraction(10, 3), "mills still set"), (3, "Saw now sets"), (10, "stands idle")],
    ),
    # The setter has four setups of 6, and each machine two of them and 8 of work. With setups of 4, the plate's 6 leave
    # the setter idle for 2.
    "setter": (24, [(20, "never waits for a setter"), (24, "only wait longer"), (18, "has 2 min to spare")]),
    # The frame takes 6 + 9 + 7 in two cycles, and the saw has 6 + 3 to do.
    "critical-circuit": (11, [(10, "The same circuit"), (9, "Another circuit"), (11, "not on the circuit")]),
}


@cache
def solved(key):
    """The two results of each choice."""
    lesson = LESSONS[key]
    results = [solve(side.instance, side.variant, time_limit=60) for side in lesson.all_sides()]
    return [[results[lesson.all_sides().index(side)] for side in lesson.sides(choice)] for choice in lesson.choices]


def without_swaps(result):
    return time_plan(
        Network(Problem(result.instance, replace(result.variant, buffers="blocking-no-swap"))), result.plan
    )


def test_the_links_never_change():
    assert list(LESSONS) == list(EXPECTED)


@pytest.mark.parametrize("key", EXPECTED)
def test_each_choice_is_proved_and_shows_what_the_lesson_says(key):
    first, choices = EXPECTED[key]
    assert solved(key)[0][0].value == first
    for (baseline, result), (value, words) in zip(solved(key), choices, strict=True):
        assert (baseline.status, result.status, result.value) == ("optimal", "optimal", value)
        assert words in LESSONS[key].finding(baseline, result)


@pytest.mark.parametrize("key", EXPECTED)
def test_every_number_in_a_finding_says_what_it_counts(key):
    for results in solved(key):
        finding = LESSONS[key].finding(*results)
        for count, noun in re.findall(r"\b(\d+(?:\.\d+)?)(%| \w+|)", finding):
            assert noun in ("%", " min", *((" part", " cycle") if count == "1" else (" parts", " cycles"))), finding


def test_one_part_in_progress_is_singular():
    assert [parts_in_progress(result) for result in solved("swaps")[0]] == ["1.88 parts", "1 part"]


def test_the_order_with_a_swap_deadlocks_without_one():
    conflict = without_swaps(solved("swaps")[0][0])
    assert isinstance(conflict, Conflict) and conflict.swap


def test_it_is_the_swaps_that_make_anticipatory_setups_dearer_here():
    in_place, anticipatory = solved("setups")[1]
    assert without_swaps(anticipatory).value == 305
    assert solve(in_place.instance, replace(in_place.variant, buffers="blocking-no-swap")).value >= 305


@pytest.mark.parametrize("key", ["buffer-place", "twin-machines", "setter"])
def test_milp_agrees_on_the_lessons_with_stores_units_and_pools(key):
    for result in [solved(key)[0][0], *(right for _, right in solved(key))]:
        second = solve(result.instance, result.variant, solver="milp", time_limit=60)
        assert (second.status, second.value) == ("optimal", result.value)
