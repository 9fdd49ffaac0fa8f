"""Fully flexible shops: any machine can do any step."""

from engine.generators.draws import Draws
from engine.generators.recipe import Parameter, Recipe, job_count, machine_count, numbered, step_times
from engine.model import Instance, Job, Operation


def build(draws: Draws, jobs: int, machines: int, operations: int, min_time: int, max_time: int) -> Instance:
    """The paper does not say how its tasks form jobs; here they are shared out evenly."""
    machine_names = numbered("M", machines)
    steps = [
        Operation({machine: draws.time(min_time, max_time) for machine in machine_names}) for _ in range(operations)
    ]
    routes = tuple(Job(name, tuple(steps[index::jobs])) for index, name in enumerate(numbered("J", jobs)))
    return Instance(machine_names, routes)


RECIPE = Recipe(
    name="quinton",
    title="Any machine for any step",
    help="Each step can run on every machine, at a different speed on each.",
    source="Quinton, Hamaz and Houssin 2020, section 5",
    parameters=(
        job_count(3),
        machine_count(4),
        Parameter("operations", "Steps in all", 10, 1, 1000, "Shared evenly among the jobs.", at_least="jobs"),
        *step_times(10, 19),
    ),
    settings={"height": 2},
    build=build,
)
