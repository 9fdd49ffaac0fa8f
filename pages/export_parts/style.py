"""The controls for how files are written. What they set holds for the downloads of all pages."""

from engine.exports.csv_text import DECIMAL_MARKS, SEPARATORS
from pages.shared.state import Workspace
from pages.shared.switches import switch


def csv_controls(workspace: Workspace) -> None:
    hint = "Where numbers have a decimal comma, Excel expects semicolons."
    switch(workspace, "separator", "Separator", {sign: name.capitalize() for sign, name in SEPARATORS.items()}, hint)
    marks = {mark: f"1{mark}5" for mark in DECIMAL_MARKS}
    switch(workspace, "decimal", "Decimal mark", marks, "A point or a comma.")
