"""The controls that make a one-step change."""

from collections.abc import Callable
from fractions import Fraction

import streamlit as st

from engine import Instance, Variant, scenarios
from engine.model.limits import MAX_COUNT, MAX_HEIGHT, MAX_LOT
from engine.model.settings import SETTINGS
from engine.scenarios import Change
from engine.scenarios.lots import has_piece_times
from engine.scenarios.machines import steps_only_on
from engine.scenarios.times import machines_with_setups
from pages.shared.rules import control
from pages.shared.text import plain

Form = Callable[[Instance, Variant], Change]
MOST_SETS = 20


def forms_for(instance: Instance, variant: Variant) -> dict[str, Form]:
    """By their titles. Changes to what the shop does not have are left out."""
    forms: list[tuple[str, Form, object]] = [
        ("Make a machine faster or slower", _speed, True),
        ("Add a second machine or unit" if instance.units else "Add a second machine", _units, True),
        ("Add a place in a store", _places, _own_stores(instance, variant)),
        ("Add an operator, tool or pallet", _members, instance.pools),
        ("Change the lot size", _lot, any(map(has_piece_times, instance.jobs))),
        ("Cap the work in progress", _cap, True),
        ("Take a machine out", _take_out, len(instance.machines) > 1),
        ("Shorten one operation", _shorten, True),
        ("Change the part mix", _mix, len(instance.jobs) > 1),
        ("Make several part sets per cycle", _sets, True),
        ("Change the height", _height, variant.cyclic),
        ("Change the storage", _storage, True),
        ("Speed up the robot", _robot, variant.robot),
        ("Shorten the setups", _setups, variant.setups != "none" and instance.has_setups()),
    ]
    return {title: form for title, form, applies in forms if applies}


def _machine(instance: Instance) -> str:
    return st.selectbox("Machine", instance.machines, help="The machine to change.")


def _factor() -> Fraction:
    hint = "-20 takes a fifth off the times, and 50 adds half."
    return 1 + Fraction(st.number_input("Change of the times (%)", -100, 1000, -20, 5, help=hint), 100)


def _speed(instance: Instance, variant: Variant) -> Change:
    return scenarios.ScaleMachine(_machine(instance), _factor())


def _more(present: int, least: int) -> int:
    hint = f"There {'is' if present == 1 else 'are'} {present} now. A negative number takes some away."
    return st.number_input("How many more", least - present, MAX_COUNT, 1, help=hint)


def _units(instance: Instance, variant: Variant) -> Change:
    machine = _machine(instance)
    count = _more(units, least=1) if (units := instance.units.get(machine, 1)) > 1 else 1
    st.caption("A part takes whichever is free, so they take turns.")
    return scenarios.one_more_unit(instance, machine) if count == 1 else scenarios.AddUnits(machine, count)


def _own_stores(instance: Instance, variant: Variant) -> dict[str, int]:
    """The places of each store of the shop that is in force and has a limit."""
    stores = variant.stores_of(instance) if variant.places is None else ()
    return {store.name: store.places for store in stores if store.places is not None}


def _places(instance: Instance, variant: Variant) -> Change:
    places = _own_stores(instance, variant)
    store = st.selectbox("Store", list(places), help="The store to change.")
    return scenarios.AddPlaces(store, _more(places[store], least=0))


def _members(instance: Instance, variant: Variant) -> Change:
    counts = {pool.name: pool.count for pool in instance.pools}
    pool = st.selectbox("Pool", list(counts), help="The operators, setters, tools or pallets to change.")
    return scenarios.AddMembers(pool, _more(counts[pool], least=1))


