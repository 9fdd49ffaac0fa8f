"""What differs between systems: a worker yields to the pages, and ends together with what it started, such as CBC."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from engine.solvers.solve import core_count

ROOT = Path(__file__).resolve().parents[2]
NICENESS, IDLE = 5, 19


def allowed_cores() -> int:
    wish = os.environ.get("RONDO_CORES", "")
    return min(int(wish), core_count()) if wish.isdecimal() and int(wish) else core_count()


def start_worker() -> subprocess.Popen[bytes]:
    """Started as a module: `multiprocessing` would run the `__main__` again that Streamlit has swapped for a page."""
    command = [sys.executable, "-P", "-m", "engine.background"]
    env, pipe = _environment(), subprocess.PIPE
    if sys.platform == "win32":
        priority = subprocess.BELOW_NORMAL_PRIORITY_CLASS
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, env=env, creationflags=priority)
    worker = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=env, process_group=0)
    step_back(worker.pid, NICENESS)
    return worker


def start_second_compiler(behind: bool) -> subprocess.Popen[bytes]:
    """It stays in this process's group."""
    command = [sys.executable, "-P", "-m", "engine.background.second_compiler", *["--behind"] * behind]
    priority = getattr(subprocess, "IDLE_PRIORITY_CLASS", 0) if behind else 0
    nowhere = subprocess.DEVNULL
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere, env=_environment(), creationflags=priority
    )


def _environment() -> dict[str, str]:
    path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    # NumPy would otherwise start a thread for each core in each worker, and use none of them.
    return {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": path}


def step_back(process: int, niceness: int) -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process, os.getpriority(os.PRIO_PROCESS, 0) + niceness)


def end_family(worker: int) -> None:
    """End a worker and its children. A process that leads no group, as `start_worker`'s do, is left alone."""
    with suppress(OSError):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(worker)], capture_output=True)
        else:
            os.killpg(worker, signal.SIGKILL)


def end_self() -> NoReturn:
    end_family(os.getpid())
    os._exit(0)
