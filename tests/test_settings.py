"""A setting's validation, words, help, flag and control all come from its one entry."""

from dataclasses import asdict, fields, replace
from fractions import Fraction as F

import pytest
from streamlit.testing.v1 import AppTest

from engine import InputError, Robot, Variant, variant_of
from engine.cli.arguments import build_parser, variant_overrides
from engine.examples import load_example
from engine.experiment.grid import Grid
from engine.formats import instance_to_json, instance_to_workbook, read_files
from engine.model.settings import SETTINGS, Setting, setting_faults
from engine.model.wording import in_full, number, rule_phrases, rules_in_words
from pages.shared.state import Workspace

ALL_IN_FORCE = Variant(buffers="limited", height=2, setups="anticipatory")
WITH_ALL_DATA = replace(load_example("furniture-cell"), robot=Robot(), setups={"M": {"A": {"B": F(1)}}})
WITH_ALL_DATA = replace(WITH_ALL_DATA, units={"M": 2})
NAMES = [field.name for field in fields(Variant)]


def values_of(name):
    setting = SETTINGS[name]
    if setting.choices:
        return list(setting.choices)
    if setting.is_time:
        return [F(25, 2), F(26, 3), setting.most, None]
    return [False, True] if isinstance(setting.default, bool) else [setting.least, setting.most, None]


def flag_for(name, value):
    flag = name.replace("_", "-")
    return [f"--{'' if value else 'no-'}{flag}"] if isinstance(value, bool) else [f"--{flag}", str(value).lower()]


def parsed(words):
    return variant_overrides(build_parser().parse_args(["solve", "shop.json", *words]))


def controls(shop, rules):
    """The Schedule page's controls by their labels, and the rules that they set."""
    page = AppTest.from_string(
        "from pages.shared import rules, state\nrules.rule_controls(state.workspace())", default_timeout=120
    )
    page.session_state["workspace"], page.session_state["page"] = Workspace(shop, rules), "schedule"
    assert not page.run().exception
    return {widget.label: widget for widget in (*page.selectbox, *page.number_input, *page.toggle)}


def test_every_field_has_an_entry_with_its_default():
    assert {name: setting.default for name, setting in SETTINGS.items()} == asdict(Variant())
    assert all(setting.label and setting.help.endswith(".") for setting in SETTINGS.values())


@pytest.mark.parametrize("name", NAMES)
def test_every_value_is_taken_by_the_flag_and_by_a_grid(name):
    for value in values_of(name):
        assert parsed(flag_for(name, value)) == {name: value}
        (trial,) = Grid({"a": load_example("heights")}, variants=[f"{name}={value}"]).trials()
        assert getattr(trial.case.variant, name) == value


@pytest.mark.parametrize("name", NAMES)
def test_every_value_has_words_of_its_own(name):
    lines = {rules_in_words(replace(ALL_IN_FORCE, **{name: value})) for value in values_of(name)}
    assert len(lines) == len(values_of(name))


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ("least_wip", "takt")])
def test_every_setting_has_a_control_that_sets_it(name):
    rules = asdict(ALL_IN_FORCE)
    for value in values_of(name):
        control = controls(WITH_ALL_DATA, rules)[SETTINGS[name].label]
        assert control.help.startswith(SETTINGS[name].help)
        control.set_value(value).run()
        assert rules == asdict(ALL_IN_FORCE) | {name: value}


def test_the_goal_sets_least_wip_and_the_takt_and_takes_them_off_again():
    shop, rules = load_example("heights"), asdict(Variant())
    assert "At a cycle time of" not in controls(shop, rules)
    controls(shop, rules)["Goal"].set_value("least_wip").run()
    controls(shop, rules)["At a cycle time of"].set_value(12.1).run()
    assert Variant(**rules) == Variant(least_wip=True, takt=F(121, 10))
    controls(shop, rules)["Goal"].set_value("makespan").run()
    assert Variant(**rules) == Variant(objective="makespan")


def test_a_takt_from_a_file_shows_as_the_goal_and_stays_exact():
    rules = asdict(Variant(takt=F(26, 3)))
    shown = controls(load_example("heights"), rules)
    assert (shown["Goal"].value, shown["At a cycle time of"].value) == ("takt", 26 / 3)
    assert rules["takt"] == F(26, 3)


