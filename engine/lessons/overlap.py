"""Lessons on letting part sets overlap."""

from engine.analysis.loads import machine_loads
from engine.lessons.lesson import Lesson, Side, change, in_minutes, parts_in_progress, time, tiny_shop, value
from engine.model import Result, Variant

LINE = tiny_shop(
    "Two parts on a line",
    ["Saw", "Drill", "Paint"],
    Shelf=[{"Saw": 3}, {"Drill": 4}, {"Paint": 3}],
    Door=[{"Saw": 2}, {"Drill": 3}, {"Paint": 3}],
)
TWO_JOBS = in_minutes("heights")


def _limit(result: Result) -> str:
    """Whether the busiest machine sets the pace."""
    machine, load = max(machine_loads(result.instance).items(), key=lambda item: item[1].fixed)
    if load.fixed == value(result):
        return f"{machine} now works all the time, so no schedule can be faster."
    return f"The busiest machine has only {time(result, load.fixed)} of work in a cycle, so there may be more to gain."


def _cycle_time(once: Result, repeated: Result) -> str:
    if value(repeated) == value(once):
        pace = f"If each set waits for the last to finish, the cycle time is {time(repeated)} too."
    else:
        pace = f"Yet a set is finished every {time(repeated)}, as the next one starts before the last is over."
    return f"One set on its own takes {time(once)}. {pace} {_limit(repeated)}"


def _height(low: Result, high: Result) -> str:
    before, after = parts_in_progress(low), parts_in_progress(high)
    return (
        f"The cycle {change(low, high)}, and the average work in progress goes from {before} to {after}. {_limit(high)}"
    )


CYCLE_TIME = Lesson(
    "cycle-time",
    "Cycle time and makespan",
    "A shop makes the same **part set** over and over: here one shelf and one door. The **makespan** is how long one "
    "set takes in an empty shop. The **cycle time** is the time from one finished set to the next, and it is what "
    "decides the output.",
    "The next set starts",
    "Whether a part set may enter the shop while the one before is still in it.",
    Side("One set, made once", LINE, Variant(objective="makespan")),
    {
        "As soon as it can": Side("Sets that overlap", LINE, Variant()),
        "When the shop is empty": Side("One set after another", LINE, Variant(height=1)),
    },
    _cycle_time,
)

HEIGHT = Lesson(
    "height",
    "Height and work in progress",
    "The **height** is how many part sets may be under way at once. More overlap fills the machines' idle time, but "
    "puts more parts in the shop: the **work in progress** (WIP). Each bar names its job and its set.",
    "Height",
    "A part set must be over within this many cycles.",
    Side("Height 1", TWO_JOBS, Variant(height=1)),
    {str(height): Side(f"Height {height}", TWO_JOBS, Variant(height=height)) for height in (2, 3, 4)},
    _height,
)
