import csv
import random
from fractions import Fraction

import networkx as nx
import pytest

from engine import InputError
from engine.graph import ArcTable, cycle_ratio


def ratio_of(arcs, circuit):
    assert [arcs[arc][1] for arc in circuit] == [arcs[arc][0] for arc in [*circuit[1:], circuit[0]]]
    return Fraction(sum(arcs[arc][2] for arc in circuit), sum(arcs[arc][3] for arc in circuit))


def least_by_enumeration(arcs):
    graph = nx.DiGraph((tail, head, {"delay": delay, "height": height}) for tail, head, delay, height in arcs)
    circuits = [
        [nx.path_weight(graph, [*nodes, nodes[0]], weight) for weight in ("delay", "height")]
        for nodes in nx.simple_cycles(graph)
    ]
    least = max([0, *(Fraction(delay, height) for delay, height in circuits if height > 0)])
    return least if all(delay <= height * least for delay, height in circuits) else None


def test_the_ratio_is_that_of_the_worst_circuit_whatever_the_signs():
    rng, outcomes = random.Random(0), set()
    for _ in range(400):
        ends = rng.sample([(tail, head) for tail in range(5) for head in range(5)], 8)
        arcs = [(tail, head, rng.randint(-6, 9), rng.choice([-1, 0, 1, 1, 2, 3])) for tail, head in ends]
        table = ArcTable.of(5, arcs)
        found = cycle_ratio(table)
        assert found.value == least_by_enumeration(arcs)
        if found.value:
            assert ratio_of(arcs, found.circuit) == found.value
            assert all(found.times[table.head] - found.times[table.tail] >= table.weights(found.value))
        elif found.opposed:
            assert ratio_of(arcs, found.circuit) < ratio_of(arcs, found.opposed)
        outcomes.add("value" if found.value else "cap" if found.opposed else "other")
    assert outcomes == {"value", "cap", "other"}


def test_whole_times_round_up_and_may_miss_a_narrow_window():
    needs, caps = (0, 0, 26, 3), (0, 0, -35, -4)  # 26/3 <= cycle time <= 35/4
    assert cycle_ratio(ArcTable.of(1, [needs]), whole=True).value == 9
    assert cycle_ratio(ArcTable.of(1, [needs, caps])).value == Fraction(26, 3)
    assert cycle_ratio(ArcTable.of(1, [needs, caps]), whole=True).value is None


def test_delays_that_would_overflow_are_refused():
    with pytest.raises(InputError, match="too large"):
        cycle_ratio(ArcTable.of(2, [(0, 1, 2**61, 1), (1, 0, 2**61, 1)]))


def test_the_ratios_of_dasdans_graphs(public_dir):
    folder = public_dir / "cycle_ratio"
    published = {row["file"]: row for row in csv.DictReader((folder / "values.csv").read_text().splitlines())}
    assert set(published) == {path.name for path in folder.glob("*.d")}
    for name, row in published.items():
        lines = [line.split() for line in (folder / name).read_text().splitlines()]
        arcs = [tuple(map(int, words[1:])) for words in lines if words[:1] == ["a"]]
        found = cycle_ratio(ArcTable.of(int(row["nodes"]) + 1, arcs), at_least=Fraction(-1000))  # some are negative
        assert abs(found.value - Fraction(row["max_ratio"])) <= Fraction(1, 200), name
        assert ratio_of(arcs, found.circuit) == found.value, name
