"""Notes on data that a variant does not use."""

from collections.abc import Mapping

from engine.model.instance import Instance, Robot
from engine.model.validate.rules import loaded_moves
from engine.model.variant import Variant


def unused_data(instance: Instance, variant: Variant) -> list[str]:
    """One note for each kind of data that `variant` does not use, and each setting that finds no data."""
    steps = [step for job in instance.jobs for step in job.operations]
    setups = bool(instance.listed_setups())
    windows = any(step.max_time is not None for step in steps)
    estimates = any(step.optimistic or step.pessimistic for step in steps)
    transports = any(stated is not None for job in instance.jobs for stated, _, _ in loaded_moves(job, Robot()))
    travel = instance.robot.empty if instance.robot and isinstance(instance.robot.empty, Mapping) else {}
    notes = {
        "the setup times are not used: setups are off": setups and variant.setups == "none",
        "the shop lists no setup times, so all setups are zero": not setups and variant.setups != "none",
        "the robot and its transport times are not used: the robot is off": instance.robot and not variant.robot,
        "the transport times are not used: the shop describes no robot": transports and not instance.robot,
        "the robot's travel times from a place to itself are not used: that trip takes no time": (
            variant.robot and any(row.get(place) for place, row in travel.items())
        ),
        "max_time is not used: it holds only under blocking": windows and not variant.blocking,
        "the optimistic and pessimistic times are not used: the estimate is the likely time": (
            estimates and variant.estimate == "likely"
        ),
        "the shop has no optimistic or pessimistic times, so the likely times are used": (
            not estimates and variant.estimate != "likely"
        ),
        "the height is not used: a makespan has no repetitions": variant.height and not variant.cyclic,
        "links with a height other than 0 are not used: a makespan has no repetitions": (
            not variant.cyclic and any(link.height for link in instance.links)
        ),
    }
    return [note for note, applies in notes.items() if applies]
