"""Blank tables to fill in."""

from engine.formats.tables.layouts import LINKS, SETTINGS, SETUPS, TRAVEL
from engine.formats.tables.settings import FORMAT
from engine.formats.tables.writer import STEP_COLUMNS, csv_of, workbook_of
from engine.model.variant import CHOICES

_TABLES = {"Operations": STEP_COLUMNS, "Setups": SETUPS.columns, "Travel": TRAVEL.columns}
_SETTINGS = {
    "name": "The shop's name.",
    "time_unit": "Such as s, min or h.",
    "robot_empty": "The robot's time between any two places, if there is no Travel table.",
    "robot_handling": "What a loaded move takes on top of the empty trip.",
    "height": "How many cycles may overlap; empty for no limit.",
    **{name: f"One of: {', '.join(values)}." for name, values in CHOICES.items()},
}
GUIDE = "Guide"
GUIDE_ROWS = (
    ("Sheet", "How to fill it in"),
    ("Operations", "One row for each step of each job, such as: Chair, 1, Saw, 4. Only this sheet is needed."),
    ("", "Rows with the same job and step are a choice of machines. The columns after time may stay empty."),
    ("", "quantity: copies in each cycle. max_time: the longest that the part may stay on the machine."),
    ("", "transport, transport_out: the robot's loaded move to this step, and to the output."),
    ("Setups", "The changeover on a machine from one job to the next, such as: Saw, Chair, Table, 2."),
    ("Travel", "The robot's empty trips between machines and the stations In and Out, such as: In, Saw, 1."),
    ("Links", "The second step starts at least lag after the first, height cycles later."),
    ("Settings", "The shop's name, unit and rules. Any may stay empty."),
)


def template_workbook() -> bytes:
    settings = [(name, None, hint) for name, hint in _SETTINGS.items()]
    return workbook_of(
        {
            **{name: [header] for name, header in _TABLES.items()},
            "Links": [LINKS.columns],
            "Settings": [(*SETTINGS.columns, "help"), *settings, ("format", FORMAT, "Leave this as it is.")],
            GUIDE: GUIDE_ROWS,
        }
    )


def template_csvs() -> dict[str, bytes]:
    """By file name."""
    return {f"{name.lower()}.csv": csv_of([header]) for name, header in _TABLES.items()}
