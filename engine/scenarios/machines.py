"""A copy of a machine under a name of its own, or one machine less."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from engine.model import InputError, Instance, Operation, Robot, Variant
from engine.model.instance import ZERO
from engine.scenarios.change import Change, Times, require_machine, with_steps, with_times


@dataclass(frozen=True)
class AddMachine(Change):
    """A copy with the same times, setups, units, stores and pools. Unlike a unit, it keeps its steps in every cycle.

    For the robot it is as far from every other place as the first. Older workspaces hold it as "a second machine".
    """

    machine: str

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        require_machine(instance, self.machine)
        robot = instance.robot
        taken = {*instance.machines, *((robot.input, robot.output) if robot else ())}
        twin = next(name for copy in count(2) if (name := f"{self.machine} ({copy})") not in taken)

        def doubled(table: Mapping[str, Any]) -> dict[str, Any]:
            return {**table, twin: table[self.machine]} if self.machine in table else dict(table)

        if robot and isinstance(robot.empty, Mapping):
            # The twin stands next door: as near to the first as the two nearest places of the table are.
            trips = [time for here, row in robot.empty.items() for there, time in row.items() if here != there]
            near = min(trips, default=ZERO)
            travel = doubled({here: doubled(row) for here, row in robot.empty.items()})
            travel[twin] = _without(twin, travel.get(twin, {})) | {self.machine: near}
            travel[self.machine] = travel.get(self.machine, {}) | {twin: near}
            robot = replace(robot, empty=travel)
        after = instance.machines.index(self.machine) + 1
        machines = (*instance.machines[:after], twin, *instance.machines[after:])
        instance = with_steps(instance, lambda step: _on_machines(step, doubled))
        instance = _with_lists(instance, lambda names: (*names, twin) if self.machine in names else names)
        setups, units = doubled(instance.setups), doubled(instance.units)
        return replace(instance, machines=machines, setups=setups, robot=robot, units=units), variant

    def describe(self) -> str:
        return f"A separate copy of {self.machine}: each step keeps to one of the two, and they take no turns"


@dataclass(frozen=True)
class RemoveMachine(Change):
    """With all its units. The steps that no other machine can do go to `heir`, with their times and own setups.

    There they come under the heir's setup table, stores and pools.
    """

    machine: str
    heir: str | None = None

    def apply(self, instance: Instance, variant: Variant) -> tuple[Instance, Variant]:
        require_machine(instance, self.machine)
        if self.heir is not None and self.heir != self.machine:
            require_machine(instance, self.heir)
        elif stranded := steps_only_on(instance, self.machine):
            more = f" and {len(stranded) - 1} more" if len(stranded) > 1 else ""
            raise InputError(f"only {self.machine} can do {stranded[0]}{more}: choose a machine that takes over")
        instance = with_steps(instance, self._moved)
        machines = tuple(machine for machine in instance.machines if machine != self.machine)
        robot = instance.robot and self._off_the_map(instance.robot)
        instance = _with_lists(instance, lambda names: tuple(name for name in names if name != self.machine))
        setups, units = _without(self.machine, instance.setups), _without(self.machine, instance.units)
        return replace(instance, machines=machines, setups=setups, robot=robot, units=units), variant

    def describe(self) -> str:
        return f"No {self.machine}" + (f", and {self.heir} takes over" if self.heir else "")

    def _moved(self, step: Operation) -> Operation:
        if (heir := self.heir) and set(step.times) == {self.machine}:
            return _on_machines(step, lambda times: dict.fromkeys([heir], times[self.machine]) if times else {})
        return _on_machines(step, lambda times: _without(self.machine, times))

    def _off_the_map(self, robot: Robot) -> Robot:
        if not isinstance(robot.empty, Mapping) or self.machine in (robot.input, robot.output):
            return robot
        rows = _without(self.machine, robot.empty)
        return replace(robot, empty={here: _without(self.machine, row) for here, row in rows.items()})


def renamed(instance: Instance, old: str, new: str) -> Instance:
    """With another name for a machine that is no station of the robot."""

    def listed(names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(new if name == old else name for name in names)

    def keyed(table: Mapping[str, Any]) -> dict[str, Any]:
        return dict(zip(listed(tuple(table)), table.values(), strict=True))

    if (robot := instance.robot) and isinstance(robot.empty, Mapping):
        robot = replace(robot, empty=keyed({here: keyed(row) for here, row in robot.empty.items()}))
    instance = _with_lists(with_steps(instance, lambda step: _on_machines(step, keyed)), listed)
    setups, units = keyed(instance.setups), keyed(instance.units)
    return replace(instance, machines=listed(instance.machines), setups=setups, robot=robot, units=units)


def steps_only_on(instance: Instance, machine: str) -> list[str]:
    return [
        f"{job.name} step {number}"
        for job in instance.jobs
        for number, step in enumerate(job.operations, 1)
        if set(step.times) == {machine}
    ]


def _on_machines(step: Operation, change: Callable[[Times], Times]) -> Operation:
    """The step with all that it lists by machine changed alike."""
    return replace(with_times(step, change), setup=change(step.setup))


def _with_lists(instance: Instance, change: Callable[[tuple[str, ...]], tuple[str, ...]]) -> Instance:
    """The shop with other machines in the lists of its stores and pools. A store that is left without any goes."""
    stores = (
        replace(store, after=store.after and change(store.after), before=store.before and change(store.before))
        for store in instance.stores
    )
    pools = tuple(replace(pool, runs=change(pool.runs), sets_up=change(pool.sets_up)) for pool in instance.pools)
    return replace(instance, stores=tuple(each for each in stores if () not in (each.after, each.before)), pools=pools)


def _without(name: str, table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key != name}
