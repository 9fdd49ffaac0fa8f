"""One entry for each field of `Variant`, from which come its validation, words, help, flag and control.

A name is also the key in files and results, and never changes. The order is that of the controls.
"""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

from engine.model.instance import Instance
from engine.model.limits import MAX_COUNT, MAX_HEIGHT, MAX_TIME
from engine.model.option import Option

Rules = Mapping[str, Any]


class Words(NamedTuple):
    """For one of a setting's choices: in its control, and in a line of rules unless it goes without saying."""

    option: str
    phrase: str = ""


@dataclass(frozen=True)
class Setting(Option):
    """`label` names the control, which is folded away if it is `advanced`, and left out if it has nothing to do.

    `on` and `off` are the phrases of a switch or a number, in which `{name}` stands for that setting's value.
    `empty` is what it means to leave a number out.
    """

    choices: Mapping[str, Words] = field(default_factory=dict)
    _: KW_ONLY
    label: str
    on: str = ""
    off: str = ""
    empty: str = "No limit"
    in_force: Callable[[Rules], object] = lambda rules: True
    has_data: Callable[[Instance], object] = lambda shop: True
    advanced: bool = False

    def phrase(self, value: Any) -> str:
        return self.choices[value].phrase if self.choices else self.off if value is None or value is False else self.on


SETTINGS = {
    "objective": Setting(
        "cycle-time",
        "Repeat the part set for ever and shorten the cycle, or make it once and finish early.",
        {"cycle-time": Words("Shortest cycle, repeated"), "makespan": Words("Earliest finish, made once", "made once")},
        label="Goal",
    ),
    "least_wip": Setting(
        False,
        "Of all schedules with that cycle time, look for the one with the least work in progress, and try to prove it.",
        label="Least work in progress",
        on="least work in progress",
        in_force=lambda rules: rules["objective"] == "cycle-time",
    ),
    "takt": Setting(
        None,
        "The cycle time is exactly this: one part set in so much time.",
        most=MAX_TIME,
        is_time=True,
        label="At a cycle time of",
        on="a takt of {takt}",
        empty="The shortest possible",
        in_force=lambda rules: rules["objective"] == "cycle-time",
    ),
    "buffers": Setting(
        "unlimited",
        "Where a finished part waits for its next machine. Without storage it blocks the one it is on.",
        {
            "unlimited": Words("Unlimited", "unlimited storage"),
            "blocking": Words("None, parts stay on the machine", "no storage"),
            "blocking-no-swap": Words("None, and parts cannot swap", "no storage and no swaps"),
            "no-wait": Words("None, and parts never wait", "no storage and no waiting"),
            "limited": Words("A few places, in stores", "limited storage"),
        },
        label="Storage between machines",
    ),
    "places": Setting(
        None,
        "With limited storage: room for so many waiting parts before each machine, instead of the shop's own stores.",
        most=MAX_COUNT,
        label="Places before each machine",
        on="room for {places} before each machine",
        empty="The shop's own stores",
        in_force=lambda rules: rules["buffers"] == "limited",
    ),
    "height": Setting(
        None,
        "How many cycles may be under way at once. Lower means less work in progress.",
        least=1,
        most=MAX_HEIGHT,
        label="Height: cycles that may overlap",
        on="height {height} per {height_per}",
        off="no height limit",
        in_force=lambda rules: rules["objective"] == "cycle-time",
    ),
    "height_per": Setting(
        "shop",
        "What must be over within as many cycles as the height.",
        {"shop": Words("The whole part set"), "job": Words("Each part"), "machine": Words("Each machine's work")},
        label="The height applies to",
        in_force=lambda rules: rules["objective"] == "cycle-time" and rules["height"],
    ),
    "max_wip": Setting(
        None,
        "The most parts that may be in the shop at any one time, such as the number of carriers. A lot counts as one.",
        least=1,
        most=MAX_COUNT,
        label="Cap on work in progress",
        on="at most {max_wip} in the shop",
        has_data=lambda shop: shop.units or shop.stores or shop.pools,
    ),
    "setups": Setting(
        "none",
        "Whether a machine can be changed over before the part arrives (anticipatory), or needs the part.",
        {
            "none": Words("Ignored"),
            "anticipatory": Words("Before the part arrives", "setups before the part arrives"),
            "non-anticipatory": Words("With the part in place", "setups with the part in place"),
        },
        label="Setups",
        has_data=Instance.has_setups,
    ),
    "setup_times": Setting(
        "sequence",
        "The shop's own table, or its smallest or largest value for every change.",
        {
            "sequence": Words("As listed"),
            "min": Words("All as the shortest", "all setups as the shortest"),
            "max": Words("All as the longest", "all setups as the longest"),
        },
        label="Setup times",
        in_force=lambda rules: rules["setups"] != "none",
        has_data=Instance.listed_setups,
        advanced=True,
    ),
    "robot": Setting(
        False,
        "One robot makes every move, one at a time.",
        label="A robot carries the parts",
        on="robot",
        has_data=lambda shop: shop.robot,
    ),
    "estimate": Setting(
        "likely",
        "Which estimate to plan with. PERT is (optimistic + 4 × likely + pessimistic) / 6.",
        {
            "likely": Words("Likely"),
            "optimistic": Words("Optimistic", "optimistic times"),
            "pessimistic": Words("Pessimistic", "pessimistic times"),
            "pert": Words("PERT average", "PERT average times"),
        },
        label="Processing times",
        has_data=lambda shop: any(step.optimistic or step.pessimistic for job in shop.jobs for step in job.operations),
        advanced=True,
    ),
    "whole_times": Setting(
        False,
        "The cycle time and all times are whole numbers.",
        label="Whole times only",
        on="whole times",
        advanced=True,
    ),
}


def setting_faults(settings: Rules) -> list[str]:
    """One sentence for each setting that is unknown or has a value that it cannot take."""
    faults = []
    for name, value in settings.items():
        if name not in SETTINGS:
            faults.append(f"variant: there is no setting {name!r}; the settings are {', '.join(SETTINGS)}")
        elif not SETTINGS[name].allows(value):
            faults.append(f"variant: {name} is {value!r}; it must be {SETTINGS[name].allowed}")
    return faults
