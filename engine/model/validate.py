"""Faults of a shop, and of a variant on that shop."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise, product
from typing import Any, TypeGuard

from engine.model import limits
from engine.model.instance import Instance, Job, Link, Operation, Robot
from engine.model.limits import MAX_HEIGHT, MAX_NAME, MAX_TIME, first_faults
from engine.model.settings import setting_faults
from engine.model.variant import Variant

_FINEST = 10**limits.MAX_DECIMALS
_HALF_A_LETTER = re.compile("[\ud800-\udfff]")

Faults = Iterator[str]


def instance_faults(instance: Instance) -> list[str]:
    """One sentence for each fault of the shop itself. Any field may hold anything, as files and scripts can."""
    return list(_size_faults(instance)) or list(dict.fromkeys(first_faults(_shop_faults(instance))))


def variant_faults(instance: Instance, variant: Variant) -> list[str]:
    """One sentence for each reason why a sound shop cannot be scheduled under `variant`."""
    robot = instance.robot if variant.robot else None
    faults = []
    if variant.robot and not robot:
        faults.append("the variant has a robot, but the shop describes none: add one, or turn the robot off")
    if robot and sum(len(a) * len(b) for job in instance.jobs for _, a, b in _moves(job, robot)) > limits.MAX_CHOICES:
        return [f"the robot's moves may join more than the limit of {limits.MAX_CHOICES:,} pairs of machines"]
    if robot and not variant.buffered:
        faults += _repeated_machines(instance)
    if variant.whole_times and variant.setups == "non-anticipatory":
        faults += _broken_setups(instance, variant)
    if robot and (missing := list(_missing_trips(instance, robot))):
        return first_faults(faults + missing)
    if robot and variant.whole_times:
        faults += _broken_moves(instance, robot)
    if not any(_takes_time(job, variant.estimate, robot) for job in instance.jobs):
        faults.append("every step and move can be done in no time, so there is nothing to schedule")
    return first_faults(faults)


def unused_data(instance: Instance, variant: Variant) -> list[str]:
    """One note for each kind of data that `variant` does not use, and each setting that finds no data."""
    steps = [step for job in instance.jobs for step in job.operations]
    setups = bool(instance.listed_setups())
    windows = any(step.max_time is not None for step in steps)
    estimates = any(step.optimistic or step.pessimistic for step in steps)
    transports = any(stated is not None for job in instance.jobs for stated, _, _ in _moves(job, Robot()))
    travel = instance.robot.empty if instance.robot and isinstance(instance.robot.empty, Mapping) else {}
    notes = {
        "the setup times are not used: setups are off": setups and variant.setups == "none",
        "the shop lists no setup times, so all setups are zero": not setups and variant.setups != "none",
        "the robot and its transport times are not used: the robot is off": instance.robot and not variant.robot,
        "the transport times are not used: the shop describes no robot": transports and not instance.robot,
        "the robot's travel times from a place to itself are not used: that trip takes no time": (
            variant.robot and any(row.get(place) for place, row in travel.items())
        ),
        "max_time is not used: it holds only under blocking": windows and not variant.blocking,
        "the optimistic and pessimistic times are not used: the estimate is the likely time": (
            estimates and variant.estimate == "likely"
        ),
        "the shop has no optimistic or pessimistic times, so the likely times are used": (
            not estimates and variant.estimate != "likely"
        ),
        "the height is not used: a makespan has no repetitions": variant.height and not variant.cyclic,
        "links with a height other than 0 are not used: a makespan has no repetitions": (
            not variant.cyclic and any(link.height for link in instance.links)
        ),
    }
    return [note for note, applies in notes.items() if applies]


def _size_faults(shop: Instance) -> Faults:
    jobs = [job for job in _items(shop.jobs) if isinstance(job, Job)]
    routes = [(max(job.quantity, 1) if type(job.quantity) is int else 1, _items(job.operations)) for job in jobs]
    operations = sum(copies * len(steps) for copies, steps in routes)
    choices = sum(copies * _size(getattr(step, "times", None)) for copies, steps in routes for step in steps)
    setups = sum(_size(row) for _, table in _entries(shop.setups) for _, row in _entries(table))
    if operations > limits.MAX_OPERATIONS:
        yield f"one cycle has more than {limits.MAX_OPERATIONS:,} operations, copies included"
    elif choices > limits.MAX_CHOICES:
        yield f"the operations of one cycle have more than {limits.MAX_CHOICES:,} choices of a machine, copies included"
    for count, limit, things in (
        (len(_items(shop.machines)), limits.MAX_MACHINES, "machines"),
        (setups, limits.MAX_SETUPS, "setup times"),
        (len(_items(shop.links)), limits.MAX_LINKS, "links"),
    ):
        if count > limit:
            yield f"the shop has {count:,} {things}; the limit is {limit:,}"


def _shop_faults(shop: Instance) -> Faults:
    for label in ("name", "source", "time_unit"):
        if not isinstance(text := getattr(shop, label), str):
            yield _wrong(f"the shop's {label}", text, "text")
        else:
            yield from _text_faults(f"the shop's {label}", text, limits.MAX_TEXT)
    yield from _list_faults("machines", shop.machines, least="machine")
    yield from _name_faults("machine", dict(enumerate(_items(shop.machines), 1)))
    machines = set(filter(_is_name, _items(shop.machines)))

    yield from _list_faults("jobs", shop.jobs, least="job")
    jobs = list(enumerate(_items(shop.jobs), 1))
    yield from _name_faults("job", {number: job.name for number, job in jobs if isinstance(job, Job)})
    route_lengths = {}
    for number, job in jobs:
        if not isinstance(job, Job):
            yield _wrong(f"job {number}", job, "a Job")
            continue
        name = job.name if _is_name(job.name) else f"job {number}"
        route_lengths[name] = len(_items(job.operations))
        yield from _job_faults(name[:MAX_NAME], job, machines)

    yield from _setup_faults(shop.setups, machines, route_lengths)
    if shop.robot is not None:
        yield from _robot_faults(shop.robot, machines)
    yield from _list_faults("links", shop.links)
    for number, link in enumerate(_items(shop.links), 1):
        yield from _link_faults(f"link {number}", link, route_lengths)
    if isinstance(shop.settings, Mapping):
        yield from setting_faults(shop.settings)
    else:
        yield _wrong("variant", shop.settings, "a table of settings")


def _job_faults(name: str, job: Job, machines: Collection[str]) -> Faults:
    if type(job.quantity) is not int or job.quantity < 1:
        yield _wrong(f"{name}: quantity", job.quantity, "a whole number, at least 1")
    if job.transport_out is not None:
        yield from _time_faults(f"{name}: transport_out", job.transport_out)
    yield from _list_faults(f"{name}: operations", job.operations, least="step")
    for number, step in enumerate(_items(job.operations), 1):
        if isinstance(step, Operation):
            yield from _step_faults(f"{name} step {number}", step, machines)
        else:
            yield _wrong(f"{name} step {number}", step, "an Operation")


def _step_faults(place: str, step: Operation, machines: Collection[str]) -> Faults:
    for label, time in (("max_time", step.max_time), ("transport", step.transport)):
        if time is not None:
            yield from _time_faults(f"{place}: {label}", time)
    if not isinstance(step.times, Mapping) or not step.times:
        yield _wrong(f"{place}: times", step.times, "a table of at least one machine and its time")
        return
    yield from _key_faults(place, step.times, machines, "one of the shop's machines")
    for machine, time in step.times.items():
        yield from _time_faults(f"{place}: the time on {machine}", time)
    for label, times, side in (("optimistic", step.optimistic, "above"), ("pessimistic", step.pessimistic, "below")):
        if times == {}:
            continue
        yield from _key_faults(f"{place}, {label}", times, step.times, "one of the step's machines")
        for machine, time in _entries(times):
            yield from _time_faults(what := f"{place}: the {label} time on {machine}", time)
            likely = step.times.get(machine)
            if _is_time(time) and _is_time(likely) and (time > likely if side == "above" else time < likely):
                yield f"{what} is {_shown(time)}, {side} the likely time of {_shown(likely)}"


def _setup_faults(setups: Any, machines: Collection[str], jobs: Collection[str]) -> Faults:
    yield from _key_faults("setups", setups, machines, "one of the shop's machines")
    for machine, table in _entries(setups):
        yield from _matrix_faults(f"setups on {machine}", table, jobs, "one of the shop's jobs")


def _robot_faults(robot: Any, machines: Collection[str]) -> Faults:
    if not isinstance(robot, Robot):
        yield _wrong("robot", robot, "a Robot")
        return
    for label, station in (("input", robot.input), ("output", robot.output)):
        if not _is_name(station):
            yield _wrong(f"robot: {label}", station, "the name of a station")
        else:
            yield from _text_faults(f"robot: {label}", station, MAX_NAME)
    yield from _time_faults("robot: handling", robot.handling)
    if isinstance(robot.empty, Mapping):
        places = {*machines, *filter(_is_name, (robot.input, robot.output))}
        yield from _matrix_faults("robot travel", robot.empty, places, "a machine or a station")
    else:
        yield from _time_faults("robot: empty", robot.empty)


def _link_faults(place: str, link: Any, route_lengths: Mapping[str, int]) -> Faults:
    if not isinstance(link, Link):
        yield _wrong(place, link, "a Link")
        return
    for label, end in (("from", link.source), ("to", link.target)):
        if len(_items(end)) != 2 or not isinstance(end[0], str) or type(end[1]) is not int:
            yield _wrong(f"{place}: {label!r}", end, "a job and a step number")
        elif end[0] not in route_lengths:
            yield f"{place}: {end[0]!r} is not one of the shop's jobs"
        elif not 1 <= end[1] <= route_lengths[end[0]]:
            yield f"{place}: {end[0]} has no step {end[1]}; its steps are 1 to {route_lengths[end[0]]}"
    yield from _time_faults(f"{place}: lag", link.lag, signed=True)
    if type(link.height) is not int or abs(link.height) > MAX_HEIGHT:
        yield _wrong(f"{place}: height", link.height, f"a whole number from -{MAX_HEIGHT} to {MAX_HEIGHT}")


def _matrix_faults(place: str, matrix: Any, names: Collection[str], kind: str) -> Faults:
    yield from _key_faults(place, matrix, names, kind)
    for before, row in _entries(matrix):
        yield from _key_faults(f"{place} from {before}", row, names, kind)
        for after, time in _entries(row):
            if not _is_time(time):
                yield from _time_faults(f"{place}: the time from {before} to {after}", time)


def _key_faults(place: str, table: Any, names: Collection[str], kind: str) -> Faults:
    if not isinstance(table, Mapping):
        yield _wrong(place, table, "a table by name")
    elif names:  # a missing list of names is one fault, not one for each use
        yield from (f"{place}: {_shown(name)} is not {kind}" for name in table if name not in names)


def _list_faults(place: str, items: Any, least: str = "") -> Faults:
    if not isinstance(items, list | tuple) or (least and not items):
        yield _wrong(place, items, f"a list of at least one {least}" if least else "a list")


def _name_faults(kind: str, names: Mapping[int, Any]) -> Faults:
    for number, name in names.items():
        if not _is_name(name):
            yield _wrong(f"the name of {kind} {number}", name, "text")
        else:
            yield from _text_faults(f"the name of {kind} {number}", name, MAX_NAME)
    for name, count in Counter(filter(_is_name, names.values())).items():
        if count > 1:
            yield f"{count} {kind}s are named {name!r}"


def _text_faults(what: str, text: str, longest: int) -> Faults:
    if len(text) > longest:
        yield f"{what} has {len(text):,} characters; the limit is {longest:,}"
    elif _HALF_A_LETTER.search(text):
        yield _wrong(what, text, "valid Unicode text")


def _time_faults(what: str, time: Any, signed: bool = False) -> Faults:
    if _is_time(time):
        return
    if isinstance(time, float) and math.isfinite(time):
        yield f"{what} is the float {time}, which is not exact; write Fraction('{time}')"
    elif not _is_exact(time):
        yield _wrong(what, time, "a number" if time is None or isinstance(time, str | float) else "an exact number")
    elif abs(time) > MAX_TIME:
        yield f"{what} is too large; the limit is {MAX_TIME:,}"
    elif time.denominator > _FINEST:
        yield f"{what} has more than the limit of {limits.MAX_DECIMALS} decimals"
    elif time < 0 and not signed:
        yield _wrong(what, time, "0 or more")


def _is_exact(value: Any) -> TypeGuard[Fraction]:
    return type(value) in (int, Fraction)


def _is_time(value: Any) -> TypeGuard[Fraction]:
    return _is_exact(value) and 0 <= value.numerator <= MAX_TIME * value.denominator and value.denominator <= _FINEST


def _is_name(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip())


def _items(value: Any) -> Sequence[Any]:
    return value if isinstance(value, list | tuple) else ()


def _size(value: Any) -> int:
    return len(value) if isinstance(value, Mapping) else 0


def _entries(value: Any) -> Iterable[tuple[Any, Any]]:
    return value.items() if isinstance(value, Mapping) else ()


def _wrong(what: str, value: Any, wanted: str) -> str:
    return f"{what} is {_shown(value)}; it must be {wanted}"


def _shown(value: Any) -> str:
    if value is None:
        return "missing"
    if isinstance(value, str | list | tuple | Mapping) and not value:
        return "empty"
    if _is_exact(value):
        return f"{float(value):.12g}" if abs(value) <= MAX_TIME else "too large"
    return text if len(text := repr(value)) <= 40 else f"{text[:37]}..."


def _moves(job: Job, robot: Robot) -> Iterator[tuple[Fraction | None, Collection[str], Collection[str]]]:
    """Each loaded move: its stated time, where it may begin and where it may end."""
    stops: list[Collection[str]] = [[robot.input], *(step.times for step in job.operations), [robot.output]]
    stated = [*(step.transport for step in job.operations), job.transport_out]
    return zip(stated, stops, stops[1:], strict=False)


def _move_times(job: Job, robot: Robot) -> Iterator[list[Fraction]]:
    """The times that each loaded move may take."""
    for stated, sources, targets in _moves(job, robot):
        if stated is None:
            yield [robot.travel(*trip) + robot.handling for trip in product(sources, targets)]
        else:
            yield [stated]


def _takes_time(job: Job, estimate: str, robot: Robot | None) -> bool:
    if any(all(step.time_on(machine, estimate) for machine in step.times) for step in job.operations):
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
        for stated, sources, targets in _moves(job, robot):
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
    if variant.setup_times != "sequence":
        flat = {"min": min, "max": max}[variant.setup_times](instance.listed_setups(), default=Fraction(0))
        if flat.denominator != 1:
            yield _not_whole("every setup", flat)
        return
    visits = {(job.name, machine) for job in instance.jobs for step in job.operations for machine in step.times}
    for machine, table in instance.setups.items():
        for before, row in table.items():
            for after, time in row.items():
                if time.denominator != 1 and (before, machine) in visits and (after, machine) in visits:
                    yield _not_whole(f"the setup on {machine} from {before} to {after}", time)


def _not_whole(what: str, time: Fraction) -> str:
    return f"{what} takes {_shown(time)}, so it cannot both start and end at a whole time: round it, or allow fractions"
