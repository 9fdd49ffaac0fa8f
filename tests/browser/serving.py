"""A dashboard server of the tests' own, on loopback."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 45  # seconds for any one step, on a busy machine


@cache
def compile_solvers():
    """It takes minutes on a new machine, which no step should have to wait for."""
    subprocess.run([sys.executable, "-m", "engine", "prepare"], cwd=ROOT, stdout=subprocess.DEVNULL, check=True)


@contextmanager
def serving(data=None, port=0):
    """Gives the address, and kills the server at the end. Workspaces go to `data`, or to a folder that is removed."""
    compile_solvers()
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    settings = {"address": "127.0.0.1", "port": port, "headless": "true", "fileWatcherType": "none"}
    flags = [f"--server.{name}={value}" for name, value in settings.items()]
    command = [sys.executable, "-m", "streamlit", "run", "app.py", *flags]
    with (
        tempfile.TemporaryDirectory() as scratch,
        subprocess.Popen(command, cwd=ROOT, env=os.environ | {"RONDO_DATA_DIR": str(data or scratch)}) as process,
    ):
        try:
            deadline = time.monotonic() + PATIENCE
            while not listening(port):
                assert process.poll() is None and time.monotonic() < deadline, "the server did not start"
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
