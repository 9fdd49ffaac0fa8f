"""A trade-off over caps on work in progress, for people to read in a terminal."""

from collections.abc import Sequence
from dataclasses import replace

from engine.analysis.levers import CAP
from engine.analysis.points import beaten_by, proof_of
from engine.model import Result
from engine.model.wording import duration, number, rule_phrases


def curve_point(file: str, result: Result, first: bool) -> str:
    if result.value is None:
        found = f"{result.status}: {result.message}"
    else:
        cycle, wip = duration(result.value, result.instance.time_unit), number(result.average_wip or 0)
        found = f"cycle time {cycle}, average WIP {wip}, {proof_of(result)}"
    line = f"  {rule_phrases(result.variant)['max_wip']}: {found}"
    rules = ", ".join(rule_phrases(replace(result.variant, max_wip=None)).values())
    return f"{file}: {rules}\n{line}" if first else line


def curve_ending(curve: Sequence[Result]) -> str:
    lines = [f"  note: {note}" for note in curve[0].notes]
    for point in curve:
        if better := beaten_by(point, curve):
            lines.append(f"  {CAP.label(point).lower()} is off the front: {CAP.label(better).lower()} beats it")
    if any(point.schedule for point in curve):
        lines.append("  Each average keeps its cap. For the least at any peak: solve --least-wip --takt TIME")
    return "\n".join(lines)
