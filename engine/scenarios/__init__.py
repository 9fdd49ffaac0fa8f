"""What-if: one-step changes to a shop or its rules, kept as named scenarios."""

from engine.scenarios.change import Change
from engine.scenarios.counts import AddMembers, AddPlaces, AddSecondUnit, AddStore, AddUnits, one_more_unit
from engine.scenarios.lots import ScaleLots, SetLot
from engine.scenarios.machines import AddMachine, RemoveMachine
from engine.scenarios.parts import PartMix, PartSets, minimal_part_set
from engine.scenarios.rules import SetBuffers, SetHeight, SetWipCap
from engine.scenarios.scenario import Scenario
from engine.scenarios.times import ScaleMachine, ScaleRobot, ScaleSetups, ShortenOperation
