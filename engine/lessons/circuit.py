"""The lesson on the critical circuit."""

from engine.analysis.circuit import circuit_of
from engine.graph import timing_of
from engine.lessons.lesson import Lesson, Side, change, tiny_shop, value
from engine.model import Result, Variant


def _side(title: str, weld: int = 9, cut: int = 3) -> Side:
    shop = tiny_shop(
        "A frame and a bracket",
        ["Saw", "Welder", "Paint"],
        Frame=[{"Saw": 6}, {"Welder": weld}, {"Paint": 7}],
        Bracket=[{"Saw": cut}, {"Paint": 2}],
    )
    return Side(title, shop, Variant(height=2, height_per="job"))


def _finding(before: Result, after: Result) -> str:
    old, new = (circuit_of(timing_of(result)).arithmetic for result in (before, after))
    marked = [{use.key for use in r.schedule.operations if use.critical} for r in (before, after) if r.schedule]
    if value(after) == value(before):
        lesson = "That step is not on the circuit, so with these orders the time saved only becomes waiting."
    elif marked[0] == marked[1]:
        lesson = f"The same circuit now takes {new}, so the time saved is shared between its cycles."
    else:
        lesson = f"Another circuit is now critical, and it takes {new}. "
        lesson += "With these orders, more speed at the same step would gain nothing."
    return f"At first the circuit takes {old}. The cycle {change(before, after)}. {lesson}"


CIRCUIT = Lesson(
    "critical-circuit",
    "The critical circuit",
    "Every schedule has a chain of steps in which each waits for the one before, and which comes round to itself some "
    "cycles later: the **critical circuit**, outlined in red. Its time divided by its cycles is the cycle time. "
    "Other orders have other circuits, so in a larger shop a step off this one may still be worth shortening. "
    "Here a part must be finished within two cycles.",
    "Save time at",
    "Which step is made shorter, and by how much.",
    _side("As it is"),
    {
        "Welding, 2 min": _side("Welding 2 min shorter", weld=7),
        "Welding, 6 min": _side("Welding 6 min shorter", weld=3),
        "Sawing the bracket, 2 min": _side("Sawing the bracket 2 min shorter", cut=1),
    },
    _finding,
    critical=True,
)
