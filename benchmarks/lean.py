"""Work in progress at the shortest cycle, by default and as the goal: `python -m benchmarks.lean`."""

from dataclasses import replace

from benchmarks.side_by_side import print_row
from engine import Result, Variant, generate, solve
from engine.model.wording import number

SIZES = ((5, 4), (6, 6), (8, 5), (10, 10), (20, 10), (50, 10), (100, 20))


def cell(result: Result) -> str:
    proof = ", proved" if result.wip_proved else ""
    return f"{float(result.average_wip or 0):.1f}{proof} in {result.seconds:.1f} s"


def main() -> None:
    print_row("shop", "cycle time", "default", "`least_wip`", "bound")
    print_row(*["---"] * 5)
    for jobs, machines in SIZES:
        shop, variant = generate("taillard", 1, jobs=jobs, machines=machines), Variant()
        default, least = solve(shop, variant), solve(shop, replace(variant, least_wip=True))
        bound = f"{float(least.wip_lower_bound or 0):.1f}"
        print_row(f"taillard {jobs} × {machines}", number(default.value or 0), cell(default), cell(least), bound)


if __name__ == "__main__":
    main()
