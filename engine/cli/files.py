"""Reading shops and writing results, as the flags ask."""

from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from engine.cli.arguments import DECIMAL_MARKS, SEPARATORS
from engine.cli.ending import tell
from engine.exports import (
    CsvStyle,
    Table,
    clock_sentences,
    csv_bytes,
    dispatch_csv,
    dispatch_page,
    html_report,
    moves_csv,
    schedule_csv,
    workbook,
)
from engine.exports.clock import Clock
from engine.formats import Hints, read_paths
from engine.formats.files import group_by_shop
from engine.model import InputError, Instance, Result

EXPORTS: dict[str, Callable[[Result, int, CsvStyle, Sequence[Table]], bytes]] = {
    "--csv": lambda *what: csv_bytes(schedule_csv(*what[:3])),
    "--moves-csv": lambda *what: csv_bytes(moves_csv(*what[:3])),
    "--dispatch-csv": lambda *what: csv_bytes(dispatch_csv(*what[:3])),
    "--dispatch-html": lambda *what: dispatch_page(*what[:3]).encode(errors="replace"),
    "--excel": workbook,
    "--html": lambda *what: html_report(*what).encode(errors="replace"),
}


def files_by_shop(options: Namespace) -> list[list[str]]:
    return group_by_shop(options.files, _hints(options)) if options.files else []


def read_shop(files: Sequence[str], options: Namespace) -> Instance:
    reading = read_paths(files, _hints(options))
    instance = reading.require()
    for note in reading.notes:
        tell(f"note: {note}")
    return instance


def export_targets(options: Namespace) -> dict[str, str]:
    named = {flag: getattr(options, flag[2:].replace("-", "_")) for flag in EXPORTS}
    return {flag: target for flag, target in named.items() if target is not None}


def check_targets(targets: Mapping[str, str], inputs: Iterable[str]) -> None:
    """Refuse before the work what could not be written after it. `targets` maps a flag to its file."""
    faults = []
    in_use = {Path(file).resolve() for file in inputs}
    for flag, target in targets.items():
        path = Path(target).resolve()
        if path in in_use:
            faults.append(f"{flag} {target} would overwrite another file of this command")
        elif path.is_dir() or not path.parent.is_dir():
            faults.append(f"{flag} {target} must name a file in a folder that exists")
        in_use.add(path)
    if faults:
        raise InputError(faults)


def export_style(options: Namespace, instance: Instance) -> CsvStyle:
    if options.shifts and not options.start:
        raise InputError("--shifts needs the moment at which the first begins: add --start")
    if options.start:
        if not (unit := options.time_unit or instance.time_unit):
            raise InputError("--start needs the shop's time unit, and it names none: add --time-unit")
        Clock.starting(options.start, unit)
    return CsvStyle(
        SEPARATORS[options.csv_separator],
        DECIMAL_MARKS[options.csv_decimal],
        options.start,
        options.time_unit,
        options.shifts,
    )


def export(result: Result, options: Namespace, style: CsvStyle, extra: Sequence[Table] = ()) -> None:
    """One file that fails does not cost the others."""
    faults: list[str] = []
    targets = export_targets(options) if result.schedule else {}
    for flag, target in targets.items():
        try:
            write(target, EXPORTS[flag](result, options.cycles, style, extra))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(dict.fromkeys(faults))
    for warning in clock_sentences(result, options.cycles, style)[1:] if targets else ():
        tell(f"warning: {warning}")


def write(target: str | Path, content: bytes) -> None:
    try:
        Path(target).write_bytes(content)
    except OSError as error:
        raise InputError(f"{target} cannot be written: {error.strerror}") from None


def _hints(options: Namespace) -> Hints:
    return Hints(options.instance, dict(options.column), options.encoding, options.decimal_mark)
