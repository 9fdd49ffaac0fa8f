"""The bars of a Gantt chart. Where there are many, a run of equal parts is one, and so is a crowd of short ones."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass

from engine.analysis.cycles import Activity, Span
from engine.graph import Kind

BESIDE_WORK = (Activity.SETUP, Activity.BLOCKED, Activity.WAITING, Activity.EMPTY)
LONGEST_MIX = 24
"""In grains. A longer bar would not show how the mix changes."""


@dataclass(slots=True)
class Bar:
    """`span` lies on `row`, or is the first of the `members` of a run or a mix."""

    span: Span
    row: int
    begin: float
    end: float
    members: tuple["Bar", ...] = ()
    is_mix: bool = False

    @property
    def length(self) -> float:
        return self.end - self.begin

    @property
    def singles(self) -> tuple["Bar", ...]:
        return self.members or (self,)

    @property
    def gaps(self) -> float:
        """The share of a run that its parts do not fill, in tenths."""
        if not self.members or self.is_mix or not self.length:
            return 0
        return round(1 - self.time_by_activity()[self.span.activity] / self.length, 1)

    def time_by_activity(self) -> dict[Activity, float]:
        spent: dict[Activity, float] = defaultdict(float)
        for each in self.singles:
            spent[each.span.activity] += each.length
        return spent


def in_runs(bars: Iterable[Bar], pixel: float, widest: float, by_critical: bool) -> list[Bar]:
    """A run takes in what lies between two of its parts, if that is within a `pixel`.

    Parts longer than `widest` stay on their own. With `by_critical`, a run is on the critical circuit or off it.
    """
    return [run for row in _by_row(bars) for run in _runs(row, pixel, widest, by_critical)]


def in_mixes(bars: Iterable[Bar], grain: float) -> list[Bar]:
    """Neighbours are joined if they, and the gaps between them, are no longer than `grain`."""
    mixes = []
    for row in _by_row(bars):
        crowd = row[:1]
        for bar in row[1:]:
            is_short = max(crowd[-1].length, bar.length, bar.begin - crowd[-1].end) <= grain
            if not is_short or bar.end - crowd[0].begin > LONGEST_MIX * grain:
                mixes.append(_joined(crowd, is_mix=True))
                crowd = []
            crowd.append(bar)
        mixes.append(_joined(crowd, is_mix=True))
    return mixes


def _by_row(bars: Iterable[Bar]) -> list[list[Bar]]:
    rows = defaultdict(list)
    for bar in bars:
        rows[bar.row].append(bar)
    return [sorted(row, key=lambda bar: (bar.begin, bar.end)) for row in rows.values()]


def _runs(row: list[Bar], pixel: float, widest: float, by_critical: bool) -> Iterator[Bar]:
    run: list[Bar] = []
    beside: list[Bar] = []
    last_kind = None
    for bar in row:
        if bar.span.activity in BESIDE_WORK:
            beside.append(bar)
            continue
        kind = _kind(bar.span, by_critical)
        if kind == last_kind and bar.begin - run[-1].end <= pixel and bar.length <= widest:
            run += [*beside, bar]
        else:
            yield from [_joined(run), *beside] if run else beside
            run, last_kind = [bar], kind
        beside = []
    yield from [_joined(run), *beside] if run else beside


def _kind(span: Span, by_critical: bool) -> Hashable:
    """The robot and the members of a pool serve several steps of a run in turn."""
    step = span.of.step if span.resource.order not in (Kind.ROBOT, Kind.POOL) else 0
    return span.resource, span.activity, span.of.job, step, span.repetition, by_critical and span.of.critical


def _joined(bars: list[Bar], is_mix: bool = False) -> Bar:
    if len(bars) == 1:
        return bars[0]
    members = tuple(each for bar in bars for each in bar.singles)
    return Bar(bars[0].span, bars[0].row, bars[0].begin, max(bar.end for bar in bars), members, is_mix)
