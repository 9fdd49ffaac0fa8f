"""Job shops with blocking and sequence-dependent setups."""

from engine.generators.draws import Draws
from engine.generators.recipe import Recipe, job_count, machine_count, numbered, step_times, time_range
from engine.model import Instance, Job, Operation


def build(
    draws: Draws, jobs: int, machines: int, min_time: int, max_time: int, min_setup: int, max_setup: int
) -> Instance:
    """Each job visits each machine once. One table serves both kinds of setup, and a job needs none after itself."""
    job_names, machine_names = numbered("J", jobs), numbered("M", machines)
    routes = [
        Job(name, tuple(Operation({stop: draws.time(min_time, max_time)}) for stop in draws.shuffled(machine_names)))
        for name in job_names
    ]
    setups = {
        machine: {
            before: {after: draws.time(min_setup, max_setup) for after in job_names if after != before}
            for before in job_names
        }
        for machine in machine_names
    }
    return Instance(machine_names, tuple(routes), setups=setups if jobs > 1 else {})


RECIPE = Recipe(
    name="elmi",
    title="No storage, with setups",
    help="Each job visits each machine once, blocks it until the next is free, and needs a changeover.",
    source="Elmi, Thiruvady and Ernst 2022, Algorithm A1",
    parameters=(
        job_count(3, high=50),
        machine_count(9),
        *step_times(1, 99),
        *time_range("setup", "setup", 1, 33, "The changeover of a machine from one job to another.", low=0),
    ),
    settings={"buffers": "blocking", "setups": "anticipatory"},
    build=build,
)
