"""What the Shop page draws before anything is scheduled."""

from engine import Instance, Job, Operation
from engine.analysis.loads import machine_loads
from engine.charts.routes import routes_chart


def test_a_lot_takes_its_whole_time_and_units_share_the_work():
    # 1 + 3 x ceil(5 / 2) = 10 for each of three lots, on two mills.
    lid = Job("Lid", (Operation({"Mill": 1}, per_piece={"Mill": 3}, batch=2),), 3, lot=5)
    shop = Instance(("Mill",), (lid,), units={"Mill": 2})
    assert machine_loads(shop)["Mill"].fixed == 15
    assert list(routes_chart(shop).data[0].x) == [10]
