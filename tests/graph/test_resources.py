"""What the graph says about each resource, and what follows from that alone."""

from dataclasses import replace
from fractions import Fraction

from engine import Instance, Job, Operation, Robot, Variant
from engine.graph import Kind, Network, time_plan
from engine.model.problem import Problem
from engine.solvers.core.bounds import strong_bound
from engine.solvers.core.gaps import between_uses, least_gaps
from engine.solvers.core.plain_plans import pipelined_plan


def job(name, *steps):
    return Job(name, tuple(Operation({m: Fraction(time) for m, time in step.items()}) for step in steps))


def test_a_machine_and_the_robot_state_their_uses_modes_and_gaps_alike():
    places = ["A", "B", "In", "Out"]
    travel = {a: {b: Fraction(abs(i - j)) for j, b in enumerate(places)} for i, a in enumerate(places)}
    shop = Instance(
        ("A", "B"),
        (job("J", {"A": 5, "B": 3}), job("K", {"A": 4})),
        setups={"A": {"J": {"K": Fraction(7)}}},
        robot=Robot(empty=travel, handling=Fraction(10)),
    )
    network = Network(Problem(shop, Variant(setups="anticipatory", robot=True, buffers="blocking")))
    a, b, robot = network.resources
    assert [(each.name, each.capacity, len(each.uses)) for each in (a, b, robot)] == [
        ("A", 1, 2),
        ("B", 1, 1),
        ("Robot", 1, 4),
    ]

    j, k = network.operations
    assert [(each.name, mode.time, mode.when) for each, mode in network.modes(j)] == [
        ("B", 3, ((0, 1),)),
        ("A", 5, ((0, 0),)),
    ]
    # From the input, B is one place away and A two.
    assert [(mode.time, mode.when) for _, mode in network.modes(j.handled[0])] == [(11, ((0, 1),)), (12, ((0, 0),))]

    arcs = a.order_arcs(a.exits(j)[0], a.entries(k)[0], 0)
    assert [(arc.tail, arc.head, arc.delay, arc.kind) for arc in arcs] == [
        (j.give, k.take, 7, Kind.MACHINE),
        (j.handled[1].give, k.handled[0].take, 0, Kind.GRIPPER),
    ]
    (arc,) = robot.order_arcs(robot.exits(k.handled[1])[0], robot.entries(j.handled[0])[0], 1)
    assert (arc.delay, arc.height, arc.resource) == (1, 1, robot.number)  # from the output to the input


def test_a_detour_through_another_use_shortens_a_gap():
    setups = {"M": {"J": {"K": Fraction(20), "L": Fraction(1)}, "L": {"K": Fraction(2)}}}
    shop = Instance(("M",), (job("J", {"M": 9}), job("K", {"M": 9}), job("L", {"M": 3})), setups=setups)
    (machine,) = Network(Problem(shop, Variant(setups="anticipatory"))).resources
    assert between_uses(machine, machine.gap_table)[0, 1] == 20
    assert between_uses(machine, least_gaps(machine))[0, 1] == 1 + 3 + 2


def test_two_units_take_turns():
    line = Instance(("Saw", "Mill", "Pack"), (job("J", {"Saw": 3}, {"Mill": 10}, {"Pack": 3}),))
    one, two = (Network(Problem(replace(line, units={"Mill": units}), Variant())) for units in (1, 2))
    assert (time_plan(one, pipelined_plan(one)).value, strong_bound(one)) == (10, 10)
    assert (time_plan(two, pipelined_plan(two)).value, strong_bound(two)) == (5, 5)
    assert pipelined_plan(two).machines[1].rings == ((1, 2),)
