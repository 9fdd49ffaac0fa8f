"""Titles whose meaning depends on the other columns, or on the cells below them."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

from engine.formats.core.lists import BLANKS
from engine.formats.core.names import folded
from engine.formats.tables.durations import read_duration
from engine.formats.tables.grid import Line, cell_at, filled
from engine.formats.tables.measures import CODES, measure_named
from engine.formats.tables.titles import Title, bare_words, names_orders, read_title, words_of

V = TypeVar("V")
_MOST = re.compile(r"\b(max|maxi|maximum|maximo|maxima|maximal)\b|(?<=\bt)max\b")
_LEAST = re.compile(r"\b(min|mini|minimum|minimo|minima|minimal)\b|(?<=\bt)min\b")
_POSITION = re.compile(r"\b(pos|position|posicion)\b")
_BATH = re.compile(r"\b(tank|bath|bad|cuve|bain|cuba|tanque)")
_PER_CYCLE = re.compile(r"(pieces?|pcs?|parts?|units?|qty|quantity) (per )?cycle")
_LABOR = re.compile(r"\b(labou?r|lbr|man|operator|personal\w*|main oeuvre|mano obra)\b")
LONGEST_LOT_BY_SIGHT = 1000
"""From here on, a number under `Lot` is likelier to be the lot's name than its size."""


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


def as_windows(titles: Mapping[int, str]) -> dict[int, Title]:
    """`Time Min` beside `Time Max` is the least time, and not in minutes."""
    words = {index: words_of(title) for index, title in titles.items()}
    for most, high in words.items():
        if not _MOST.search(high):
            continue
        rest = " ".join(_MOST.sub("", high, 1).split())
        upper = read_title(rest if read_title(rest).meaning == "time" else f"time {rest.removeprefix('t')}")
        for least, low in words.items():
            if upper.meaning == "time" and least != most and " ".join(_LEAST.sub("", low, 1).split()) == rest != low:
                measure = upper.measure._replace(basis="")
                stated = (title for index, title in titles.items() if index not in (least, most))
                if not any(read_title(title).meaning == "time" for title in stated):
                    return {least: Title("time", measure), most: Title("max_time", measure)}
    return {}


