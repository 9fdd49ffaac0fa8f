"""Finding a grid's header, and giving each column its meaning."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from engine.formats.core.names import tidy
from engine.formats.core.numbers import parse_number, parse_whole
from engine.formats.core.reading import IGNORE, ColumnSummary, Question, Reading, TableSummary, UnansweredError
from engine.formats.tables.columns import Layout
from engine.formats.tables.grid import HEAD, Grid, Line, Table, cell_at, column_letters, filled
from engine.formats.tables.layouts import JOBS, MACHINES, OPERATIONS, layout_for
from engine.formats.tables.titles import LOCAL, REMARK, Title, header_score, read_title, words_of
from engine.formats.tables.units import unit_named
from engine.model import InputError

SAMPLE_ROWS = 5
_ADVICE = {
    "setup": "setups stand beside each step's time, or in a table of their own",
    "units": "the number of like machines goes in a table with the columns machine and units",
    "lot": "for the number of pieces in a lot, title it lot, in lower case",
}
"""For columns that are left out, by their title or meaning."""


class Header:
    """The best header among a grid's first rows. `table` settles the columns, and asks where it cannot."""

    def __init__(self, grid: Grid, given: Mapping[str, str]) -> None:
        self.grid = grid
        self.given = {_key(title): meaning for title, meaning in given.items()}
        self.cells, self.lines = self._split()
        self.titles = self._titles()
        self.read = {index: self._read(index) for index in self.titles}
        self.meanings = {title.meaning for title in self.read.values()}
        guesses = [title.guesses for title in self.read.values() if title.guesses]
        self.meanings |= {guess[0] for guess in guesses if guess[0] != "job"}
        if self.meanings & {"step", "time"} and not self.meanings & {"from", "from_step"}:
            self.meanings |= {guess[0] for guess in guesses}
        self.layout = self._layout()
        self.read = {index: self._in_layout(index) for index in self.read}

    @property
    def missing(self) -> list[str]:
        present = self.meanings | ({"time"} if self.meanings & set(self.layout.times) else set())
        return [meaning for meaning in self.layout.required if meaning not in present]

    def table(self, reading: Reading) -> Table:
        table = Table(self.grid, self.layout, self.lines, header=self.cells)
        rivals = self._place(table)
        table.units = {meaning: self.read[index].unit for meaning, index in table.places.items()}
        _take_units_row(table)
        reading.tables.append(self._summary(table))
        if not table.lines and self.layout == OPERATIONS:
            raise InputError("there are no rows under the header")
        spare = [index for index, title in self.read.items() if index not in table.places.values()]
        doubts = [*self._rivalries(rivals), *self._gaps(table, spare, rivals)]
        spare = [index for index in spare if self.read[index].meaning not in (IGNORE, REMARK)]
        doubts = doubts or self._suspects(table, spare)
        reading.questions += [question for question, _ in doubts]
        if doubts:
            raise UnansweredError(message for _, message in doubts)
        if unused := [repr(self.titles[index]) for index in spare if any(table.column(index))]:
            listed = f"column {unused[0]} is" if len(unused) == 1 else f"columns {', '.join(unused)} are"
            titles = {name for index in spare for name in (self.read[index].meaning, words_of(self.titles[index]))}
            advice = "".join(f"; {text}" for name, text in _ADVICE.items() if name in titles)
            reading.notes.append(f"{self.grid.name}: the {listed} not used{advice}")
        return table

    def _split(self) -> tuple[Sequence[str], Sequence[Line]]:
        """Without a known title, the first of the widest rows is the header, unless it holds a number."""
        lines = self.grid.lines
        head = [cells for _, cells in lines[:HEAD]]
        scores = [header_score(cells) + sum(_key(cell) in self.given for cell in filled(cells)) for cells in head]
        widths = [len(filled(cells)) for cells in head]
        at = scores.index(max(scores))
        if scores[at] < 2:
            at = next(row for row, width in enumerate(widths) if width >= min(max(widths), 3))
            if widths[at] > 1 and any(parse_number(cell.replace(",", ".")) is not None for cell in head[at]):
                return (), lines[at:]
        return head[at], lines[at + 1 :]

    def _titles(self) -> dict[int, str]:
        """A column without a title of its own goes by its letter."""
        used = {index for _, cells in self.lines for index, cell in enumerate(cells) if cell}
        titles = {index: tidy(cell)[:200] for index, cell in enumerate(self.cells) if tidy(cell)}
        counts = Counter(map(_key, titles.values()))
        named = {}
        for index in sorted(used | set(titles)):
            title, letters = titles.get(index), f"column {column_letters(index)}"
            named[index] = letters if not title else title if counts[_key(title)] == 1 else f"{title} ({letters})"
        return named

    def _read(self, index: int) -> Title:
        own = read_title(cell_at(self.cells, index))
        meaning = self.given.get(_key(self.titles[index]))
        return Title(meaning, own.unit) if meaning else own

    def _layout(self) -> Layout:
        """A list of jobs or machines names each once. One that repeats them is a table of operations."""
        layout = layout_for(self.meanings)
        if layout in (JOBS, MACHINES) and len(self.titles) > 1:
            index = next(index for index, title in self.read.items() if title.meaning == layout.required[0])
            names = filled([cell_at(cells, index) for _, cells in self.lines])
            strange = sum(not title.meaning for title in self.read.values())
            if len(set(names)) < len(names) or (layout == JOBS and strange > 1 and "quantity" not in self.meanings):
                return OPERATIONS
        return layout

    def _in_layout(self, index: int) -> Title:
        """A title as this kind of table reads it.

        Planners use some of Rondo's names for other things, such as a lot's number. Unless it is spelt just as Rondo
        spells it, such a title counts only if the table bears it out.
        """
        title, text = self.read[index], self.titles[index]
        if _key(text) in self.given:
            return title
        if (name := words_of(text)) in LOCAL and name in self.layout.named:
            title = Title(name, exact=True)
        elif alias := dict(self.layout.aliases).get(title.meaning):
            title = Title(alias)
        column = self.layout.named.get(title.meaning)
        if column is None or text == column.name or not (column.rare or column.name == "units"):
            return title
        if column.name in ("lot", "batch") and self.layout == OPERATIONS and not self._has_time_per_piece():
            return Title()
        has_numbers = any(char.isdigit() for _, cells in self.lines for char in cell_at(cells, index))
        return title if has_numbers or column.kind not in ("time", "count", "number") else Title()

    def _has_time_per_piece(self) -> bool:
        """A title such as `Per piece (s)` is the time itself, unless another column is."""
        stated = {title.meaning for title in self.read.values()}
        guessed = any("per_piece" in title.guesses for title in self.read.values())
        return "per_piece" in stated or (guessed and "time" in stated)

    def _place(self, table: Table) -> dict[str, list[int]]:
        """Fill in `table.places`, and return the meanings that several columns claim equally well."""
        claims = defaultdict(list)
        for index, title in self.read.items():
            claims["time" if title.meaning in self.layout.times else title.meaning].append(index)
        for index, title in self.read.items():
            if guess := next((meaning for meaning in title.guesses if not claims[meaning]), None):
                claims[guess].append(index)
        claims["unit"] = [index for index in claims["unit"] if any(map(unit_named, table.column(index)))]
        rivals = {}
        for meaning in self.layout.named:
            best = self._best(table, meaning, claims[meaning])
            if len(best) > 1:
                rivals[meaning] = best
            elif best:
                table.places[meaning] = best[0]
        return rivals

    def _best(self, table: Table, meaning: str, indexes: list[int]) -> list[int]:
        if len(indexes) < 2:
            return indexes
        columns = {index: table.column(index) for index in indexes}
        merits = {
            index: (
                self.given.get(_key(self.titles[index])) == meaning,
                any(cells),
                meaning == "step" and _all_whole(cells),
                self.read[index].exact,
            )
            for index, cells in columns.items()
        }
        top = max(merits.values())
        best = [index for index in indexes if merits[index] == top]
        kinds = len(set(zip(*(columns[index] for index in best), strict=True)))
        same_names = meaning in ("job", "machine") and all(len(set(columns[index])) == kinds for index in best)
        return best[:1] if same_names or all(columns[index] == columns[best[0]] for index in best) else best

    def _rivalries(self, rivals: dict[str, list[int]]) -> list[tuple[Question, str]]:
        return [
            self._which(meaning, indexes, f"{len(indexes)} columns could hold the {meaning}")
            for meaning, indexes in rivals.items()
        ]

    def _gaps(self, table: Table, spare: list[int], rivals: Mapping[str, list[int]]) -> list[tuple[Question, str]]:
        gaps = [meaning for meaning in self.layout.required if meaning not in table.places and meaning not in rivals]
        needs = f"a table of {self.layout.name} needs {', '.join(self.layout.required)}"
        if len(gaps) > len(spare) and not any(meaning == IGNORE for meaning in self.given.values()):
            raise InputError(f"the column {meaning!r} is missing; {needs}" for meaning in gaps)
        return [self._which(meaning, spare, f"the column {meaning!r} is missing; {needs}") for meaning in gaps]

    def _which(self, meaning: str, indexes: list[int], problem: str) -> tuple[Question, str]:
        firsts = self.lines[0][1] if self.lines else ()
        options = {
            self.titles[index]: f"{self.titles[index]}: {tidy(cell_at(firsts, index))[:30]}" for index in indexes
        }
        question = Question("meaning", f"Which column of {self.grid.name} holds the {meaning}?", options, None, meaning)
        listed = ", ".join(map(repr, list(options)[:20]))
        return question, f'{problem}. If it is one of {listed}, retitle it or give --column "TITLE={meaning}"'

    def _suspects(self, table: Table, spare: list[int]) -> list[tuple[Question, str]]:
        """Columns that it would be rash to leave out: a misspelt title, or numbers that would reorder the routes."""
        free = [c.name for c in self.layout.titled if c.name not in table.places and not c.rare and c.name != "units"]
        doubts = []
        for index in spare:
            title = self.titles[index]
            close = get_close_matches(words_of(title).replace(" ", "_"), free, 1, 0.8)
            if not close and "max_time" in free and words_of(title).partition(" ")[0] in ("max", "maximum"):
                close = ["max_time"] if self.read[index].unit or " " not in words_of(title) else []
            if not close and "step" in free and _reorders(table, index):
                close = ["step"]
            if close and any(table.column(index)):
                advice = f'retitle it, or give --column "{title}={close[0]}" or --column "{title}={IGNORE}"'
                message = f"the column {title!r} is not known, but could be the {close[0]}: {advice}"
                doubts.append((self._what(index, None), message))
        return doubts

    def _what(self, index: int, answer: str | None) -> Question:
        options = {meaning: meaning for meaning in self.layout.named} | {IGNORE: "not used"}
        title = self.titles[index]
        return Question("column", f"What does the column “{title}” of {self.grid.name} hold?", options, answer, title)

    def _summary(self, table: Table) -> TableSummary:
        meanings = {index: meaning for meaning, index in table.places.items()}
        sample = [cells for _, cells in table.lines[:SAMPLE_ROWS]]
        columns = (
            ColumnSummary(
                self._what(index, meanings.get(index, IGNORE)), tuple(cell_at(cells, index) for cells in sample)
            )
            for index in self.titles
        )
        return TableSummary(self.grid.name, self.layout.name, len(table.lines), tuple(columns))


def _key(title: str) -> str:
    return tidy(title).casefold()


def _take_units_row(table: Table) -> None:
    """A first row that holds only units and dashes belongs to the header."""
    cells = table.lines[0][1] if table.lines and "time" in table.places else ()
    if cells and all(unit_named(cell) or words_of(cell) in ("", "pcs") for cell in cells):
        for meaning, index in table.places.items():
            table.units[meaning] = unit_named(cell_at(cells, index)) or table.units[meaning]
        table.lines = table.lines[1:]


def _all_whole(cells: list[str]) -> bool:
    return all(parse_whole(cell) is not None for cell in set(cells))


def _reorders(table: Table, index: int) -> bool:
    """Whether the column numbers each job's rows as steps would, and in another order than they stand in."""
    cells = table.column(index)
    if not _all_whole(cells):
        return False
    routes = defaultdict(list)
    for job, cell in zip(table.column(table.places["job"]), cells, strict=True):
        routes[job].append(parse_whole(cell) or 0)
    same_start = len({min(steps) for steps in routes.values()}) == 1
    return same_start and any(steps != sorted(steps) for steps in routes.values())
