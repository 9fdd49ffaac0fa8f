"""`auto` on shops with units, stores, pools, setters and a cap on work in progress, in four tables.

`kinds` finds the cycle times of small shops beside `milp`, and `peer` makespans beside PyJobShop, whose model leaves
out setters. `faked` gives each unit as an alternative machine instead, with one part set in a cycle and with two.
`size` solves shops of 2,000 operations as `scale` does. `equipment` describes the shops.

pip install -r benchmarks/requirements.txt
python -m benchmarks.real_shops [--only TABLE] [--time-limit SECONDS] [--seed N]
"""

import argparse
from dataclasses import replace

from benchmarks.equipment import EQUIPMENT, equipped, faked
from benchmarks.scale import STOP_AFTER, measure
from benchmarks.side_by_side import Outcome, ours, print_row, rules
from engine import variant_of
from engine.solvers.solve import core_count, valid_problem


def kinds(seed: int, seconds: float) -> None:
    print("| shop | rules | `auto` | `milp` |\n|---|---|---|---|")
    for kind in [*EQUIPMENT, ", ".join(EQUIPMENT)]:
        shop = equipped(kind, 4, 4, seed, **({} if "stores" in kind else {"buffers": "blocking"}))
        variant = variant_of(shop)
        print_row(shop.name, rules(variant), *(ours(shop, variant, solver, seconds) for solver in ("auto", "milp")))


def beside_peer(seed: int, seconds: float) -> None:
    from benchmarks import peer  # the other tables run without PyJobShop

    print("| shop | rules | `auto` | PyJobShop |\n|---|---|---|---|")
    for kind, jobs, machines in [
        ("operators", 6, 6),
        ("operators", 15, 10),
        ("units", 15, 10),
        ("stores", 15, 10),
        ("cap", 15, 10),
        ("units, operators", 30, 15),
    ]:
        shop = equipped(kind, jobs, machines, seed, objective="makespan")
        variant = variant_of(shop)
        auto = ours(shop, variant, "auto", seconds)
        print_row(shop.name, rules(variant), auto, Outcome(*peer.solve(valid_problem(shop), seconds, core_count())))


def beside_faked_units(seed: int, seconds: float) -> None:
    print("| shop | rules | units | alternative machines | the same, two part sets in a cycle |\n|---|---|---|---|---|")
    for shop in [
        equipped("units", 1, 3, seed),
        equipped("units", 3, 4, seed),
        equipped("units", 4, 4, seed, buffers="blocking"),
        equipped("units", 10, 10, seed, buffers="blocking"),
        equipped("units", 15, 10, seed, objective="makespan"),
    ]:
        variant, fake = variant_of(shop), faked(shop)
        twice = replace(fake, jobs=tuple(replace(job, quantity=2) for job in fake.jobs))
        cells = [ours(each, variant, "auto", seconds) for each in (shop, fake)]
        paired = ours(twice, variant, "auto", seconds) if variant.cyclic else None
        print_row(
            shop.name, rules(variant), *cells, paired and paired._replace(value=paired.value and paired.value / 2)
        )


def size(seed: int, seconds: float) -> None:
    titles = f"first schedule | value after {STOP_AFTER:g} s | after {seconds:g} s | bound | over the limit by"
    print(f"| shop | rules | {titles} | Stop acts in | memory |\n|---|---|{'--:|' * 7}")
    for shop in [
        equipped("units, stores, operators", 50, 40, seed),
        equipped("units, stores, operators", 50, 40, seed, objective="makespan"),
        equipped("units, stores, operators", 200, 10, seed),
        equipped(", ".join(EQUIPMENT), 50, 40, seed),
    ]:
        variant = variant_of(shop)
        run = measure(shop, variant, seconds)
        values = [value and f"{value:.0f}" for value in (run.early_value, run.value, run.bound)]
        late = None if run.proved else f"{max(run.seconds - seconds, 0):.1f} s"
        print_row(shop.name, rules(variant), f"{run.first_schedule:.1f} s", *values, late, *run.last_cells)


TABLES = {"kinds": kinds, "peer": beside_peer, "faked": beside_faked_units, "size": size}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", choices=TABLES, help="one of the tables")
    parser.add_argument("--time-limit", type=float, default=6)
    parser.add_argument("--seed", type=int, default=0, help="of the shops")
    arguments = parser.parse_args()
    for name in [arguments.only] if arguments.only else TABLES:
        TABLES[name](arguments.seed, arguments.time_limit)
        print()


if __name__ == "__main__":
    main()