@pytest.mark.parametrize("takt", [F(25, 2), F(26, 3), F(1250), F(5, 4), F(1001, 1000)])
def test_the_goals_survive_every_form_of_a_shop_file(takt):
    shop = replace(load_example("heights"), settings={"takt": takt, "least_wip": True})
    for file in [("shop.json", instance_to_json(shop).encode()), ("shop.xlsx", instance_to_workbook(shop))]:
        assert variant_of(read_files([file])) == Variant(takt=takt, least_wip=True)


@pytest.mark.parametrize("value", [0, -1, 10**13, float("nan"), True, "soon", []])
def test_a_wrong_takt_is_refused(value):
    with pytest.raises(InputError, match=r"takt is .*; it must be a time above 0"):
        Variant(takt=value)


@pytest.mark.parametrize("name", [name for name in NAMES if name != "takt"])
@pytest.mark.parametrize("value", ["some", -1, 10**9, 1.0, [], {}])
def test_a_wrong_value_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=f"{name} is .*; it must be"):
        Variant(**{name: value})


def test_the_released_settings_keep_their_names_values_and_places():
    released = {
        "objective": ["cycle-time", "makespan"],
        "buffers": ["unlimited", "blocking", "blocking-no-swap", "no-wait"],
        "setups": ["none", "anticipatory", "non-anticipatory"],
        "setup_times": ["sequence", "min", "max"],
        "height": [1, 10_000, None],
        "height_per": ["shop", "job", "machine"],
        "robot": [False, True],
        "estimate": ["likely", "optimistic", "pessimistic", "pert"],
        "whole_times": [False, True],
    }
    assert NAMES[: len(released)] == list(released)
    for name, values in released.items():
        assert [parsed(flag_for(name, value))[name] for value in values] == values


def test_controls_with_nothing_to_do_are_left_out():
    shop, always = load_example("heights"), {"Goal", "Storage between machines", "Whole times only"}
    assert set(controls(shop, asdict(Variant(objective="makespan", height=2)))) == always
    # The shop has no robot, but the rule must be within reach to be turned off.
    assert set(controls(shop, asdict(Variant(objective="makespan", robot=True)))) == {*always, SETTINGS["robot"].label}


def test_a_cap_can_be_taken_off_a_plain_shop():
    rules = asdict(Variant(max_wip=3))
    controls(load_example("heights"), rules)[SETTINGS["max_wip"].label].set_value(None).run()
    assert rules == asdict(Variant())


def test_places_alone_mean_limited_storage():
    variant = variant_of(load_example("heights"), **parsed(["--places", "0", "--max-wip", "4", "--height", "none"]))
    assert rules_in_words(variant) == (
        "Limited storage · Room for 0 before each machine · No height limit · At most 4 in the shop"
    )
    places = controls(load_example("heights"), asdict(variant))[SETTINGS["places"].label]
    assert (places.value, places.placeholder) == (0, "The shop's own stores")


def test_a_new_entry_is_all_that_a_setting_needs(monkeypatch, capsys):
    entry = Setting(None, "Shelves for 50% more parts.", least=0, most=9, label="Shelves", on="{shelves} shelves")
    monkeypatch.setitem(SETTINGS, "shelves", entry)
    variant = Variant()
    vars(variant)["shelves"] = 0
    assert parsed(["--shelves", "0"]) == {"shelves": 0}
    assert rule_phrases(variant)["shelves"] == "0 shelves"
    assert controls(load_example("heights"), dict(vars(variant)))["Shelves"].value == 0
    assert setting_faults({"shelves": 10}) == ["variant: shelves is 10; it must be a whole number from 0 to 9, or none"]
    with pytest.raises(SystemExit):
        parsed(["--help"])
    assert entry.help in capsys.readouterr().out


def test_rules_in_words():
    assert rules_in_words(Variant()) == "Unlimited storage · No height limit"
    variant = Variant("makespan", "no-wait", "none", "max", 3, estimate="pert")
    assert rules_in_words(variant) == "Made once · No storage and no waiting · PERT average times"
    assert rules_in_words(Variant(height=3, robot=True), with_height=False) == "Unlimited storage · Robot"


def test_a_number_is_rounded_in_one_way():
    assert [in_full(value) for value in (F(26, 3), F(9, 8), 100, 0)] == [number(F(26, 3)), "1.125", "100", "0"]
