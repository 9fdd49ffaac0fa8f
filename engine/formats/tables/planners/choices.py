"""Rows that name several machines, in one cell or in further columns, as a row for each."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import gcd

from engine.formats.core.lists import BLANKS
from engine.formats.core.names import Names, folded, tidy
from engine.formats.core.reading import Question
from engine.formats.tables.cells.durations import read_duration
from engine.formats.tables.cells.grid import StoredNumber
from engine.formats.tables.cells.measures import measure_named
from engine.formats.tables.cells.rows import Row, Rows
from engine.formats.tables.meanings.asking import ask, doubt_about
from engine.model import InputError
from engine.model.limits import MAX_ROWS

_THEN = re.compile(r" ?(?:-+>|=>|→) ?| > |(?<=\d)>")
_OR = re.compile(r"(?i),? (?:or|oder|ou|bzw\.?) |(?<=\S\S) [ou] (?=\S\S)| ?[;|] ?")
_ANY = re.compile(rf"{_OR.pattern}|{_THEN.pattern}| ?[/,] ?")
_BOTH = re.compile(r"(?i) ?[+&] ?| (?:and|und|et|y) ")
_NUMBERED = re.compile(r"(.*?)(\d+|\b[A-Z])")
_MEASURED = re.compile(r"([\d.,]+) ?([^\W\d].*(?:/| per | pro | je | par | por ).*|[puPU][pP][hH])")
_PAIR = re.compile(r"(\d{1,9}) ?/ ?(\d{1,9})")
_LISTED = ("time", "per_piece", "setup", "optimistic", "pessimistic")
_LONGEST = 2000


def split_choices(tables: Sequence[Rows], declared: Names) -> None:
    """A name in the list of machines is one machine, whatever signs it has."""
    cells = {cell for table in tables for row in table for cell in (row.text("machine"), *row.each("alternative"))}
    known = Names([*declared, *(tidy(cell) for cell in cells if cell and not _ANY.search(_flat(cell)))])
    for table in tables:
        choices = _Choices(table, declared, known)
        rows: list[Row] = []
        for row in table:
            rows += choices.rows_of(_with_own_measure(row))
            if len(rows) > MAX_ROWS:
                raise InputError(f"{table.name}: with a row for each machine, it has more than {MAX_ROWS:,} rows")
        table.rows = rows


class _Choices:
    def __init__(self, table: Rows, declared: Names, known: Names) -> None:
        self.table, self.declared, self.known = table, declared, known
        self.answer = table.details.answer("machine")
        counts = Counter(row.text("job") for row in table)
        self.row_is_job = "step" not in table.table.places and max(counts.values(), default=0) == 1
        single = (row for row in table if not _ANY.search(row.text("machine")))
        self.has_decimal_commas = any("," in row.text(column) for row in single for column in _LISTED)

    def rows_of(self, row: Row) -> Iterator[Row]:
        row = _with_shared_times(_with_commas(row))
        text = _flat(row.text("machine"))
        if len(machines := self._machines(row, text)) == 1:
            if (pair := _PAIR.fullmatch(row.text("time").strip())) and gcd(int(pair[1]), int(pair[2])) > 1:
                self.table.note("fraction", f"{pair[0]!r} is read as a fraction, as its row names one machine")
            yield row
        else:
            values = {column: self._values(row, column, machines, text) for column in _LISTED if row.text(column)}
            timed = values.get("time", [""])[0] != row.text("time")
            is_route = bool(_THEN.search(text)) or (timed and self._may_be_route(text))
            if is_route and "step" in self.table.table.places:
                row.fault("machine", f"{text[:60]!r} is a route, but its row is one step; give each step a row")
            how = "one after another" if is_route else "as a choice of machines"
            self.table.note(how, f"{text[:60]!r} is read {how}: {', '.join(machines[:6])}")
            for at, machine in enumerate(machines):
                own = row.saying(machine=machine, units="", **{column: cells[at] for column, cells in values.items()})
                yield replace(own, joins=at > 0 and not is_route)
        yield from self._alternatives(row, machines)

    def _may_be_route(self, text: str) -> bool:
        """In a job's only row, a list with a time for each machine is its route, unless it says `or` or `/`."""
        return self.row_is_job and not re.search(r"(?i)/|\b(or|oder|ou|o|bzw)\b", text)

    def _machines(self, row: Row, text: str) -> list[str]:
        if self.answer == "one_machine" or len(text) > _LONGEST or not (_ANY.search(text) or _BOTH.search(text)):
            return [text]
        if self.declared.find(row.text("machine")):
            return [text]
        if len(parts := _parts(text, self.known)) < 2:
            if len(both := _BOTH.split(text)) > 1 and (all(map(self.known.find, both)) or _alike(both)):
                advice = "a step has one machine: name the other as its tool, or write 'or' for a choice"
                row.fault("machine", f"{text[:60]!r} names machines that work together; {advice}")
            return [text]
        found, time = list(filter(self.known.find, parts)), _flat(row.text("time"))
        timed = len(_ANY.split(time)) == len(parts)
        is_list = self.answer == "choices" or found == parts or _OR.search(text) or _THEN.search(text) or _alike(parts)
        has_names = "/" in text and all(len(part) > 1 and not part.isdigit() for part in parts)
        if is_list or (found and has_names) or (timed and ("/" in time or not _is_number(time))):
            return parts
        numbered = all((named := _NUMBERED.fullmatch(part)) and named[1] for part in parts)
        if found or numbered or (timed and "," in text and not self.has_decimal_commas):
            table, why = self.table, f"has {text[:60]!r}, which could be one machine or several"
            title, answers = table.details.title("machine"), ("choices", "one_machine")
            raise ask(
                table.ledger.reading, table.name, doubt_about(table.table.layout, table.name, title, why, answers)
            )
        self.table.note("one", f"{text[:60]!r} is read as one machine; for a choice, write 'or' between the machines")
        return [text]

    def _values(self, row: Row, column: str, machines: Sequence[str], listed: str) -> list[str]:
        """One value for all the machines, or one for each."""
        cell, count = row.text(column), len(machines)
        text = _flat(cell)
        for pattern in (_OR, _THEN, r" ?/ ?", ", ", ","):
            if len(parts := re.split(pattern, text)) > 1:
                break
        if len(parts) == 1 or isinstance(cell, StoredNumber):
            return [cell] * count
        if pattern == "," and _is_number(text) and (count != len(parts) or self._is_decimal(text, listed)):
            return [cell] * count
        if len(parts) != count:
            row.fault(column, f"{text[:60]!r} gives {len(parts)} times for the {count} machines {listed[:60]!r}")
            return ["0"] * count
        return parts

    def _is_decimal(self, text: str, listed: str) -> bool:
        """Whether `6,5` beside two machines is one time. It is two if it is written just as the machines are."""
        is_european = self.table.table.grid.separator == ";"
        if "," not in listed and (self.has_decimal_commas or is_european):
            return True
        if "," in listed and not self.has_decimal_commas and not (is_european and ", " in listed):
            return False
        reading, name = self.table.ledger.reading, self.table.name
        options = {"comma": "one time, with a decimal comma", "point": "a time for each machine"}
        answer = reading.hints.decimal_mark or None
        question = Question(
            "decimal_mark", f"What is a number with a comma beside two machines in {name}?", options, answer
        )
        choices = " or ".join(f"{label} (--decimal-mark {mark})" for mark, label in options.items())
        return reading.ask(question, f"{name}: {text} could be {choices}") == "comma"

    def _alternatives(self, row: Row, main: Sequence[str]) -> Iterator[Row]:
        """Without a time or setup of its own, another machine takes those of the first."""
        taken = set(map(folded, main))
        for number, cell in enumerate(row.each("alternative")):
            if _is_blank(cell) or (cell.strip() == "0" and not self.known.find("0")):
                continue
            other, text = replace(row.saying(units=""), joins=True), _flat(cell)[:_LONGEST]
            other = self._with_own(self._with_own(other, "time", number), "setup", number)
            parts = _parts(text, self.known)
            is_list = _OR.search(text) or _alike(parts) or any(map(self.known.find, parts)) or "," in text
            machines = parts if is_list and not self.declared.find(cell) else [text]
            values = {c: self._values(other, c, machines, text) for c in _LISTED if other.text(c) and len(machines) > 1}
            for at, machine in enumerate(machines):
                if folded(machine) not in taken:
                    taken.add(folded(machine))
                    yield other.saying(machine=machine, **{column: cells[at] for column, cells in values.items()})

    def _with_own(self, row: Row, column: str, number: int) -> Row:
        """The row with the time or setup of its other machine of this number."""
        details, cells = self.table.details, row.each(f"alternative_{column}")
        at = min(number, len(cells) - 1)
        if not cells or _is_blank(cells[at]):
            if column == "time":
                title = details.title("alternative")
                self.table.note("same time", f"a machine under {title!r} with no time of its own takes the first one's")
            return row
        own, first = details.measures[details.columns[f"alternative_{column}"][at]], row.measure(column)
        if not (own.rate or own.scale != 1 or (own.unit and first.rate)):
            own = first._replace(unit=own.unit or first.unit)
        return row.saying(**{column: cells[at]}).measured(column, own._replace(basis=first.basis or own.basis))


