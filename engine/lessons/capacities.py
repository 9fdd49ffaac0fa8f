"""Lessons on how many there are: places in a store, units of a machine, and setters."""

from dataclasses import replace
from fractions import Fraction

from engine.analysis.metrics import schedule_of
from engine.lessons.lesson import Lesson, Side, change, time, tiny_shop, value
from engine.model import Pool, Result, Store, Variant
from engine.model.instance import ZERO
from engine.model.wording import counted

UNEVEN_LINE = tiny_shop(
    "An uneven line",
    ["Saw", "Paint"],
    Frame=[{"Saw": 11}, {"Paint": 1}],
    Shelf=[{"Saw": 2}, {"Paint": 5}],
    Door=[{"Saw": 2}, {"Paint": 5}],
    Lid=[{"Saw": 2}, {"Paint": 5}],
)
MILLING_LINE = tiny_shop("A milling line", ["Saw", "Mill", "Pack"], Block=[{"Saw": 3}, {"Mill": 10}, {"Pack": 3}])
MILL_CHOICE = tiny_shop(
    "A milling line with a choice of mills",
    ["Saw", "Mill A", "Mill B", "Pack"],
    Block=[{"Saw": 3}, {"Mill A": 10, "Mill B": 10}, {"Pack": 3}],
)


def _with_rack(places: int) -> Side:
    shop = replace(UNEVEN_LINE, stores=(Store("Rack", places, after=("Saw",), before=("Paint",)),))
    return Side(f"A rack with {counted(places, 'place')}", shop, Variant(buffers="limited"))


def _with_mills(units: int) -> Side:
    return Side(f"{units} mills that take turns", replace(MILLING_LINE, units={"Mill": units}), Variant())


def _with_setters(title: str, setters: int = 1, setup: int = 6, speed: int = 1) -> Side:
    work = {"Shaft": ("Lathe", 4), "Pin": ("Lathe", 4), "Plate": ("Mill", 6), "Lid": ("Mill", 2)}
    routes = {job: [{machine: minutes // speed}] for job, (machine, minutes) in work.items()}
    shop = tiny_shop("A lathe and a mill with a setter", ["Lathe", "Mill"], **routes)
    jobs = tuple(
        replace(job, operations=(replace(job.operations[0], setup={work[job.name][0]: Fraction(setup)}),))
        for job in shop.jobs
    )
    pool = Pool("Setter", setters, sets_up=shop.machines)
    return Side(title, replace(shop, jobs=jobs, pools=(pool,)), Variant(setups="anticipatory"))


def _busiest(result: Result) -> tuple[str, Fraction]:
    """The machine with the most work and setups for each of its units, and that time."""
    loads = dict.fromkeys(result.instance.machines, ZERO)
    for use in schedule_of(result).operations:
        loads[use.machine] += (use.end - use.start + use.setup) / result.instance.units.get(use.machine, 1)
    return max(loads.items(), key=lambda item: item[1])


def _places(bare: Result, stored: Result) -> str:
    machine, load = _busiest(stored)
    if value(stored) == load:
        lesson = f"{machine} now works all the time, so another place would gain nothing."
    else:
        share = (value(bare) - value(stored)) / (value(bare) - load)
        lesson = (
            f"No rack can bring it below the {time(stored, load)} of work on {machine}, so this one already gives "
            f"{float(share):.0%} of the possible gain."
        )
    return f"The cycle {change(bare, stored)}. {lesson}"


def _turns(single: Result, several: Result) -> str:
    milling = next(use for use in schedule_of(several).operations if use.machine.startswith("Mill"))
    if milling.unit.size == 1:
        return (
            f"The cycle {change(single, several)}. The step goes to {milling.machine} in every cycle, and the other "
            "mill stands idle. So enter like machines as one machine with several units."
        )
    machine, _ = _busiest(several)
    limit = "The mills still set the pace." if machine == milling.machine else f"{machine} now sets the pace."
    return (
        f"The cycle {change(single, several)}, though milling still takes {time(several, milling.end - milling.start)}"
        f": it runs on while the next part goes to another mill. {limit}"
    )


def _setters(before: Result, after: Result) -> str:
    def setting(result: Result) -> Fraction:
        return sum((hold.end - hold.start for hold in schedule_of(result).holds), ZERO) / result.instance.pools[0].count

    if setting(after) == value(after) > _busiest(after)[1]:
        lesson = "The setter has as much to do as ever, so the machines only wait longer."
    elif _busiest(after)[1] == value(after):
        lesson = "The busiest machine now never waits for a setter."
    else:
        lesson = f"The setter now has {time(after, value(after) - setting(after))} to spare in each cycle, "
        lesson += "yet a machine still waits when both need a setup at once."
    return (
        f"At first the busiest machine has {time(before, _busiest(before)[1])} of work and setups in each cycle, but "
        f"the setter is needed for {time(before, setting(before))}. The cycle {change(before, after)}. {lesson}"
    )


PLACES = Lesson(
    "buffer-place",
    "What one buffer place buys",
    "The saw is slow on the frame, and painting is slow on the rest. Without storage they keep waiting for each other. "
    "A **store**, or buffer, between them has a few **places**, in which the saw can put parts down and work ahead.",
    "The rack has",
    "Each place holds one part. When all are taken, a finished part blocks the saw.",
    Side("No storage", UNEVEN_LINE, Variant(buffers="blocking")),
    {counted(places, "place"): _with_rack(places) for places in (1, 2, 3)},
    _places,
)

UNITS = Lesson(
    "twin-machines",
    "Two machines taking turns",
    "Milling takes far longer than sawing and packing. Like machines are **units** of one machine: a part takes any "
    "that is free, so they **take turns**, and a step may last longer than the cycle. Each cycle starts a new set, "
    "which here is a single block.",
    "The line has",
    "Units take turns. Of alternative machines, a step uses the same one in every cycle.",
    Side("One mill", MILLING_LINE, Variant()),
    {f"{units} mills": _with_mills(units) for units in (2, 3, 4)}
    | {"2 as alternatives": Side("2 mills as alternative machines", MILL_CHOICE, Variant())},
    _turns,
)

SETTER = Lesson(
    "setter",
    "One setter for two machines",
    "The lathe and the mill share no part, but one **setter** does the setups of both, one at a time. People and tools "
    "that machines share are a **pool**. A pool can be the bottleneck while every machine has time to spare.",
    "Spend the money on",
    "What is changed to get more out of the two machines.",
    _with_setters("One setter"),
    {
        "A second setter": _with_setters("Two setters", setters=2),
        "Faster machines": _with_setters("Machines twice as fast", speed=2),
        "Quicker setups": _with_setters("Setups 2 min shorter", setup=4),
    },
    _setters,
)