class Context:
    """A table's titles with the cells below them. The columns in `given` have their meaning from the user."""

    def __init__(
        self, titles: Mapping[int, str], read: dict[int, Title], lines: Sequence[Line], given: Collection[int]
    ) -> None:
        self.titles, self.read, self.given = titles, read, given
        self.lines = [cells for _, cells in lines if len(filled(cells)) > 1]
        self.notes: list[str] = []
        self.doubts: dict[int, tuple[str, ...]] = {}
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
        guessed = [index for index, title in self.read.items() if "job" in title.guesses]
        return filled_down(self.cells([*self.claims("job"), *guessed, -1][0]))

    @cached_property
    def machines(self) -> list[str]:
        return self.cells([*self.claims("machine"), -1][0])

    def doubt(self, index: int, *meanings: str) -> None:
        self.read[index], self.doubts[index] = Title("", self.read[index].measure), meanings

    def read_routing(self) -> None:
        self._numbers_beside_machines()
        self._orders()
        self._positions()
        self._labor()
        self._alternatives()
        self._lots()
        for index in self.open("family"):
            if not self.read[index].exact and set(self.jobs) & set(self.cells(index)):
                self.read[index] = Title()
            elif not self.read[index].exact and not follows(self.jobs, self.cells(index)):
                self.doubt(index, "family")
        for index in self.open("transport"):
            in_erp = self.claims("setup", "lot", "demand", "order_qty") and not self.claims("max_time")
            if in_erp and words_of(self.titles[index]).startswith("move") and any(self.amounts(index)):
                self.doubt(index, "transport", "extra")
        self.read_staff()

    def read_staff(self) -> None:
        """Small numbers and ticks count people or tools, and do not name them."""
        for index in self.open("operator", "setter", "tool"):
            cells, amounts = set(filled(self.cells(index))), self.amounts(index)
            counts = amounts and max(amounts) < 10 and bare_words(self.titles[index]) == words_of(self.titles[index])
            if counts or (cells and cells <= {"x", "y", "n", "yes", "no", "ja", "nein", "oui", "non", "si", "sí"}):
                self.doubt(index, self.read[index].meaning)

    def unit_columns(self, places: Mapping[str, int], times: Collection[str]) -> dict[str, list[int]]:
        """A column of units is for the times that it names. Of several, each is for those on its left."""
        unknown = [
            index for index, title in self.read.items() if not (title.meaning or title.guesses or index in self.given)
        ]
        found = [index for index in self.claims("unit") if self._has_units(index, surely=False)]
        found = sorted(found + [index for index in unknown if self._has_units(index, surely=True)])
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

    def _numbers_beside_machines(self) -> None:
        """Beside the work centers, numbers under `Machines` count them, and under `Machine` may be its time."""
        claims = self.claims("machine")
        for index in self.open("machine") if len(claims) > 1 else ():
            words = bare_words(self.titles[index])
            if not self.amounts(index) or len(self.claims("machine")) < 2:
                continue
            if words.endswith(("s", "maschinen")) or self.titles[index].startswith("#"):
                self.read[index] = Title("units")
            elif words in ("machine", "maschine", "maquina") and not self.claims("time"):
                self.read[index] = read_title("machine time")

    def _orders(self) -> None:
        """Beside a column of parts, `Order` numbers either the steps or the orders for a part."""
        guessed = [index for index, title in self.read.items() if "job" in title.guesses and index not in self.given]
        orders = [index for index in sorted(self.open("job") + guessed) if names_orders(self.titles[index])]
        parts = [index for index in self.claims("job") + guessed if index not in orders]
        named = [index for index in orders if self.read[index].meaning]
        if not parts and len(orders) > 1:
            parts = (named or orders)[:1]
        if not parts:
            return
        names = filled_down(self.cells(parts[0]))
        for index in (index for index in orders if index != parts[0]):
            cells = filled_down(self.cells(index))
            if index in guessed and not self.claims("step") and self._numbers_steps(index, names):
                self.read[index] = Title("step")
            elif not self.read[parts[0]].meaning:
                if index > parts[0] and index in guessed:
                    self.read[index] = Title("order")
            elif index in guessed or not follows(cells, names) or not (self.read[index].exact or follows(names, cells)):
                self.read[index] = Title("order")

    def _numbers_steps(self, index: int, jobs: Sequence[str]) -> bool:
        """Steps are small, or start alike in each job. Rows of one order share their number."""
        if not (amounts := self.amounts(index)):
            return False
        routes = grouped(jobs, self.cells(index))
        is_plain = bare_words(self.titles[index]) == words_of(self.titles[index]) and "#" not in self.titles[index]
        if all(len(set(route)) == len(route) for route in routes) and is_plain and max(amounts) < 1000:
            return True
        alike = len({min(amount_of(cell) or 0 for cell in route) for route in routes}) == 1 and min(amounts) <= 100
        visits = grouped(zip(jobs, self.cells(index), strict=True), self.machines)
        repeated = all(len(machines) > 1 for machines in visits) and len(set(map(tuple, visits))) < len(visits)
        return alike and len(amounts) > 1 and not repeated

    def _positions(self) -> None:
        """`Position` may be where a tank stands, or the line of an order."""
        for index, title in list(self.read.items()):
            if index in self.given or not _POSITION.search(words_of(self.titles[index])):
                continue
            if "step" not in (title.meaning, *title.guesses):
                self.read[index] = Title("position") if follows(self.machines, self.cells(index)) else title
                continue
            cells, is_line = (
                self.cells(index),
                self.claims("max_time") or any(map(self._is_bath, self.claims("machine"))),
            )
            routes = grouped(self.jobs, (amount_of(cell) or 0 for cell in cells))
            fixed = follows(self.machines, cells) and follows(cells, self.machines)
            in_order = all(route == sorted(set(route)) for route in routes)
            others = [other for other in self.claims("step") if other != index]
            if any(map(self.amounts, others)) or (follows(self.jobs, cells) and len(routes) < len(cells)):
                self.read[index] = Title("position")
            elif fixed and not in_order and (is_line or "(" in self.titles[index]):
                self.read[index] = Title("position")
                self.notes.append(f"{self.titles[index]!r} is where each machine stands, and is not read as the step")
            elif fixed and not in_order:
                self.doubt(index, "step")

    def _is_bath(self, index: int) -> bool:
        return bool(_BATH.search(words_of(self.titles[index])))

    def _labor(self) -> None:
        """Labor time is the step's time if there is no other. Beside one, it matters only where it is longer."""
        for index, title in list(self.read.items()):
            if title.meaning or index in self.given or not _LABOR.search(words := bare_words(self.titles[index])):
                continue
            rest = _LABOR.sub("", words).strip()
            if (rest and read_title(rest).meaning != "time" and read_title(f"time {rest}").meaning != "time") or (
                not rest and words in ("operator", "man")
            ):
                continue
            if not (times := self.claims("time")):
                self.read[index] = Title("time", title.measure._replace(basis=title.measure.basis or "run"))
            elif self.read[times[0]].measure[:3] == title.measure[:3] and not self._exceeds(index, times[0]):
                self.read[index] = Title("labor time")
            elif any(self.amounts(index)):
                self.doubt(index, "labor")

    def _exceeds(self, index: int, other: int) -> bool:
        pairs = set(zip(self.cells(index), self.cells(other), strict=True))
        return any((amount_of(own) or 0) > (amount_of(time) or 0) for own, time in pairs)

    def _alternatives(self) -> None:
        """Under a bare `Alternative`, names are machines. Numbers tell apart rows of one step, or whole routings."""
        for index, title in list(self.read.items()):
            is_bare = re.fullmatch(r"alt|alternat(e|ive?|iva)s?|backup|ausweich", bare_words(self.titles[index]))
            if title.meaning or index in self.given or not is_bare:
                continue
            steps = self.cells([*self.claims("step"), -1][0])
            if any(len(cell) > 1 and amount_of(cell) is None for cell in set(self.cells(index))):
                self.read[index] = Title("alternative")
            elif follows(self.jobs, self.cells(index)) or (any(steps) and not self._has_whole_routings(index)):
                self.read[index] = Title("option")
            else:
                self.doubt(index, "version")

    def _has_whole_routings(self, index: int) -> bool:
        """Whether some job's rows come as blocks of several steps, one block for each value."""
        return any(
            len(set(cells)) > 1 and cells == sorted(cells, key=cells.index) and len(cells) >= 2 * len(set(cells))
            for cells in grouped(self.jobs, self.cells(index))
            if len(cells) < 1000
        )

    def _lots(self) -> None:
        bases = {self.read[index].measure.basis for index in self.claims("time")}
        for index in self.open("quantity"):
            if _PER_CYCLE.fullmatch(words := words_of(self.titles[index])):
                if "cycle" in bases or not follows(self.jobs, self.cells(index)):
                    self.read[index] = Title("batch")
                elif not words.startswith("q") and set(self.amounts(index)) - {1}:
                    self.doubt(index, "batch", "quantity")
        for index in self.open("lot"):
            if self.read[index].exact:
                continue
            cells, is_batch = self.cells(index), re.search("batch|charge", words_of(self.titles[index]))
            later = any(any(route) and not route[0] for route in grouped(self.jobs, cells))
            sizes = ["" if amount_of(cell) == 0 else cell for cell in cells]
            if is_batch and (later or len(self.claims("lot")) > 1 or not follows(self.jobs, sizes)):
                self.read[index] = Title("batch")
            elif not follows(self.jobs, sizes):
                self.doubt(index, "batch", "base")
        for index, title in list(self.read.items()):
            is_bare = words_of(self.titles[index]) in ("lot", "batch", "los", "lote") and "#" not in self.titles[index]
            if not is_bare or title.meaning or index in self.given or self.claims("lot"):
                continue
            sizes_seen = self.amounts(index)
            if sizes_seen and all(size < LONGEST_LOT_BY_SIGHT or size % 50 == 0 for size in sizes_seen):
                if "piece" in bases and follows(self.jobs, self.cells(index)):
                    self.read[index] = Title("lot")
                elif set(sizes_seen) != {1}:
                    self.doubt(index, "lot", "batch")
