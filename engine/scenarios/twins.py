"""Equal machines that are listed as alternatives. A step keeps to one of them in every cycle, so they take no turns."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.model import Instance, Operation, Variant
from engine.model.limits import MAX_NAME
from engine.scenarios.machines import RemoveMachine, renamed

Twins = tuple[str, ...]


def equal_alternatives(instance: Instance) -> list[Twins]:
    """Each group of machines on which some step takes the same time."""
    place, groups = {machine: at for at, machine in enumerate(instance.machines)}, list[Twins]()
    for job in instance.jobs:
        for step in job.operations if any(len(step.times) > 1 for step in job.operations) else ():
            by_time = defaultdict(list)
            for machine in sorted(step.times, key=place.__getitem__):
                by_time[job.time_of(step, machine)].append(machine)
            groups += (tuple(group) for time, group in by_time.items() if time and len(group) > 1)
    return list(dict.fromkeys(groups))


def interchangeable(instance: Instance, variant: Variant) -> list[Twins]:
    """The groups of machines that neither the shop nor its rules tell apart, so that they can be units of one."""
    if variant.height_of("machine") or (variant.buffers == "limited" and variant.places):
        return []  # these count for each machine, so one machine would have half of what two have
    steps: defaultdict[str, list[Any]] = defaultdict(list)
    for at, step in enumerate(step for job in instance.jobs for step in job.operations):
        for machine in step.times:
            steps[machine].append((at, *_terms(step, machine)))
    alike: defaultdict[tuple[Any, ...], list[list[str]]] = defaultdict(list)
    for machine in (machine for machine in instance.machines if machine in steps):
        groups = alike[tuple(steps[machine])]
        fitting = (group for group in groups if all(_stand_alike(instance, variant, machine, each) for each in group))
        if (group := next(fitting, None)) is None:
            groups.append(group := [])
        group.append(machine)
    return [tuple(group) for groups in alike.values() for group in groups if len(group) > 1]


def merged(instance: Instance, groups: Sequence[Twins]) -> Instance:
    """With each group of `interchangeable` machines as one machine, which has all their units."""
    for first, *others in groups:
        units, name = sum(instance.units.get(each, 1) for each in (first, *others)), _name(instance, first, others)
        for machine in others:
            instance, _ = RemoveMachine(machine).apply(instance, Variant())
        instance = renamed(replace(instance, units={**instance.units, first: units}), first, name)
    return instance


def _terms(step: Operation, machine: str) -> tuple[Any, ...]:
    times = (step.time_on(machine, estimate) for estimate in ("likely", "optimistic", "pessimistic"))
    return *times, step.per_piece.get(machine, 0), step.setup.get(machine, 0)


def _stand_alike(instance: Instance, variant: Variant, one: str, other: str) -> bool:
    """In setup tables, stores and pools, and for the robot, to which the units of a machine are one place."""
    lists = [names for store in instance.stores for names in (store.after, store.before) if names]
    lists += [names for pool in instance.pools for names in (pool.runs, pool.sets_up)]
    if any((one in names) != (other in names) for names in lists):
        return False
    if instance.setups.get(one, {}) != instance.setups.get(other, {}):
        return False
    if (robot := instance.robot) is None:
        return True
    if {one, other} & {robot.input, robot.output}:
        return False
    if not isinstance(table := robot.empty, Mapping):
        return not (variant.robot and table)

    def trips(here: str) -> list[tuple[Any, Any]]:
        places = (place for place in (*instance.machines, robot.input, robot.output) if place not in (one, other))
        return [(table.get(here, {}).get(there), table.get(there, {}).get(here)) for there in places]

    return trips(one) == trips(other) and not (table.get(one, {}).get(other) or table.get(other, {}).get(one))


def _name(instance: Instance, first: str, others: Sequence[str]) -> str:
    """Mill for Mill A and Mill B, unless there is another mill. Otherwise all the names."""
    names, robot = [first, *others], instance.robot
    taken = {name.casefold() for name in (*instance.machines, *((robot.input, robot.output) if robot else ()))}
    taken -= {name.casefold() for name in names}
    stems = {re.sub(r"([\W_]+[^\W_]+\W*|\d+)$", "", name) for name in names}
    stem = stems.pop()
    if not stems and len(stem) > 1 and not any(name.startswith(stem.casefold()) for name in taken):
        return stem
    joined = " + ".join(names)
    return joined if len(joined) <= MAX_NAME and joined.casefold() not in taken else first
