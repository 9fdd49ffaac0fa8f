"""From files to a shop: which reader takes which file, and which files belong together."""

import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from pathlib import PurePath

from engine.formats.benchmarks import is_taillards, looks_like_benchmark, read_benchmark
from engine.formats.core.archive import ZIP_MARK, is_clutter, unpack
from engine.formats.core.reading import IGNORE, Hints, Reading
from engine.formats.decoding import decode
from engine.formats.shop_json import instance_from_json
from engine.formats.tables.assemble import shop_of_tables
from engine.formats.tables.cells.grid import Grid, Table
from engine.formats.tables.cells.rows import MARKS, Ledger
from engine.formats.tables.delimited import has_header, read_delimited
from engine.formats.tables.own.layouts import MACHINES, MEANINGS
from engine.formats.tables.shapes.captions import with_captioned_machines
from engine.formats.tables.shapes.cross_shop import cross_of, has_routes, holds_routes, joins_another, with_cross_tables
from engine.formats.tables.shapes.header import Header
from engine.formats.tables.shapes.matrix import Matrix
from engine.formats.tables.shapes.recognise import holds_jobs, one_shop, recognise, without_other_sheets
from engine.formats.tables.shapes.unshown import are_rondos_own, unshown_fault
from engine.formats.workbooks import read_workbook, sheets_in, xls
from engine.model import InputError, Instance
from engine.model.limits import MAX_CELLS_IN_ALL, MAX_FILE_BYTES, MAX_TABLES, MAX_UNPACKED_BYTES

File = tuple[str, bytes]
Paths = Sequence[str | os.PathLike[str]]


class _Role(Enum):
    """What a file is to those given with it. A list of jobs with unknown titles looks just like a matrix of times."""

    SHOP = auto()
    MATRIX = auto()
    MATRIX_OR_LIST = auto()
    SUPPLEMENT = auto()


def load(
    *paths: str | os.PathLike[str],
    instance: str | int = "",
    columns: Mapping[str, str] | None = None,
    encoding: str = "",
    decimal_mark: str = "",
) -> Instance:
    """Read one shop from one or more files. Raises `InputError` with every fault, and warns of what it left out.

    `instance` chooses among the shops of one file, by name or by number from 1. `columns` maps a column's title to
    its meaning, or to "ignore". `encoding` is for text that is not Unicode, and `decimal_mark` ("point" or "comma")
    for numbers such as 1,250.
    """
    reading = read_paths(paths, Hints(str(instance), columns or {}, encoding, decimal_mark))
    shop = reading.require()
    for note in reading.notes:
        warnings.warn(note, stacklevel=2)
    return shop


def read_paths(paths: Paths, hints: Hints | None = None) -> Reading:
    files, faults = [], []
    for path in paths:
        try:
            files.append((os.fspath(path), _content(path)))
        except OSError as error:
            faults.append(f"{path}: {'this is a folder, not a file' if os.path.isdir(path) else error.strerror}")
    return Reading(faults=faults) if faults else read_shop(files, hints)


def read_files(files: Sequence[File], hints: Hints | None = None) -> Instance:
    """As `load`, from each file's name and content, and without the notes."""
    return read_shop(files, hints).require()


def read_shop(files: Sequence[File], hints: Hints | None = None) -> Reading:
    """The shop, or why there is none, and all that was understood. A shop without a name takes that of its file."""
    reading = Reading(hints or Hints())
    try:
        _require_sound(files, reading.hints)
        reading.shop = _shop(files, reading)
    except InputError as error:
        reading.refuse(error)
    reading.abridge()
    return reading


