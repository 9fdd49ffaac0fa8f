"""What all changes have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from engine.model import InputError, Instance, Job, Operation, Variant
from engine.model.instance import Pool, Store

Times = Mapping[str, Fraction]
Named = TypeVar("Named", Job, Store, Pool)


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


def named(records: Iterable[Named], name: str, kind: str) -> Named:
    for record in records:
        if record.name == name:
            return record
    raise InputError(f"the shop has no {kind} {name!r}")


def job_named(instance: Instance, name: str) -> Job:
    return named(instance.jobs, name, "job")


def with_job(instance: Instance, job: Job) -> Instance:
    """With `job` in place of the one of its name."""
    return replace(instance, jobs=tuple(job if other.name == job.name else other for other in instance.jobs))


def with_steps(instance: Instance, change: Callable[[Operation], Operation]) -> Instance:
    jobs = (replace(job, operations=tuple(map(change, job.operations))) for job in instance.jobs)
    return replace(instance, jobs=tuple(jobs))


def with_estimates(step: Operation, change: Callable[[Times], Times]) -> Operation:
    """The step with all three of its estimates changed alike."""
    return replace(
        step, times=change(step.times), optimistic=change(step.optimistic), pessimistic=change(step.pessimistic)
    )


def with_times(step: Operation, change: Callable[[Times], Times]) -> Operation:
    """The same, and its times per piece too."""
    return replace(with_estimates(step, change), per_piece=change(step.per_piece))
