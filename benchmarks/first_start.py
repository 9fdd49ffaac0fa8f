"""How long the first start takes, with nothing compiled, and then the next: `python benchmarks/first_start.py`.

The seconds count from the command, in Chromium. It needs the development requirements.
"""

import argparse
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "browser")]

serving, visitor = import_module("serving"), import_module("visitor")

COMMANDS = {
    "rondo": ["-m", "engine", "dashboard"],
    "run.py": ["run.py"],
    "streamlit": ["-m", "streamlit", "run", "app.py"],
}
PATIENCE = 900
MOMENTS = ("first page", "progress shown", "first schedule")


def measure(tab: Page, command: list[str], folder: Path) -> dict[str, float]:
    """The seconds to each of the moments that came."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    flags = ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    env = os.environ | {"RONDO_CACHE_DIR": str(folder / "cache"), "RONDO_DATA_DIR": str(folder / "data")}
    signs = visitor.button(tab, "Solve"), tab.get_by_text(re.compile(r"\d+ of \d+ functions"))
    awaited = dict(zip(MOMENTS, (*signs, visitor.metric(tab, "Throughput")), strict=True))
    seconds: dict[str, float] = {}
    started = time.monotonic()
    with subprocess.Popen([sys.executable, *command, *flags], cwd=ROOT, env=env, stdout=subprocess.DEVNULL) as server:
        try:
            while MOMENTS[-1] not in seconds:
                if server.poll() is not None or time.monotonic() > started + PATIENCE:
                    sys.exit("The dashboard showed no schedule.")
                if tab.url == "about:blank" and serving.listening(port):
                    tab.goto(f"http://127.0.0.1:{port}", wait_until="commit")
                for moment, sign in awaited.items():
                    if moment not in seconds and sign.count():
                        seconds[moment] = time.monotonic() - started
                time.sleep(0.25 if MOMENTS[1] in seconds else 0.1)  # looking takes time from the compiler
        finally:
            server.kill()
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--command", choices=COMMANDS, default="rondo", help="run.py should have installed already")
    command = COMMANDS[parser.parse_args().command]
    print(f"| start | {' | '.join(f'{moment} (s)' for moment in MOMENTS)} |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, sync_playwright() as playwright:
        path = os.environ.get("RONDO_CHROMIUM") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        for start in "first", "next":
            with browser.new_context(viewport={"width": 1400, "height": 900}) as context:
                seconds = measure(context.new_page(), command, Path(folder))
            cells = (f"{seconds[moment]:.1f}" if moment in seconds else "never" for moment in MOMENTS)
            print(f"| {start} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
