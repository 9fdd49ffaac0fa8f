"""run.py on a stand-in project, whose pip, Streamlit, pytest and solver only note how they were called."""

import shutil
import subprocess
import sys
from pathlib import Path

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
        for file in "pip.py", "streamlit.py", "pytest.py", "engine/__main__.py":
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
FIRST_START = ["pip requirements.txt", "engine prepare", "streamlit run app.py"]


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "my shop")


def test_only_the_first_start_installs_and_compiles(project):
    assert project.run() == FIRST_START
    assert project.run("--server.port", "8600") == ["streamlit run app.py --server.port 8600"]
    assert project.last.returncode == 0


def test_the_tests_get_their_tools_options_and_exit_status(project):
    project.run()
    assert project.run("test", "-k", "robot") == [TEST_TOOLS, "pytest -k robot"]
    project.write("pytest-fails")
    assert project.run("test") == ["pytest"]
    assert project.last.returncode == 3


def test_setup_starts_nothing(project):
    assert project.run("setup") == ["pip requirements.txt", TEST_TOOLS, "engine prepare"]


def test_a_change_repeats_only_the_steps_that_it_touches(project):
    project.run()
    project.write("engine/new.py", "STEP = 1")
    assert project.run() == FIRST_START[1:]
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


def test_streamlit_reads_the_private_defaults():
    options = ["server.address", "server.showEmailPrompt", "browser.gatherUsageStats"]
    code = f"from streamlit import config; print(*map(config.get_option, {options}))"
    shown = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True)
    assert shown.stdout.split() == ["localhost", "False", "False"]
