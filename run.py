"""Set Rondo up in .venv, then start it. Only the first start needs the network.

python run.py [OPTION ...]       open the dashboard; options go to Streamlit, as in --server.port 8600
python run.py test [OPTION ...]  run the tests; options go to pytest
python run.py setup              only set up, the test tools included
python run.py install            as setup, but leave the solvers to be compiled at the next start
"""

# This file uses the standard library alone, and an old Python can read it far enough to be told that it is too old.
from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
WINDOWS = os.name == "nt"
PYTHON = str(VENV / "Scripts" / "python.exe" if WINDOWS else VENV / "bin" / "python")
OLDEST_PYTHON = (3, 11)
COMMANDS = ("test", "setup", "install")


def main(arguments: Sequence[str]) -> int:
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    if command and command not in COMMANDS and not command.startswith("-"):
        print(f"There is no command {command!r}.\n\n{__doc__}", file=sys.stderr)
        return 2
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Rondo needs Python 3.11 or newer, and this is {sys.version.split()[0]}. See https://www.python.org")
    os.chdir(ROOT)
    set_up(test_tools=command in COMMANDS, solvers=command != "install")
    if command in ("setup", "install"):
        return 0
    if command == "test":
        return hand_over([PYTHON, "-m", "pytest", *arguments[1:]])
    return hand_over([PYTHON, "-m", "streamlit", "run", "app.py", *arguments])


def set_up(test_tools: bool, solvers: bool) -> None:
    """Do what is left to do. A step that failed or was interrupted is taken up again at the next start."""
    if not succeeds(f"import sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"):
        step(
            "Making .venv",
            [sys.executable, "-m", "venv", "--clear", "--without-pip", str(VENV)],
            "Rondo's folder must be one that you can write to.",
        )
    runtime = ROOT / "requirements.txt"
    install("libraries", [runtime])
    if test_tools:
        install("test tools", [runtime, ROOT / "requirements-dask.txt", ROOT / "requirements-dev.txt"])
    if solvers:
        compile_solvers([runtime, *sorted((ROOT / "engine").rglob("*.py"))])


def install(what: str, requirements: Sequence[Path]) -> None:
    stamp = Stamp(what, requirements)
    if stamp.is_fresh():
        return
    if not succeeds("import pip"):
        step("Adding pip", [PYTHON, "-m", "ensurepip"], "On Debian and Ubuntu, install the package python3-venv.")
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--prefer-binary"]
    step(
        f"Installing the {what}, which may take a few minutes",
        [*pip, *(f"--requirement={file.name}" for file in requirements)],
        "Check the network connection. If pip finds no matching version, delete .venv and use Python 3.11 to 3.13.",
    )
    stamp.renew()


def compile_solvers(sources: Sequence[Path]) -> None:
    stamp = Stamp("solver", sources)
    if stamp.is_fresh():
        return
    step(
        "Setting the solvers up",
        [PYTHON, "-m", "engine", "prepare"],
        "Delete .venv to install everything afresh.",
    )
    stamp.renew()


class Stamp:
    """A note in .venv that a step was done, good until one of the files that it was done from changes."""

    def __init__(self, name: str, sources: Iterable[Path]) -> None:
        self.file = VENV / f"rondo {name}.stamp".replace(" ", "-")
        self.digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).digest()

    def is_fresh(self) -> bool:
        return self.file.is_file() and self.file.read_bytes() == self.digest

    def renew(self) -> None:
        self.file.write_bytes(self.digest)


def succeeds(code: str) -> bool:
    """Whether the Python of .venv exists, and runs `code` without a fault."""
    try:
        return subprocess.run([PYTHON, "-c", code], capture_output=True).returncode == 0
    except OSError:
        return False


def step(title: str, command: Sequence[str], advice: str) -> None:
    print(f"Rondo: {title} ...", flush=True)
    if subprocess.run(command).returncode != 0:
        sys.exit(f"\nRondo: set-up failed; the cause is printed above. {advice} Then start it again.")


def hand_over(command: list[str]) -> int:
    """Become `command`, so that ending this process ends it. Windows cannot, and waits for it instead."""
    if not WINDOWS:
        os.execv(command[0], command)
    return subprocess.run(command).returncode


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
