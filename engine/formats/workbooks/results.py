"""Rondo's workbook of results, when it comes back as a shop."""

from engine.formats.core.reading import Reading
from engine.formats.tables.cells.grid import Grid
from engine.model import InputError

_OF_THE_SHOP = ("Routes", "Units", "Pools", "Setups", "Links", "Rules")
_IN_PART = ("Robot travel", "Robot moves", "Stores")
"""The shops that have these sheets are not stated in full, nor are those with times per piece."""


def without_results(name: str, grids: list[Grid], reading: Reading) -> list[Grid]:
    """Its figures would pass for data: the share of a machine's time that setups take, for one."""
    headers = {grid.label: grid.lines[0][1] for grid in grids}
    if list(headers.get("Summary", ())) != ["figure", "value"] or "Routes" not in headers:
        return grids
    if "per_piece" in headers["Routes"] or any(title in headers for title in _IN_PART):
        raise InputError("it looks like a workbook of results, which holds only part of its shop: give the shop's file")
    reading.notes.append(f"{name} is a workbook of results: only the routes and rules behind them are read")
    return [grid for grid in grids if grid.label in _OF_THE_SHOP]
