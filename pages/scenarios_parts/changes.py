"""The controls that make a one-step change."""

from collections.abc import Callable
from fractions import Fraction

import streamlit as st

from engine import Instance, Variant, scenarios
from engine.model.limits import MAX_HEIGHT
from engine.model.settings import SETTINGS
from engine.scenarios import Change
from engine.scenarios.machines import steps_only_on
from pages.shared.rules import control
from pages.shared.text import plain

Form = Callable[[Instance, Variant], Change]
MOST_SETS = 20


def forms_for(instance: Instance, variant: Variant) -> dict[str, Form]:
    """By their titles. Changes to what the shop does not have are left out."""
    forms: list[tuple[str, Form, object]] = [
        ("Make a machine faster or slower", _speed, True),
        ("Add a second machine", _second, True),
        ("Take a machine out", _take_out, len(instance.machines) > 1),
        ("Shorten one operation", _shorten, True),
        ("Change the part mix", _mix, len(instance.jobs) > 1),
        ("Make several part sets per cycle", _sets, True),
        ("Change the height", _height, variant.cyclic),
        ("Change the storage", _storage, True),
        ("Speed up the robot", _robot, variant.robot),
        ("Shorten the setups", _setups, variant.setups != "none" and instance.listed_setups()),
    ]
    return {title: form for title, form, applies in forms if applies}


def _machine(instance: Instance) -> str:
    return st.selectbox("Machine", instance.machines, help="The machine to change.")


def _factor() -> Fraction:
    hint = "-20 takes a fifth off the times, and 50 adds half."
    return 1 + Fraction(st.number_input("Change of the times (%)", -100, 1000, -20, 5, help=hint), 100)


def _speed(instance: Instance, variant: Variant) -> Change:
    return scenarios.ScaleMachine(_machine(instance), _factor())


def _second(instance: Instance, variant: Variant) -> Change:
    change = scenarios.AddMachine(_machine(instance))
    st.caption(
        "Each part keeps to one of the two in every cycle. To let them take turns, also make two sets per cycle."
    )
    return change


def _take_out(instance: Instance, variant: Variant) -> Change:
    machine, heir = _machine(instance), None
    if steps_only_on(instance, machine):
        others = [other for other in instance.machines if other != machine]
        heir = st.selectbox("Which takes over", others, help="It does the steps that have no other machine, as fast.")
    return scenarios.RemoveMachine(machine, heir)


def _shorten(instance: Instance, variant: Variant) -> Change:
    steps = {
        (job.name, number): f"{job.name} step {number} ({', '.join(step.times)})"
        for job in instance.jobs
        for number, step in enumerate(job.operations, 1)
    }
    job, step = st.selectbox("Operation", list(steps), format_func=steps.__getitem__, help="The step of every copy.")
    by = st.number_input("Shorter by", 0.0, 1e12, 1.0, 1.0, format="%g", help="In the shop's unit of time.")
    return scenarios.ShortenOperation(job, step, Fraction(f"{by:.6f}"))


def _mix(instance: Instance, variant: Variant) -> Change:
    st.caption("Type the demand for a week, or any other period. The smallest set in those proportions is made.")
    hint = "How many are wanted. 0 leaves the job out."
    with st.container(height=360 if len(instance.jobs) > 5 else "content", border=False):
        amounts = [
            st.number_input(plain(job.name), 0, value=job.quantity, key=f"demand-{job.name}-{job.quantity}", help=hint)
            for job in instance.jobs
        ]
    return scenarios.PartMix(tuple((job.name, amount) for job, amount in zip(instance.jobs, amounts, strict=True)))


def _sets(instance: Instance, variant: Variant) -> Change:
    hint = "A longer cycle that makes this many sets. It is compared per set."
    return scenarios.PartSets(st.number_input("Part sets per cycle", 2, MOST_SETS, help=hint))


def _height(instance: Instance, variant: Variant) -> Change:
    start = f"height-{variant.height}"
    st.session_state.setdefault(start, min((variant.height or 1) + 1, MAX_HEIGHT))
    height = control(SETTINGS["height"], "Height")(key=start)
    return scenarios.SetHeight(height, _choice("height_per", variant.height_per) if height else variant.height_per)


def _storage(instance: Instance, variant: Variant) -> Change:
    return scenarios.SetBuffers(_choice("buffers", "blocking" if variant.buffered else "unlimited"))


def _robot(instance: Instance, variant: Variant) -> Change:
    return scenarios.ScaleRobot(_factor())


def _setups(instance: Instance, variant: Variant) -> Change:
    hint = "Empty means the setups of all machines."
    machine = st.selectbox("On", list(instance.setups), None, placeholder="All machines", help=hint)
    return scenarios.ScaleSetups(_factor(), machine)


def _choice(name: str, first: str) -> str:
    setting = SETTINGS[name]
    return control(setting, setting.label)(index=list(setting.choices).index(first))