def _with_commas(row: Row) -> Row:
    """`M1-M2-M3` beside `6-8-4` is a list too, and so is `1 2 3` beside `6 8 4`."""
    for sign in "- ":
        if sign in (time := row.text("time").strip()) and not _is_number(time):
            machines, times = (tidy(text).split(sign) for text in (row.text("machine"), time))
            if len(machines) == len(times) and _alike([*map(tidy, machines)]) and all(map(_is_number, times)):
                return row.saying(machine=", ".join(machines), time=", ".join(times))
    return row


def _with_shared_times(row: Row) -> Row:
    """Beside a machine and another one without a time of its own, `6/8` is a time for each."""
    others = [cell for cell in row.each("alternative") if not _is_blank(cell)] if "/" in row.text("time") else []
    times = row.text("time").split("/")
    has_own = not all(map(_is_blank, row.each("alternative_time")))
    if others and not has_own and len(times) == len(others) + 1 and all(map(_is_number, times)):
        return row.saying(machine=" or ".join([row.text("machine"), *others]))
    return row


def _is_blank(cell: str) -> bool:
    return cell.strip().casefold() in ("", *BLANKS)


def _flat(cell: str) -> str:
    """Lines in a cell are a list, if each is a name with a number."""
    lines = [line for line in map(tidy, cell.splitlines()) if line] if "\n" in cell else []
    return "; ".join(lines) if len(lines) > 1 and (_alike(lines) or all(map(_is_number, lines))) else tidy(cell)


