"""Re-entrant shops, in which a route may return to a machine."""

from engine.generators.draws import Draws
from engine.generators.recipe import Parameter, Recipe, job_count, machine_count, numbered, step_times
from engine.model import Instance, Job, Operation


def build(
    draws: Draws, jobs: int, machines: int, min_steps: int, max_steps: int, min_time: int, max_time: int
) -> Instance:
    """The paper does not say how it draws routes; here each step goes to any machine but that of the step before."""
    machine_names = numbered("M", machines)

    def job(name: str) -> Job:
        steps, machine = [], ""
        for _ in range(draws.between(min_steps, max_steps)):
            machine = draws.choice([other for other in machine_names if other != machine])
            steps.append(Operation({machine: draws.time(min_time, max_time)}))
        return Job(name, tuple(steps))

    return Instance(machine_names, tuple(map(job, numbered("J", jobs))))


def build_large(draws: Draws, jobs: int, machines: int, min_time: int, max_time: int) -> Instance:
    """Routes have m - 3 to m + 5 steps on m machines, but at least one."""
    return build(draws, jobs, machines, max(1, machines - 3), machines + 5, min_time, max_time)


SMALL = Recipe(
    name="naderi-small",
    title="Small batch with return visits",
    help="A few short routes that may return to a machine, made once.",
    source="Naderi and Gohari, section 6.1",
    parameters=(
        job_count(6),
        machine_count(3, low=2),
        Parameter("min_steps", "Fewest steps", 2, 1, 50, "The length of a route."),
        Parameter("max_steps", "Most steps", 5, 1, 50, "The length of a route.", at_least="min_steps"),
        *step_times(1, 30),
    ),
    settings={"objective": "makespan"},
    build=build,
)

LARGE = Recipe(
    name="naderi-large",
    title="Large batch with return visits",
    help="Many routes that may return to a machine, made once; more machines give longer routes.",
    source="Naderi and Gohari, section 6.2",
    parameters=(job_count(20), machine_count(3, low=2), *step_times(1, 20)),
    settings={"objective": "makespan"},
    build=build_large,
)
