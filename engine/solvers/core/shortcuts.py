"""What a search may assume, each with the rules under which it is known to lose no optimum."""

from engine.graph.rules import BUFFERS, CLASSIC, GOALS, HEIGHTS, PLAIN, REAL, SETUPS, Rule, Support

_MAKESPAN = CLASSIC - HEIGHTS | REAL | {Rule.MAKESPAN}
_UNTIMED = PLAIN | GOALS | SETUPS | {Rule.ROBOT, Rule.ALTERNATIVES}
_WAITING = {Rule.STORAGE, Rule.BLOCKING, Rule.NO_SWAP}

CYCLES_APART = Support(
    _MAKESPAN,
    PLAIN | GOALS | BUFFERS | REAL | {Rule.ONE_CYCLE, Rule.ALTERNATIVES, Rule.MAX_TIME, Rule.LINKS, Rule.NEGATIVE_LAGS},
)
"""Nothing reaches from one cycle into the next, so the value is a makespan, and a whole number of ticks."""

MONOTONE = Support(
    _MAKESPAN,
    _UNTIMED | HEIGHTS | _WAITING,
    _UNTIMED - {Rule.ROBOT} | HEIGHTS | _WAITING | REAL,
    _UNTIMED | HEIGHTS | {Rule.STORAGE} | REAL,
    _UNTIMED | HEIGHTS - {Rule.MACHINE_HEIGHT} | _WAITING | REAL - {Rule.SETTERS},
)
"""Orders that work at one cycle time work at every longer one: stretch the times at which things begin.

Without buffers a robot's part then arrives early, which a setter may not be ready for, and which lengthens the span of
a machine with several units.
"""

LOOSE_ROUTES = Support(_UNTIMED | {Rule.NO_HEIGHT, Rule.STORAGE, Rule.UNITS, Rule.OPERATORS, Rule.SETTERS})
"""Any step can wait for a later cycle, so that only the resources limit the cycle time."""

CYCLE_SHIFTS = Support(CLASSIC | REAL | GOALS)
"""A part, or the rest of its route after a wait, may move by whole cycles as far as links and heights let it."""

EQUAL_COPIES = Support(CLASSIC | REAL | GOALS)
"""Copies of a job that no link names may trade places."""