def _is_number(text: str) -> bool:
    return read_duration(text, ",") is not None


def _alike(parts: Sequence[str]) -> bool:
    """Whether the names differ only in a last number or letter, as M1 and M2 or Mill A and Mill B do."""
    found = [match for part in parts if (match := _NUMBERED.fullmatch(part))]
    stems = {(folded(match[1]), match[2].isdigit()) for match in found}
    if stems == {("", False)}:
        return False
    if stems == {("", True)} and max(map(len, parts)) > 2 and len(set(map(len, parts))) > 1:
        return False
    return len(found) == len(parts) and len(stems) == 1


def _parts(text: str, known: Names) -> list[str]:
    """The names in a list. `Mill 1/2` is Mill 1 and Mill 2, and `Wash/Dry or Spray` has two names."""
    first, *others = [part for part in (_OR if _OR.search(text) and "," not in text else _ANY).split(text) if part] or [
        text
    ]
    stem = _NUMBERED.fullmatch(first)
    short = r"\d\d?" if stem and stem[2].isdigit() else "[A-Z]"
    if stem and stem[1] and all(re.fullmatch(short, other) and not known.find(other) for other in others):
        return [first, *(stem[1] + other for other in others)]
    return [first, *others]


def _with_own_measure(row: Row) -> Row:
    """A cell such as `30 pcs/h` or `2 min/pc` says what it counts in."""
    found = _MEASURED.fullmatch(tidy(text)) if len(text := row.text("time")) in range(4, 60) else None
    if found and (measure := measure_named(found[2])) and measure.unit:
        return row.saying(time=found[1]).measured("time", measure)
    return row