def group_by_shop(paths: Sequence[str], hints: Hints | None = None) -> list[list[str]]:
    """Each file without jobs, such as setups, joins the shop before it, or else the first. The shop's file leads."""
    groups: list[list[str]] = []
    leading: list[str] = []
    roles = [_role(path, hints or Hints()) if len(paths) > 1 else _Role.SHOP for path in paths]
    for path, role in zip(paths, roles, strict=True):
        if role is _Role.SUPPLEMENT or (role is _Role.MATRIX_OR_LIST and _Role.SHOP in roles):
            (groups[-1] if groups else leading).append(path)
        else:
            groups.append([path])
    first, *others = groups or [[]]
    return [first + leading, *others]


def _content(path: str | os.PathLike[str]) -> bytes:
    with open(path, "rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


def _role(path: str, hints: Hints) -> _Role:
    # Only a regular file can be read twice; a pipe would come up empty when the shop is loaded.
    if not os.path.isfile(path) or PurePath(path).suffix.lower() in (".json", ".fjs"):
        return _Role.SHOP
    reading = Reading(replace(hints, encoding="latin-1"))
    try:
        contents = list(_contents(path, _content(path), reading))
    except (OSError, InputError):
        return _Role.SHOP
    parts = [part for grid in contents if isinstance(grid, Grid) for part in recognise(grid, hints.columns)]
    if not all(isinstance(content, Grid) for content in contents) or any(map(has_routes, parts)):
        return _Role.SHOP
    crosses = [cross for cross in map(cross_of, parts) if cross]
    if crosses and all(map(joins_another, crosses)):
        return _Role.SUPPLEMENT
    kept = without_other_sheets(parts, True, reading)
    alone = not kept or any(map(holds_jobs, kept))
    if any(map(holds_routes, crosses)):
        return _Role.MATRIX if alone else _Role.MATRIX_OR_LIST
    return _Role.SHOP if alone else _Role.SUPPLEMENT


def _require_sound(files: Sequence[File], hints: Hints) -> None:
    meanings = (*MEANINGS, IGNORE)
    faults = [
        f"the column {title!r} cannot mean {meaning!r}; the meanings are {', '.join(meanings)}"
        for title, meaning in hints.columns.items()
        if meaning not in meanings
    ]
    if hints.decimal_mark and hints.decimal_mark not in MARKS:
        faults.append(f"the decimal mark is {hints.decimal_mark!r}; it must be point or comma")
    if len(files) > MAX_TABLES or sum(min(len(data), MAX_FILE_BYTES) for _, data in files) > MAX_UNPACKED_BYTES:
        faults.append(f"one shop may have {MAX_TABLES:,} files, and {MAX_UNPACKED_BYTES >> 20} MB in all")
    if faults:
        raise InputError(faults)


def _shop(files: Sequence[File], reading: Reading) -> Instance | None:
    shops: list[tuple[str, Instance]] = []
    parts: list[Header | Matrix] = []
    file_of: dict[str, str] = {}
    cells = 0
    for name, data in files:
        try:
            for content in _contents(name, data, reading):
                if isinstance(content, Instance):
                    shops.append((name, content))
                elif (cells := cells + sum(len(row) for _, row in content.lines)) > MAX_CELLS_IN_ALL:
                    raise InputError(f"the tables have more than the limit of {MAX_CELLS_IN_ALL:,} cells together")
                else:
                    parts += (found := recognise(content, reading.hints.columns))
                    file_of |= {part.grid.name: name for part in found}
        except InputError as error:
            reading.refuse(error, name)
        if cells > MAX_CELLS_IN_ALL:
            return None
    if not shops and not reading.faults and not any(map(has_routes, parts)):
        parts = with_cross_tables(parts, reading)
    parts = one_shop(without_other_sheets(parts, bool(shops), reading), reading)
    parts = with_captioned_machines(parts, reading.hints.columns)
    tables = _tables(parts, reading)
    if reading.faults or reading.unanswered:
        return None

    sources = [name for name, _ in shops] + [file_of[part.grid.name] for part in parts if holds_jobs(part)][:1]
    if len(sources) > 1:
        raise InputError(f"{' and '.join(sources)} each describe a shop; give one at a time")
    if not sources:
        looks = next(filter(None, map(_looks_like, parts)), "")
        raise InputError(f"{looks}no file holds the jobs: add a table with the columns job, step, machine and time")
    _note_unused_hints(parts, reading)
    base = shops[0][1] if shops else None
    shop = base if base and not tables else shop_of_tables(tables, base, Ledger(reading))
    stem = PurePath(sources[0]).stem.encode(errors="replace").decode()
    return shop if shop.name else replace(shop, name=stem)


def _looks_like(part: Header | Matrix) -> str:
    if isinstance(part, Matrix):
        return f"{part.grid.name} looks like a matrix of setups or travel, and "
    return f"{part.grid.name} looks like a list of machines, and " if part.layout == MACHINES else ""


def _tables(parts: Sequence[Header | Matrix], reading: Reading) -> list[Table | Matrix]:
    """A cell without a value is named before any question, as it may well be the cause of that."""
    tables: list[Table | Matrix] = []
    own, given = are_rondos_own(parts), reading.hints.columns
    for part in parts:
        try:
            tables.append(part.table(reading) if isinstance(part, Header) else part)
            reading.faults += filter(None, [unshown_fault(tables[-1], given, own)])
        except InputError as error:
            if fault := unshown_fault(part, given, own):
                reading.faults.append(fault)
            else:
                reading.refuse(error, part.grid.name)
    return tables


def _note_unused_hints(parts: Sequence[Header | Matrix], reading: Reading) -> None:
    titles = {title.casefold() for part in parts if isinstance(part, Header) for title in part.titles.values()}
    titles |= {question.subject.casefold() for question in reading.questions}
    unknown = [title for title in reading.hints.columns if title.strip().casefold() not in titles]
    reading.notes += [f"no table has a column {title!r}" for title in unknown]
    if reading.hints.instance and not any(question.topic == "instance" for question in reading.questions):
        reading.notes.append(f"the file holds one shop only, so the choice {reading.hints.instance!r} is not used")


def _contents(name: str, data: bytes, reading: Reading) -> Iterator[Instance | Grid]:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    parts = unpack(data) if data.startswith(ZIP_MARK) else {}
    if sheets := sheets_in(data, parts):
        yield from read_workbook(name, sheets, reading)
    elif not data.startswith(ZIP_MARK):
        yield _from_text(name, data, reading)
    elif {"mimetype", "[Content_Types].xml"} & set(parts) or any(part.endswith(".iwa") for part in parts):
        raise InputError("this document is not a workbook that Rondo reads: save its tables as .xlsx or CSV")
    else:
        for member in (member for member in parts if not is_clutter(member)):
            try:
                yield _from_text(member, parts[member], reading)
            except InputError as error:
                raise type(error)(f"{member}: {fault}" for fault in error.faults) from None


def _from_text(name: str, data: bytes, reading: Reading) -> Instance | Grid:
    if data.startswith((ZIP_MARK, xls.MARK)):
        raise InputError("a workbook or an archive must be unpacked first")
    text, suffix = decode(name, data, reading), PurePath(name).suffix.lower()
    start = text.lstrip()[:20].lower()
    if suffix == ".json" or start.startswith("{"):
        return instance_from_json(text)
    if start.startswith(("<html", "<!doctype", "<?xml", "<table", "%pdf")):
        raise InputError("this is a web page, XML or a PDF: open it in a spreadsheet, and save it as .xlsx or CSV")
    is_table = suffix != ".fjs" and not is_taillards(text) and (suffix in (".csv", ".tsv") or has_header(text))
    if not is_table and (suffix == ".fjs" or looks_like_benchmark(text)):
        return read_benchmark(name, text, reading)
    grid = read_delimited(name, text)
    if not grid.lines:
        raise InputError("the file is empty")
    if not is_table and sum(len(cells) > 2 for _, cells in grid.lines) < 2:
        raise InputError("this is not a JSON shop file, a table, a workbook or benchmark text")
    return grid
