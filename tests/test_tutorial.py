"""The tutorial's figures are those that Rondo gives for its spreadsheet."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from engine import Variant, load, solve
from engine.analysis.ideas import ideas
from engine.analysis.improvements import name_of
from engine.analysis.retiming import KeptOrders
from engine.analysis.sensitivity import sensitivities
from engine.scenarios import Scenario, ShortenOperation

ROOT = Path(__file__).resolve().parents[1]
SHEET = ROOT / "data/tutorial/pump-cell.csv"
PAGE = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
PROSE = " ".join(PAGE.split())
NO_STORAGE = Variant(buffers="blocking")
WEEK, PUMPS_WANTED = 40 * 60, 50
MILL, STAND = "A second Mill", "A store with 1 place before Mill"


def optimum(shop, variant):
    result = solve(shop, variant, workers=1)
    assert result.status == "optimal"
    return result


@pytest.fixture(scope="module")
def present():
    return optimum(load(SHEET), NO_STORAGE)


@pytest.fixture(scope="module")
def cycle_times(present):
    """By the scenarios' names. The mill and the stand must be among the ideas that Rondo offers."""
    shop, orders = present.instance, KeptOrders(present)
    offered = {name_of(idea, shop): idea for idea in ideas(orders, sensitivities(orders), Fraction(1, 5))}
    fixture = ShortenOperation("Housing", 1, Fraction(5))
    scenarios = [
        Scenario("As it is", ()),
        Scenario(MILL, (offered[MILL],)),
        Scenario(STAND, (offered[STAND],)),
        Scenario(fixture.describe(), (fixture,)),
        Scenario("Stand and fixture", (offered[STAND], fixture)),
    ]
    return {scenario.name: optimum(*scenario.apply(shop, NO_STORAGE)).value for scenario in scenarios}


def test_the_tutorial_shows_its_spreadsheet(present):
    (excerpt,) = re.findall(r"```csv\n(.*?)```", PAGE, re.DOTALL)
    assert SHEET.read_text(encoding="utf-8").startswith(excerpt)
    shop = present.instance
    assert f"{len(shop.jobs)} jobs on {len(shop.machines)} machines" in PROSE
    assert f"{sum(job.quantity for job in shop.jobs)} parts in {shop.operation_count} operations" in PROSE


def test_the_tutorial_reads_the_schedule_rightly(present):
    milling = sum(use.end - use.start for use in present.schedule.operations if use.machine == "Mill")
    assert f"the most work, {milling} minutes" in PROSE
    assert f"**Cycle time** is {optimum(present.instance, None).value} min" in PROSE
    assert f"rises to {present.value} min, which is only {WEEK // present.value} pumps" in PROSE
    assert f"busy only {float(milling / present.value):.0%}" in PROSE


def test_the_tutorial_compares_the_scenarios_rightly(present, cycle_times):
    rows = [(name, str(value), "yes" if value * PUMPS_WANTED <= WEEK else "no") for name, value in cycle_times.items()]
    assert re.findall(r"^\|(.*)\|(\d+) min\|(\w+)\|$", PAGE, re.MULTILINE) == rows
    for name in MILL, STAND:
        assert f"**{name}** gains {present.value - cycle_times[name]} min" in PROSE
    pumps, parts = WEEK / cycle_times["Stand and fixture"], sum(job.quantity for job in present.instance.jobs)
    assert f"{round(pumps * parts)} parts a week, which is {int(pumps)} pumps" in PROSE
