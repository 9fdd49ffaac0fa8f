"""Other lot sizes."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.model import InputError, Instance, Job, Variant
from engine.model.wording import number
from engine.scenarios.change import Change, job_named, with_job


@dataclass(frozen=True)
class SetLot(Change):
    job: str
    lot: int

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        if not has_piece_times(job := job_named(instance, self.job)):
            raise InputError(f"no step of {job.name} has a time per piece, so the times of another lot are not known")
        return with_job(instance, replace(job, lot=self.lot)), variant

    def describe(self) -> str:
        return f"{self.job} in lots of {self.lot}"


@dataclass(frozen=True)
class ScaleLots(Change):
    """The lots of all jobs that have a time per piece, rounded up to whole pieces."""

    factor: Fraction

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        if not any(map(has_piece_times, instance.jobs)):
            raise InputError("no step has a time per piece, so the times of other lots are not known")
        lots = (math.ceil(job.lot * self.factor) if has_piece_times(job) else job.lot for job in instance.jobs)
        jobs = tuple(replace(job, lot=lot) for job, lot in zip(instance.jobs, lots, strict=True))
        return replace(instance, jobs=jobs), variant

    def describe(self) -> str:
        return f"Lots {number(abs(self.factor - 1) * 100)}% {'larger' if self.factor > 1 else 'smaller'}"


def has_piece_times(job: Job) -> bool:
    """Without any, a larger lot would seem to make more pieces in the same time."""
    return any(step.per_piece for step in job.operations)
