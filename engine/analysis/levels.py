"""How many things are held at once, over time: parts in the shop or in a store, or units in use."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate

from engine.model.instance import ZERO

Stay = tuple[Fraction, Fraction]


def levels(
    stays: Iterable[Stay], period: Fraction, cycles: int = 1, start_up: bool = False
) -> list[tuple[Fraction, int]]:
    """The count at time 0, and each later time at which it changes, with the new count. Stays are half open.

    Each stay repeats every `period`, or never for 0. A start-up has no repetition before 0. The work does not grow
    with the length of a stay.
    """
    changes: Counter[Fraction] = Counter({ZERO: 0})
    for stay in stays:
        for time, change in zip(stay, (1, -1), strict=True):
            if not period:
                changes[max(time, ZERO)] += change
                continue
            past = -time // period + 1  # the first repetition that comes after time 0
            past = max(past, 0) if start_up else past
            changes[ZERO] += change * past
            for repetition in range(past, -((time - cycles * period) // period)):
                changes[time + repetition * period] += change
    times = sorted(time for time, change in changes.items() if change or not time)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))


def peak(stays: Iterable[Stay], period: Fraction) -> int:
    return max(count for _, count in levels(stays, period))
