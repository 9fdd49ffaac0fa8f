"""The matrices of setups that follow the jobs in some benchmark files."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from engine.formats.core.numbers import parse_number
from engine.formats.core.reading import Reading
from engine.model import InputError, Instance
from engine.model.validate import instance_faults

_NEVER = 1_000_000
"""What these files put where one operation cannot follow another."""


def with_setups(shop: Instance, lines: Sequence[tuple[int, list[str]]], reading: Reading) -> Instance:
    """Each machine has a square matrix, from row to column, over all operations or over the jobs."""
    place = f"lines {lines[0][0]} to {lines[-1][0]}" if len(lines) > 1 else f"line {lines[0][0]}"
    steps = [(job.name, set(step.times)) for job in shop.jobs for step in job.operations]
    size, widths = len(lines[0][1]), {len(words) for _, words in lines}
    if len(widths) > 1 or size not in (len(steps), len(shop.jobs)) or len(lines) != size * len(shop.machines):
        raise InputError(
            f"what follows the jobs, on {place}, looks like setups, travel or other data in a layout that is not read: "
            "delete it, and give setups or travel as a table of their own"
        )
    if size != len(steps):
        steps = [(job.name, {machine for step in job.operations for machine in step.times}) for job in shop.jobs]
    setups: dict[str, dict[str, dict[str, Fraction]]] = {}
    for index, machine in enumerate(shop.machines):
        own = [(at, job) for at, (job, machines) in enumerate(steps) if machine in machines]
        for (row, before), (column, after) in product(own, own):
            number, words = lines[index * size + row]
            if (time := parse_number(words[column])) is None or time < 0:
                raise InputError(f"line {number}: a setup is {words[column][:40]!r}; it must be a number, 0 or more")
            if row == column and time >= _NEVER:
                continue
            if setups.setdefault(machine, {}).setdefault(before, {}).setdefault(after, time) != time:
                raise InputError(
                    f"{place} look like setups from operation to operation, but Rondo's go from job to job, "
                    f"and those from {before} to {after} on {machine} differ from step to step"
                )
    reading.notes.append(f"the numbers on {place} are read as a matrix of setups for each machine, from row to column")
    if faults := instance_faults(shop := replace(shop, setups=setups)):
        raise InputError(faults)
    return shop
