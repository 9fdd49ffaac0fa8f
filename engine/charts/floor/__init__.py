"""The animated shop floor: a scene as plain data, and the script that plays it in a browser."""

from pathlib import Path

from engine.charts.floor.scene import floor_scene


def _read(*names: str) -> str:
    return "\n".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in names)


MARKUP = _read("floor.html")
STYLE = _read("floor.css")
SCRIPT = _read("common.js", "boxes.js", "plan.js", "strip.js", "player.js")
"""It defines `playFloor(element, scene)`, for an element that holds `MARKUP`."""
