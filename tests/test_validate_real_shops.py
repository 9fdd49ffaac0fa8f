"""Faults and notes of units, stores, pools, lots, families and a step's own setup."""

from dataclasses import replace
from fractions import Fraction as F

import pytest

from engine import Instance, Job, Operation, Pool, Robot, Store, variant_of
from engine.model.validate import instance_faults, unused_data, variant_faults


def shop(step=None, job=None, **fields):
    """Lid goes from the saw to the CNC. `step` and `job` are further fields of the CNC's step and of Lid."""
    steps = (Operation({"Saw": F(3)}), Operation({"CNC": F(10)}, **step or {}))
    jobs = (Job("Lid", steps, **job or {}), Job("Pot", (Operation({"CNC": F(4)}),)))
    return Instance(("Saw", "CNC", "Oven"), jobs, **fields)


def misfits(instance, **rules):
    assert instance_faults(instance) == []
    return variant_faults(instance, variant_of(instance, **rules))


RACK, SETTER = Store("Rack", 2), Pool("Setter", sets_up=("CNC",))
OWN, HALF = {"setup": {"CNC": F(2)}}, {"setup": {"CNC": F(1, 2)}}
TABLE = {"CNC": {"Lid": {"Pot": F(1)}}}


@pytest.mark.parametrize(
    ("faulty", "fault"),
    [
        (shop(units={"Mill": 2}), "units: 'Mill' is not one of the shop's machines"),
        (shop(units={"CNC": 0}), "the number of units of CNC is 0; it must be a whole number from 1 to 10,000"),
        (shop(units={"CNC": True}), "the number of units of CNC is True"),
        (shop(stores=(Store("Rack", 2, before=("Mill",)),)), "store Rack, before: 'Mill' is not one of the shop's"),
        (shop(stores=(Store("Rack", 10_001),)), "store Rack: places is 10001; it must be a whole number from 0 to"),
        (shop(stores=(Store("Rack", 1, ()),)), "store Rack: after is empty"),
        (shop(stores=(RACK, RACK)), "2 stores are named 'Rack'"),
        (shop(stores=(SETTER,)), "it must be a Store"),
        (shop(stores=(RACK,) * 1001), "the shop has 1,001 stores; the limit is 1,000"),
        (shop(pools=(Pool("Setter", 0),)), "pool Setter: count is 0"),
        (shop(pools=(Pool("Ann", runs="Saw"),)), "pool Ann, runs is 'Saw'; it must be a list of names"),
        (shop(pools=(Pool("Tray", carries=("Pan",)),)), "pool Tray, carries: 'Pan' is not one of the shop's jobs"),
        (shop(pools=(SETTER, SETTER)), "2 pools are named 'Setter'"),
        (shop(pools=(SETTER,) * 1001), "the shop has 1,001 pools; the limit is 1,000"),
        (shop(pools=(Pool("Ann", runs=("Saw",) * 1_000_001),)), "1,000,001 names in the lists"),
        (shop({"needs": ("Jig",)}), "Lid step 2, needs: 'Jig' is not one of the shop's pools"),
        (shop({"needs": ("Setter",) * 2}, pools=(SETTER,)), "Lid step 2, needs: 'Setter' is listed 2 times"),
        (shop({"per_piece": {"Saw": 1}}), "Lid step 2, per_piece: 'Saw' is not one of the step's machines"),
        (shop({"setup": {"Saw": 1}}), "Lid step 2, setup: 'Saw' is not one of the step's machines"),
        (shop({"setup": {"CNC": -1}}), "Lid step 2: the setup on CNC is -1; it must be 0 or more"),
        (shop({"batch": 0}), "Lid step 2: batch is 0"),
        (shop(job={"lot": 10**6 + 1}), "Lid: lot is 1000001; it must be a whole number from 1 to 1,000,000"),
        (shop(job={"demand": -1}), "Lid: demand is -1; it must be 0 or more"),
        (shop(job={"family": 3}), "Lid: family is 3; it must be text"),
        (shop(job={"family": "Pot"}), "Lid: the family 'Pot' is named like a job"),
        (shop(job={"family": "Steel"}, setups={"CNC": {"Iron": {}}}), "'Iron' is not one of the shop's jobs or fam"),
    ],
)
def test_each_fault_is_named_once(faulty, fault):
    (found,) = instance_faults(faulty)
    assert fault in found


def test_a_robot_serves_no_store():
    (fault,) = misfits(shop(stores=(RACK,), robot=Robot()))
    assert "make the store a step" in fault
    assert misfits(shop(stores=(RACK,), robot=Robot()), buffers="blocking") == []


