"""Faults of a shop, whatever the variant."""

from collections.abc import Collection, Generator, Mapping
from typing import Any

from engine.model import limits
from engine.model.instance import Instance, Job, Link, Operation, Pool, Robot, Store
from engine.model.limits import MAX_HEIGHT, MAX_NAME, first_faults
from engine.model.settings import setting_faults
from engine.model.shifts import PERIODS
from engine.model.validate.values import (
    Faults,
    count_faults,
    entries_of,
    is_name,
    is_time,
    items_of,
    key_faults,
    list_faults,
    matrix_faults,
    member_faults,
    name_faults,
    shown,
    size_of,
    text_faults,
    time_faults,
    wrong,
)

_A_MACHINE = "one of the shop's machines"
_LISTS = ("after", "before", "runs", "sets_up", "carries")


def instance_faults(instance: Instance) -> list[str]:
    """One sentence for each fault of the shop itself. Any field may hold anything, as files and scripts can."""
    return list(_size_faults(instance)) or list(dict.fromkeys(first_faults(_shop_faults(instance))))


def _size_faults(shop: Instance) -> Faults:
    jobs = [job for job in items_of(shop.jobs) if isinstance(job, Job)]
    routes = [(max(job.quantity, 1) if type(job.quantity) is int else 1, items_of(job.operations)) for job in jobs]
    operations = sum(copies * len(steps) for copies, steps in routes)
    choices = sum(copies * size_of(getattr(step, "times", None)) for copies, steps in routes for step in steps)
    setups = sum(size_of(row) for _, table in entries_of(shop.setups) for _, row in entries_of(table))
    holders = (*items_of(shop.stores), *items_of(shop.pools))
    listed = sum(len(items_of(getattr(holder, field, ()))) for holder in holders for field in _LISTS)
    listed += sum(len(items_of(getattr(step, "needs", ()))) for _, steps in routes for step in steps)
    if operations > limits.MAX_OPERATIONS:
        yield f"one cycle has more than {limits.MAX_OPERATIONS:,} operations, copies included"
    elif choices > limits.MAX_CHOICES:
        yield f"the operations of one cycle have more than {limits.MAX_CHOICES:,} choices of a machine, copies included"
    for count, limit, things in (
        (len(items_of(shop.machines)), limits.MAX_MACHINES, "machines"),
        (setups, limits.MAX_SETUPS, "setup times"),
        (len(items_of(shop.links)), limits.MAX_LINKS, "links"),
        (len(items_of(shop.stores)), limits.MAX_STORES, "stores"),
        (len(items_of(shop.pools)), limits.MAX_POOLS, "pools"),
        (listed, limits.MAX_LISTED, "names in the lists of its stores, pools and needs"),
    ):
        if count > limit:
            yield f"the shop has {count:,} {things}; the limit is {limit:,}"


