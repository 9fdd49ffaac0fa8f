"""The commands' flags."""

from argparse import SUPPRESS, ArgumentParser, BooleanOptionalAction, Namespace
from functools import partial
from typing import Any

from engine import __version__
from engine.cli import values
from engine.model.settings import SETTINGS
from engine.solvers.registry import SOLVERS

FILE_HELP = (
    "a shop as JSON, CSV, Excel or benchmark text; tables of setups, pools and the like join the shop before them"
)
ABOUT = "Shortest cycles for cyclic job shops. Without a command, rondo opens the dashboard."
EXIT_HELP = "Exit status: 0 if every shop got a schedule, 1 if one is infeasible or got none in time, 2 for bad input."
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t"}
DECIMAL_MARKS = {"point": ".", "comma": ","}


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(prog="rondo", description=ABOUT, epilog=EXIT_HELP)
    parser.add_argument("--version", action="version", version=f"rondo {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, files: str | None = "+") -> ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}."
        added = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        if files:
            added.add_argument("files", nargs=files, metavar="FILE", help=FILE_HELP)
            _add_reading_flags(added)
            _add_variant_flags(added)
        return added

    command("dashboard", "open the dashboard; Streamlit's options may follow, as in --server.port 8600", files=None)

    solve = command("solve", "find the best schedule of each shop")
    _add_solver_flags(solve, each="shop")
    solve.add_argument("--order", metavar="FILE", help="keep the machine or robot orders in this file")
    _add_export_flags(solve)

    plan = command("plan", "find the lots, quantities and shortest cycle that make each shop's demand")
    hint = "the working time in the period that the demand is for, in the shop's unit"
    plan.add_argument("--available", type=values.time, required=True, metavar="TIME", help=hint)
    _add_solver_flags(plan, each="shop")
    _add_export_flags(plan)

    solvers = command("solvers", "list the solvers, their options, and whether each takes the shop")

    tradeoff = command("tradeoff", "solve one shop at several caps on work in progress, or at several heights")
    add = tradeoff.add_mutually_exclusive_group(required=True).add_argument
    hint = "caps such as 1-8: for each, the shortest cycle, and the least average work in progress at that cycle time"
    add("--wips", type=values.wips, default=[], metavar="LIST", help=hint)
    add("--heights", type=values.heights, default=[], metavar="LIST", help="such as 1-4 or 1,5-8")
    _add_solver_flags(tradeoff, each="point")

    for printing in solve, plan, solvers, tradeoff:
        printing.add_argument("--json", action="store_true", help="print JSON, and nothing else, on standard output")

    model = command("model", "write a solver's MILP for another program to solve")
    model.add_argument("--out", required=True, metavar="OUT", help="a file that ends in .lp or .mps")
    _add_solver_choice(model, [name for name, solver in SOLVERS.items() if solver.has_model], "milp")

    _add_experiment_flags(command("experiment", "run a grid of shops, seeds, variants and solvers", files="*"))

    examples = command("examples", "list the example shops", files=None)
    examples.add_argument("--copy-to", metavar="FOLDER", help="copy their files into this folder")

    command("prepare", "compile all solvers now, so that no first solve waits for it", files=None)
    return parser


def variant_overrides(options: Namespace) -> dict[str, Any]:
    """The variant flags that were given."""
    return {name: getattr(options, name) for name in SETTINGS if name in options}


def solve_arguments(options: Namespace) -> dict[str, Any]:
    plain = {name: getattr(options, name) for name in ("solver", "time_limit", "workers", "seed", "iterations")}
    return plain | {"options": solver_options(options)}


def solver_options(options: Namespace) -> dict[str, Any]:
    """Those that were given, checked."""
    given = dict(options.option)
    checked = SOLVERS[options.solver].checked_options(given)
    return {name: checked[name] for name in given}


def _add_variant_flags(parser: ArgumentParser) -> None:
    flags = parser.add_argument_group("variant", "These override the file's own settings.", argument_default=SUPPRESS)
    for name, setting in SETTINGS.items():
        meanings = "; ".join(f"{value} = {words.option}" for value, words in setting.choices.items())
        hint = f"{setting.help} {meanings}".replace("%", "%%")
        add = partial(flags.add_argument, f"--{name.replace('_', '-')}", help=hint)
        if isinstance(setting.default, bool):
            add(action=BooleanOptionalAction)
        elif setting.choices:
            add(choices=list(setting.choices))
        else:
            add(type=partial(values.of_setting, setting), metavar="TIME|none" if setting.is_time else "N|none")


def _add_reading_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading", "For a file that leaves a question open.").add_argument
    hint = "which shop or routing version of a file with several: a name, or a number from 1"
    add("--instance", default="", metavar="NAME", help=hint)
    hint = "what a column holds, as in 'Std hrs=time' or Cost=ignore; may be repeated"
    add("--column", type=values.pair, action="append", default=[], metavar="TITLE=MEANING", help=hint)
    add("--encoding", default="", metavar="NAME", help="the code page of text files, such as cp1250")
    add("--decimal-mark", choices=list(DECIMAL_MARKS), default="", help="how the files' 1,250 or 1.250 is read")


def _add_solver_choice(flags: Any, names: list[str], default: str) -> None:
    hint = f"{', '.join(names)} (default: {default})"
    flags.add_argument("--solver", choices=names, default=default, metavar="NAME", help=hint)
    hint = "a setting of that solver, as the command solvers lists them; may be repeated"
    flags.add_argument("--option", type=values.pair, action="append", default=[], metavar="NAME=VALUE", help=hint)


def _add_limits(flags: Any, each: str) -> None:
    flags.add_argument(
        "--time-limit", type=values.seconds, default=10, metavar="SECONDS", help=f"per {each} (default: 10)"
    )
    flags.add_argument(
        "--iterations", type=values.count, metavar="N", help="a limit that, unlike time, repeats exactly"
    )


def _add_solver_flags(parser: ArgumentParser, each: str) -> None:
    flags = parser.add_argument_group("solver")
    _add_solver_choice(flags, list(SOLVERS), "auto")
    _add_limits(flags, each)
    flags.add_argument("--workers", type=values.count, metavar="N", help="threads (default: all cores)")
    flags.add_argument("--seed", type=int, default=0, metavar="N", help="of the search's random choices (default: 0)")


def _add_export_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("export").add_argument
    add("--csv", metavar="OUT", help="write the operations to this CSV file")
    add("--moves-csv", metavar="OUT", help="write the robot's moves to this CSV file")
    add("--dispatch-csv", metavar="OUT", help="write a list for each machine, person and the robot to this CSV file")
    add("--dispatch-html", metavar="OUT", help="write those lists as a page to print")
    add("--excel", metavar="OUT", help="write an Excel workbook")
    add("--html", metavar="OUT", help="write a report that opens in any browser, without a network")
    add("--cycles", type=values.cycles, default=1, metavar="N", help="repetitions in those files (default: 1)")
    add("--csv-separator", choices=list(SEPARATORS), default="comma", help="between cells (default: comma)")
    add("--csv-decimal", choices=list(DECIMAL_MARKS), default="point", help="the decimal mark (default: point)")
    add("--start", type=values.moment, metavar="WHEN", help="add clock times, from a moment such as 2030-03-04T06:00")
    hint = "shifts a day x hours x days a week, as in 2x8x5; outside them the clock times pause"
    add("--shifts", type=values.shifts, metavar="WEEK", help=hint)
    add("--time-unit", choices=("s", "min", "h", "d"), default="", help="for clock times, if the shop names no unit")


def _add_experiment_flags(parser: ArgumentParser) -> None:
    about = "Each value may be a list such as 1,2,5-8, and each flag but --seeds may be repeated."
    add = parser.add_argument_group("grid", about).add_argument
    hint = "a recipe and its sizes, as in 'elmi jobs=3-6 machines=9,12'"
    add("--generate", action="append", default=[], metavar="SIZES", help=hint)
    add("--seeds", type=values.seeds, default=[0], metavar="LIST", help="of generator and solver (default: 0)")
    add("--variant", action="append", metavar="SETTINGS", help="as in 'buffers=unlimited,blocking height=1-3'")
    add("--solver", action="append", metavar="NAMES", help="as in auto,milp or 'milp backend=cbc' (default: auto)")
    flags = parser.add_argument_group("running")
    _add_limits(flags, "run")
    add = flags.add_argument
    add("--out", required=True, metavar="OUT", help="the CSV file; the runs that it already holds are not repeated")
    add("--plot", metavar="OUT", help="the HTML file of box plots (default: beside the CSV file)")
    add("--workers", type=values.count, default=1, metavar="N", help="threads of each run (default: 1)")
    add = flags.add_mutually_exclusive_group().add_argument
    add("--parallel", type=values.count, metavar="N", help="runs at a time (default: as many as the cores allow)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler, as in tcp://host:8786")
