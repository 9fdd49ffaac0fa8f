"""A shop in a sentence, and its routes as a table."""

from collections import Counter

from engine import Instance, Job, Operation, Pool, Store
from engine.analysis.metrics import counted_as, pieces_of
from engine.model.wording import counted, duration, number, some_of
from pages.shared.text import plain

MOST_JOBS_LISTED = 200
MOST_STEPS_LISTED = 30


def shop_in_words(shop: Instance) -> str:
    families = {job.family for job in shop.jobs if job.family}
    kinds = {
        "a robot": shop.robot,
        "setups": shop.setups or shop.has_setups(),
        "links": shop.links,
        "1 family" if len(families) == 1 else f"{len(families)} families": families,
    }
    extras = [name for name, data in kinds.items() if data]
    listed = " and ".join(filter(None, (", ".join(extras[:-1]), *extras[-1:])))
    size = f"{counted(len(shop.jobs), 'job')} on {counted(len(shop.machines), 'machine')}"
    parts, operations = sum(job.quantity for job in shop.jobs), shop.operation_count
    pieces = pieces_of(shop)
    made = counted(parts, "part") if pieces == parts else f"{counted(pieces, 'piece')}, as {counted(parts, 'lot')},"
    cycle = f"A cycle makes {made} in {counted(operations, 'operation')}."
    return f"{size}, with {listed}. {cycle}" if extras else f"{size}. {cycle}"


def capacities_in_words(shop: Instance, max_wip: int | None = None) -> str:
    """Markdown with a line each for the units, stores, pools, lots, families and the cap, if the shop has any."""
    families = Counter(job.family for job in shop.jobs if job.family)
    needed = {pool for job in shop.jobs for step in job.operations for pool in step.needs}

    def store_text(store: Store) -> str:
        sides = [
            f"{word} {some_of(side, ' or ')}"
            for word, side in (("after", store.after), ("before", store.before))
            if side
        ]
        room = "no limit" if store.places is None else counted(store.places, "place")
        return f"{store.name} ({', '.join([room, *(sides or ['between all machines'])])})"

    def pool_text(pool: Pool) -> str:
        duties = {"runs": pool.runs, "sets up": pool.sets_up, "carries": pool.carries}
        said = [f"{verb} {some_of(names)}" for verb, names in duties.items() if names]
        said += ["needed by some steps"] * (pool.name in needed)
        return f"{pool.count} × {pool.name} ({'; '.join(said) or 'not used'})"

    lines = {
        "Units": [f"{units} × {machine}" for machine, units in shop.units.items() if units > 1],
        "Stores": [store_text(store) for store in shop.stores],
        "Pools": [pool_text(pool) for pool in shop.pools],
        "Lots": [f"{job.name} ({counted(job.lot, 'piece')})" for job in shop.jobs if job.lot > 1],
        "Families": [f"{family} ({counted(jobs, 'job')})" for family, jobs in families.items()],
        "Work in progress": [f"at most {counted(max_wip, counted_as(shop)[1])}"] if max_wip else [],
    }
    return "  \n".join(f"**{title}:** {plain(some_of(items))}" for title, items in lines.items() if items)


def route_rows(shop: Instance) -> list[dict[str, str | int]]:
    """The first jobs, each with its first steps."""

    has_lots, has_families = any(job.lot > 1 for job in shop.jobs), any(job.family for job in shop.jobs)
    has_demand = any(job.demand is not None for job in shop.jobs)
    demand = f"Demand a {shop.demand_period}" if shop.demand_period else "Demand"

    def machine_text(job: Job, step: Operation, machine: str) -> str:
        setup = f", setup {duration(step.setup[machine], shop.time_unit)}" if step.setup.get(machine) else ""
        return f"{machine} ({duration(job.time_of(step, machine), shop.time_unit)}{setup})"

    def step_text(job: Job, step: Operation) -> str:
        needs = f" with {some_of(step.needs)}" if step.needs else ""
        return " or ".join(machine_text(job, step, machine) for machine in step.times) + needs

    return [
        {
            "Job": job.name,
            "Quantity": job.quantity,
            **({"Lot": job.lot} if has_lots else {}),
            **({demand: "" if job.demand is None else number(job.demand)} if has_demand else {}),
            **({"Family": job.family or ""} if has_families else {}),
            "Route": " → ".join(step_text(job, step) for step in job.operations[:MOST_STEPS_LISTED])
            + " → …" * (len(job.operations) > MOST_STEPS_LISTED),
        }
        for job in shop.jobs[:MOST_JOBS_LISTED]
    ]
