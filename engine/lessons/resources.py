"""Lessons on setups, the robot and a choice of machines."""

from dataclasses import replace
from fractions import Fraction

from engine.analysis.metrics import schedule_of
from engine.analysis.shares import shares_of
from engine.lessons.lesson import Lesson, Side, change, in_minutes, time, tiny_shop, value
from engine.model import Instance, Job, Result, Robot, Variant
from engine.model.instance import ZERO

LINE = tiny_shop(
    "A line with setups",
    ["Saw", "Drill", "Paint"],
    Shelf=[{"Saw": 6}, {"Drill": 5}, {"Paint": 6}],
    Door=[{"Saw": 5}, {"Drill": 2}, {"Paint": 5}],
)
CROSSING_ROUTES = in_minutes("blocking-setups")
CELL = tiny_shop(
    "A cell with two machines", ["Lathe", "Mill"], Shaft=[{"Lathe": 8}, {"Mill": 4}], Pin=[{"Lathe": 5}, {"Mill": 6}]
)
CELL_RULES = Variant(buffers="blocking", height=2)


def _turning_shop(slower: int | None) -> Instance:
    """The second lathe takes `slower` times as long as the first, or is not used."""

    def turn(minutes: int) -> dict[str, int]:
        return {"Lathe": minutes} | ({"Old lathe": slower * minutes} if slower else {})

    routes = {"Shaft": [turn(6), {"Mill": 3}], "Pin": [turn(4), {"Mill": 2}], "Bush": [turn(3), {"Mill": 1}]}
    return tiny_shop("A turning shop", ["Lathe", "Old lathe", "Mill"], **routes)


def _with_setups(shop: Instance, minutes: int) -> Instance:
    def set_up(job: Job) -> Job:
        steps = (replace(step, setup=dict.fromkeys(step.times, Fraction(minutes))) for step in job.operations)
        return replace(job, operations=tuple(steps))

    return replace(shop, jobs=tuple(map(set_up, shop.jobs)))


def _in_place(shop: Instance, height: int | None = None) -> Side:
    rules = Variant(buffers="blocking", setups="non-anticipatory", height=height)
    return Side("Setups with the part in place", shop, rules)


def _ahead(shop: Instance, height: int | None = None) -> Side:
    rules = Variant(buffers="blocking", setups="anticipatory", height=height)
    return Side("Setups ahead, on the empty machine", shop, rules)


def _setups(in_place: Result, ahead: Result) -> str:
    if value(ahead) < value(in_place):
        total = time(ahead, sum((use.setup for use in schedule_of(ahead).operations), ZERO))
        return (
            f"Setting up ahead usually helps: the cycle {change(in_place, ahead)}. The hatched bars are the setups, "
            f"which take {total} in each cycle. They are now done while a machine waits for its part, "
            "so the part gets through sooner. Next, try the shop whose routes cross."
        )
    return (
        f"Here setting up ahead does harm: the cycle {change(in_place, ahead)}. On the left, parts whose routes cross "
        "swap machines at one instant. On the right, a machine must stand empty for its setup, so they can no longer "
        "swap, and one has to be held back until the other has passed."
    )


def _robot(instant: Result, carried: Result) -> str:
    robot = shares_of(carried)[-1]
    return (
        f"The cycle {change(instant, carried)}. The robot is loaded for {float(robot.busy):.0%} of the time and "
        f"travels empty for {float(robot.setup):.0%}. Each machine stands idle while its part is taken away and the "
        "next one is fetched."
    )


def _alternatives(fixed: Result, free: Result) -> str:
    spare = [use.job for use in schedule_of(free).operations if use.machine == "Old lathe"]
    if not spare:
        return f"The cycle {change(fixed, free)}. The old lathe is so slow that even one part on it would set the pace."
    return (
        f"The old lathe takes over the {' and the '.join(spare).lower()}, and the cycle {change(fixed, free)}. "
        "What counts is the load of the busiest machine, and not that each part gets the fastest one."
    )


SETUPS = Lesson(
    "setups",
    "Setups",
    "A machine needs a **setup** between two parts. An **anticipatory** setup is done ahead, on the empty machine, "
    "before the part arrives. A **non-anticipatory** one needs the part in place. Neither shop has any storage, and "
    "the line makes one set at a time.",
    "The shop is",
    "On the line, all parts go the same way. Where routes cross, parts meet head-on.",
    _in_place(_with_setups(LINE, 2), height=1),
    {"A line": _ahead(_with_setups(LINE, 2), height=1), "One whose routes cross": _ahead(CROSSING_ROUTES)},
    _setups,
    other_baselines={"One whose routes cross": _in_place(CROSSING_ROUTES)},
)

ROBOT = Lesson(
    "robot",
    "The robot",
    "One **robot** carries every part, one at a time, and travels empty in between. There is no storage and it has one "
    "gripper, so it must empty a machine before it fetches the next part for it. Its way is drawn between the rows.",
    "Each trip takes",
    "The time from any place to any other, loaded or empty.",
    Side("Parts move in no time", CELL, CELL_RULES),
    {
        f"{trip} min": Side(
            f"A robot, {trip} min a trip",
            replace(CELL, robot=Robot(empty=Fraction(trip))),
            replace(CELL_RULES, robot=True),
        )
        for trip in (1, 2, 4)
    },
    _robot,
)

ALTERNATIVES = Lesson(
    "alternative-machines",
    "Alternative machines",
    "The lathe is the **bottleneck**, and an old one stands beside it. When a step has **alternative machines**, the "
    "solver chooses one for it, the same in every cycle. A slow machine can still be worth using.",
    "The old lathe takes",
    "Its time for a part, against that of the other lathe.",
    Side("One lathe", _turning_shop(None), Variant(height=2)),
    {
        label: Side("A choice of two lathes", _turning_shop(slower), Variant(height=2))
        for label, slower in [("Twice as long", 2), ("3 times as long", 3), ("5 times as long", 5)]
    },
    _alternatives,
)
