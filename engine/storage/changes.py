"""The kinds of change under the names that saved workspaces know them by. Names and fields never change."""

from typing import Any

from engine import scenarios
from engine.scenarios import Change
from engine.storage.values import from_json, to_json

KINDS: dict[str, type[Change]] = {
    "scale-machine": scenarios.ScaleMachine,
    "add-machine": scenarios.AddMachine,
    "remove-machine": scenarios.RemoveMachine,
    "part-mix": scenarios.PartMix,
    "part-sets": scenarios.PartSets,
    "height": scenarios.SetHeight,
    "buffers": scenarios.SetBuffers,
    "scale-robot": scenarios.ScaleRobot,
    "scale-setups": scenarios.ScaleSetups,
    "shorten-operation": scenarios.ShortenOperation,
}
_NAMES = {kind: name for name, kind in KINDS.items()}


def write_change(change: Change) -> dict[str, Any]:
    return {"kind": _NAMES[type(change)], **to_json(change)}


def read_change(data: dict[str, Any]) -> Change:
    change = from_json(KINDS[data["kind"]], {name: value for name, value in data.items() if name != "kind"})
    change.describe()  # fails on values that mean nothing
    return change
