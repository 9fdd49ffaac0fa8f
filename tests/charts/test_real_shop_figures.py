"""Units, stores, pools and the cap in the charts and on the shop floor."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest
from test_figures import bars, drawn, solved

from engine import Instance, Job, Operation, Pool, Store, Variant, solve
from engine.analysis.cycles import Activity, unroll
from engine.analysis.loads import Load, pool_loads
from engine.analysis.shares import shares_of
from engine.charts import style
from engine.charts.floor import floor_scene
from engine.charts.gantt import GanttView, gantt_chart
from engine.charts.gantt_view import has_more_lanes
from engine.charts.loads import loads_chart
from engine.charts.shares import shares_chart
from engine.model import Hold, Result, Rotation, Schedule, ScheduledOperation
from tests.solvers.tiny_shops import real_shop


def line(*steps, **more):
    route = tuple(Operation({machine: Fraction(time)}) for machine, time in steps)
    return Instance(tuple(dict.fromkeys(machine for machine, _ in steps)), (Job("J", route),), **more)


@cache
def oven(units, time):
    """A part enters the oven in every cycle of 1, and stays for `time`."""
    return solve(line(("Load", 1), ("Oven", time), units={"Oven": units}))


def by_hand():
    """A cycle of 10. The part is on A until 2, in the rack until 15, and on B it waits 1, is set up 2, and waits 1."""
    shop = line(("A", 2), ("B", 3), stores=(Store("Rack", 2, before=("B",)),), pools=(Pool("Ann", 1, ("B",), ("B",)),))
    first, second = shop.jobs[0].operations
    shop = replace(shop, jobs=(Job("J", (first, replace(second, setup={"B": Fraction(2)}))),))
    uses = (
        ScheduledOperation("J", 1, 1, "A", *map(Fraction, (0, 0, 2, 2))),
        ScheduledOperation("J", 1, 2, "B", *map(Fraction, (15, 19, 22, 22, 2)), setup_start=Fraction(16)),
    )
    holds = (
        Hold("J", 1, 2, "Rack", "waits", Fraction(2), Fraction(15), Rotation(1, 2)),
        Hold("J", 1, 2, "Ann", "sets_up", Fraction(16), Fraction(18), Rotation()),
        Hold("J", 1, 2, "Ann", "runs", Fraction(19), Fraction(22), Rotation()),
    )
    variant = Variant(buffers="limited", setups="non-anticipatory", max_wip=4)
    return Result("feasible", shop, variant, "auto", schedule=Schedule(Fraction(10), uses, (), {}, (), holds))


@cache
def random_results():
    results = [solve(*real_shop(seed), time_limit=0.3, workers=1) for seed in range(60)]
    return [result for result in results if result.value]


def test_twins_take_turns_with_operations_longer_than_the_cycle():
    figure = gantt_chart(oven(2, 2), GanttView(4, start_up=True))
    assert figure.layout.yaxis.ticktext == ("Load", "Oven 1", "Oven 2")
    assert [bar for bar in bars(figure) if bar[0]] == [(1, 1, 3), (2, 2, 4), (1, 3, 4)]


def test_setups_and_waits_for_a_member_lie_where_the_schedule_says():
    figure = gantt_chart(by_hand(), GanttView(1))
    assert figure.layout.yaxis.ticktext == ("A", "Rack (2 places)", "B", "Ann", "In the shop (cap 4)")
    setups, waits = drawn(figure, "Setup"), drawn(figure, "Waiting to start")
    assert (setups.y, setups.base, setups.x) == ((2, 3), (6, 6), (2, 2))
    assert (waits.y, waits.base, waits.x) == ((2, 2), (5, 8), (1, 1))
    assert "Sets up B for J, step 2" in setups.hovertext[1] and "on B, for Ann" in waits.hovertext[0]


def test_each_wait_names_the_member_that_it_is_for():
    result = by_hand()
    stored, setting, running = result.schedule.holds
    shop = replace(result.instance, pools=(Pool("Ann", 1, ("B",)), Pool("Bob", 1, (), ("B",))))
    schedule = replace(result.schedule, holds=(stored, replace(setting, resource="Bob"), running))
    waits = drawn(gantt_chart(replace(result, instance=shop, schedule=schedule), GanttView(2)), "Waiting to start")
    named = {begin: text.partition(", for ")[2][:3] for begin, text in zip(waits.base, waits.hovertext, strict=True)}
    assert named == {5: "Bob", 8: "Ann", 15: "Bob", 18: "Ann"}


def test_a_store_and_the_cap_show_how_full_they_are():
    def counts(row, **view):
        trace = drawn(gantt_chart(by_hand(), GanttView(**view)), "Counts")
        return [text.split("<br>")[1:] for y, text in zip(trace.y, trace.hovertext, strict=True) if y == row]

    assert counts(1, cycles=1) == [
        ["1 of 2 places taken", "0 to 2 (2)"],
        ["2 of 2 places taken", "2 to 5 (3)"],
        ["1 of 2 places taken", "5 to 10 (5)"],
    ]
    assert [words[0] for words, _ in counts(1, cycles=2, start_up=True)] == ["0", "1", "2", "1"]
    assert [words[0] for words, _ in counts(4, cycles=1)] == ["3", "2"]


def test_shares_are_of_all_places_and_members():
    found = {s.resource.name: (s.busy, s.setup, s.waiting, s.idle) for s in shares_of(by_hand())}
    tenths = {"A": (2, 0, 0, 8), "B": (3, 2, 2, 3), "Rack": (6.5, 0, 0, 3.5), "Ann": (5, 0, 0, 5)}
    tenths["Work in progress"] = (5.5, 0, 0, 4.5)
    assert {name: tuple(10 * share for share in shares) for name, shares in found.items()} == tenths
    assert shares_of(oven(4, 2))[1].busy == Fraction(1, 2)
    assert shares_chart(oven(4, 2)).layout.yaxis.ticktext == ("Load", "4 × Oven")


def test_the_setter_that_sets_the_pace_is_highlighted():
    result = solved("machining-cell")
    figure = gantt_chart(result, GanttView(1, critical=True))
    trace, rows = drawn(figure, "Setup"), figure.layout.yaxis.ticktext
    marked = {
        rows[row] for row, colour in zip(trace.y, trace.marker.line.color, strict=True) if colour == style.CRITICAL
    }
    assert marked == {hold.resource for hold in result.schedule.holds if hold.critical} == {"Setter"}


@pytest.mark.parametrize(("cap", "marked"), [(1, True), (3, False)])
def test_the_cap_is_highlighted_if_it_sets_the_pace(cap, marked):
    figure = gantt_chart(solve(line(("A", 3), ("B", 2)), Variant(max_wip=cap)), GanttView(critical=True))
    assert bool(next(figure.select_traces({"name": "Critical counts"})).x) == marked


def test_the_robot_goes_on_from_the_unit_at_which_it_stopped():
    for result in [solved("nickel-line"), *(each for each in random_results() if each.variant.robot)]:
        if not all(move.end > move.start for move in result.schedule.moves):
            continue
        figure = gantt_chart(result, GanttView(4))
        legs = sorted(
            (*trace.x[at : at + 2], *trace.y[at : at + 2], trace.name)
            for trace in figure.data
            if trace.name in ("Robot, loaded", "Robot, empty")
            for at in range(0, len(trace.x), 3)
        )
        assert legs and all(a[3] == b[2] for a, b in pairwise(legs) if "Robot, empty" in (a[4], b[4]))


def test_very_many_units_are_counted_in_one_row_unless_lanes_are_asked_for():
    result = oven(300, 200)
    figure = gantt_chart(result)
    assert figure.layout.yaxis.ticktext == ("Load", "300 × Oven")
    assert "200 of 300 units taken" in drawn(figure, "Counts").hovertext[0]
    assert has_more_lanes(result) and not has_more_lanes(oven(2, 2))
    assert gantt_chart(result, GanttView(every_lane=True)).layout.yaxis.range[0] > 200


def test_parts_that_are_too_many_to_draw_leave_the_start_up():
    assert "Drawn: the start-up" in gantt_chart(oven(10_000, 9000), GanttView(by="job")).layout.xaxis.title.text


def test_on_random_shops_no_bars_overlap_and_every_chart_draws():
    for result in random_results():
        for by in ("machine", "job"):
            lasting = sorted(
                bar for bar in bars(gantt_chart(result, GanttView(5, by, critical=True))) if bar[2] > bar[1]
            )
            assert all(a[0] != b[0] or a[2] <= b[1] + 1e-9 for a, b in pairwise(lasting))
        assert all(0 <= shares.idle <= 1 for shares in shares_of(result))
        totals = [sum(row) for row in zip(*(trace.x for trace in shares_chart(result).data), strict=True)]
        assert totals == pytest.approx([1] * len(totals))
        scene = json.loads(json.dumps(floor_scene(result)))
        for row, first, size, _ in (spot for leg in scene["legs"] for spot in leg[2:4]):
            lanes = scene["rows"][row : row + first + size - 1]
            assert lanes[0].get("counted") or [lane.get("of") for lane in lanes] == [lanes[0].get("of")] * len(lanes)
        loads = pool_loads(result.instance, result.variant.estimate)
        assert all(load.fixed <= result.value for load in loads.values())
    activities = {span.activity for result in random_results() for span in unroll(result, 1).spans}
    assert activities == set(Activity)


def test_loads_of_pools_are_for_each_member():
    either = Operation({"A": Fraction(4), "B": Fraction(6)})
    job = Job("J", (Operation({"A": Fraction(3)}, needs=("Hands",)), either), quantity=2)
    pools = Pool("Hands", 2, runs=("A",)), Pool("Pallets", 7, carries=("J",)), Pool("Setter", sets_up=("A",))
    shop = Instance(("A", "B"), (job,), pools=pools)
    assert pool_loads(shop) == {"Hands": Load(3, 4), "Pallets": Load(2, Fraction(4, 7))}
    assert loads_chart(shop).layout.yaxis.ticktext == ("A", "B", "Hands", "Pallets")


def test_the_names_of_stores_and_pools_stay_text():
    machine, store, pool = (f"<i>{name}</i>" for name in "msp")
    shop = line(
        ("A", 1), (machine, 2), units={machine: 2}, stores=(Store(store, 1),), pools=(Pool(pool, 2, (machine,)),)
    )
    result = solve(shop)
    for figure in (gantt_chart(result), shares_chart(result), loads_chart(shop)):
        assert "&lt;i&gt;p" in str(figure.to_dict()) and "<i>" not in str(figure.to_dict())
