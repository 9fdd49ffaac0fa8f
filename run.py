"""Set Rondo up in .venv, then start it. Only the first start needs the network.

python run.py [OPTION ...]       open the dashboard; options go to Streamlit, as in --server.port 8600
python run.py --server.address 0.0.0.0
                                 open it to others on the network, such as a class
python run.py test [OPTION ...]  run the tests; options go to pytest
python run.py setup              only set up, the test tools included
python run.py install            as setup, but leave the solvers to be compiled when they are needed
"""

# This file uses the standard library alone, and an old Python can read it far enough to be told that it is too old.
from __future__ import annotations

import hashlib
import os
import platform
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
WINDOWS = os.name == "nt"
PYTHON = str(VENV / "Scripts" / "python.exe" if WINDOWS else VENV / "bin" / "python")
COMMANDS = ("test", "setup", "install")

# Where all of requirements.txt has wheels. OR-Tools has the fewest, and Numba has given up Intel Macs.
OLDEST_PYTHON = (3, 11)
NEWEST_PYTHON = {
    "linux-x86_64": (3, 14),
    "linux-aarch64": (3, 14),
    "macosx-arm64": (3, 14),
    "macosx-x86_64": (3, 13),
    "win-amd64": (3, 14),
}
OLDEST_GLIBC = (2, 28)


def main(arguments: Sequence[str]) -> int:
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    if command and command not in COMMANDS and not command.startswith("-"):
        print(f"There is no command {command!r}.\n\n{__doc__}", file=sys.stderr)
        return 2
    os.chdir(ROOT)
    set_up(test_tools=command in COMMANDS, solvers=command in ("test", "setup"))
    if command in ("setup", "install"):
        return 0
    if command == "test":
        return hand_over([PYTHON, "-m", "pytest", *arguments[1:]])
    return hand_over([PYTHON, "-m", "engine", "dashboard", *arguments])


def missing_wheels() -> str | None:
    """Why the libraries cannot be installed for the Python that runs this, if they cannot."""
    system, lacking = this_system(), "Rondo's libraries are not all built for"
    if system not in NEWEST_PYTHON:
        return f"{lacking} {system}: use a 64-bit Python for Intel or AMD processors, or for ARM on Linux or macOS."
    if system.startswith("linux") and glibc_version() < OLDEST_GLIBC:
        return f"{lacking} this Linux: use one with glibc {dotted(OLDEST_GLIBC)} or newer, such as Debian or Ubuntu."
    wanted = f"use Python {dotted(OLDEST_PYTHON)} to {dotted(NEWEST_PYTHON[system])} from https://www.python.org"
    if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON[system]:
        return f"{lacking} Python {dotted(sys.version_info[:2])} on {system}: {wanted}."
    if sys.implementation.name != "cpython":
        return f"{lacking} {sys.implementation.name}: {wanted}."
    if sysconfig.get_config_var("Py_GIL_DISABLED") and not (system.startswith("linux") and sys.version_info >= (3, 14)):
        return f"{lacking} this free-threaded Python: use the standard build."
    return None


def this_system() -> str:
    """The system and the processor that this Python is built for, which on Windows need not be the machine's."""
    name = sysconfig.get_platform()
    if name.startswith("macosx"):  # one build may serve both processors
        return f"macosx-{platform.machine()}"
    return name if sys.maxsize > 2**32 else f"32-bit {name}"


def glibc_version() -> tuple[int, ...]:
    name, version = platform.libc_ver()
    return tuple(map(int, version.split(".")[:2])) if name == "glibc" else ()


def dotted(version: Iterable[int]) -> str:
    return ".".join(map(str, version))


def set_up(test_tools: bool, solvers: bool) -> None:
    """Do what is left to do. A step that failed or was interrupted is taken up again at the next start."""
    if not succeeds("import runpy, sys; sys.exit(runpy.run_path('run.py')['missing_wheels']())"):
        reason = missing_wheels()
        if reason:
            sys.exit(reason)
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
        "Check the network connection and the free disk space. docs/install.md lists the systems that Rondo runs on.",
    )
    stamp.renew()


def compile_solvers(sources: Sequence[Path]) -> None:
    stamp = Stamp("solver", sources)
    if stamp.is_fresh():
        return
    step(
        "Setting the solvers up",
        [PYTHON, "-m", "engine", "prepare"],
        "If a library could not be loaded, delete .venv to install it afresh. If no cause is shown, free some memory.",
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
