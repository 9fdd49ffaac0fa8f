"""Reasons why a sound shop cannot be scheduled under a variant."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from itertools import pairwise, product

from engine.model import limits
from engine.model.instance import Instance, Job, Robot
from engine.model.limits import first_faults
from engine.model.validate.values import Faults, shown
from engine.model.variant import Variant


def variant_faults(instance: Instance, variant: Variant) -> list[str]:
    """One sentence for each reason why a sound shop cannot be scheduled under `variant`."""
    robot = instance.robot if variant.robot else None
    faults = []
    if variant.robot and not robot:
        faults.append("the variant has a robot, but the shop describes none: add one, or turn the robot off")
    if robot and variant.buffers == "limited":
        faults.append(
            "limited storage does not go with a robot, which would have to carry parts to the store: "
            "make the store a step of no time, on a machine with a unit for each place, and choose blocking"
        )
    faults += _goal_faults(variant)
    if too_large := list(_size_faults(instance, variant, robot)):
        return too_large
    if robot and not variant.buffered:
        faults += _repeated_machines(instance)
    if variant.whole_times and variant.setups != "none":
        faults += _broken_setups(instance, variant)
    if robot and (missing := list(_missing_trips(instance, robot))):
        return first_faults(faults + missing)
    if robot and variant.whole_times:
        faults += _broken_moves(instance, robot)
    if not any(_takes_time(job, variant.estimate, robot) for job in instance.jobs):
        faults.append("every step and move can be done in no time, so there is nothing to schedule")
    return first_faults(faults)


def loaded_moves(job: Job, robot: Robot) -> Iterator[tuple[Fraction | None, Collection[str], Collection[str]]]:
    """Each loaded move: its stated time, where it may begin and where it may end."""
    stops: list[Collection[str]] = [[robot.input], *(step.times for step in job.operations), [robot.output]]
    stated = [*(step.transport for step in job.operations), job.transport_out]
    return zip(stated, stops, stops[1:], strict=False)


def _goal_faults(variant: Variant) -> Faults:
    if variant.takt and not variant.cyclic:
        yield "a takt is a cycle time, and a makespan has none: leave the takt out, or choose the objective cycle-time"
    if variant.least_wip and not variant.cyclic:
        yield "least_wip is for a repeated cycle, not for a makespan: turn it off, or choose the objective cycle-time"
    if variant.takt and variant.whole_times and variant.takt.denominator != 1:
        yield _not_whole("a cycle at the takt", variant.takt)


def _size_faults(instance: Instance, variant: Variant, robot: Robot | None) -> Faults:
    """Work that only some rules cause, and that grows faster than the shop."""
    most, jobs = limits.MAX_CHOICES, instance.jobs
    if robot and sum(len(a) * len(b) for job in jobs for _, a, b in loaded_moves(job, robot)) > most:
        yield f"the robot's moves may join more than the limit of {most:,} pairs of machines"
    ways = (job.quantity * len(a.times) * len(b.times) for job in jobs for a, b in pairwise(job.operations))
    if variant.buffers == "limited" and sum(ways) > most:
        yield f"with limited storage, the steps in a row may join more than the limit of {most:,} pairs of machines"
    if instance.pools and _pool_uses(instance, variant) > most:
        yield f"one cycle has more than the limit of {most:,} pairs of an operation and a pool that it may hold"
    own = Counter(machine for job in jobs for step in job.operations for machine in step.setup)
    if variant.setups != "none" and sum(count**2 for count in own.values()) > limits.MAX_OWN_SETUP_PAIRS:
        machine, count = own.most_common(1)[0]
        yield (
            f"{count:,} steps have their own setup on {machine}, and all machines together have more than the limit "
            f"of {limits.MAX_OWN_SETUP_PAIRS:,} pairs of such steps"
        )


def _pool_uses(instance: Instance, variant: Variant) -> int:
    on_machine = Counter(machine for pool in instance.pools for machine in pool.runs)
    if variant.setups != "none":
        on_machine.update(machine for pool in instance.pools for machine in pool.sets_up)
    carriers = Counter(job for pool in instance.pools for job in pool.carries)

    def of_one_part(job: Job) -> int:
        held = (len(step.needs) + sum(on_machine[machine] for machine in step.times) for step in job.operations)
        return carriers[job.name] + sum(held)

    return sum(job.quantity * of_one_part(job) for job in instance.jobs)


def _move_times(job: Job, robot: Robot) -> Iterator[list[Fraction]]:
    """The times that each loaded move may take."""
    for stated, sources, targets in loaded_moves(job, robot):
        if stated is None:
            yield [robot.travel(*trip) + robot.handling for trip in product(sources, targets)]
        else:
            yield [stated]


def _takes_time(job: Job, estimate: str, robot: Robot | None) -> bool:
    if any(all(job.time_of(step, machine, estimate) for machine in step.times) for step in job.operations):
        return True
    return robot is not None and any(map(all, _move_times(job, robot)))


def _repeated_machines(instance: Instance) -> Faults:
    for job in instance.jobs:
        for number, (step, following) in enumerate(pairwise(job.operations), 1):
            if len(machines := {*step.times, *following.times}) == 1:
                yield (
                    f"{job.name} steps {number} and {number + 1} are both on {machines.pop()}, and without buffers "
                    "the robot cannot take a part off a machine and put it back: merge them into one step"
                )


def _missing_trips(instance: Instance, robot: Robot) -> Faults:
    """The robot may go empty from wherever it drops a part to wherever it picks one up."""
    if not isinstance(robot.empty, Mapping):
        return
    used = {machine for job in instance.jobs for step in job.operations for machine in step.times}
    needed = set(product([*used, robot.output], [robot.input, *used]))
    for job in instance.jobs:
        for stated, sources, targets in loaded_moves(job, robot):
            if stated is None:
                needed.update(product(sources, targets))
    places = dict.fromkeys([robot.input, *instance.machines, robot.output])
    for here in places:
        known = {here, *robot.empty.get(here, {})}
        if missing := [there for there in places if (here, there) in needed and there not in known]:
            yield f"robot travel: there is no time from {here} to {', '.join(missing)}"


def _broken_moves(instance: Instance, robot: Robot) -> Faults:
    for job in instance.jobs:
        for number, times in enumerate(_move_times(job, robot), 1):
            if broken := next((time for time in times if time.denominator != 1), None):
                target = f"step {number}" if number <= len(job.operations) else "the output"
                yield _not_whole(f"the move of {job.name} to {target}", broken)


def _broken_setups(instance: Instance, variant: Variant) -> Faults:
    """A setup has a start and an end of its own if it needs the part, or a member of a pool."""
    timed = {machine for pool in instance.pools for machine in pool.sets_up}
    if variant.setups == "non-anticipatory":
        timed = set(instance.machines)
    visits = {
        (name, machine)
        for job in instance.jobs
        for step in job.operations
        for machine in timed.intersection(step.times)
        for name in (job.name, job.family)
    }
    if variant.setup_times != "sequence" and (listed := instance.listed_setups()):
        flat = {"min": min, "max": max}[variant.setup_times](listed)
        if visits and flat.denominator != 1:
            yield _not_whole("every setup", flat)
        return
    for machine, table in instance.setups.items():
        for before, row in table.items():
            for after, time in row.items():
                if time.denominator != 1 and (before, machine) in visits and (after, machine) in visits:
                    yield _not_whole(f"the setup on {machine} from {before} to {after}", time)
    for job in instance.jobs:
        for number, step in enumerate(job.operations, 1):
            for machine, time in step.setup.items():
                if time.denominator != 1 and machine in timed:
                    yield _not_whole(f"the setup of {job.name} step {number} on {machine}", time)


def _not_whole(what: str, time: Fraction) -> str:
    return f"{what} takes {shown(time)}, so it cannot both start and end at a whole time: round it, or allow fractions"