def test_a_setup_with_its_own_start_and_end_must_be_whole():
    by_family = {"job": {"family": "Steel"}, "setups": {"CNC": {"Steel": {"Pot": F(1, 2)}}}}
    for fields, what in (({"step": HALF}, "of Lid step 2 on CNC"), (by_family, "on CNC from Steel to Pot")):
        assert misfits(shop(**fields), whole_times=True) == []
        assert misfits(shop(**fields, pools=(Pool("Ann", sets_up=("Saw",)),)), whole_times=True) == []
        assert misfits(shop(**fields, pools=(SETTER,)), whole_times=True, setups="none") == []
        (fault,) = misfits(shop(**fields, pools=(SETTER,)), whole_times=True)
        assert fault.startswith(f"the setup {what} takes 0.5")
        assert misfits(shop(**fields), whole_times=True, setups="non-anticipatory") == [fault]


def test_a_flat_setup_replaces_own_setups_only_if_there_is_a_table():
    rules = {"whole_times": True, "setups": "non-anticipatory", "setup_times": "max"}
    assert (len(misfits(shop(HALF), **rules)), misfits(shop(HALF, setups=TABLE), **rules)) == (1, [])


def test_a_time_per_piece_is_something_to_schedule():
    step = Operation({"CNC": F(0)}, per_piece={"CNC": F(1)})
    assert misfits(Instance(("CNC",), (Job("Lid", (step,)),))) == []
    assert "nothing to schedule" in misfits(Instance(("CNC",), (Job("Lid", (replace(step, per_piece={}),)),)))[0]


def test_work_that_grows_faster_than_the_shop_is_bounded():
    changing = Instance(("CNC",), (Job("Lid", (Operation({"CNC": F(1)}, **OWN),) * 5001),))
    assert "5,001 steps have their own setup on CNC" in misfits(changing)[0]
    assert misfits(changing, setups="none") == []
    machines = tuple(f"M{number}" for number in range(101))
    anywhere = Instance(machines, (Job("Lid", (Operation(dict.fromkeys(machines, F(1))),) * 2, 100),))
    assert "1,000,000 pairs of machines" in misfits(anywhere, places=1)[0]
    assert misfits(anywhere) == []
    crowded = replace(anywhere, pools=tuple(Pool(f"P{number}", runs=machines) for number in range(50)))
    assert "1,000,000 pairs of an operation and a pool" in misfits(crowded)[0]


@pytest.mark.parametrize(
    ("instance", "rules", "note"),
    [
        (shop(stores=(RACK,)), {"buffers": "blocking"}, "the stores are not used"),
        (shop(), {"buffers": "unlimited", "places": 0}, "the places before each machine are not used"),
        (shop(stores=(RACK,)), {"places": 0}, "the places before each machine replace them"),
        (shop(), {"buffers": "limited"}, "as under blocking"),
        (shop(stores=(Store("Back", 1, ("CNC",), ("Saw",)),)), {}, "the store Back: no route goes that way"),
        (shop(stores=(RACK, Store("Late", 1, ("Saw",)))), {}, "the store Late: each way goes to the first store"),
        (shop(units={"Oven": 4}), {}, "the units of the machine Oven are not used"),
        (shop(pools=(Pool("Jig"), Pool("Baker", runs=("Oven",)))), {}, "nothing uses the pools Jig, Baker"),
        (shop(pools=(SETTER,)), {}, "nothing is set up by the pool Setter: its machines have no setup times"),
        (shop(OWN), {"setups": "none"}, "the setup times are not used"),
        (shop(OWN, setups=TABLE), {"setup_times": "max"}, "own setups are not used: every setup is the longest"),
        (shop(OWN), {"setup_times": "min"}, "the steps keep their own setups"),
        (shop(OWN, {"family": "Steel"}), {}, "no setup table names the family Steel"),
        (shop(job={"lot": 50}), {}, "the lot changes no time of the job Lid"),
        (shop({"batch": 4}), {}, "the batch of Lid step 2 is not used: there is no time per piece"),
        (shop({"batch": 4, "per_piece": {"CNC": F(1)}}), {}, "the lot is 1"),
    ],
)
def test_what_is_not_used_gets_one_note(instance, rules, note):
    (found,) = unused_data(instance, variant_of(instance, **rules))
    assert note in found


def test_a_shop_that_uses_everything_gets_no_note():
    step = OWN | {"per_piece": {"CNC": F(1)}, "batch": 2, "needs": ("Jig",)}
    pools = (SETTER, Pool("Jig"), Pool("Tray", carries=("Pot",)), Pool("Ann", runs=("Saw",)))
    setups = {"CNC": {"Pot": {"Steel": F(1)}}}
    full = shop(step, {"lot": 4, "family": "Steel"}, setups=setups, units={"CNC": 2}, stores=(RACK,), pools=pools)
    assert (misfits(full), unused_data(full, variant_of(full))) == ([], [])
    assert "the pool Setter: setups are off" in unused_data(full, variant_of(full, setups="none"))[1]
