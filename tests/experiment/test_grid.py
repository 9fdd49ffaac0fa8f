import pytest

from engine import InputError, RondoError, generate
from engine.examples import load_example
from engine.experiment.gap_boxes import gap_boxes
from engine.experiment.grid import Grid
from engine.experiment.summary import Cell
from engine.experiment.sweeps import whole_numbers


def keys(**grid):
    return [trial.key for trial in Grid(**{"files": {"a.json": load_example("heights")}} | grid).trials()]


def test_the_grid_of_elmis_table_4():
    variants = ["setups=none", "setups=anticipatory, non-anticipatory setup-times=min,sequence,max"]
    trials = Grid(recipes=["elmi machines=9,12,15,18 jobs=3-6"], seeds=range(1, 6), variants=variants).trials()
    assert len(trials) == 16 * 5 * 7
    first, last = trials[0], trials[-1]
    assert (first.case.variant.buffers, first.case.variant.setups) == ("blocking", "none")
    assert (last.group, last.variant) == ("elmi machines=18 jobs=6", "setups=non-anticipatory setup_times=max")
    assert last.case.instance == generate("elmi", 5, machines=18, jobs=6) and last.case.seed == 5


def test_a_key_changes_with_all_that_the_result_depends_on_and_with_nothing_else():
    changes = [
        {},
        {"files": {"a.json": load_example("flexible")}},
        {"seeds": [1]},
        {"variants": ["height=9"]},
        {"solvers": ["milp"]},
        {"solvers": ["milp backend=cbc"]},
        {"time_limit": 11},
        {"iterations": 5},
        {"workers": 2},
    ]
    assert len({keys(**change)[0] for change in changes}) == len(changes)
    assert keys(files={"moved/a.json": load_example("heights")}, time_limit=10) == keys()
    assert keys(variants=["height=9"]) == keys(rules={"height": 9}) == keys(variants=["height=9", "height=9,9"])


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ({"files": {}}, "needs shops"),
        ({"recipes": ["elmo"]}, "no recipe 'elmo'"),
        ({"recipes": ["elmi jobs=many"]}, "whole number"),
        ({"recipes": ["elmi seed=3"]}, "--seeds"),
        ({"variants": ["height"]}, "a setting and its values"),
        ({"variants": ["height=3-1"]}, "must rise"),
        ({"variants": ["height=1 height=2"]}, "twice"),
        ({"variants": ["colour=red"]}, "no setting 'colour'"),
        ({"variants": ["instance=1"]}, "no setting 'instance'"),
        ({"solvers": ["best"]}, "no solver 'best'"),
        ({"solvers": ["milp backend=abacus"]}, "highs, cbc"),
        ({"variants": ["height=1-99999999999"]}, "100,000 at most"),
        ({"variants": ["height=1-1000"], "seeds": range(1000)}, "100,000 at most"),
    ],
)
def test_faulty_grids(grid, cause):
    with pytest.raises(RondoError, match=cause):
        keys(**grid)


def test_seeds_are_whole_numbers():
    assert whole_numbers("0,2-4,3") == [0, 2, 3, 4]
    with pytest.raises(InputError, match="whole numbers"):
        whole_numbers("1,true")


def test_box_plots_show_each_gap_count_the_missing_and_keep_names_as_text():
    cells = {
        (f"size {n}", "own rules", "auto"): Cell(["optimal", "feasible", "unknown"], [("<b>x</b>", 0), ("y", 0.25)])
        for n in range(5)
    }
    traces = gap_boxes(cells).data
    boxes = [trace for trace in traces if trace.type == "box"]
    assert [box.x for box in boxes] == [(0, 25)] * 5 and len({box.xaxis for box in boxes}) == 5
    assert boxes[0].text[0] == "&lt;b&gt;x&lt;/b&gt;"
    assert [trace.text for trace in traces if trace.type == "scatter"] == [("1 no schedule",)] * 5
