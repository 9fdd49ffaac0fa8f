"""run.py on a stand-in project, whose pip, pytest and engine only note how they were called."""

import runpy
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

ROOT = Path(__file__).resolve().parent.parent

STAND_IN = """
import pathlib, sys

def prepare(*words):
    assert pathlib.Path(sys.prefix).samefile(".venv")
    with open("calls.txt", "a") as calls:
        print("{name}", *words, file=calls)
    if pathlib.Path("{name}-fails").exists():
        sys.exit(3)

if __name__ == "__main__":
    words = sys.argv[1:]
    if "{name}" == "pip":
        words = [word.split("=")[1] for word in words if word.startswith("--requirement=")]
    prepare(*words)
"""


class Project:
    def __init__(self, folder):
        self.folder = folder
        (folder / "engine").mkdir(parents=True)
        shutil.copy(ROOT / "run.py", folder)
        for file in "pip.py", "pytest.py", "engine/__main__.py":
            self.write(file, STAND_IN.format(name=Path(file).parts[0].removesuffix(".py")))
        self.write("requirements.txt", "numba")
        self.write("requirements-dask.txt", "dask")
        self.write("requirements-dev.txt", "pytest")

    def write(self, name, text=""):
        (self.folder / name).write_text(text)

    def run(self, *arguments):
        """Start run.py from another folder, and return the calls that it made."""
        self.write("calls.txt")
        command = [sys.executable, self.folder / "run.py", *arguments]
        self.last = subprocess.run(command, cwd=self.folder.parent, capture_output=True, text=True)
        return (self.folder / "calls.txt").read_text().splitlines()


TEST_TOOLS = "pip requirements.txt requirements-dask.txt requirements-dev.txt"
FIRST_START = ["pip requirements.txt", "engine dashboard"]


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "my shop")


def test_only_the_first_start_installs_and_none_waits_for_the_compiler(project):
    assert project.run() == FIRST_START
    assert project.run("--server.port", "8600") == ["engine dashboard --server.port 8600"]
    assert project.last.returncode == 0


def test_the_tests_get_their_tools_options_and_exit_status(project):
    project.run()
    assert project.run("test", "-k", "robot") == [TEST_TOOLS, "engine prepare", "pytest -k robot"]
    project.write("pytest-fails")
    assert project.run("test") == ["pytest"]
    assert project.last.returncode == 3


def test_setup_starts_nothing(project):
    assert project.run("setup") == ["pip requirements.txt", TEST_TOOLS, "engine prepare"]


def test_a_change_repeats_only_the_steps_that_it_touches(project):
    project.run("setup")
    project.write("engine/new.py", "STEP = 1")
    assert project.run("setup") == ["engine prepare"]
    project.write("requirements.txt", "numba>=1")
    assert project.run() == FIRST_START


def test_a_failed_install_gives_advice_and_is_tried_again(project):
    project.write("pip-fails")
    assert project.run() == ["pip requirements.txt"]
    assert project.last.returncode == 1
    assert "Check the network" in project.last.stderr
    assert "Traceback" not in project.last.stderr
    (project.folder / "pip-fails").unlink()
    assert project.run() == FIRST_START


def test_a_venv_that_lost_its_python_is_made_again(project):
    project.run()
    for python in list(project.folder.glob(".venv/*/python*.exe")) or project.folder.glob(".venv/bin/python*"):
        python.unlink()
    assert project.run() == FIRST_START


@pytest.mark.parametrize(("argument", "status"), [("--help", 0), ("tests", 2)])
def test_help_and_a_mistyped_command_install_nothing(project, argument, status):
    assert project.run(argument) == []
    assert project.last.returncode == status
    assert "python run.py test" in project.last.stdout + project.last.stderr
    assert not (project.folder / ".venv").exists()


def pretend(project, system, python, processor="", libc=("glibc", "2.36"), bits=64, free_threaded=False):
    """What the project's run.py defines, as it would run on another machine."""
    script = runpy.run_path(str(project.folder / "run.py"))["main"].__globals__
    facts = {"version_info": (*python, 0), "maxsize": 2 ** (bits - 1) - 1}
    script["sys"] = SimpleNamespace(**vars(sys) | facts)
    script["sysconfig"] = SimpleNamespace(get_platform=lambda: system, get_config_var=lambda _: free_threaded)
    script["platform"] = SimpleNamespace(machine=lambda: processor, libc_ver=lambda: libc)
    return script


@pytest.mark.parametrize(
    ("system", "python", "more", "words"),
    [
        ("linux-x86_64", (3, 10), {}, "Python 3.10 on linux-x86_64: use Python 3.11 to 3.14"),
        ("win-amd64", (3, 15), {}, "Python 3.15 on win-amd64: use Python 3.11 to 3.14"),
        ("macosx-10.15-universal2", (3, 14), {"processor": "x86_64"}, "use Python 3.11 to 3.13"),
        ("win-arm64", (3, 13), {}, "win-arm64: use a 64-bit Python for Intel or AMD"),
        ("linux-aarch64", (3, 11), {"bits": 32}, "32-bit linux-aarch64"),
        ("linux-x86_64", (3, 12), {"libc": ("", "")}, "glibc 2.28"),
        ("linux-x86_64", (3, 12), {"libc": ("glibc", "2.17")}, "glibc 2.28"),
        ("win-amd64", (3, 14), {"free_threaded": True}, "standard build"),
    ],
)
def test_a_python_without_wheels_is_told_so_before_anything_is_made(project, monkeypatch, system, python, more, words):
    monkeypatch.chdir(project.folder)
    with pytest.raises(SystemExit, match=words) as ending:
        pretend(project, system, python, **more)["main"]([])
    assert ". " not in str(ending.value) and "\n" not in str(ending.value)
    assert not (project.folder / ".venv").exists()


@pytest.mark.parametrize(
    ("system", "processor"), [("macosx-10.15-universal2", "arm64"), ("win-amd64", "ARM64"), ("linux-aarch64", "")]
)
def test_a_python_with_wheels_is_let_through(project, system, processor):
    assert pretend(project, system, (3, 14), processor)["missing_wheels"]() is None


def test_a_venv_that_works_outlives_an_upgrade_of_the_systems_python(project, monkeypatch):
    project.run("install")
    monkeypatch.chdir(project.folder)
    assert pretend(project, "linux-x86_64", (3, 99))["main"](["install"]) == 0


def test_the_script_the_package_and_the_install_page_name_the_same_pythons():
    script = runpy.run_path(str(ROOT / "run.py"))
    dotted, newest_on = script["dotted"], script["NEWEST_PYTHON"]
    oldest, (major, minor) = dotted(script["OLDEST_PYTHON"]), max(newest_on.values())
    package = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert package["requires-python"] == f">={oldest},<{major}.{minor + 1}"
    page = " ".join((ROOT / "docs" / "install.md").read_text(encoding="utf-8").split())
    assert f"Python {oldest} to {major}.{minor}" in page
    assert f"Intel Macs need Python {dotted(newest_on['macosx-x86_64'])} or older" in page
    assert f"glibc {dotted(script['OLDEST_GLIBC'])}" in page


def test_streamlit_reads_the_private_defaults():
    options = ["server.address", "server.showEmailPrompt", "browser.gatherUsageStats"]
    code = f"from streamlit import config; print(*map(config.get_option, {options}))"
    shown = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True)
    assert shown.stdout.split() == ["localhost", "False", "False"]
