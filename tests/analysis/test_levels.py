from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from engine.analysis.levels import levels, peak

STAYS = st.lists(st.tuples(st.integers(-9, 30), st.integers(0, 25)), max_size=5)


@given(STAYS, st.integers(0, 7), st.integers(1, 4), st.booleans())
def test_levels_agree_with_counting_each_repetition(stays, period, cycles, start_up):
    exact = [(Fraction(begin), Fraction(begin + length)) for begin, length in stays]
    found = levels(exact, Fraction(period), cycles, start_up)
    repetitions = range(0 if start_up else -60, 60) if period else [0]
    for time in range(cycles * period or 60):
        count = sum(begin <= time - turn * period < end for begin, end in exact for turn in repetitions)
        assert [level for since, level in found if since <= time][-1] == count
    assert not period or found[-1][0] < cycles * period


def test_a_stay_of_very_many_cycles_is_not_unrolled():
    assert peak([(Fraction(0), Fraction(2 * 10**12 + 1))], Fraction(2)) == 10**12 + 1
