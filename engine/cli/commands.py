"""The commands that work on a shop."""

import json
import threading
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from engine.analysis.tradeoff import tradeoff
from engine.cli import caps, plans, text
from engine.cli.arguments import solve_arguments, solver_options, variant_overrides
from engine.cli.ending import Exit, complain, tell
from engine.cli.files import check_targets, export, export_style, export_targets, files_by_shop, read_shop, write
from engine.cli.waiting import interrupt_sets, prepare_with_notice
from engine.exports.plan_tables import plan_tables
from engine.formats.result_json import error_line, plan_line, result_line
from engine.model import InputError, Instance, Result, RondoError, Variant, variant_of
from engine.model.validate import variant_faults
from engine.orders import load_order, solve_order
from engine.planning.outcome import Outcome
from engine.planning.search import plan
from engine.planning.sizes import Demand
from engine.solvers.models import KINDS, model_file
from engine.solvers.solve import list_solvers, solve


def run_solve(options: Namespace) -> Exit:
    if options.order is not None and (options.solver != "auto" or options.option or options.iterations):
        raise InputError("--order has a search of its own, and takes no --solver, --option or --iterations")
    shops, stop = _shops_to_export(options, *filter(None, [options.order])), threading.Event()
    return max(_solve_shop(files, options, stop, in_detail=len(shops) == 1) for files in shops)


def run_plan(options: Namespace) -> Exit:
    stop = threading.Event()
    return max(_plan_shop(files, options, stop) for files in _shops_to_export(options))


def run_solvers(options: Namespace) -> Exit:
    solvers = list_solvers(*_shop(options.files, options))
    print(json.dumps([asdict(solver) for solver in solvers]) if options.json else text.solver_list(solvers))
    return Exit.OK


def run_tradeoff(options: Namespace) -> Exit:
    file, stop = files_by_shop(options)[0][0], threading.Event()
    curve: list[Result] = []
    words = caps if options.wips else text
    try:
        instance, variant = _shop(options.files, options)
        arguments = solve_arguments(options)
        prepare_with_notice(options.solver)
        with interrupt_sets(stop):
            for result in tradeoff(instance, variant, options.heights, wips=options.wips, stop=stop, **arguments):
                line = result_line(file, result) if options.json else words.curve_point(file, result, first=not curve)
                print(line)
                curve.append(result)
    except RondoError as error:
        return _refuse(file, error, options)
    if not options.json and (ending := words.curve_ending(curve)):
        print(ending)
    return max(map(_outcome, curve))


def run_model(options: Namespace) -> Exit:
    kind = Path(options.out).suffix.lower().removeprefix(".")
    if kind not in KINDS:
        raise InputError(f"--out {options.out} must end in .lp or .mps")
    check_targets({"--out": options.out}, options.files)
    write(options.out, model_file(*_shop(options.files, options), options.solver, kind, solver_options(options)))
    return Exit.OK


def _shops_to_export(options: Namespace, *other_inputs: str) -> list[list[str]]:
    shops, targets = files_by_shop(options), export_targets(options)
    if len(shops) > 1 and targets:
        raise InputError(f"{flag} holds one shop's schedule, and {len(shops)} shops were given" for flag in targets)
    check_targets(targets, [*options.files, *other_inputs])
    return shops


def _plan_shop(files: Sequence[str], options: Namespace, stop: threading.Event) -> Exit:
    try:
        instance, variant = _shop(files, options)
        arguments, style = solve_arguments(options), export_style(options, instance)
        Demand(instance, options.available)  # a shop without a demand is refused before the compiler runs
        prepare_with_notice(options.solver)
        with interrupt_sets(stop):
            result = plan(instance, options.available, variant, stop=stop, **arguments)
    except RondoError as error:
        return _refuse(files[0], error, options)
    outcome = Outcome(result, options.available) if result.schedule else None
    try:
        export(result, options, style, plan_tables(outcome) if outcome and (options.excel or options.html) else ())
    finally:
        print(plan_line(files[0], result, instance) if options.json else plans.report(files[0], result, outcome))
    return _outcome(result)


def _solve_shop(files: Sequence[str], options: Namespace, stop: threading.Event, in_detail: bool) -> Exit:
    try:
        instance, variant = _shop(files, options)
        arguments, style = solve_arguments(options), export_style(options, instance)
        if instance.has_demand():
            tell("note: the demand is not used; the command plan chooses lots and quantities that meet it")
        order = None if options.order is None else load_order(options.order)
        prepare_with_notice(options.solver)
        with interrupt_sets(stop):
            if order is None:
                result = solve(instance, variant, stop=stop, **arguments)
            else:
                result = solve_order(
                    instance, variant, order, time_limit=options.time_limit, seed=options.seed, stop=stop
                )
    except RondoError as error:
        return _refuse(files[0], error, options)
    try:
        export(result, options, style)
    finally:  # a file that cannot be written must not cost the schedule
        print(result_line(files[0], result) if options.json else text.report(files[0], result, in_detail))
    return _outcome(result)


def _shop(files: Sequence[str], options: Namespace) -> tuple[Instance, Variant]:
    """Read and checked before the solver is prepared, so that bad input never waits for the compiler."""
    instance = read_shop(files, options)
    variant = variant_of(instance, **variant_overrides(options))
    if faults := variant_faults(instance, variant):
        raise InputError(faults)
    return instance, variant


def _refuse(file: str, error: RondoError, options: Namespace) -> Exit:
    for line in str(error).splitlines():
        complain(line if line.startswith(tuple(options.files)) else f"{file}: {line}")
    if options.json:
        print(error_line(file, options.solver, str(error), **({"jobs": []} if options.command == "plan" else {})))
    return Exit.BAD_INPUT


def _outcome(result: Result) -> Exit:
    return Exit.OK if result.schedule else Exit.NO_SCHEDULE
