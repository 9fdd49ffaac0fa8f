"""From files to a shop: which reader takes which file, and which files belong together."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from engine.formats.benchmarks import looks_like_benchmark, read_flexible_shop, read_job_shop
from engine.formats.reading import Hints, Reading
from engine.formats.shop_json import instance_from_json
from engine.formats.shop_tables import OPERATIONS, layout_of, shop_of_tables
from engine.formats.table import Table, read_delimited
from engine.model import InputError, Instance

SUFFIXES = (".json", ".csv", ".tsv", ".txt", ".fjs")
"""What a file chooser should offer. A file with another ending is recognised by its content."""


def load(*paths: str | os.PathLike[str]) -> Instance:
    """Read one shop: a file, with any tables of setups and robot travel. Raises `InputError` with every fault."""
    files, faults = [], []
    for path in paths:
        try:
            files.append((os.fspath(path), Path(path).read_bytes()))
        except OSError as error:
            faults.append(f"{path}: {'this is a folder, not a file' if os.path.isdir(path) else error.strerror}")
    if faults:
        raise InputError(faults)
    return read_files(files)


def read_paths(paths: Sequence[str | os.PathLike[str]], hints: Hints | None = None) -> Reading:
    reading = Reading(hints or Hints())
    try:
        reading.shop = load(*paths)
    except InputError as error:
        reading.refuse(error)
    return reading


def read_files(files: Sequence[tuple[str, bytes]]) -> Instance:
    """As `load`, from each file's name and content. A shop without a name takes that of its file."""
    shops: list[tuple[str, Instance]] = []
    tables: list[Table] = []
    faults: list[str] = []
    for name, data in files:
        try:
            content = _read(name, data)
        except InputError as error:
            faults += [f"{name}: {fault}" for fault in error.faults]
            continue
        if isinstance(content, Table):
            tables.append(content)
        else:
            shops.append((name, content))

    route_tables = [table.name for table in tables if layout_of(table) == OPERATIONS]
    sources = [name for name, _ in shops] + route_tables[:1]
    if len(sources) > 1:
        faults.append(f"{' and '.join(sources)} each describe a shop; give one at a time")
    elif not sources and not faults:
        faults.append("no file holds the jobs: add a table with the columns job, step, machine and time")
    shop = shops[0][1] if shops else None
    if tables:
        try:
            shop = shop_of_tables(tables, shop)
        except InputError as error:
            faults += error.faults
    if faults or shop is None:
        raise InputError(faults)
    return shop if shop.name else replace(shop, name=PurePath(sources[0]).stem)


def group_by_shop(paths: Sequence[str]) -> list[list[str]]:
    """Each table of setups or robot travel joins the shop before it, or else the first. The shop's file leads."""
    groups: list[list[str]] = []
    leading: list[str] = []
    for path in paths:
        if _is_supplement(path):
            (groups[-1] if groups else leading).append(path)
        else:
            groups.append([path])
    first, *others = groups or [[]]
    return [first + leading, *others]


def _is_supplement(path: str) -> bool:
    try:
        # Only a regular file can be read twice; a pipe would come up empty when the shop is loaded.
        table = _table(path, _decode(Path(path).read_bytes())) if os.path.isfile(path) else None
    except (OSError, InputError):
        return False
    return table is not None and layout_of(table) != OPERATIONS


def _read(name: str, data: bytes) -> Instance | Table:
    text = _decode(data)
    if table := _table(name, text):
        return table
    if _is_json(name, text):
        return instance_from_json(text)
    if _suffix(name) == ".fjs":
        return read_flexible_shop(text)
    if looks_like_benchmark(text):
        return read_job_shop(text)
    raise InputError("this is not a JSON shop file, a CSV table, job-shop text or an .fjs file")


def _table(name: str, text: str) -> Table | None:
    if _suffix(name) in (".csv", ".tsv"):
        return read_delimited(name, text)
    header = text.lstrip().partition("\n")[0].lower()
    titled = "time" in header and ("job" in header or "from" in header) and any(mark in header for mark in ",\t;")
    return read_delimited(name, text) if titled and header[0] != "#" and not _is_json(name, text) else None


def _is_json(name: str, text: str) -> bool:
    return _suffix(name) == ".json" or text.lstrip().startswith("{")


def _suffix(name: str) -> str:
    return PurePath(name).suffix.lower()


def _decode(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive: save each table as CSV")
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError("this is not UTF-8 text: save it with that encoding") from None
    if not text.strip():
        raise InputError("the file is empty")
    return text
