"""Every table and column of a shop. The upload, the editor, the templates and the downloads are made from these."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from engine.formats.tables.cells.columns import Column, Layout
from engine.formats.tables.own import capacities, pairs, routes
from engine.model.limits import MAX_COUNT, MAX_HEIGHT, MAX_LOT, MAX_OPERATIONS, MAX_TIME
from engine.model.shifts import PERIODS

_JOB = Column("job", "Job", "job", "A kind of part. A new name in the routes makes a new job.", required=True)
_MACHINE = Column("machine", "Machine", "machine", "A new name makes a new machine.", required=True)
_MOVE = "The robot's loaded move to {}. Empty is its travel plus handling."
_LIST = "Put commas between names, or write all."
_rare = partial(Column, rare=True)
_pieces = partial(_rare, least=1, most=MAX_LOT, usual=1)
_EXTRAS = {
    column.name: column
    for column in (
        _rare("per_lot", "", "time", "time per lot"),
        _rare("rate", "", "time", "pieces per hour"),
        _rare("base", "", "number", "base quantity"),
        _rare("order", "", "text", "order number"),
        _rare("order_qty", "", "count", "pieces ordered", most=MAX_LOT),
        _rare("version", "", "text", "routing version"),
        _rare("choices", "", "text", "choice of machines"),
        _rare("one_machine", "", "text", "one machine a cell"),
        _rare("alternative", "", "text", "other machine"),
        _rare("alternative_time", "", "time", "its time"),
        _rare("alternative_setup", "", "time", "its setup"),
        _rare("units", "", "count", "number of machines", most=MAX_COUNT),
        _rare("capacity", "", "count", "oven capacity", most=MAX_LOT),
        _rare("operator", "", "text", "operator"),
        _rare("setter", "", "text", "setter"),
        _rare("tool", "", "text", "tool"),
        _rare("setup", "", "time", "setup"),
        _rare("teardown", "", "time", "teardown"),
        _rare("extra", "", "time", "extra time per lot"),
        _rare("labor", "", "time", "labor time"),
        _rare("efficiency", "", "number", "efficiency"),
        _rare("scrap", "", "number", "scrap"),
        _rare("yield", "", "number", "yield"),
    )
}
"""What planners' files hold beside Rondo's own columns. The help of each is its label in the upload."""


def _extras(names: str) -> tuple[Column, ...]:
    return tuple(_EXTRAS[name] for name in names.split())


OPERATIONS = Layout(
    "operations",
    "Routes",
    "A row for each step. Rows with the same job and step are alternative machines.",
    (
        _JOB,
        Column("step", "Step", "step", "The place in the route. Empty is the next step; 1.5 goes between 1 and 2."),
        _MACHINE,
        Column("time", "Time", "time", "The processing time on this machine, such as 4, 2.5 or 0:45.", required=True),
        Column("quantity", "Quantity", "count", "How many one cycle makes.", per="job", least=1, most=MAX_OPERATIONS),
        Column("max_time", "Longest stay", "time", "From the start until the part leaves, under blocking.", per="step"),
        Column("transport", "Move here", "time", _MOVE.format("this step"), per="step"),
        Column("transport_out", "Move out", "time", _MOVE.format("the output"), per="job"),
        Column("optimistic", "Optimistic", "time", "The time if all goes well.", per="machine"),
        Column("pessimistic", "Pessimistic", "time", "The time if it goes badly.", per="machine"),
        _rare("per_piece", "Per piece", "time", "Added to the time for each piece of the lot.", per="machine"),
        _pieces("batch", "Batch", "count", "Pieces of a lot that are done at once, as an oven's load.", per="step"),
        _rare("setup", "Setup", "time", "The changeover to this step, unless the setups list one.", per="machine"),
        _rare("needs", "Needs", "pool", "The pools that give this step a member each.", per="step", listed=True),
        _rare("family", "Family", "family", "A name for like jobs, which setups may use for them all.", per="job"),
        _pieces("lot", "Lot", "count", "How many pieces travel together as one part. Empty is 1.", per="job"),
        _rare("demand", "Demand", "number", "The pieces wanted in one period. It changes no schedule.", per="job"),
        Column("unit", "", "text", "The unit of the row's times."),
    ),
    write=routes.step_rows,
    sheet="Operations",
    extras=tuple(column for name, column in _EXTRAS.items() if name != "setup"),
)
JOBS = Layout(
    "jobs",
    "Quantities",
    "How many of each job one cycle makes.",
    (_JOB, *(column for column in OPERATIONS.columns if column.per == "job")),
    write=lambda shop, columns: ((j.name, *(c.cell(getattr(j, c.name)) for c in columns[1:])) for j in shop.jobs),
    sheet="Jobs",
    extras=_extras("order order_qty tool scrap yield"),
)
MACHINES = Layout(
    "machines",
    "Machines",
    "The machines, in the order of the charts. Give twin machines, or an oven with several places, their units.",
    (
        _MACHINE,
        Column(
            "units",
            "Units",
            "count",
            "How many alike there are, each for one part. Empty is 1.",
            least=1,
            most=MAX_COUNT,
        ),
    ),
    write=lambda shop, columns: ((m, *(getattr(shop, c.name).get(m) for c in columns[1:])) for m in shop.machines),
    sheet="Machines",
    aliases=(("quantity", "units"), ("batch", "capacity"), ("lot", "capacity")),
    extras=_extras("capacity operator setter setup efficiency"),
)
SETUPS = Layout(
    "setups",
    "Setups",
    "The changeover of a machine from one job to the next. What is not listed takes no time.",
    (
        replace(_MACHINE, help="The machine that is changed over. If no row names one, they hold on all."),
        Column("from", "From", "job", "The job before, or its family.", required=True),
        Column("to", "To", "job", "The job after, or its family.", required=True),
        Column("time", "Time", "time", "How long the changeover takes.", required=True),
    ),
    write=lambda shop, _: ((name, *pair) for name, times in shop.setups.items() for pair in pairs.rows_of(times)),
    read=pairs.read_setups,
    field="setups",
    sheet="Setups",
    times=("setup", "value"),
)
ROBOT = Layout(
    "robot",
    "Robot",
    "Fill in any cell to give the shop a robot, and empty them all to take it away.",
    (
        Column("input", "Input", "machine", "The station where parts enter. Empty is In."),
        Column("output", "Output", "machine", "The station where parts leave. Empty is Out."),
        Column("empty", "Travel", "time", "The empty trip between any two places that have no time of their own."),
        Column("handling", "Handling", "time", "What picking up and putting down add to a loaded move."),
    ),
    write=lambda shop, columns: [pairs.robot_row(shop.robot, columns)],
    one_row=True,
)
TRAVEL = Layout(
    "robot travel",
    "Robot travel",
    "The robot's travel between particular places, in one direction each.",
    (
        Column("from", "From", "machine", "A machine, or a station such as In.", required=True),
        Column("to", "To", "machine", "A machine, or a station such as Out.", required=True),
        Column("time", "Time", "time", "The empty trip in this direction.", required=True),
    ),
    write=lambda shop, _: pairs.rows_of(shop.robot and shop.robot.empty),
    read=pairs.read_travel,
    field="robot",
    sheet="Travel",
    times=("transport", "setup", "value"),
)
LINKS = Layout(
    "links",
    "Links",
    "Further rules between two steps: the second starts at least a lag after the first.",
    (
        Column("from", "From job", "job", "The job that leads.", required=True),
        Column("from_step", "From step", "step", "Its step, as numbered in the routes.", required=True),
        Column("to", "To job", "job", "The job that follows.", required=True),
        Column("to_step", "To step", "step", "Its step, as numbered in the routes.", required=True),
        Column("lag", "Lag", "time", "The least time between the two starts. It may be negative.", least=-MAX_TIME),
        Column("height", "Height", "count", "How many cycles later it follows.", least=-MAX_HEIGHT, most=MAX_HEIGHT),
    ),
    write=lambda shop, _: ((*link.source, *link.target, link.lag, link.height) for link in shop.links),
    read=pairs.read_links,
    field="links",
    sheet="Links",
    signs=("from_step", "to_step"),
)
POOLS = Layout(
    "pools",
    "Pools",
    "A row for each kind of operator, setter, tool or pallet. Each member does one thing at a time.",
    (
        Column("pool", "Pool", "pool", "Its name, such as Setter.", required=True),
        Column("count", "Count", "count", "How many members it has. Empty is 1.", least=1, most=MAX_COUNT),
        Column("runs", "Runs", "machine", f"The machines that need a member while they work. {_LIST}", listed=True),
        Column("sets_up", "Sets up", "machine", f"The machines that need a member for a setup. {_LIST}", listed=True),
        Column("carries", "Carries", "job", f"The jobs that keep a member from start to finish. {_LIST}", listed=True),
    ),
    write=capacities.pool_rows,
    read=capacities.read_pools,
    field="pools",
    sheet="Pools",
    aliases=(("quantity", "count"),),
)
STORES = Layout(
    "stores",
    "Stores",
    "A row for each rack or conveyor. Once there is one, a part that has no store on its way stays on its machine.",
    (
        Column("store", "Store", "text", "Its name, such as Rack.", required=True),
        Column("places", "Places", "count", "How many parts it holds, or unlimited.", required=True, most=MAX_COUNT),
        Column("after", "After", "machine", "The machines that parts come from. Empty is all.", listed=True),
        Column("before", "Before", "machine", "The machines that parts go on to. Empty is all.", listed=True),
    ),
    write=capacities.store_rows,
    read=capacities.read_stores,
    field="stores",
    sheet="Stores",
    aliases=(("from", "after"), ("to", "before")),
)
SHOP = Layout(
    "shop",
    "Name and unit",
    "The shop's name, and the unit of its times.",
    (
        Column("name", "Name", "text", "What the shop is called on every page."),
        Column("time_unit", "Time unit", "text", "The unit of all times, such as min. Changing it converts no number."),
        Column("source", "Source", "text", "Where the data comes from."),
        Column("demand_period", "Demand per", "text", f"What the demands are for: {', '.join(PERIODS)}."),
    ),
    write=lambda shop, columns: [[getattr(shop, column.name) or None for column in columns]],
    one_row=True,
)
LAYOUTS = {
    "routes": OPERATIONS,
    "jobs": JOBS,
    "machines": MACHINES,
    "setups": SETUPS,
    "robot": ROBOT,
    "travel": TRAVEL,
    "links": LINKS,
    "shop": SHOP,
    "pools": POOLS,
    "stores": STORES,
}
"""By their keys in saved workspaces, and in the order of the editor's tabs and the workbook's sheets."""

SETTINGS = Layout(
    "settings",
    "Settings",
    "The shop's name, unit, robot and rules. Any may stay empty.",
    (
        Column("setting", "Setting", "text", "What is set.", required=True),
        Column("value", "Value", "text", "What it is set to.", required=True),
    ),
    sheet="Settings",
)
"""A file holds the tables of one row, and the rules, as rows of this one."""

SHEETS = tuple(layout for layout in (*LAYOUTS.values(), SETTINGS) if layout.sheet)
MEANINGS = _EXTRAS | {column.name: column for layout in SHEETS for column in layout.columns}


def layout_for(meanings: Collection[str]) -> Layout:
    """The kind of table that has columns of these meanings. One without any sign is taken for operations."""
    if not {"job", "machine", "time"}.intersection(meanings):
        if "store" in meanings and {"places", "from", "to", "after", "before"}.intersection(meanings):
            return STORES
        if "pool" in meanings and {"quantity", "count", "runs", "sets_up", "carries"}.intersection(meanings):
            return POOLS
    if "job" not in meanings:
        if signed := next((layout for layout in SHEETS if any(sign in meanings for sign in layout.signs)), None):
            return signed
        if len({"from", "to", "time"}.intersection(meanings)) > 1:
            return SETUPS if "machine" in meanings else TRAVEL
        if "setting" in meanings and "value" in meanings:
            return SETTINGS
    if not {"time", "step"} & set(meanings):
        if "job" in meanings and "machine" not in meanings:
            return JOBS
        if "machine" in meanings and "job" not in meanings:
            return MACHINES
    return OPERATIONS
