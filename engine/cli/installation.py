"""The commands that need no shop: the dashboard, the examples, and compiling."""

import shutil
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

from engine.background.compiling import on_two_cores
from engine.cli import text
from engine.cli.ending import Exit, tell
from engine.cli.hosts import ANY, allowed_hosts
from engine.examples import DATA, list_examples
from engine.model import InputError
from engine.solvers.registry import SOLVERS
from engine.solvers.solve import prepare

PACKAGE = Path(__file__).resolve().parents[1]
APP = PACKAGE / "dashboard" / "app.py" if (PACKAGE / "dashboard").is_dir() else PACKAGE.parent / "app.py"
"""In a wheel, or else in a checkout. Streamlit takes its defaults from `.streamlit/config.toml` beside it."""


def run_dashboard(streamlit_options: Sequence[str]) -> int:
    from streamlit.web.cli import main as streamlit

    hosts = _hosts_for(streamlit_options)
    if ANY in hosts:
        tell("Rondo has no log-in: anyone who can reach this machine's port can use the dashboard.")
    ours = ["--server.fileWatcherType=none", *(f"--server.allowedHosts={host}" for host in hosts)]
    sys.path.insert(0, str(APP.parent))  # ahead of any `pages` in the user's folder
    import_module("pages.shared.waiting").POOL.warm_up()  # the first visitor may be a while in coming
    return int(streamlit(["run", str(APP), *ours, *streamlit_options], prog_name="streamlit"))


def _hosts_for(streamlit_options: Sequence[str]) -> list[str]:
    from streamlit.config import get_config_files
    from streamlit.web.cli import main_run

    options = main_run.make_context("run", [str(APP), *streamlit_options], resilient_parsing=True).params
    return allowed_hosts(options, [*map(Path, get_config_files("config.toml")), APP.parent / ".streamlit/config.toml"])


def run_examples(options: Namespace) -> Exit:
    if options.copy_to is None:
        rows = [(f"{example.key}.json", example.description) for example in list_examples()]
        print(f"{text.table(('file', 'shows'), rows)}\n\nThe files are in {DATA / 'examples'}")
        return Exit.OK
    folder, files = Path(options.copy_to), sorted([*DATA.glob("examples/*"), *DATA.glob("orders/*")])
    new = [file for file in files if not (folder / file.name).exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for file in new:
            shutil.copyfile(file, folder / file.name)
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror}") from None
    kept = f"; {len(files) - len(new)} that were there already are left as they are" if new != files else ""
    print(f"Copied {len(new)} files to {folder}{kept}.")
    return Exit.OK


def run_prepare(options: Namespace) -> Exit:
    steps: dict[str, Callable[[], object]] = {solver: partial(prepare, solver) for solver in SOLVERS}
    steps["the analysis of uncertain times"] = lambda: import_module("engine.analysis.tight").prepare()
    tell("Preparing the solvers. Some are compiled, which takes a minute or two the first time.")
    with on_two_cores():
        for number, (name, step) in enumerate(steps.items(), 1):
            print(f"  {number} of {len(steps)}: {name} ... ", end="", file=sys.stderr, flush=True)
            started = time.perf_counter()
            step()
            tell(f"{time.perf_counter() - started:.0f} s")
    return Exit.OK
