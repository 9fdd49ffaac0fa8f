"""The command line, as `rondo` or `python -m engine`."""

import atexit
import gc
import io
import os
import re
import sys
from collections.abc import Sequence

from engine.cli.arguments import build_parser
from engine.cli.commands import run_model, run_plan, run_solve, run_solvers, run_tradeoff
from engine.cli.ending import Exit, complain
from engine.cli.experiment import run_experiment
from engine.cli.installation import run_dashboard, run_examples, run_prepare
from engine.model import RondoError

__all__ = ["main"]

COMMANDS = {
    "solve": run_solve,
    "plan": run_plan,
    "solvers": run_solvers,
    "tradeoff": run_tradeoff,
    "model": run_model,
    "experiment": run_experiment,
    "examples": run_examples,
    "prepare": run_prepare,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status. `arguments` default to those of the process."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Each result shows when it is ready, also in a pipe, and no name is too exotic for the terminal.
        sys.stdout.reconfigure(line_buffering=True, errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or re.match(r"--\w+\.\w", words[0]):  # nothing, or an option of Streamlit's
        words.insert(0, "dashboard")
    try:
        if words[0] == "dashboard":
            return run_dashboard(words[1:])
        if arguments is None:
            _collect_garbage_seldom()
        options = build_parser().parse_args(words)
        return int(COMMANDS[options.command](options))
    except RondoError as error:
        complain(str(error))
        return int(Exit.BAD_INPUT)
    except KeyboardInterrupt:
        return int(Exit.INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush fails again
        return int(Exit.PIPE_CLOSED)


def _collect_garbage_seldom() -> None:
    """Walking Numba's many objects, as they load and again at exit, would be a fifth of a short run."""
    gc.freeze()
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
