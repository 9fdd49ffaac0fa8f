"""The data behind a schedule, as tables to read. `formats/tables/writer.py` writes those that can be read back."""

from collections.abc import Mapping, Sequence

from engine.exports.tables import Cell, Table
from engine.formats.core.lists import joined
from engine.model import Instance, Result, Variant

ROUTE_COLUMNS = ("job", "quantity", "step", "machine", "time", "max_time")
UNSET: Mapping[str, Cell] = {"lot": 1, "per_piece": None, "batch": 1, "family": None, "setup": None, "needs": ""}
"""The columns that follow. Each is left out if all its cells have this value."""


def shop_tables(result: Result) -> list[Table]:
    """Without what the rules leave unused."""
    shop, variant = result.instance, result.variant
    units = [(machine, units) for machine, units in shop.units.items() if units > 1]
    stores: list[tuple[Cell, ...]] = [
        (store.name, "no limit" if store.places is None else store.places, _listed(store.after), _listed(store.before))
        for store in variant.stores_of(shop)
    ]
    pools: list[tuple[Cell, ...]] = [
        (pool.name, pool.count, *map(_listed, (pool.runs, pool.sets_up, pool.carries))) for pool in shop.pools
    ]
    setups = [
        (machine, before, after, time)
        for machine, table in (shop.setups if variant.setups != "none" else {}).items()
        for before, row in table.items()
        for after, time in row.items()
    ]
    empty = shop.robot.empty if shop.robot and variant.robot else {}
    trips = empty if isinstance(empty, Mapping) else {"any place": {"any other": empty}}
    travel = [(here, there, time) for here, row in trips.items() for there, time in row.items()]
    links = [(*link.source, *link.target, link.lag, link.height) for link in shop.links]
    every = [
        _routes(shop, variant),
        Table("Units", ("machine", "units"), units),
        Table("Stores", ("store", "places", "after", "before"), stores),
        Table("Pools", ("pool", "count", "runs", "sets_up", "carries"), pools),
        Table("Setups", ("machine", "from", "to", "time"), setups),
        Table("Robot travel", ("from", "to", "time"), travel),
        Table("Links", ("from_job", "from_step", "to_job", "to_step", "lag", "height"), links),
    ]
    return [table for table in every if table.rows]


def _routes(shop: Instance, variant: Variant) -> Table:
    """`time` is that of the whole lot."""
    rows: list[tuple[Cell, ...]] = [
        (
            *(job.name, job.quantity, number, machine, job.time_of(step, machine, variant.estimate), step.max_time),
            *(job.lot, step.per_piece.get(machine), step.batch, job.family),
            step.setup.get(machine) if variant.setups != "none" else None,
            _listed(step.needs),
        )
        for job in shop.jobs
        for number, step in enumerate(job.operations, 1)
        for machine in step.times
    ]
    header = (*ROUTE_COLUMNS, *UNSET)
    kept = [at for at, name in enumerate(header) if name not in UNSET or any(row[at] != UNSET[name] for row in rows)]
    return Table("Routes", [header[at] for at in kept], [[row[at] for at in kept] for row in rows])


def _listed(names: Sequence[str] | None) -> str:
    return "any machine" if names is None else joined(names)
