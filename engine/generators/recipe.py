"""What a form or a script needs to know about a recipe, and the parts that recipes share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from engine.model import Instance

LONGEST_TIME = 10_000


@dataclass(frozen=True)
class Parameter:
    """A whole number from `low` to `high`. `at_least` names another parameter that it may not be below."""

    name: str
    label: str
    default: int
    low: int
    high: int
    help: str = ""
    at_least: str | None = None


@dataclass(frozen=True)
class Recipe:
    """`build` takes a `Draws`, then each parameter by name. `settings` is the variant that the source studies."""

    name: str
    title: str
    help: str
    source: str
    parameters: tuple[Parameter, ...]
    settings: Mapping[str, Any]
    build: Callable[..., Instance]

    @property
    def defaults(self) -> dict[str, int]:
        return {parameter.name: parameter.default for parameter in self.parameters}

    def faults(self, sizes: Mapping[str, Any]) -> list[str]:
        """One sentence for each size that is unknown, out of its range, or below one that it must reach."""
        known = {parameter.name: parameter for parameter in self.parameters}
        faults, sound = [], {}
        for name, value in sizes.items():
            if (parameter := known.get(name)) is None:
                faults.append(f"{self.name} has no parameter {name!r}; its parameters are {', '.join(known)}")
            elif type(value) is int and parameter.low <= value <= parameter.high:
                sound[name] = value
            else:
                faults.append(
                    f"{_named(parameter)} is {value!r}; "
                    f"it must be a whole number from {parameter.low} to {parameter.high}"
                )
        for name, value in sound.items():
            if (other := known[name].at_least) in sound and value < sound[other]:
                faults.append(
                    f"{_named(known[name])} is {value}; it must not be below {_named(known[other])}, "
                    f"which is {sound[other]}"
                )
        return faults


def _named(parameter: Parameter) -> str:
    """As a form shows it, and as a script spells it where that differs."""
    label = parameter.label.lower()
    return label if label == parameter.name else f"{label} ({parameter.name})"


def job_count(default: int, high: int = 200) -> Parameter:
    return Parameter("jobs", "Jobs", default, 1, high, "How many different parts are made.")


def machine_count(default: int, low: int = 1) -> Parameter:
    return Parameter("machines", "Machines", default, low, 50, "How many machines work on the parts.")


def time_range(name: str, what: str, shortest: int, longest: int, help: str, low: int = 1) -> tuple[Parameter, ...]:
    """The parameters `min_<name>` and `max_<name>`, between which a kind of time is drawn."""
    return (
        Parameter(f"min_{name}", f"Shortest {what}", shortest, low, LONGEST_TIME, help),
        Parameter(f"max_{name}", f"Longest {what}", longest, low, LONGEST_TIME, help, at_least=f"min_{name}"),
    )


def step_times(shortest: int, longest: int) -> tuple[Parameter, ...]:
    return time_range("time", "step", shortest, longest, "The time that a machine works on a part.")


def numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{number}" for number in range(1, count + 1))
