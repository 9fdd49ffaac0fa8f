"""Shops, variants, schedules and results, with their validation and the schedule check."""

from engine.model.errors import InputError, RondoError, SolverError
from engine.model.instance import Instance, Job, Link, Operation, Pool, Robot, Store
from engine.model.plan import Plan, Sequencing
from engine.model.result import Progress, Result
from engine.model.schedule import Hold, Move, Rotation, Schedule, ScheduledOperation, StepKey
from engine.model.variant import Variant, variant_of
