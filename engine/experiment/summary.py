"""The runs of one cell of the grid, taken together over seeds and files."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from engine.experiment.grid import Trial
from engine.experiment.record import Line


@dataclass
class Cell:
    """`gaps` holds the name and the gap of each run that found a schedule."""

    statuses: list[str] = field(default_factory=list)
    gaps: list[tuple[str, float]] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)


def cells_of(trials: Iterable[Trial], lines: Mapping[str, Line]) -> dict[tuple[str, str, str], Cell]:
    """By group, variant and solver, in the order of the grid."""
    cells: dict[tuple[str, str, str], Cell] = defaultdict(Cell)
    for trial in trials:
        if line := lines.get(trial.key):
            cell = cells[trial.group, trial.variant, f"{trial.case.solver} {trial.options}".strip()]
            cell.statuses.append(line["status"])
            if line["gap"]:
                cell.gaps.append((trial.shop, float(line["gap"])))
            if line["seconds"]:
                cell.seconds.append(float(line["seconds"]))
    return dict(cells)
