"""The command line: solve, solvers and tradeoff."""

import io
import os
import sys
from collections.abc import Sequence

from engine.cli.arguments import build_parser
from engine.cli.commands import COMMANDS, Exit, complain
from engine.model import RondoError

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status. `arguments` default to those of the process."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Each result shows when it is ready, also in a pipe, and no name is too exotic for the terminal.
        sys.stdout.reconfigure(line_buffering=True, errors="backslashreplace")
    options = build_parser().parse_args(arguments)
    try:
        return int(COMMANDS[options.command](options))
    except RondoError as error:
        complain(str(error))
        return int(Exit.BAD_INPUT)
    except KeyboardInterrupt:
        return int(Exit.INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush fails again
        return int(Exit.PIPE_CLOSED)
