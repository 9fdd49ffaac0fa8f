"""CBC is a program of its own: finding one that runs on this machine, and calling it."""

import shutil
import signal
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path

from engine.model import SolverError
from engine.solvers.core.threaded import GRACE_SECONDS, POLL_SECONDS


@cache
def find(bundled: str) -> str:
    """PuLP's CBC, or else one on PATH. Each is tried, as PuLP gives every Mac a program for Intel processors."""
    if _runs(bundled):
        return bundled
    if (installed := shutil.which("cbc")) and _runs(installed):
        return installed
    why = " (on Apple silicon it needs Rosetta)" if sys.platform == "darwin" else ""
    raise SolverError(
        f"the CBC that comes with Rondo does not run on this machine{why}, and no working cbc is on PATH: "
        "use the back end highs, or install CBC"
    )


def _runs(program: str) -> bool:
    try:
        return subprocess.run([program, "-quit"], stdin=subprocess.DEVNULL, capture_output=True).returncode == 0
    except OSError:
        return False


def verdict_of(command: list[str], answer: Path, log: Path, halt: threading.Event) -> str | None:
    """The first line of CBC's answer, or None if it was cut off.

    Where bounds alone rule a program out, CBC crashes as it writes the answer and loses its log. So it is asked again.
    """
    if not _call([*command, "-solution", str(answer)], log, halt):
        return None
    if answer.exists() and (verdict := answer.read_text().partition("\n")[0]):
        return verdict
    if not _call(command, log, halt) or halt.is_set():
        return None
    if "Problem is infeasible" not in log.read_text():
        raise SolverError("CBC gave no answer: use the back end highs")
    return "Infeasible"


def _call(command: list[str], log: Path, halt: threading.Event) -> bool:
    """Run a command until it ends or `halt` is set. False if it had to be cut off before it could answer."""
    with log.open("w") as output, subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output) as process:
        while process.poll() is None and not halt.wait(POLL_SECONDS / 4):
            pass
        if process.poll() is not None:
            return True
        if sys.platform != "win32":
            process.send_signal(signal.SIGINT)
        try:
            return process.wait(GRACE_SECONDS * 0.8) == 0
        except subprocess.TimeoutExpired:
            process.kill()
            return False