def _shop_faults(shop: Instance) -> Faults:
    if shop.demand_period not in ("", *PERIODS):
        yield f"demand_period is {shop.demand_period!r:.60}; it must be one of {', '.join(PERIODS)}"
    for label in ("name", "source", "time_unit"):
        if not isinstance(text := getattr(shop, label), str):
            yield wrong(f"the shop's {label}", text, "text")
        else:
            yield from text_faults(f"the shop's {label}", text, limits.MAX_TEXT)
    yield from list_faults("machines", shop.machines, least="machine")
    yield from name_faults("machine", dict(enumerate(items_of(shop.machines), 1)))
    machines = set(filter(is_name, items_of(shop.machines)))

    yield from list_faults("jobs", shop.jobs, least="job")
    jobs = list(enumerate(items_of(shop.jobs), 1))
    yield from name_faults("job", {number: job.name for number, job in jobs if isinstance(job, Job)})
    pools = {pool.name for pool in items_of(shop.pools) if isinstance(pool, Pool) and is_name(pool.name)}
    route_lengths = {}
    families: dict[str, str] = {}
    for number, job in jobs:
        if not isinstance(job, Job):
            yield wrong(f"job {number}", job, "a Job")
            continue
        name = job.name if is_name(job.name) else f"job {number}"
        route_lengths[name] = len(items_of(job.operations))
        yield from _job_faults(name[:MAX_NAME], job, machines, pools)
        if isinstance(job.family, str):
            families.setdefault(job.family, name[:MAX_NAME])
    for family, member in families.items():
        if family in route_lengths:
            yield f"{member}: the family {family!r} is named like a job, and setups may name either: rename one"

    yield from _setup_faults(shop.setups, machines, route_lengths, families)
    yield from key_faults("units", shop.units, machines, _A_MACHINE)
    for machine, units in entries_of(shop.units):
        yield from count_faults(f"the number of units of {machine}", units)
    for place, store in (yield from _named("store", shop.stores, Store)):
        yield from _store_faults(place, store, machines)
    for place, pool in (yield from _named("pool", shop.pools, Pool)):
        yield from _pool_faults(place, pool, machines, route_lengths)
    if shop.robot is not None:
        yield from _robot_faults(shop.robot, machines)
    yield from list_faults("links", shop.links)
    for number, link in enumerate(items_of(shop.links), 1):
        yield from _link_faults(f"link {number}", link, route_lengths)
    if isinstance(shop.settings, Mapping):
        yield from setting_faults(shop.settings)
    else:
        yield wrong("variant", shop.settings, "a table of settings")


def _job_faults(name: str, job: Job, machines: Collection[str], pools: Collection[str]) -> Faults:
    if type(job.quantity) is not int or job.quantity < 1:
        yield wrong(f"{name}: quantity", job.quantity, "a whole number, at least 1")
    if job.transport_out is not None:
        yield from time_faults(f"{name}: transport_out", job.transport_out)
    if is_name(job.family):
        yield from text_faults(f"{name}: family", str(job.family), MAX_NAME)
    elif job.family is not None:
        yield wrong(f"{name}: family", job.family, "text")
    yield from count_faults(f"{name}: lot", job.lot, most=limits.MAX_LOT)
    if job.demand is not None:
        yield from time_faults(f"{name}: demand", job.demand)
    yield from list_faults(f"{name}: operations", job.operations, least="step")
    for number, step in enumerate(items_of(job.operations), 1):
        if isinstance(step, Operation):
            yield from _step_faults(f"{name} step {number}", step, machines, pools)
        else:
            yield wrong(f"{name} step {number}", step, "an Operation")


def _step_faults(place: str, step: Operation, machines: Collection[str], pools: Collection[str]) -> Faults:
    for label, time in (("max_time", step.max_time), ("transport", step.transport)):
        if time is not None:
            yield from time_faults(f"{place}: {label}", time)
    if step.batch != 1 or type(step.batch) is not int:
        yield from count_faults(f"{place}: batch", step.batch, most=limits.MAX_LOT)
    if step.needs != ():
        yield from member_faults(f"{place}, needs", step.needs, pools, "one of the shop's pools")
    if not isinstance(step.times, Mapping) or not step.times:
        yield wrong(f"{place}: times", step.times, "a table of at least one machine and its time")
        return
    yield from key_faults(place, step.times, machines, _A_MACHINE)
    for machine, time in step.times.items():
        yield from time_faults(f"{place}: the time on {machine}", time)
    for label, times, what in (("per_piece", step.per_piece, "time per piece"), ("setup", step.setup, "setup")):
        if times != {}:
            yield from key_faults(f"{place}, {label}", times, step.times, "one of the step's machines")
            for machine, time in entries_of(times):
                yield from time_faults(f"{place}: the {what} on {machine}", time)
    for label, times, side in (("optimistic", step.optimistic, "above"), ("pessimistic", step.pessimistic, "below")):
        if times == {}:
            continue
        yield from key_faults(f"{place}, {label}", times, step.times, "one of the step's machines")
        for machine, time in entries_of(times):
            yield from time_faults(what := f"{place}: the {label} time on {machine}", time)
            likely = step.times.get(machine)
            if is_time(time) and is_time(likely) and (time > likely if side == "above" else time < likely):
                yield f"{what} is {shown(time)}, {side} the likely time of {shown(likely)}"


