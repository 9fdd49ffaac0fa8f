"""The classic job shop. With a published pair of seeds, the shop is the published one."""

from engine.generators.draws import MODULUS, Draws
from engine.generators.recipe import Parameter, Recipe, job_count, machine_count, numbered
from engine.model import Instance, Job, Operation

SEED_HELP = "To rebuild a published shop; 0 takes it from the ordinary seed."


def build(draws: Draws, jobs: int, machines: int, time_seed: int, machine_seed: int) -> Instance:
    """Times and routes come from two separate streams of draws."""
    for_times = Draws(time_seed or draws.state)
    for_routes = Draws(machine_seed) if machine_seed else Draws.from_any_seed(draws.state)
    machine_names = numbered("M", machines)
    routes = [
        Job(name, tuple(Operation({stop: for_times.time(1, 99)}) for stop in for_routes.shuffled(machine_names)))
        for name in numbered("J", jobs)
    ]
    return Instance(machine_names, tuple(routes))


RECIPE = Recipe(
    name="taillard",
    title="Classic job shop",
    help="Each job visits each machine once, in a random order, and the batch is made once.",
    source="Taillard 1993",
    parameters=(
        job_count(15),
        machine_count(15),
        Parameter("time_seed", "Time seed", 0, 0, MODULUS - 1, SEED_HELP),
        Parameter("machine_seed", "Machine seed", 0, 0, MODULUS - 1, SEED_HELP),
    ),
    settings={"objective": "makespan"},
    build=build,
)
