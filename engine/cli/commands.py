"""What each command does."""

import json
import sys
import threading
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from enum import IntEnum
from pathlib import Path

from engine.analysis.tradeoff import tradeoff
from engine.cli import text
from engine.cli.arguments import solve_arguments, variant_overrides
from engine.cli.waiting import interrupt_sets, prepare_with_notice
from engine.formats import load, moves_csv, schedule_csv
from engine.formats.files import group_by_shop
from engine.formats.result_json import error_line, result_line
from engine.model import InputError, Instance, Result, RondoError, Variant, variant_of
from engine.model.validate import variant_faults
from engine.solvers.solve import list_solvers, solve


class Exit(IntEnum):
    """Of several outcomes, the highest is the program's."""

    OK = 0
    NO_SCHEDULE = 1
    BAD_INPUT = 2
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def run_solve(options: Namespace) -> Exit:
    shops, stop = group_by_shop(options.files), threading.Event()
    if faults := _export_faults(options, len(shops)):
        raise InputError(faults)
    return max(_solve_shop(files, options, stop, in_detail=len(shops) == 1) for files in shops)


def run_solvers(options: Namespace) -> Exit:
    solvers = list_solvers(*_shop(options.files, options))
    print(json.dumps([asdict(solver) for solver in solvers]) if options.json else text.solver_list(solvers))
    return Exit.OK


def run_tradeoff(options: Namespace) -> Exit:
    file, stop = group_by_shop(options.files)[0][0], threading.Event()
    curve: list[Result] = []
    try:
        instance, variant = _shop(options.files, options)
        prepare_with_notice(options.solver)
        with interrupt_sets(stop):
            for result in tradeoff(instance, variant, options.heights, stop=stop, **solve_arguments(options)):
                print(result_line(file, result) if options.json else text.curve_point(file, result, first=not curve))
                curve.append(result)
    except RondoError as error:
        return _refuse(file, error, options)
    if not options.json and (ending := text.curve_ending(curve)):
        print(ending)
    return max(map(_outcome, curve))


COMMANDS = {"solve": run_solve, "solvers": run_solvers, "tradeoff": run_tradeoff}


def complain(message: str) -> None:
    for line in message.splitlines():
        print(f"error: {line}", file=sys.stderr)


def _solve_shop(files: Sequence[str], options: Namespace, stop: threading.Event, in_detail: bool) -> Exit:
    try:
        instance, variant = _shop(files, options)
        prepare_with_notice(options.solver)
        with interrupt_sets(stop):
            result = solve(instance, variant, stop=stop, **solve_arguments(options))
    except RondoError as error:
        return _refuse(files[0], error, options)
    try:
        _export(result, options)
    finally:  # a file that cannot be written must not cost the schedule
        print(result_line(files[0], result) if options.json else text.report(files[0], result, in_detail))
    return _outcome(result)


def _shop(files: Sequence[str], options: Namespace) -> tuple[Instance, Variant]:
    """Read and checked before the solver is prepared, so that bad input never waits for the compiler."""
    instance = load(*files)
    variant = variant_of(instance, **variant_overrides(options))
    if faults := variant_faults(instance, variant):
        raise InputError(faults)
    return instance, variant


def _refuse(file: str, error: RondoError, options: Namespace) -> Exit:
    for line in str(error).splitlines():
        complain(line if line.startswith(tuple(options.files)) else f"{file}: {line}")
    if options.json:
        print(error_line(file, options.solver, str(error)))
    return Exit.BAD_INPUT


def _outcome(result: Result) -> Exit:
    return Exit.OK if result.schedule else Exit.NO_SCHEDULE


def _export_faults(options: Namespace, shop_count: int) -> list[str]:
    faults = []
    in_use = {Path(file).resolve() for file in options.files}
    for flag, target in (("--csv", options.csv), ("--moves-csv", options.moves_csv)):
        if target is None:
            continue
        path = Path(target).resolve()
        if shop_count > 1:
            faults.append(f"{flag} holds one shop's schedule, and {shop_count} shops were given")
        elif path in in_use:
            faults.append(f"{flag} {target} would overwrite another file of this command")
        elif path.is_dir() or not path.parent.is_dir():
            faults.append(f"{flag} {target} must name a file in a folder that exists")
        in_use.add(path)
    return faults


def _export(result: Result, options: Namespace) -> None:
    for target, as_csv in ((options.csv, schedule_csv), (options.moves_csv, moves_csv)):
        if target and result.schedule:
            try:
                Path(target).write_bytes(as_csv(result, options.cycles).encode(errors="replace"))
            except OSError as error:
                raise InputError(f"{target} cannot be written: {error.strerror}") from None
