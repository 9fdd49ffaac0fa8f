"""Changes of times. A `factor` multiplies them: 4/5 saves a fifth."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from engine.model import InputError, Instance, Variant
from engine.model.instance import ZERO
from engine.model.wording import number
from engine.scenarios.change import (
    Change,
    Times,
    job_named,
    require_machine,
    with_estimates,
    with_job,
    with_steps,
    with_times,
)


@dataclass(frozen=True)
class ScaleMachine(Change):
    """All processing times on one machine, those per piece included. Its setups and the longest stays remain."""

    machine: str
    factor: Fraction

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        require_machine(instance, self.machine)

        def scaled(times: Times) -> Times:
            return _scaled_on(self.machine, times, self.factor)

        return with_steps(instance, lambda step: with_times(step, scaled)), variant

    def describe(self) -> str:
        return f"{self.machine} takes {_share(self.factor)}"


@dataclass(frozen=True)
class ScaleSetups(Change):
    """The setups of one machine, or of all: those in the tables, and the steps' own."""

    factor: Fraction
    machine: str | None = None

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        if self.machine is not None and self.machine not in machines_with_setups(instance):
            raise InputError(f"the shop lists no setups on {self.machine!r}")
        if not instance.has_setups():
            raise InputError("the shop lists no setups")
        instance = with_steps(
            instance, lambda step: replace(step, setup=_scaled_on(self.machine, step.setup, self.factor))
        )
        return replace(instance, setups=_scaled_on(self.machine, instance.setups, self.factor)), variant

    def describe(self) -> str:
        return f"Setups{f' on {self.machine}' if self.machine else ''} take {_share(self.factor)}"


@dataclass(frozen=True)
class ScaleRobot(Change):
    """Empty travel, loaded moves and handling."""

    factor: Fraction

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        if (robot := instance.robot) is None:
            raise InputError("the shop has no robot")
        factor = self.factor
        robot = replace(robot, empty=_scaled(robot.empty, factor), handling=_scaled(robot.handling, factor))
        instance = with_steps(instance, lambda step: replace(step, transport=_scaled(step.transport, factor)))
        jobs = tuple(replace(job, transport_out=_scaled(job.transport_out, factor)) for job in instance.jobs)
        return replace(instance, jobs=jobs, robot=robot), variant

    def describe(self) -> str:
        return f"The robot takes {_share(self.factor)}"


@dataclass(frozen=True)
class ShortenOperation(Change):
    """One step of every copy of a job, on `machine` or on all that can do it. No time falls below 0.

    `by` is saved on the whole lot: on its fixed time as far as that goes, and then on its time per piece.
    """

    job: str
    step: int
    by: Fraction
    machine: str | None = None

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        job = job_named(instance, self.job)
        if not 1 <= self.step <= len(job.operations):
            raise InputError(f"{job.name} has no step {self.step}")
        steps = list(job.operations)
        if self.machine is not None and self.machine not in steps[self.step - 1].times:
            raise InputError(f"{job.name} step {self.step} does not run on {self.machine!r}")

        step = steps[self.step - 1]
        fixed = {on: self.by for on in step.times if self.machine in (None, on)}
        per_piece, batches = dict(step.per_piece), -(-job.lot // step.batch)
        for on in fixed.keys() & per_piece.keys():
            fixed[on] = min(self.by, step.times[on])
            per_piece[on] = max(per_piece[on] - Fraction(self.by - fixed[on], batches), ZERO)

        def shortened(times: Times) -> Times:
            return {on: max(time - fixed.get(on, ZERO), ZERO) for on, time in times.items()}

        steps[self.step - 1] = replace(with_estimates(step, shortened), per_piece=per_piece)
        return with_job(instance, replace(job, operations=tuple(steps))), variant

    def describe(self) -> str:
        where = f" on {self.machine}" if self.machine else ""
        return (
            f"{self.job} step {self.step}{where} is {'longer' if self.by < 0 else 'shorter'} by {number(abs(self.by))}"
        )


def machines_with_setups(instance: Instance) -> list[str]:
    own = {machine for job in instance.jobs for step in job.operations for machine in step.setup}
    return [machine for machine in instance.machines if machine in instance.setups or machine in own]


def _scaled(value: Any, factor: Fraction) -> Any:
    """A time, no time, or nested tables of times."""
    if isinstance(value, Mapping):
        return {key: _scaled(entry, factor) for key, entry in value.items()}
    return None if value is None else value * factor


def _scaled_on(machine: str | None, table: Mapping[str, Any], factor: Fraction) -> dict[str, Any]:
    return {on: _scaled(entry, factor) if machine in (None, on) else entry for on, entry in table.items()}


def _share(factor: Fraction) -> str:
    if factor == 0:
        return "no time"
    return f"{number(abs(factor - 1) * 100)}% {'more' if factor > 1 else 'less'} time"
