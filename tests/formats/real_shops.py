"""A shop with one of everything that real shops have."""

from fractions import Fraction as F

from engine import Instance, Job, Operation, Pool, Store

CELL = Instance(
    machines=("Saw", "CNC", "Lathe", "Oven"),
    jobs=(
        Job(
            "Lid",
            (
                Operation({"Saw": F(3)}),
                Operation(
                    {"CNC": F(0), "Lathe": F(2)},
                    per_piece={"CNC": F(3, 2)},
                    setup={"CNC": F(20), "Lathe": F(0)},
                    needs=("Jig", "Setter"),
                ),
                Operation({"Oven": F(5)}, per_piece={"Oven": F(30)}, batch=25),
            ),
            family="Steel",
            lot=50,
            demand=F(801, 2),
        ),
        Job("Pot", (Operation({"Saw": F(4)}), Operation({"CNC": F(9)}, needs=("Jig",))), 2, family="Brass"),
        Job("Pan", (Operation({"Lathe": F(4)}), Operation({"Saw": F(1)}))),
    ),
    setups={"CNC": {"Steel": {"Brass": F(7), "Pot": F(6)}, "Pot": {"Steel": F(5)}}},
    units={"CNC": 2, "Oven": 4},
    stores=(
        Store("Rack", 2, after=("Saw",), before=("CNC", "Lathe")),
        Store("Chute", 0, before=("Oven",)),
        Store("Floor", None),
    ),
    pools=(
        Pool("Setter", 1, runs=("Saw",), sets_up=("CNC", "Lathe")),
        Pool("Jig", 2),
        Pool("Tray", 3, carries=("Lid",)),
    ),
    settings={"max_wip": 6},
)
