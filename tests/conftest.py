"""Settings and fixtures for all tests."""

import os
import shlex
import signal
import time
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The same few cases on every run, and no verdict that depends on the clock.
settings.register_profile(
    "quick", max_examples=40, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
# For hunting: `python run.py test --hypothesis-profile thorough`.
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=2000, derandomize=False)
settings.load_profile("quick")

# A shell's background job ignores Ctrl-C, and so would the programs that the tests start and interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def public_dir():
    """The folder of other people's benchmark files, which Rondo may not ship."""
    folder = os.environ.get("RONDO_PUBLIC_DIR")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set RONDO_PUBLIC_DIR to the folder of public benchmark files")
    return Path(folder).resolve()


@pytest.fixture(scope="session", autouse=True)
def private_data_dir(tmp_path_factory):
    """No test touches the workspaces of whoever runs it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RONDO_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture
def rondo(tmp_path, monkeypatch, capsys):
    """Runs a command in `tmp_path`, and gives its exit status, standard output and standard error."""
    from engine.cli import main

    monkeypatch.chdir(tmp_path)

    def run(command):
        try:
            status = main(shlex.split(command))
        except SystemExit as ending:
            status = ending.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def eventually():
    """Waits until a function gives something true, and gives that. It is patient, as a solver may be compiling."""

    def wait(condition):
        deadline = time.monotonic() + 300
        while not (outcome := condition()):
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.02)
        return outcome

    return wait
