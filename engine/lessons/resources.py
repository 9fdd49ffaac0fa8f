"""Lessons on setups, the robot and a choice of machines."""

from dataclasses import replace
from fractions import Fraction

from engine.analysis.metrics import schedule_of
from engine.analysis.shares import shares_of
from engine.examples import load_example
from engine.lessons.lesson import Lesson, Side, change, time, tiny_shop
from engine.model import Instance, Result, Robot, Variant
from engine.model.instance import ZERO
from engine.model.settings import SETTINGS

CHANGEOVERS = load_example("blocking-setups")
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


def _setups(ignored: Result, counted: Result) -> str:
    total = time(counted, sum((use.setup for use in schedule_of(counted).operations), ZERO))
    if counted.variant.setups == "anticipatory":
        cause = "Some of them are done while a machine would be waiting anyway. But a machine must stand empty for its "
        cause += "setup, so two parts can no longer swap machines."
    else:
        cause = "None can be done ahead, so each adds to its part's stay. But no machine has to stand empty, so two "
        cause += "parts can still swap machines."
    return f"The cycle {change(ignored, counted)}. The hatched bars are setups, {total} in each cycle. {cause}"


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
        f"The old lathe takes over {' and '.join(spare)}, and the cycle {change(fixed, free)}. "
        "What counts is the load of the busiest machine, and not that each part gets the fastest one."
    )


SETUPS = Lesson(
    "setups",
    "Setups",
    "A machine needs a **setup** between two parts. An **anticipatory** setup is done on the empty machine, before the "
    "part arrives. A **non-anticipatory** one needs the part in place. This shop has no storage.",
    "A setup is done",
    "Before the part arrives is anticipatory, and with the part in place is non-anticipatory.",
    Side("No setups", CHANGEOVERS, Variant(buffers="blocking")),
    {
        words.option: Side(f"{kind.capitalize()} setups", CHANGEOVERS, Variant(buffers="blocking", setups=kind))
        for kind, words in SETTINGS["setups"].choices.items()
        if kind != "none"
    },
    _setups,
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
