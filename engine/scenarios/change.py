"""What all changes have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

from engine.model import InputError, Instance, Job, Operation, Variant

Times = Mapping[str, Fraction]


class Change(ABC):
    """One step away from a shop. Each kind is a frozen dataclass, and is listed in `engine.storage.forms`."""

    @abstractmethod
    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        """The changed shop and rules. Raises `InputError` if the change does not fit this shop."""

    @abstractmethod
    def describe(self) -> str:
        """The change in a few words, such as "A second Saw"."""

    @property
    def sets(self) -> int:
        """How many of the earlier part sets one cycle now makes."""
        return 1


def require_machine(instance: Instance, machine: str) -> None:
    if machine not in instance.machines:
        raise InputError(f"the shop has no machine {machine!r}")


def job_named(instance: Instance, name: str) -> Job:
    for job in instance.jobs:
        if job.name == name:
            return job
    raise InputError(f"the shop has no job {name!r}")


def with_steps(instance: Instance, change: Callable[[Operation], Operation]) -> Instance:
    jobs = (replace(job, operations=tuple(map(change, job.operations))) for job in instance.jobs)
    return replace(instance, jobs=tuple(jobs))


def with_times(step: Operation, change: Callable[[Times], Times]) -> Operation:
    """The step with all three of its estimates changed alike."""
    return replace(
        step, times=change(step.times), optimistic=change(step.optimistic), pessimistic=change(step.pessimistic)
    )