def _setup_faults(setups: Any, machines: Collection[str], jobs: Collection[str], families: Collection[str]) -> Faults:
    yield from key_faults("setups", setups, machines, _A_MACHINE)
    names, kind = {*jobs, *families}, "one of the shop's jobs or families" if families else "one of the shop's jobs"
    for machine, table in entries_of(setups):
        yield from matrix_faults(f"setups on {machine}", table, names, kind)


def _named(kind: str, items: Any, record: type[Store | Pool]) -> Generator[str, None, list[tuple[str, Any]]]:
    """Yields the faults of a list of named records, and returns each record with what to call it."""
    yield from list_faults(f"{kind}s", items)
    records = {}
    for number, item in enumerate(items_of(items), 1):
        if isinstance(item, record):
            records[number] = item
        else:
            yield wrong(f"{kind} {number}", item, f"a {record.__name__}")
    yield from name_faults(kind, {number: item.name for number, item in records.items()})
    return [(f"{kind} {item.name[:MAX_NAME] if is_name(item.name) else n}", item) for n, item in records.items()]


def _store_faults(place: str, store: Store, machines: Collection[str]) -> Faults:
    if store.places is not None:
        yield from count_faults(f"{place}: places", store.places, least=0)
    for label, side in (("after", store.after), ("before", store.before)):
        if side in ((), []):
            yield f"{place}: {label} is empty; list at least one machine, or leave it out to mean all"
        elif side is not None:
            yield from member_faults(f"{place}, {label}", side, machines, _A_MACHINE)


def _pool_faults(place: str, pool: Pool, machines: Collection[str], jobs: Collection[str]) -> Faults:
    yield from count_faults(f"{place}: count", pool.count)
    yield from member_faults(f"{place}, runs", pool.runs, machines, _A_MACHINE)
    yield from member_faults(f"{place}, sets_up", pool.sets_up, machines, _A_MACHINE)
    yield from member_faults(f"{place}, carries", pool.carries, jobs, "one of the shop's jobs")


def _robot_faults(robot: Any, machines: Collection[str]) -> Faults:
    if not isinstance(robot, Robot):
        yield wrong("robot", robot, "a Robot")
        return
    for label, station in (("input", robot.input), ("output", robot.output)):
        if not is_name(station):
            yield wrong(f"robot: {label}", station, "the name of a station")
        else:
            yield from text_faults(f"robot: {label}", station, MAX_NAME)
    yield from time_faults("robot: handling", robot.handling)
    if isinstance(robot.empty, Mapping):
        places = {*machines, *filter(is_name, (robot.input, robot.output))}
        yield from matrix_faults("robot travel", robot.empty, places, "a machine or a station")
    else:
        yield from time_faults("robot: empty", robot.empty)


def _link_faults(place: str, link: Any, route_lengths: Mapping[str, int]) -> Faults:
    if not isinstance(link, Link):
        yield wrong(place, link, "a Link")
        return
    for label, end in (("from", link.source), ("to", link.target)):
        if len(items_of(end)) != 2 or not isinstance(end[0], str) or type(end[1]) is not int:
            yield wrong(f"{place}: {label!r}", end, "a job and a step number")
        elif end[0] not in route_lengths:
            yield f"{place}: {end[0]!r} is not one of the shop's jobs"
        elif not 1 <= end[1] <= route_lengths[end[0]]:
            yield f"{place}: {end[0]} has no step {end[1]}; its steps are 1 to {route_lengths[end[0]]}"
    yield from time_faults(f"{place}: lag", link.lag, signed=True)
    if type(link.height) is not int or abs(link.height) > MAX_HEIGHT:
        yield wrong(f"{place}: height", link.height, f"a whole number from -{MAX_HEIGHT} to {MAX_HEIGHT}")
