"""A shop in a sentence, and its routes as a table."""

from engine import Instance, Operation
from engine.model.wording import counted, duration

MOST_JOBS_LISTED = 200
MOST_STEPS_LISTED = 30


def shop_in_words(shop: Instance) -> str:
    extras = [name for name, data in (("a robot", shop.robot), ("setups", shop.setups), ("links", shop.links)) if data]
    listed = " and ".join(filter(None, (", ".join(extras[:-1]), *extras[-1:])))
    size = f"{counted(len(shop.jobs), 'job')} on {counted(len(shop.machines), 'machine')}"
    parts, operations = sum(job.quantity for job in shop.jobs), shop.operation_count
    cycle = f"A cycle makes {counted(parts, 'part')} in {counted(operations, 'operation')}."
    return f"{size}, with {listed}. {cycle}" if extras else f"{size}. {cycle}"


def route_rows(shop: Instance) -> list[dict[str, str | int]]:
    """The first jobs, each with its first steps."""

    def step_text(step: Operation) -> str:
        return " or ".join(f"{machine} ({duration(time, shop.time_unit)})" for machine, time in step.times.items())

    return [
        {
            "Job": job.name,
            "Quantity": job.quantity,
            "Route": " → ".join(map(step_text, job.operations[:MOST_STEPS_LISTED]))
            + " → …" * (len(job.operations) > MOST_STEPS_LISTED),
        }
        for job in shop.jobs[:MOST_JOBS_LISTED]
    ]
