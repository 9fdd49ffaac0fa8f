"""What the solver benchmarks share: one run, and its cell in a table."""

from typing import NamedTuple

from engine import Instance, Variant, list_solvers, solve


class Outcome(NamedTuple):
    """The `seconds` to a proof leave out what `auto` then spends on work in progress, which no other solver lowers."""

    value: float | None
    proved: bool
    seconds: float

    def __str__(self) -> str:
        if self.value is None:
            return "none found"
        return f"{self.value:.6g}, proved in {self.seconds:.2f} s" if self.proved else f"{self.value:.6g}"


def rules(variant: Variant) -> str:
    words = [
        "" if variant.cyclic else "makespan",
        "robot" if variant.robot else "",
        "" if variant.buffered else variant.buffers,
        "" if variant.setups == "none" else variant.setups,
        f"height {variant.height}" if variant.height else "",
        f"{variant.max_wip} parts at most" if variant.max_wip else "",
    ]
    return ", ".join(filter(None, words)) or "storage"


def ours(instance: Instance, variant: Variant, solver: str, seconds: float) -> Outcome | None:
    if not any(each.name == solver and each.applies for each in list_solvers(instance, variant)):
        return None
    result = solve(instance, variant, solver=solver, time_limit=seconds)
    proved_at = result.history[-1].seconds if result.value_proved else result.seconds
    return Outcome(None if result.value is None else float(result.value), result.value_proved, proved_at)


def print_row(*cells: object) -> None:
    """None is a dash."""
    print("|", " | ".join("–" if cell is None else str(cell) for cell in cells), "|", flush=True)
