"""Lessons on shops without storage."""

from dataclasses import replace
from itertools import combinations, pairwise

from engine.analysis.metrics import schedule_of
from engine.lessons.lesson import Lesson, Side, change, time, tiny_shop, value
from engine.model import Result, Variant
from engine.model.instance import ZERO

LINE = tiny_shop(
    "Three parts on a line",
    ["Saw", "Drill", "Paint"],
    Shelf=[{"Saw": 6}, {"Drill": 5}, {"Paint": 6}],
    Door=[{"Saw": 5}, {"Drill": 2}, {"Paint": 5}],
    Lid=[{"Saw": 4}, {"Drill": 3}, {"Paint": 4}],
)
CROSSING = tiny_shop(
    "Two routes that cross", ["Lathe", "Mill"], Shaft=[{"Lathe": 4}, {"Mill": 3}], Gear=[{"Mill": 5}, {"Lathe": 3}]
)
WITH_STAND = tiny_shop(
    "Two routes that cross, with a stand",
    ["Lathe", "Mill", "Stand"],
    Shaft=[{"Lathe": 4}, {"Stand": 1}, {"Mill": 3}],
    Gear=[{"Mill": 5}, {"Lathe": 3}],
)
BLOCKING_RULES = Variant(buffers="blocking")
NO_SWAPS = replace(BLOCKING_RULES, buffers="blocking-no-swap")


def _blocking(stored: Result, bare: Result) -> str:
    if bare.variant.blocking:
        blocked = sum((use.blocked for use in schedule_of(bare).operations), ZERO)
        cause = f"Finished parts hold their machines for {time(bare, blocked)} in each cycle: the dotted bars."
    else:
        cause = "No machine is blocked, as a part is held back at the door until its whole route will be free."
    return f"The cycle {change(stored, bare)}, though the work is the same. {cause}"


def _swaps(swapping: Result, careful: Result) -> str:
    steps = [(a, b) for a, b in pairwise(schedule_of(swapping).operations) if a.key[:2] == b.key[:2]]
    swaps = [
        f"With swaps, {a.job} and {c.job} trade places between {a.machine} and {b.machine}. Forbid that and keep the "
        "order, and each waits for the other for ever: a deadlock."
        for (a, b), (c, d) in combinations(steps, 2)
        if (a.machine, b.machine) == (d.machine, c.machine) and (a.leave - c.leave) % value(swapping) == 0
    ]
    if careful.instance.machines == swapping.instance.machines:
        way_out = "A safe order keeps the two parts apart"
    else:
        way_out = "With one place to put a part down, the other can pass"
    return " ".join([*swaps[:1], f"{way_out}, and the cycle {change(swapping, careful)}."])


BLOCKING = Lesson(
    "blocking",
    "Blocking",
    "With storage, a finished part steps aside and its machine goes on. Without any, it stays where it is until the "
    "next machine is free, and **blocks** the one it is on. Under **no-wait** it may not even do that.",
    "Without storage, a finished part",
    "What a part does when its next machine is still busy.",
    Side("With storage", LINE, Variant()),
    {
        "Stays on its machine": Side("Blocking", LINE, BLOCKING_RULES),
        "Must go straight on": Side("No-wait", LINE, Variant(buffers="no-wait")),
    },
    _blocking,
)

SWAPS = Lesson(
    "swaps",
    "Swaps and deadlock",
    "There is no storage, and each of two parts needs the machine that the other is on. If both can be lifted at "
    "once, they **swap**. If not, neither can move, and the shop stands still for good: a **deadlock**.",
    "Without swaps, the shop has",
    "A stand holds one part, and putting it there takes a minute.",
    Side("Swaps allowed", CROSSING, BLOCKING_RULES),
    {
        "No spare place": Side("No swaps", CROSSING, NO_SWAPS),
        "A stand for one part": Side("No swaps, but a stand", WITH_STAND, NO_SWAPS),
    },
    _swaps,
)
