"""Finding a grid's header, and giving each column its meaning."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from engine.formats.core.names import tidy
from engine.formats.core.numbers import parse_number
from engine.formats.core.reading import IGNORE, ColumnSummary, Question, Reading, TableSummary, UnansweredError
from engine.formats.tables.cells.columns import Layout
from engine.formats.tables.cells.details import HeadedTable
from engine.formats.tables.cells.grid import HEAD, Grid, Line, Table, cell_at, column_letters, filled
from engine.formats.tables.cells.measures import BASES, PER_HOUR, spelt_out
from engine.formats.tables.cells.periods import split_period
from engine.formats.tables.meanings.asking import column_question, doubt_about
from engine.formats.tables.meanings.context import Context
from engine.formats.tables.meanings.fallbacks import read_fallbacks
from engine.formats.tables.meanings.placing import place
from engine.formats.tables.meanings.routing_context import read_routing
from engine.formats.tables.meanings.suspects import is_slow_rate, looks_like_rate, suspicion_of
from engine.formats.tables.meanings.titles import (
    LOCAL,
    REMARK,
    Title,
    header_score,
    is_harmless,
    names_orders,
    read_title,
    words_of,
)
from engine.formats.tables.meanings.windows import as_windows
from engine.formats.tables.own.layouts import JOBS, MACHINES, OPERATIONS, layout_for
from engine.formats.tables.planners.versions import keep_one_version
from engine.model import InputError

SAMPLE_ROWS = 5


class Header:
    """The best header among a grid's first rows. `table` settles the columns, and asks where it cannot."""

    def __init__(self, grid: Grid, given: Mapping[str, str]) -> None:
        self.grid = grid
        self.given = {_key(title): meaning for title, meaning in given.items()}
        self.cells, self.lines = self._split()
        self.titles = self._titles()
        self.answers = {i: self.given[_key(title)] for i, title in self.titles.items() if _key(title) in self.given}
        windows = as_windows({index: cell_at(self.cells, index) for index in self.titles})
        self.read = {index: self._read(index, windows.get(index)) for index in self.titles}
        read_fallbacks(Context(self.titles, self.read, self.lines, self.answers))
        self.meanings = {title.meaning for title in self.read.values()}
        guesses = [title.guesses for title in self.read.values() if title.guesses]
        self.meanings |= {guess[0] for guess in guesses if guess[0] != "job"}
        is_demand = self.meanings & {"demand", "order_qty"}
        if (self.meanings & {"step", "time"} or is_demand) and not self.meanings & {"from", "from_step"}:
            self.meanings |= {guess[0] for guess in guesses}
        self.layout = self._layout()
        self.read = {index: self._in_layout(index) for index in self.read}

    @property
    def missing(self) -> list[str]:
        present = self.meanings | ({"time"} if self.meanings & {*self.layout.times, "per_piece"} else set())
        if "job" not in present and "step" in present and self._is_recipe():
            present.add("job")
        return [meaning for meaning in self.layout.required if meaning not in present]

    def table(self, reading: Reading) -> Table:
        table = HeadedTable(self.grid, self.layout, self.lines, header=self.cells)
        table.details.titles, table.details.given = self.titles, self.answers
        context = Context(self.titles, dict(self.read), self.lines, self.answers)
        if self.layout == OPERATIONS:
            read_routing(context)
        rivals = place(table, context)
        reading.tables.append(self._summary(table))
        if not table.lines and self.layout == OPERATIONS:
            raise InputError("there are no rows under the header")
        if self.layout == OPERATIONS:
            self._refuse_slow_rates(table.places.get("time"))
        placed = {index for indexes in table.details.columns.values() for index in indexes}
        spare = [index for index in self.read if index not in placed]
        doubts = [*self._rivalries(rivals), *self._gaps(table, spare, rivals)]
        spare = [index for index in spare if self.read[index].meaning not in (IGNORE, REMARK)]
        doubts = doubts or self._suspects(table, context, spare)
        reading.questions += [question for question, _ in doubts]
        if doubts:
            reading.tables[-1] = self._summary(table, {question.subject for question, _ in doubts})
            raise UnansweredError(message for _, message in doubts)
        if "version" in table.places:
            keep_one_version(table, reading)
        reading.notes += [f"{self.grid.name}: {note}" for note in context.notes]
        table.details.unused = [index for index in spare if any(table.column(index))]
        reading.notes += table.details.unused_notes(self.grid.name)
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

    def _read(self, index: int, window: Title | None) -> Title:
        own, meaning = window or read_title(cell_at(self.cells, index)), self.answers.get(index)
        if meaning == "per_lot":
            return Title("time", own.measure._replace(basis="lot"))
        if meaning == "rate":
            return Title("time", own.measure if own.measure.rate else PER_HOUR)
        if meaning == "optimistic" and words_of(self.titles[index]) == "min":
            return Title(meaning)
        if meaning == "demand":
            return Title(meaning, period=split_period(spelt_out(self.titles[index]))[1])
        return Title("machine" if meaning in ("choices", "one_machine") else meaning, own.measure) if meaning else own

    def _is_recipe(self) -> bool:
        """Whether the rows are the steps of one job. They are not, if another column could tell jobs apart."""
        if self.layout != OPERATIONS or not {"machine", "time"} <= self.meanings or self.meanings & {"from", "to"}:
            return False
        context = Context(self.titles, self.read, self.lines, self.answers)
        unknown = [i for i, title in self.read.items() if not title.meaning and not is_harmless(self.titles[i])]
        varied = [cells for index in unknown if len(set(filled(cells := context.cells(index)))) > 1]
        if not (steps := context.claims("step")):
            if "max_time" in self.meanings:
                varied = [cells for cells in varied if cells != [str(at) for at in range(1, len(cells) + 1)]]
            return not varied and len(self.titles) == len(filled(self.cells))
        labels = filled(context.cells(steps[0]))
        if len(set(labels)) < len(labels):
            changes = sum(a != b for a, b in pairwise(labels))
            return not varied and changes + 1 == len(set(labels)) > 1
        names = [filled(context.cells(index)) for index in unknown if not context.amounts(index)]
        return not any(1 < len(set(cells)) < len(cells) for cells in names)

    def _layout(self) -> Layout:
        """A list of jobs or machines names each once. One that repeats them is a table of operations."""
        layout = layout_for(self.meanings)
        if layout in (JOBS, MACHINES) and len(self.titles) > 1:
            orders = self._order_columns()
            claims = self._claims(layout.required[0])
            index = next((index for index in claims if index not in orders), claims[0])
            names = filled([cell_at(cells, index) for _, cells in self.lines])
            strange = sum(not title.meaning and not is_harmless(self.titles[i]) for i, title in self.read.items())
            amounts = self.meanings & {"quantity", "demand", "order_qty", "lot", "family"}
            is_orders = (amounts and set(orders) - {index}) or (amounts & {"demand", "order_qty"} and not strange)
            if layout == JOBS and is_orders:
                return layout
            few = "quantity" in amounts or (amounts and not self._has_numbers_elsewhere())
            if len(set(names)) < len(names) or (layout == JOBS and strange > 1 and not few):
                return OPERATIONS
        return layout

    def _claims(self, meaning: str) -> list[int]:
        guessed = [index for index, title in self.read.items() if meaning in title.guesses]
        return [index for index, title in self.read.items() if title.meaning == meaning] + guessed

    def _order_columns(self) -> list[int]:
        return [i for i, title in self.read.items() if title.meaning == "order" or names_orders(self.titles[i])]

    def _has_numbers_elsewhere(self) -> bool:
        """Whether several unknown columns hold numbers, as the times of a job on each machine would."""
        context = Context(self.titles, self.read, self.lines[:HEAD], ())
        unknown = [i for i, title in self.read.items() if not title.meaning and not is_harmless(self.titles[i])]
        return sum(bool(context.amounts(index)) for index in unknown) > 1

    def _in_layout(self, index: int) -> Title:
        """A title as this kind of table reads it.

        Planners use some of Rondo's names for other things, such as a lot's number. Unless it is spelt just as Rondo
        spells it, such a title counts only if the table bears it out.
        """
        title, text = self.read[index], self.titles[index]
        if index in self.answers:
            return title
        if (name := words_of(text)) in LOCAL and name in (column.name for column in self.layout.columns):
            title = Title(name, exact=True)
        elif alias := dict(self.layout.aliases).get(title.meaning):
            title = Title(alias)
        elif self.layout == JOBS and index in (orders := self._order_columns()):
            parts = [other for other in self._claims("job") if other not in orders]
            title = Title("order") if parts and name != "job" else title
        column = self.layout.named.get(title.meaning)
        if column is None or text == column.name or not (column.rare or column.name == "units"):
            return title
        if name in ("lot", "batch") and self.layout == OPERATIONS and not self._has_time_per_piece():
            return Title()
        if column.name == "base" and all(cell_at(cells, index).casefold() in ("", *BASES) for _, cells in self.lines):
            return title
        has_numbers = any(char.isdigit() for _, cells in self.lines for char in cell_at(cells, index))
        return title if has_numbers or column.kind not in ("time", "count", "number") else Title()

    def _has_time_per_piece(self) -> bool:
        """A title such as `Per piece (s)` is the time itself, unless another column is."""
        stated = {title.meaning for title in self.read.values()}
        guessed = any("per_piece" in title.guesses for title in self.read.values())
        return "per_piece" in stated or (guessed and "time" in stated)

    def _refuse_slow_rates(self, time: int | None) -> None:
        for index in self.titles if time is None and "time" not in self.meanings else [time]:
            if index is not None and index not in self.answers and is_slow_rate(self.titles[index], index == time):
                raise InputError(f"{self.titles[index]!r} looks like a rate for a day or shift; give it as pcs/h")

    def _rivalries(self, rivals: dict[str, list[int]]) -> list[tuple[Question, str]]:
        return [
            self._which(meaning, indexes, f"{len(indexes)} columns could hold the {meaning}")
            for meaning, indexes in rivals.items()
        ]

    def _gaps(self, table: Table, spare: list[int], rivals: Mapping[str, list[int]]) -> list[tuple[Question, str]]:
        known = {*table.places, *rivals, *(["job"] if "job" not in self.meanings and self._is_recipe() else [])}
        gaps = [meaning for meaning in self.layout.required if meaning not in known]
        extras = [table.places[column.name] for column in self.layout.extras if column.name in table.places]
        spare = sorted(spare + extras)
        needs = f"a table of {self.layout.name} needs {', '.join(self.layout.required)}"
        if len(gaps) > len(spare) and not any(meaning == IGNORE for meaning in self.given.values()):
            raise InputError(f"the column {meaning!r} is missing; {needs}" for meaning in gaps)
        rates = [index for index in spare if index not in self.answers and looks_like_rate(self.titles[index])]
        if gaps == ["time"] and len(rates) == 1:
            return [doubt_about(self.layout, self.grid.name, self.titles[rates[0]], "", ("rate", "time"))]
        return [self._which(meaning, spare, f"the column {meaning!r} is missing; {needs}") for meaning in gaps]

    def _which(self, meaning: str, indexes: list[int], problem: str) -> tuple[Question, str]:
        firsts = self.lines[0][1] if self.lines else ()
        options = {
            self.titles[index]: f"{self.titles[index]}: {tidy(cell_at(firsts, index))[:30]}" for index in indexes
        }
        question = Question("meaning", f"Which column of {self.grid.name} holds the {meaning}?", options, None, meaning)
        listed = ", ".join(map(repr, list(options)[:20]))
        return question, f'{problem}. If it is one of {listed}, retitle it or give --column "TITLE={meaning}"'

    def _suspects(self, table: Table, context: Context, spare: list[int]) -> list[tuple[Question, str]]:
        free = [c.name for c in self.layout.titled if c.name not in table.places and not c.rare and c.name != "units"]
        return [
            doubt_about(self.layout, self.grid.name, self.titles[index], found.why, found.meanings)
            for index in spare
            if index not in self.answers and (found := suspicion_of(context, index, free, self.layout))
        ]

    def _summary(self, table: HeadedTable, asked: Collection[str] = ()) -> TableSummary:
        meanings = {index: meaning for meaning, indexes in table.details.columns.items() for index in indexes}
        meanings |= {index: answer for index, answer in self.answers.items() if index in meanings}
        sample = [cells for _, cells in table.lines[:SAMPLE_ROWS]]
        columns = (
            ColumnSummary(
                column_question(
                    self.layout, self.grid.name, title, None if title in asked else meanings.get(index, IGNORE)
                ),
                tuple(cell_at(cells, index) for cells in sample),
            )
            for index, title in self.titles.items()
        )
        return TableSummary(self.grid.name, self.layout.name, len(table.lines), tuple(columns))


def _key(title: str) -> str:
    return tidy(title).casefold()
