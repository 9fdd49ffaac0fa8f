"""Blank tables to fill in."""

from engine.formats.tables.own.layouts import JOBS, SETTINGS, SHEETS
from engine.formats.tables.settings import COLUMNS, FORMAT
from engine.formats.tables.writer import csv_of, workbook_of
from engine.model.settings import SETTINGS as RULES

_HEADERS = {layout: [column.name for column in layout.titled] for layout in SHEETS if layout not in (JOBS, SETTINGS)}
"""Without the tables that would only repeat the operations."""
_SETTINGS = {
    **{name: column.help for name, column in COLUMNS.items()},
    "robot_empty": "The robot's time between any two places, if there is no Travel table.",
    **{name: f"{rule.help} {rule.allowed.capitalize()}." for name, rule in RULES.items()},
}


def template_workbook() -> bytes:
    settings = [(name, None, hint) for name, hint in _SETTINGS.items()]
    guide = [
        ("Sheet", "How to fill it in"),
        ("", "Only Operations is needed, with rows like: Chair, 1, Saw, 4."),
    ]
    for layout in _HEADERS:
        guide.append((layout.sheet, layout.help))
        guide += [("", f"{c.name}{'' if c.required else ' (optional)'}: {c.help}") for c in layout.titled]
    return workbook_of(
        {
            **{layout.sheet: [header] for layout, header in _HEADERS.items()},
            SETTINGS.sheet: [(*SETTINGS.named, "help"), *settings, ("format", FORMAT, "Leave this as it is.")],
            "Guide": [*guide, (SETTINGS.sheet, SETTINGS.help)],
        }
    )


def template_csvs() -> dict[str, bytes]:
    """By file name."""
    return {f"{layout.sheet.lower()}.csv": csv_of([header]) for layout, header in _HEADERS.items()}
