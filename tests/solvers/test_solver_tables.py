"""The manual's tables of solvers say what the registry says."""

import re
from pathlib import Path

import pytest

from engine.graph.rules import APART, CLASSIC, GOALS, HEIGHTS, PLAIN, REAL, SETUPS, Rule
from engine.solvers.core.scope import CP_SAT_MOST_PAIRS, MILP_MOST_PAIRS
from engine.solvers.registry import SOLVERS

DOCS = Path(__file__).parents[2] / "docs"
OWN = ("auto", "milp", "cp-sat")
EVERY_RULE = CLASSIC | REAL | GOALS
PHRASES = {
    "unlimited storage": {Rule.STORAGE},
    "blocking": {Rule.BLOCKING},
    "with or without swaps": {Rule.NO_SWAP},
    "no-wait": {Rule.NO_WAIT},
    "time windows": {Rule.MAX_TIME},
    "setups": SETUPS,
    "a robot": {Rule.ROBOT},
    "alternative machines": {Rule.ALTERNATIVES},
    "links": {Rule.LINKS, Rule.LINK_HEIGHTS, Rule.NEGATIVE_LAGS},
}
EXCEPTIONS = {
    "no height per machine": {Rule.MACHINE_HEIGHT},
    "no links with a negative lag": {Rule.NEGATIVE_LAGS},
    "only cycles": {Rule.MAKESPAN},
    "with a makespan or a shop height of 1": HEIGHTS - APART,
}


def table(page, header):
    """The other cells of each row, for each solver that its first cell names."""
    text = (DOCS / page).read_text(encoding="utf-8")
    rows = [line.split("|")[1:-1] for line in text[text.index(header) :].partition("\n\n")[0].splitlines()]
    return [(name, cells) for first, *cells in rows for name in re.findall(r"`(.*?)`", first)]


def named(phrases, text):
    return set().union(*(rules for phrase, rules in phrases.items() if phrase in text))


def test_the_rows_of_rondos_own_solvers():
    rows = {name: cells[1:] for name, cells in table("solvers.md", "|solver|method|")}
    assert tuple(rows) == OWN
    assert all(rows[name][0] == "all" and SOLVERS[name].support.rules == set(Rule) for name in ("auto", "milp"))
    assert not SOLVERS["auto"].limits
    assert rows["milp"][1].startswith(f"{MILP_MOST_PAIRS:,} ")
    assert rows["cp-sat"][1].startswith(f"{CP_SAT_MOST_PAIRS:,} ")

    makespan, cycle = SOLVERS["cp-sat"].support.combinations
    assert makespan == EVERY_RULE - HEIGHTS - GOALS | {Rule.MAKESPAN}
    assert cycle & HEIGHTS == {Rule.ONE_CYCLE}
    declined = named({"setups": SETUPS} | {rule: {rule} for rule in Rule}, rows["cp-sat"][0].partition("declines")[2])
    assert declined == EVERY_RULE - HEIGHTS - cycle


def test_the_rows_of_the_published_methods():
    rows = table("published-methods.md", "|solver|exact|takes|")
    assert sorted(name for name, _ in rows) == sorted(set(SOLVERS) - set(OWN))
    texts, last = {}, ""
    for name, (exact, takes) in rows:
        if like := re.fullmatch(r"the same as `(.*)`", takes):
            takes = texts[like[1]]
        texts[name] = last = takes.replace("the same", last)
        assert (exact == "yes") == SOLVERS[name].exact, name
        assert (PLAIN | HEIGHTS | named(PHRASES, last)) - named(EXCEPTIONS, last) == SOLVERS[name].support.rules, name


@pytest.mark.parametrize("name", [name for name, solver in SOLVERS.items() if set(solver.options) - {"backend"}])
def test_the_options_and_their_defaults(name):
    text = " ".join(cell for each, (cell,) in table("published-methods.md", "|solver|options") if each == name)
    listed = dict(re.findall(r"`(\w+)=(.*?)`", text))
    defaults = {key: str(option.default).lower() for key, option in SOLVERS[name].options.items()}
    assert listed | {"backend": "highs"} == defaults | {"backend": "highs"}
