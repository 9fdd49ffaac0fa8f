"""Notes on data that a variant does not use."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from engine.model.instance import Instance, Robot
from engine.model.validate.rules import loaded_moves
from engine.model.variant import Variant
from engine.model.wording import some_of


def unused_data(instance: Instance, variant: Variant) -> list[str]:
    """One note for each kind of data that `variant` does not use, and each setting that finds no data."""
    steps = [step for job in instance.jobs for step in job.operations]
    setups = instance.has_setups()
    windows = any(step.max_time is not None for step in steps)
    estimates = any(step.optimistic or step.pessimistic for step in steps)
    transports = any(stated is not None for job in instance.jobs for stated, _, _ in loaded_moves(job, Robot()))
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
    kinds = (_setup_notes, _store_notes, _pool_notes, _lot_notes, _link_notes)
    return [note for note, applies in notes.items() if applies] + [n for of in kinds for n in of(instance, variant)]


def _setup_notes(instance: Instance, variant: Variant) -> Iterator[str]:
    if variant.setups == "none":
        return
    if variant.setup_times != "sequence" and instance.own_setups():
        flat = {"min": "shortest", "max": "longest"}[variant.setup_times]
        if instance.listed_setups():
            yield f"the steps' own setups are not used: every setup is the {flat} of the setup tables"
        else:
            yield f"the steps keep their own setups: there is no setup table to take the {flat} from"
    tables = instance.setups.values()
    named = {name for table in tables for before, row in table.items() for name in (before, *row)}
    if unnamed := dict.fromkeys(job.family for job in instance.jobs if job.family and job.family not in named):
        yield f"no setup table names the {_listed('family', 'families', unnamed)}, so that changes no setup"


def _store_notes(instance: Instance, variant: Variant) -> Iterator[str]:
    used = {machine for job in instance.jobs for step in job.operations for machine in step.times}
    if idle := [machine for machine, units in instance.units.items() if units > 1 and machine not in used]:
        yield f"the units of the {_listed('machine', 'machines', idle)} are not used: no step runs there"
    if variant.buffers != "limited":
        if instance.stores:
            yield "the stores are not used: they hold only under limited storage"
        if variant.places is not None:
            yield "the places before each machine are not used: they hold only under limited storage"
    elif variant.places is not None:
        if instance.stores:
            yield "the shop's stores are not used: the places before each machine replace them"
    elif not instance.stores:
        yield "the shop has no stores and no places are set, so parts stay on their machines, as under blocking"
    else:
        unfit, late = _idle_stores(instance)
        if unfit:
            yield f"no part waits in the {_listed('store', 'stores', unfit)}: no route goes that way"
        if late:
            yield f"no part waits in the {_listed('store', 'stores', late)}: each way goes to the first store that fits"


def _idle_stores(instance: Instance) -> tuple[list[str], list[str]]:
    """The stores that fit no way, and those whose ways all have an earlier store. A set of machines is a bit mask."""
    bit = {machine: 1 << number for number, machine in enumerate(instance.machines)}
    ways: dict[str, int] = defaultdict(int)
    for step, following in (pair for job in instance.jobs for pair in pairwise(job.operations)):
        targets = sum(map(bit.__getitem__, following.times))
        for source in step.times:
            ways[source] |= targets
    unserved = ways.copy()
    unfit, late = [], []
    for store in instance.stores:
        sources: Sequence[str] = store.after or instance.machines
        targets = sum(map(bit.__getitem__, store.before or instance.machines))
        if not any(ways[source] & targets for source in sources):
            unfit.append(store.name)
        elif not any(unserved[source] & targets for source in sources):
            late.append(store.name)
        for source in sources:
            unserved[source] &= ~targets
    return unfit, late


def _pool_notes(instance: Instance, variant: Variant) -> Iterator[str]:
    steps = [step for job in instance.jobs for step in job.operations] if instance.pools else []
    used, needed = {machine for step in steps for machine in step.times}, {p for step in steps for p in step.needs}
    changed = {machine for step in steps for machine, time in step.setup.items() if time}
    changed |= {m for m, table in instance.setups.items() if any(any(row.values()) for row in table.values())}
    if variant.setup_times != "sequence" and instance.listed_setups():
        changed = used if {"min": all, "max": any}[variant.setup_times](instance.listed_setups()) else set()
    if idle := [
        pool.name
        for pool in instance.pools
        if not (pool.sets_up or pool.carries or pool.name in needed or used.intersection(pool.runs))
    ]:
        yield f"nothing uses the {_listed('pool', 'pools', idle)}: list what it runs, sets up or carries"
    setters = [pool for pool in instance.pools if pool.sets_up]
    off = variant.setups == "none" and instance.has_setups()
    if idle := [pool.name for pool in setters if off or used.isdisjoint(changed.intersection(pool.sets_up))]:
        reason = "setups are off" if off else "its machines have no setup times"
        yield f"nothing is set up by the {_listed('pool', 'pools', idle)}: {reason}"


def _lot_notes(instance: Instance, variant: Variant) -> Iterator[str]:
    jobs = instance.jobs
    if flat := [job.name for job in jobs if job.lot > 1 and not any(step.per_piece for step in job.operations)]:
        yield f"the lot changes no time of the {_listed('job', 'jobs', flat)}: no step has a time per piece"
    batches = [
        (f"{job.name} step {number}", job, step)
        for job in jobs
        for number, step in enumerate(job.operations, 1)
        if step.batch > 1
    ]
    if timeless := [place for place, _, step in batches if not step.per_piece]:
        yield f"the batch of {some_of(timeless)} is not used: there is no time per piece"
    if single := [place for place, job, step in batches if step.per_piece and job.lot == 1]:
        yield f"the batch of {some_of(single)} is not used: it joins pieces of one lot, and the lot is 1"


def _link_notes(instance: Instance, variant: Variant) -> Iterator[str]:
    links = [link for link in instance.links if variant.cyclic or not link.height]
    linked = {job for link in links for job, _ in (link.source, link.target)}
    if copied := [job.name for job in instance.jobs if job.quantity > 1 and job.name in linked]:
        yield (
            f"links bind only the first copy of the {_listed('job', 'jobs', copied)}: "
            "to bind the others too, make each copy a job with links of its own"
        )


def _listed(one: str, several: str, names: Iterable[str]) -> str:
    return f"{one if len(names := list(names)) == 1 else several} {some_of(names)}"
