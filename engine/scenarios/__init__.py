"""What-if: one-step changes to a shop or its rules, kept as named scenarios and compared with the shop as it is."""

from engine.scenarios.change import Change
from engine.scenarios.comparison import AS_IT_IS, Outcome, compare, comparison_table
from engine.scenarios.machines import AddMachine, RemoveMachine
from engine.scenarios.parts import PartMix, PartSets, minimal_part_set
from engine.scenarios.rules import SetBuffers, SetHeight
from engine.scenarios.scenario import Scenario
from engine.scenarios.times import ScaleMachine, ScaleRobot, ScaleSetups, ShortenOperation

__all__ = [
    "AS_IT_IS",
    "AddMachine",
    "Change",
    "Outcome",
    "PartMix",
    "PartSets",
    "RemoveMachine",
    "ScaleMachine",
    "ScaleRobot",
    "ScaleSetups",
    "Scenario",
    "SetBuffers",
    "SetHeight",
    "ShortenOperation",
    "compare",
    "comparison_table",
    "minimal_part_set",
]
