"""The commands' flags."""

import math
import re
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from dataclasses import fields
from typing import Any

from engine import __version__
from engine.model import Variant
from engine.model.variant import CHOICES, MAX_HEIGHT
from engine.solvers.registry import SOLVERS

CHOICE_HELP = {
    "objective": "the shortest repeating cycle, or the shortest time to make the parts once",
    "buffers": "storage between machines: unlimited, none (blocking), or none and no waiting",
    "setups": "changeovers: none, before the part arrives (anticipatory), or with the part on the machine",
    "setup_times": "the tables' own setup times, or their smallest or largest for every changeover",
    "height_per": "what the height limits: the whole shop, each part, or each machine",
    "estimate": "which processing times to use; pert is (optimistic + 4 likely + pessimistic) / 6",
}
FILE_HELP = "a JSON shop, a CSV table, job-shop text or .fjs; tables of setups and travel join the shop before them"
EXIT_HELP = "Exit status: 0 if every shop got a schedule, 1 if one is infeasible or got none in time, 2 for bad input."


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(prog="rondo", description="Shortest cycles for cyclic job shops.", epilog=EXIT_HELP)
    parser.add_argument("--version", action="version", version=f"rondo {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> ArgumentParser:
        added = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.", allow_abbrev=False)
        added.add_argument("files", nargs="+", metavar="FILE", help=FILE_HELP)
        added.add_argument("--json", action="store_true", help="print JSON, and nothing else, on standard output")
        _add_variant_flags(added)
        return added

    solve = command("solve", "find the best schedule of each shop")
    _add_solver_flags(solve, each="shop")
    export = solve.add_argument_group("export")
    export.add_argument("--csv", metavar="OUT", help="write the operations to this CSV file")
    export.add_argument("--moves-csv", metavar="OUT", help="write the robot's moves to this CSV file")
    export.add_argument("--cycles", type=_count, default=1, metavar="N", help="repetitions in those files (default: 1)")

    command("solvers", "list the solvers, and whether each takes the shop")

    tradeoff = command("tradeoff", "solve one shop at several heights")
    tradeoff.add_argument("--heights", type=_heights, required=True, metavar="LIST", help="such as 1-4 or 1,2,5-8")
    _add_solver_flags(tradeoff, each="height")
    return parser


def variant_overrides(options: Namespace) -> dict[str, Any]:
    """The variant flags that were given."""
    return {setting.name: getattr(options, setting.name) for setting in fields(Variant) if setting.name in options}


def solve_arguments(options: Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("solver", "time_limit", "workers", "seed", "iterations")}


def _add_variant_flags(parser: ArgumentParser) -> None:
    flags = parser.add_argument_group("variant", "These override the file's own settings.", argument_default=SUPPRESS)
    for setting, choices in CHOICES.items():
        flags.add_argument(f"--{setting.replace('_', '-')}", choices=choices, help=CHOICE_HELP[setting])
    flags.add_argument("--height", type=_height, metavar="N|none", help="how many repetitions may be under way at once")
    flags.add_argument("--robot", action=BooleanOptionalAction, help="one robot carries every part")
    flags.add_argument("--whole-times", action=BooleanOptionalAction, help="the cycle time and all times are whole")


def _add_solver_flags(parser: ArgumentParser, each: str) -> None:
    flags = parser.add_argument_group("solver")
    flags.add_argument("--solver", choices=list(SOLVERS), default="auto", help="(default: auto)")
    flags.add_argument("--time-limit", type=_seconds, default=10, metavar="SECONDS", help=f"per {each} (default: 10)")
    flags.add_argument("--workers", type=_count, metavar="N", help="threads (default: all cores)")
    flags.add_argument("--seed", type=int, default=0, metavar="N", help="of the search's random choices (default: 0)")
    flags.add_argument("--iterations", type=_count, metavar="N", help="a limit that, unlike time, repeats exactly")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} must be a whole number, at least 1")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise ArgumentTypeError(f"{text!r} must be a positive number of seconds")
    return seconds


def _height(text: str) -> int | None:
    if text.lower() == "none":
        return None
    if not text.isdecimal() or not 1 <= int(text) <= MAX_HEIGHT:
        raise ArgumentTypeError(f"{text!r} must be a whole number from 1 to {MAX_HEIGHT}, or none")
    return int(text)


def _heights(text: str) -> list[int]:
    heights: list[int] = []
    for item in text.split(","):
        match = re.fullmatch(r"(\d+)(?:-(\d+))?", item.strip())
        low, high = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= low <= high <= MAX_HEIGHT:
            raise ArgumentTypeError(f"{item!r} must be a height from 1 to {MAX_HEIGHT}, or a rising range such as 1-4")
        heights += range(low, high + 1)
    return heights
