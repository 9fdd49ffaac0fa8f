"""Settings and fixtures for all tests."""

import os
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


@pytest.fixture(scope="session")
def public_dir():
    """The folder of other people's benchmark files, which Rondo may not ship."""
    folder = os.environ.get("RONDO_PUBLIC_DIR")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set RONDO_PUBLIC_DIR to the folder of public benchmark files")
    return Path(folder).resolve()
