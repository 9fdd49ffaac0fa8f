"""What the hover label of a bar says: which part, on which unit, and with which members of pools."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby

from engine.analysis.cycles import OF_PURPOSE, Activity, Span
from engine.analysis.metrics import schedule_of
from engine.charts import style
from engine.model import Hold, Move, Result
from engine.model.schedule import StepKey
from engine.model.wording import counted, numbered, part_names, some_of


class Words:
    def __init__(self, result: Result) -> None:
        shop, schedule = result.instance, schedule_of(result)
        self.parts, self.units, self.period = part_names(shop), shop.units, schedule.value
        self.lots = {job.name: f" (lot of {job.lot:,})" for job in shop.jobs if job.lot > 1}
        self.members = {pool.name: pool.count for pool in shop.pools}
        self.operations = {use.key: use for use in schedule.operations}
        self.holds: dict[tuple[StepKey, Activity], list[Hold]] = defaultdict(list)
        self._said: dict[tuple[int, Activity], str] = {}
        for hold in schedule.holds:
            self.holds[hold.key, OF_PURPOSE[hold.purpose]].append(hold)

    def of(self, span: Span) -> str:
        """Unless units or members take turns, all repetitions have the same words."""
        if self.units or self.members:
            return self._say(span)
        if (key := (id(span.of), span.activity)) not in self._said:
            self._said[key] = self._say(span)
        return self._said[key]

    def _say(self, span: Span) -> str:
        row, repetition = span.of, span.repetition
        part = self.parts[row.job, row.copy] + self.lots.get(row.job, "")
        if isinstance(row, Move):
            source = self.unit((row.job, row.copy, row.step - 1), repetition) or row.source
            if span.activity is Activity.LOADED:
                return style.lines(part, f"Carried from {source} to {self.unit(row.key, repetition) or row.target}")
            return style.lines("Robot", f"Empty from {row.approach_from} to {source}, to fetch {part}")
        step, unit = f"{part}, step {row.step}", self.unit(row.key, repetition)
        if isinstance(row, Hold):
            if row.purpose == "waits":
                return style.lines(step, f"Waits in {row.resource} for {unit}")
            task = {"runs": f"Runs {step} on {unit}", "sets_up": f"Sets up {unit} for {step}"}
            return style.lines(self.member(row, repetition), task.get(row.purpose, f"Carries {part}"))
        crew = some_of([self.member(hold, repetition) for hold in self.crew(span)])
        joined = f", {'for' if span.activity is Activity.WAITING else 'with'} {crew}" if crew else ""
        return style.lines(step, f"{span.activity} on {unit}{joined}")

    def of_many(self, spans: list[Span]) -> str:
        """Of a run, or of a mix of jobs."""
        parts: dict[str, set[tuple[int, int]]] = defaultdict(set)
        for span in spans:
            parts[span.of.job].add((span.of.copy, span.repetition))
        counts = [f"{job} × {len(own)}" for job, own in sorted(parts.items(), key=lambda pair: -len(pair[1]))]
        places = some_of(list(dict.fromkeys(span.resource.name for span in spans)))
        if len(parts) > 1:
            return style.lines(f"{counted(len(parts), 'job')} in turn", some_of(counts, most=4), places)
        job, copies = spans[0].of.job, {span.of.copy for span in spans}
        steps = {span.of.step for span in spans}
        which = f"{'Copies' if len(copies) > 1 else 'Copy'} {_in_ranges(copies)}"
        where = f"{'Steps' if len(steps) > 1 else 'Step'} {_in_ranges(steps)}, {places}"
        return style.lines(counts[0] + self.lots.get(job, ""), which, where)

    def unit(self, key: StepKey, repetition: int) -> str:
        """Empty for a step that does not exist, as before the first."""
        use = self.operations.get(key)
        return numbered(use.machine, use.unit.at(repetition), self.units.get(use.machine, 1)) if use else ""

    def member(self, hold: Hold, repetition: int) -> str:
        assert hold.member
        return numbered(hold.resource, hold.member.at(repetition), self.members[hold.resource])

    def crew(self, span: Span) -> list[Hold]:
        """The members that work on a machine during this span, or that the part waits for."""
        activity = span.activity
        if activity is Activity.WAITING:
            start = span.of.start + span.repetition * self.period
            activity = Activity.PROCESSING if span.end == start else Activity.SETUP
        return self.holds.get((span.of.key, activity), [])


def name_endings(names: list[str]) -> dict[str, str]:
    """Without the beginning that all share: …01 and …12 for P-1001 and P-1012."""
    columns = list(zip(*names, strict=False))
    shared = next((at for at, letters in enumerate(columns) if len(set(letters)) > 1), len(columns) - 1)
    return {name: f"…{name[shared:]}" if shared > 1 else name for name in names}


def _in_ranges(numbers: Iterable[int]) -> str:
    """Such as "1–40, 43"."""
    rows = ([number for _, number in row] for _, row in groupby(enumerate(sorted(numbers)), lambda at: at[1] - at[0]))
    return some_of([f"{row[0]}–{row[-1]}" if len(row) > 1 else str(row[0]) for row in rows], most=5)