def _lot(instance: Instance, variant: Variant) -> Change:
    lots = {job.name: job.lot for job in instance.jobs if has_piece_times(job)}
    hint = "Empty means all jobs that have a time per piece. Another lot for one job also changes the mix."
    job = st.selectbox("Job", list(lots), 0 if len(lots) == 1 else None, placeholder="All jobs", help=hint)
    if job is None:
        hint = "-50 halves the lots, and 100 doubles them."
        return scenarios.ScaleLots(
            1 + Fraction(st.number_input("Change of the lots (%)", -99, 10_000, -50, 10, help=hint), 100)
        )
    hint = f"There are {lots[job]} now."
    return scenarios.SetLot(job, st.number_input("Pieces in a lot", 1, MAX_LOT, min(2 * lots[job], MAX_LOT), help=hint))


def _cap(instance: Instance, variant: Variant) -> Change:
    start, parts = f"cap-{variant.max_wip}", sum(job.quantity for job in instance.jobs)
    st.session_state.setdefault(start, min((variant.max_wip or parts) + 1, MAX_COUNT))
    return scenarios.SetWipCap(control(SETTINGS["max_wip"], "Most parts in the shop")(key=start))


def _take_out(instance: Instance, variant: Variant) -> Change:
    machine, heir = _machine(instance), None
    if (units := instance.units.get(machine, 1)) > 1:
        hint = f"Off takes out one of its {units} units."
        if not st.toggle("All its units", help=hint):
            return scenarios.AddUnits(machine, -1)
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
    hint = "In the shop's unit of time" + (", for a whole lot." if _has_lots(instance) else ".")
    by = st.number_input("Shorter by", 0.0, 1e12, 1.0, 1.0, format="%g", help=hint)
    return scenarios.ShortenOperation(job, step, Fraction(f"{by:.6f}"))


def _mix(instance: Instance, variant: Variant) -> Change:
    st.caption("Type the demand for a week, or any other period. The smallest set in those proportions is made.")
    hint = f"How many {'pieces ' * _has_lots(instance)}are wanted. 0 leaves the job out."
    present = {job.name: job.quantity * job.lot for job in instance.jobs}
    with st.container(height=360 if len(instance.jobs) > 5 else "content", border=False):
        demand = tuple(
            (job, st.number_input(plain(job), 0, value=pieces, key=f"demand-{job}-{pieces}", help=hint))
            for job, pieces in present.items()
        )
    return scenarios.PartMix(demand, _has_lots(instance))


def _has_lots(instance: Instance) -> bool:
    return any(job.lot > 1 for job in instance.jobs)


def _sets(instance: Instance, variant: Variant) -> Change:
    hint = "A longer cycle that makes this many sets. It is compared per set."
    return scenarios.PartSets(st.number_input("Part sets per cycle", 2, MOST_SETS, help=hint))


def _height(instance: Instance, variant: Variant) -> Change:
    start = f"height-{variant.height}"
    st.session_state.setdefault(start, min((variant.height or 1) + 1, MAX_HEIGHT))
    height = control(SETTINGS["height"], "Height")(key=start)
    return scenarios.SetHeight(height, _choice("height_per", variant.height_per) if height else variant.height_per)


def _storage(instance: Instance, variant: Variant) -> Change:
    buffers = _choice("buffers", "blocking" if variant.buffered else "unlimited")
    if buffers != "limited":
        return scenarios.SetBuffers(buffers)
    start = f"places-{variant.places}-{bool(instance.stores)}"
    st.session_state.setdefault(start, None if instance.stores else min((variant.places or 0) + 1, MAX_COUNT))
    return scenarios.SetBuffers(buffers, control(SETTINGS["places"], SETTINGS["places"].label)(key=start))


def _robot(instance: Instance, variant: Variant) -> Change:
    return scenarios.ScaleRobot(_factor())


def _setups(instance: Instance, variant: Variant) -> Change:
    hint = "Empty means the setups of all machines."
    machine = st.selectbox("On", machines_with_setups(instance), None, placeholder="All machines", help=hint)
    return scenarios.ScaleSetups(_factor(), machine)


def _choice(name: str, first: str) -> str:
    setting = SETTINGS[name]
    return control(setting, setting.label)(index=list(setting.choices).index(first))
