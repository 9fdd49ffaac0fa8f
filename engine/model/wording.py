"""Numbers and names as people read them."""

from fractions import Fraction

from engine.model import Instance, Variant


def number(value: Fraction | float) -> str:
    """Two decimals at most, or three significant digits below 1: 8.67, 521, 0.00192."""
    if 0 < abs(float(value)) < 1:
        return f"{float(value):.3g}"
    return f"{float(value):.2f}".rstrip("0").rstrip(".")


def duration(value: Fraction | float, unit: str) -> str:
    return f"{number(value)} {unit}".rstrip()


def is_rounded(value: Fraction) -> bool:
    """Whether `number` loses anything."""
    return Fraction(number(value)) != value


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if abs(count) == 1 else f"{count} {noun}s"


def value_name(variant: Variant) -> str:
    return "Cycle time" if variant.cyclic else "Makespan"


def part_names(instance: Instance) -> dict[tuple[str, int], str]:
    """The name of each job and copy, in the shop's order. The only copy of a job has the job's name."""
    return {
        (job.name, copy): job.name if job.quantity == 1 else f"{job.name} copy {copy}"
        for job in instance.jobs
        for copy in range(1, job.quantity + 1)
    }
