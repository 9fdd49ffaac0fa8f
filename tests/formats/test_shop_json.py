import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Instance, Job, Link, Operation, Robot, variant_of
from engine.formats import instance_from_json, instance_to_json
from engine.model.validate import variant_faults


def full_shop(time=Fraction(1, 3), name="Tür"):
    step = Operation({"A": time, "B": Fraction(0)}, time, Fraction(0), {"A": Fraction(0)}, {"A": time + 1})
    return Instance(
        ("A", "B"),
        (Job(name, (step, Operation({"B": time})), 2, Fraction(0)),),
        "Cell",
        "invented",
        "min",
        {"A": {name: {name: time}}},
        Robot("1.5", "1.5", {"A": {"1.5": time}}, time),
        (Link((name, 2), (name, 1), -time, -1),),
        {"height": None, "robot": False},
    )


def faults_of(shop):
    with pytest.raises(InputError) as refusal:
        instance_from_json(shop if isinstance(shop, str) else json.dumps(shop))
    return refusal.value.faults


@given(st.fractions(0, 10**9, max_denominator=10**18), st.text(min_size=1, max_size=200).filter(str.strip))
def test_a_shop_reads_back_equal(time, name):
    shop = full_shop(time, name)
    assert instance_from_json(instance_to_json(shop)) == shop


def test_decimals_are_written_as_numbers_and_other_fractions_as_text():
    assert '"A": 0.1,' in instance_to_json(full_shop(Fraction(1, 10)))
    assert '"A": "1/3",' in instance_to_json(full_shop(Fraction(1, 3)))


def test_decimals_never_pass_through_a_float():
    text = """{"format": 1, "machines": ["A"], "variant": {"height": 2.0},
               "jobs": [{"name": "J", "operations": [{"times": {"A": 0.10000000000000000001}, "max_time": null}]}]}"""
    shop = instance_from_json(text)
    assert shop.jobs[0].operations == (Operation({"A": Fraction(10**19 + 1, 10**20)}),)
    assert variant_of(shop).height == 2


def test_faults_of_form_and_of_content_come_together():
    steps = [{"times": {"A": "soon"}, "maxtime": 3}, {"times": {"Z": -1.5}}, {}]
    faults = faults_of({"machines": ["A"], "jobs": [{"name": "J", "operations": steps}], "variant": {"height": 0}})
    assert [fault.split(";")[0] for fault in faults] == [
        '"format": 1 is missing',
        "J step 1: there is no field 'maxtime'",
        "J step 1: the time on A is 'soon'",
        "J step 2: 'Z' is not one of the shop's machines",
        "J step 2: the time on Z is -1.5",
        "J step 3: times is missing",
        "variant: height is 0",
    ]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ('{"format": 1,\n "jobs": [}', "line 2, column 11: this is not valid JSON"),
        ("[]", "a shop file must be one JSON object"),
        ('{"format": 2}', "the file has format 2"),
        ('{"format": 1, "name": "a", "name": "b"}', "'name' is given 2 times"),
        pytest.param("[" * 100_000, "the JSON is nested too deeply", id="deep"),
    ],
)
def test_unreadable_files(text, fault):
    assert faults_of(text)[0].startswith(fault)


@pytest.mark.parametrize("time", ["NaN", "Infinity", "1e999999999", '"1/0"', "[1]", "true"])
def test_times_that_are_no_numbers(time):
    (fault,) = faults_of(
        '{"format": 1, "machines": ["A"], "jobs": [{"name": "J", "operations": [{"times": {"A": T}}]}]}'.replace(
            "T", time
        )
    )
    assert fault.startswith("J step 1: the time on A is")


def with_one_value_replaced(data, junk):
    yield junk
    if isinstance(data, dict):
        for key, value in data.items():
            yield from (data | {key: changed} for changed in with_one_value_replaced(value, junk))
    elif isinstance(data, list):
        for at, value in enumerate(data):
            yield from ([*data[:at], changed, *data[at + 1 :]] for changed in with_one_value_replaced(value, junk))


@pytest.mark.parametrize("junk", [None, True, -1, 2.5, "", "x", [], [[]], {}, {"x": {}}], ids=repr)
def test_junk_anywhere_gives_a_shop_or_faults(junk):
    refused = 0
    for data in with_one_value_replaced(json.loads(instance_to_json(full_shop())), junk):
        try:
            shop = instance_from_json(json.dumps(data))
        except InputError:
            refused += 1
        else:
            variant_faults(shop, variant_of(shop))
            assert instance_from_json(instance_to_json(shop)) == shop
    assert refused


def test_the_example_of_the_manual_is_sound():
    manual = (Path(__file__).parents[2] / "docs/file-formats.md").read_text(encoding="utf-8")
    shop = instance_from_json(re.search(r"```json\n(.*?)```", manual, re.S)[1])
    assert variant_faults(shop, variant_of(shop)) == []


@pytest.mark.parametrize(("version", "quantity"), [('"1.0"', "2"), ("1", '"2"')])
def test_a_whole_number_in_quotes_is_named_as_such(version, quantity):
    job = f'{{"name": "J", "quantity": {quantity}, "operations": [{{"times": {{"A": "2.5"}}}}]}}'
    with pytest.raises(InputError, match="without quotes"):
        instance_from_json(f'{{"format": {version}, "machines": ["A"], "jobs": [{job}]}}')
