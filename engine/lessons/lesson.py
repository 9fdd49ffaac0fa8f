"""What a lesson is made of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from engine.analysis.metrics import metrics_of, schedule_of
from engine.examples import load_example
from engine.model import Instance, Job, Operation, Result, Variant
from engine.model.wording import duration, number


@dataclass(frozen=True)
class Side:
    """One of the two shops of a lesson, under its rules."""

    title: str
    instance: Instance
    variant: Variant


@dataclass(frozen=True)
class Lesson:
    """The one `control` picks from `choices` what stands beside the `baseline`; it begins on the first.

    `key` is part of the lesson's link, and never changes. `idea` is Markdown. `finding` words the two results, and
    takes every figure from them.
    """

    key: str
    title: str
    idea: str
    control: str
    hint: str
    baseline: Side
    choices: Mapping[str, Side]
    finding: Callable[[Result, Result], str]
    critical: bool = False
    """Whether the charts mark the critical operations."""
    other_baselines: Mapping[str, Side] = field(default_factory=dict)
    """For the choices that are about another shop than the first."""

    def sides(self, choice: str) -> tuple[Side, Side]:
        return self.other_baselines.get(choice, self.baseline), self.choices[choice]

    def all_sides(self) -> list[Side]:
        return [self.baseline, *self.other_baselines.values(), *self.choices.values()]


def tiny_shop(name: str, machines: Sequence[str], **routes: Sequence[Mapping[str, int]]) -> Instance:
    """Each route lists its steps, and each step its minutes on the machines that can do it."""
    jobs = tuple(
        Job(job, tuple(Operation({machine: Fraction(time) for machine, time in step.items()}) for step in steps))
        for job, steps in routes.items()
    )
    return Instance(tuple(machines), jobs, name, "Invented for a lesson", "min")


def in_minutes(example: str) -> Instance:
    """A paper's example has no unit of time, and a sentence needs one."""
    return replace(load_example(example), time_unit="min")


def parts_in_progress(result: Result) -> str:
    """The average work in progress: "1 part", "2.57 parts"."""
    count = number(metrics_of(result).average_wip)
    return f"{count} part" if count == "1" else f"{count} parts"


def value(result: Result) -> Fraction:
    return schedule_of(result).value


def time(result: Result, amount: Fraction | None = None) -> str:
    """An amount of time in the shop's unit, or else the result's own value."""
    return duration(value(result) if amount is None else amount, result.instance.time_unit)


def change(before: Result, after: Result) -> str:
    """Ends a sentence such as "The cycle …"."""
    if value(before) == value(after):
        return f"stays at {time(after)}"
    return f"{'falls' if value(after) < value(before) else 'rises'} from {time(before)} to {time(after)}"
