"""The command `experiment`."""

from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from statistics import mean, median

from engine.cli import text
from engine.cli.arguments import variant_overrides
from engine.cli.ending import Exit, complain, tell
from engine.cli.files import check_targets, files_by_shop, read_shop, write
from engine.cli.progress import ProgressBar
from engine.cli.waiting import prepare_with_notice
from engine.experiment.cluster import run_on_cluster
from engine.experiment.grid import Grid, Trial
from engine.experiment.local import run_locally
from engine.experiment.record import Record
from engine.experiment.summary import Cell, cells_of
from engine.model import InputError, Instance
from engine.solvers.solve import core_count


def run_experiment(options: Namespace) -> Exit:
    plot = options.plot or f"{options.out.removesuffix('.csv')}.html"
    check_targets({"--out": options.out, "--plot": plot}, options.files)
    if not options.scheduler and options.workers * (options.parallel or 1) > core_count():
        raise InputError(f"--workers times --parallel must not exceed this machine's cores, which are {core_count()}")
    sweeps = options.generate, options.seeds, options.variant or [""], options.solver or ["auto"]
    limits = options.time_limit, options.iterations, options.workers
    trials = Grid(_read_shops(options), *sweeps, variant_overrides(options), *limits).trials()
    record = Record(Path(options.out), {trial.key for trial in trials})
    left = [trial for trial in trials if trial.key not in record.lines]
    if len(left) < len(trials):
        tell(f"{options.out} already holds {len(trials) - len(left)} of the {len(trials)} runs.")
    try:
        if left:
            _run(left, len(trials), record, options)
    except KeyboardInterrupt:
        tell(f"Interrupted. The runs that ended are in {options.out}; the same command resumes.")
        raise
    cells = cells_of(trials, record.lines)
    write(plot, _plot(cells))
    print(f"{_summary(cells)}\n\nRuns: {options.out}\nBox plots: {plot}")
    failed = [record.lines[trial.key] for trial in trials if record.lines[trial.key]["status"] == "error"]
    for line in failed:
        complain(f"{line['shop']}, {line['variant']}, {line['solver']}: {line['message']}")
    return Exit.NO_SCHEDULE if failed else Exit.OK


def _read_shops(options: Namespace) -> dict[str, Instance]:
    shops: dict[str, Instance] = {}
    faults: list[str] = []
    for files in files_by_shop(options):
        try:
            # One table of routes may come several times, each with other setups.
            shops[" + ".join(files)] = read_shop(files, options)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return shops


def _run(trials: Sequence[Trial], total: int, record: Record, options: Namespace) -> None:
    if options.scheduler:
        rows = run_on_cluster(trials, options.scheduler, tell)
    else:
        for solver in dict.fromkeys(trial.case.solver for trial in trials):
            prepare_with_notice(solver)  # compiled once here, and not by each process
        rows = run_locally(trials, options.workers, options.parallel or core_count() // options.workers)
    with closing(rows), closing(ProgressBar(total, total - len(trials))) as bar:
        for row in rows:
            line = record.add(row)
            bar.advance(f"{line['shop']}, {line['variant']}, {line['solver']}: {line['status']}")


def _plot(cells: dict[tuple[str, str, str], Cell]) -> bytes:
    from engine.experiment.gap_boxes import gap_boxes

    return str(gap_boxes(cells).to_html(config={"displaylogo": False})).encode(errors="replace")


def _summary(cells: dict[tuple[str, str, str], Cell]) -> str:
    rows = [
        (
            *names,
            len(cell.statuses),
            len(cell.gaps),
            cell.statuses.count("optimal"),
            f"{median(gap for _, gap in cell.gaps):.1%}" if cell.gaps else "",
            f"{mean(cell.seconds):.2f}" if cell.seconds else "declined" if "declined" in cell.statuses else "",
        )
        for names, cell in cells.items()
    ]
    return text.table(("shops", "variant", "solver", "runs", "solved", "optimal", "median gap", "mean seconds"), rows)
