"""The CSV file of an experiment: one line for each run, on the disk as soon as the run has ended."""

import csv
import os
from pathlib import Path

from engine.experiment.rows import COLUMNS, FORMAT, Row
from engine.exports import table_csv
from engine.model import InputError

HEADER = table_csv(COLUMNS, [])

Line = dict[str, str]


class Record:
    """`lines` holds the runs that have ended, by their keys. Runs of other grids in the same file are kept."""

    def __init__(self, path: Path, keys: set[str]) -> None:
        """Read the file, or make it. The runs among `keys` that ended in an error are taken out, to be tried again."""
        self.path = path
        self.lines: dict[str, Line] = {}
        try:
            found = path.read_bytes() if path.exists() else b""
            kept = [HEADER]
            for text, line in self._read(found):
                if line["status"] != "error" or line["run"] not in keys:
                    self.lines[line["run"]] = line
                    kept.append(f"{text}\n")
            if (content := "".join(kept).encode()) != found:
                draft = path.with_name(f".{path.name}.{os.getpid()}.part")
                _write(draft, "wb", content)
                draft.replace(path)
        except OSError as error:
            raise InputError(f"{path} cannot be written: {error.strerror}") from None

    def add(self, row: Row) -> Line:
        cells = [" ".join(cell.splitlines()) if isinstance(cell, str) else cell for cell in map(row.get, COLUMNS)]
        text = table_csv(COLUMNS, [cells]).removeprefix(HEADER)
        try:
            _write(self.path, "ab", text.encode(errors="replace"))
        except OSError as error:
            raise InputError(f"{self.path} cannot be written: {error.strerror}") from None
        line = dict(zip(COLUMNS, next(csv.reader([text])), strict=True))
        self.lines[line["run"]] = line
        return line

    def _read(self, content: bytes) -> list[tuple[str, Line]]:
        """What follows the last line break was cut off by a kill, and is left out."""
        *texts, cut_off = content.decode("utf-8-sig", errors="replace").replace("\r\n", "\n").split("\n")
        header = tuple(texts[0].split(",")) if texts else COLUMNS
        if "message" not in header or header != COLUMNS[: len(header)] or not (texts or HEADER.startswith(cut_off)):
            raise InputError(f"{self.path} exists, and is not the file of an experiment; choose another name")
        lines = []
        for number, text in enumerate(texts[1:], 2):
            if not text:
                continue
            text += "," * (len(COLUMNS) - len(header))  # for the settings that have been added since
            cells = next(csv.reader([text]))
            if len(cells) != len(COLUMNS) or cells[0] != str(FORMAT) or not _are_numbers(cells):
                raise InputError(f"{self.path} line {number} is not a run as Rondo wrote it; mend or delete that line")
            lines.append((text, dict(zip(COLUMNS, cells, strict=True))))
        return lines


def _are_numbers(cells: list[str]) -> bool:
    figures = (cells[COLUMNS.index(name)] for name in ("gap", "seconds"))
    return all(not figure or figure.replace(".", "", 1).isdecimal() for figure in figures)


def _write(path: Path, mode: str, content: bytes) -> None:
    with path.open(mode) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
