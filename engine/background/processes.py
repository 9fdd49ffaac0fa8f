"""What differs between systems: a worker yields to the pages, and ends together with what it started, such as CBC."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[2]
NICENESS = 5


def start_worker() -> subprocess.Popen[bytes]:
    """Started as a module: `multiprocessing` would run the `__main__` again that Streamlit has swapped for a page."""
    command = [sys.executable, "-P", "-m", "engine.background"]
    path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    # NumPy would otherwise start a thread for each core in each worker, and use none of them.
    env = {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": path}
    pipe = subprocess.PIPE
    if sys.platform == "win32":
        priority = subprocess.BELOW_NORMAL_PRIORITY_CLASS
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, env=env, creationflags=priority)
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, env=env, process_group=0)


def step_back() -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(NICENESS)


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
