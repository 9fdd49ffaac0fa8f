"""A table's titles together with their cells, for what a title alone does not tell."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

from engine.formats.core.lists import BLANKS
from engine.formats.core.names import folded
from engine.formats.tables.cells.durations import read_duration
from engine.formats.tables.cells.grid import Line, cell_at, filled
from engine.formats.tables.cells.measures import CODES, measure_named
from engine.formats.tables.meanings.titles import Title, bare_words, words_of

V = TypeVar("V")
TICKS = ("x", "y", "yes", "true", "ja", "j", "oui", "si", "sí")


def amount_of(cell: str) -> Fraction | None:
    found = read_duration(cell.strip().removesuffix("%"), ".")
    return found.amount if found else None


def grouped(keys: Iterable[Hashable], values: Iterable[V]) -> list[list[V]]:
    groups = defaultdict(list)
    for key, value in zip(keys, values, strict=True):
        groups[key].append(value)
    return list(groups.values())


def follows(keys: Iterable[Hashable], cells: Iterable[str]) -> bool:
    """Whether rows with the same key never differ in these cells. Empty ones say nothing."""
    return all(len(set(filled(group))) <= 1 for group in grouped(keys, cells))


def filled_down(cells: Iterable[str]) -> list[str]:
    return list(accumulate(cells, lambda above, cell: cell or above, initial=""))[1:]


class Context:
    """A table's titles with the cells below them. The columns in `given` have their meaning from the user."""

    def __init__(
        self, titles: Mapping[int, str], read: dict[int, Title], lines: Sequence[Line], given: Collection[int]
    ) -> None:
        self.titles, self.read, self.given = titles, read, given
        self.lines = [cells for _, cells in lines if len(filled(cells)) > 1]
        self.notes: list[str] = []
        self.doubts: dict[int, tuple[str, tuple[str, ...]]] = {}
        self._cells: dict[int, list[str]] = {}
        if machines := self.claims("machine"):
            title = titles[machines[0]]
            self.lines = [c for c in self.lines if any(cell_at(c, i) for i in machines) and title not in c]

    def claims(self, *meanings: str) -> list[int]:
        """Rondo's own titles come first."""
        found = [index for index, title in self.read.items() if title.meaning in meanings]
        return sorted(found, key=lambda index: not (index in self.given or self.read[index].exact))

    def open(self, *meanings: str) -> list[int]:
        """The claims that the user has not settled."""
        return [index for index in self.claims(*meanings) if index not in self.given]

    def guessed(self, meaning: str) -> list[int]:
        return [index for index, title in self.read.items() if meaning in title.guesses]

    def unknown(self) -> list[int]:
        """The columns that nothing is known or asked about."""
        settled = {*self.given, *self.doubts}
        return [i for i, title in self.read.items() if not (title.meaning or title.guesses or i in settled)]

    def cells(self, index: int) -> list[str]:
        if index not in self._cells:
            texts = [cell_at(cells, index) for cells in self.lines]
            plain = {text: "" if text.strip().casefold() in BLANKS else folded(text) for text in set(texts)}
            self._cells[index] = [plain[text] for text in texts]
        return self._cells[index]

    def amounts(self, index: int) -> list[Fraction]:
        """The different numbers in a column that holds nothing else."""
        found = []
        for cell in set(filled(self.cells(index))):
            if (amount := amount_of(cell)) is None:
                return []
            found.append(amount)
        return found

    @cached_property
    def jobs(self) -> list[str]:
        return filled_down(self.cells([*self.claims("job"), *self.guessed("job"), -1][0]))

    @cached_property
    def machines(self) -> list[str]:
        return self.cells([*self.claims("machine"), -1][0])

    def doubt(self, index: int, *meanings: str, like: str = "") -> None:
        """Leave it to the user. `like` says what the column looks like, where its meanings do not."""
        self.read[index], self.doubts[index] = Title("", self.read[index].measure), (like, meanings)

    def read_staff(self) -> None:
        """Small numbers and ticks count people or tools, and do not name them."""
        for index in self.open("operator", "setter", "tool"):
            cells, amounts = set(filled(self.cells(index))), self.amounts(index)
            counts = amounts and max(amounts) < 10 and bare_words(self.titles[index]) == words_of(self.titles[index])
            if counts or (cells and cells <= {*TICKS, "n", "no", "nein", "non", "false"}):
                kind = self.read[index].meaning
                self.doubt(
                    index, kind, like=f"a count or a tick, and no names. As the {kind}, each value is one {kind}"
                )

    def unit_columns(self, places: Mapping[str, int], times: Collection[str]) -> dict[str, list[int]]:
        """A column of units is for the times that it names. Of several, each is for those on its left."""
        found = [index for index in self.claims("unit") if self._has_units(index, surely=False)]
        found = sorted(found + [index for index in self.unknown() if self._has_units(index, surely=True)])
        timed = {index: meaning for meaning, index in places.items() if meaning in times}
        shared = [index for index in found if not self.read[index].of and self._names_a_unit(index)]
        columns = defaultdict(list)
        for index in found:
            if owner := self.read[index].of:
                owners = [owner] if owner in places else []
            elif index in shared and len(shared) > 1:
                side = -1 if shared[0] - 1 in self.read and self.amounts(shared[0] - 1) else 1
                owners = [timed[index + side]] if index + side in timed else []
            else:
                owners = [""] if index in shared and not self.is_coded(index) else ["time"]
            for owner in owners:
                columns[owner].append(index)
        return dict(columns)

    def is_coded(self, index: int) -> bool:
        cells = set(filled(self.cells(index)))
        return cells <= set(CODES) and bool(cells - {"hr"})

    def _names_a_unit(self, index: int) -> bool:
        measures = map(measure_named, {cell_at(cells, index) for cells in self.lines})
        return any(measure and measure.unit for measure in measures)

    def _has_units(self, index: int, surely: bool) -> bool:
        """A column of `pcs` counts no time. Under an unknown title, `S` and `M` may be sizes."""
        if self.is_coded(index):
            return not surely or "format" in words_of(self.titles[index])
        cells = {cell_at(cells, index) for cells in self.lines} - {""}
        if surely and not all(map(measure_named, cells)):
            return False
        return any(
            (measure := measure_named(cell))
            and (measure.unit or measure.scale != 1 or (measure.basis == "lot" and (not surely or " " in cell)))
            and (not surely or len(cell) > 1 or cell in "hH")
            for cell in cells
        )
