"""The keys under which saved workspaces hold each record. They stay as they are when the code's names change."""

from engine import scenarios
from engine.analysis.levers import Lever
from engine.editing import Draft, Splice
from engine.model import Plan, Progress, Result, Sequencing, Variant
from engine.model.settings import SETTINGS
from engine.solvers.case import Case
from engine.storage.records import Answer, Assignment, Comparison, Curves, SavedShop


class Form:
    """Each key holds the attribute of its name, or as a pair `(key, attribute)` one that has another name.

    A change is told from the others by its `kind`. A record that comes in great numbers is stored `as_list`, in the
    order of its keys. A new key goes last, and its attribute needs a default, which older workspaces get.
    """

    def __init__(self, *keys: str | tuple[str, str], kind: str = "", as_list: bool = False) -> None:
        self.attributes = dict((key, key) if isinstance(key, str) else key for key in keys)
        self.kind, self.as_list = kind, as_list


FORMS: dict[type, Form] = {
    SavedShop: Form(
        "instance", "variant", "answer", "scenarios", "curves", "draft", "sweeps", "comparison", "assignment"
    ),
    Comparison: Form("cases", "results", "failure", "stopped"),
    Assignment: Form("id", "note", "first_order", "covered"),
    Variant: Form(*SETTINGS),  # public names, as in a shop file
    Answer: Form("case", "result", "failure", "stopped"),
    Case: Form("instance", "variant", "solver", "time_limit", "options"),
    Result: Form(
        *("instance", "variant", "status", "solver", "seconds", "value", "lower_bound"),
        *("message", "notes", "plan", "history", "statistics", "wip_lower_bound"),
    ),
    Plan: Form("machines", "robot", "holds"),
    Sequencing: Form("uses", "laps", "rings"),
    Progress: Form("seconds", "value", "lower_bound", as_list=True),
    Curves: Form("case", "kinds", "highest", "results", "lever", "values"),
    Lever: Form("kind", "name"),
    Draft: Form("tables", "done", "undone"),
    Splice: Form("table", "start", "old", "new", as_list=True),
    scenarios.Scenario: Form("name", "changes", "result"),
    scenarios.ScaleMachine: Form("machine", "factor", kind="scale-machine"),
    scenarios.AddMachine: Form("machine", kind="add-machine"),
    scenarios.RemoveMachine: Form("machine", "heir", kind="remove-machine"),
    scenarios.PartMix: Form("demand", "in_pieces", kind="part-mix"),
    scenarios.PartSets: Form("count", kind="part-sets"),
    scenarios.SetHeight: Form("height", "per", kind="height"),
    scenarios.SetBuffers: Form("buffers", "places", kind="buffers"),
    scenarios.ScaleRobot: Form("factor", kind="scale-robot"),
    scenarios.ScaleSetups: Form("factor", "machine", kind="scale-setups"),
    scenarios.ShortenOperation: Form("job", "step", "by", "machine", kind="shorten-operation"),
    scenarios.AddUnits: Form("machine", "count", kind="add-units"),
    scenarios.AddSecondUnit: Form("machine", kind="second-unit"),
    scenarios.AddPlaces: Form("store", "count", kind="add-places"),
    scenarios.AddStore: Form("machine", "places", kind="add-store"),
    scenarios.AddMembers: Form("pool", "count", kind="add-members"),
    scenarios.SetLot: Form("job", "lot", kind="lot"),
    scenarios.ScaleLots: Form("factor", kind="scale-lots"),
    scenarios.SetWipCap: Form("max_wip", kind="wip-cap"),
}
