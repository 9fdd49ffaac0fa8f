import json
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

from engine import InputError, Instance, Job, Operation, solve, variant_of
from engine.charts import window
from engine.charts.floor import floor_scene, scene
from engine.charts.gantt_view import MachineRows
from engine.examples import load_example

CASES = [
    ("furniture-cell", {}),
    ("blocking-setups", {"setups": "anticipatory"}),
    ("blocking-setups", {"setups": "non-anticipatory"}),
    ("robot-two-jobs", {}),
    ("robot-two-jobs", {"buffers": "unlimited"}),
    ("robot-two-jobs", {"objective": "makespan"}),
    ("machining-cell", {}),
    ("machining-cell", {"setups": "non-anticipatory", "max_wip": 4}),
    ("nickel-line", {}),
]


@pytest.fixture(scope="module", params=CASES, ids=str)
def result(request):
    shop = load_example(request.param[0])
    return solve(shop, variant_of(shop, **request.param[1]), time_limit=2)


def legs_of(result):
    return scene.legs_of(result, MachineRows(result))


def test_a_part_is_in_exactly_one_place_from_entry_to_exit(result):
    legs = [leg for leg in legs_of(result) if leg.state not in ("preparing", "fetching", "runs", "sets_up", "carries")]
    for part, stay in result.schedule.stays.items():
        way = sorted((leg for leg in legs if leg.part == part), key=lambda leg: leg.begin)
        assert (way[0].begin, way[-1].end) == stay
        assert all(a.end == b.begin for a, b in pairwise(way))
        assert not result.variant.robot or all(a.target == b.place for a, b in pairwise(way))


def test_setups_and_blocking_are_marked_for_as_long_as_they_last(result):
    def time_in(*states):
        return sum(leg.end - leg.begin for leg in legs_of(result) if leg.state in states)

    uses = result.schedule.operations
    assert time_in("blocked") == sum(use.blocked for use in uses)
    assert time_in("preparing" if result.variant.setups == "anticipatory" else "setup") == sum(u.setup for u in uses)
    assert result.variant.buffered or not time_in("waiting")


def test_more_cycles_send_no_more_data(result):
    few, many = (json.loads(json.dumps(floor_scene(result, cycles))) for cycles in (2, 40))
    assert few | {"cycles": 40 if result.variant.cyclic else 1} == many


def test_what_is_too_much_to_play_is_cut_or_refused_with_a_word(monkeypatch):
    shop = Instance(("M",), (Job("J", (Operation({"M": Fraction(1)}),), quantity=3),))
    result = solve(shop)
    monkeypatch.setattr(window, "MOST_BARS", 7)
    assert floor_scene(result, 5)["note"].startswith("Playing 2 of 5 cycles")
    with pytest.raises(InputError, match="nothing to play"):
        floor_scene(replace(result, schedule=replace(result.schedule, value=Fraction(0))))
    monkeypatch.setattr(scene, "MOST_OPERATIONS", 2)
    with pytest.raises(InputError, match=r"up to 2 operations .* this shop has 3"):
        floor_scene(result)
