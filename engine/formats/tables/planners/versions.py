"""One of a job's several routings."""

from collections import defaultdict
from collections.abc import Sequence

from engine.formats.core.names import Names, tidy
from engine.formats.core.reading import Question, Reading
from engine.formats.tables.cells.grid import Table
from engine.formats.tables.cells.rows import Ledger, Row, Rows
from engine.formats.tables.own.routes import step_label
from engine.formats.tables.planners.grouping import keep_rows, with_jobs
from engine.model.wording import some_of

UNNAMED = "none"
"""The version of rows that state none."""


def keep_one_version(table: Table, reading: Reading) -> None:
    """Leave out the lines of the versions that are not chosen."""
    data, names = Rows(table, Ledger(reading)), Names()
    rows = with_jobs(data)
    versions = [names.add(version) or UNNAMED for version in _versions(rows)]
    by_job: dict[str, dict[str, None]] = defaultdict(dict)
    for (job, _), version in zip(rows, versions, strict=True):
        by_job[job][version] = None
    if not (several := {job: list(own) for job, own in by_job.items() if len(own) > 1}):
        return
    chosen = _choose(data, several)
    kept = [(job, row) for (job, row), own in zip(rows, versions, strict=True) if chosen.get(job, own) == own]
    keep_rows(data, kept)
    place = table.places.get("job")
    table.lines = [
        (row.number, [row.text("job") if index == place else cell for index, cell in enumerate(row.cells)])
        for row in data
    ]
    used = some_of([f"{chosen[job]} of {job or 'the recipe'}" for job in several])
    data.note("version", f"of several routing versions, only these are used: {used}")


def _versions(rows: Sequence[tuple[str, Row]]) -> list[str]:
    """An empty version is the one above, until a step comes again."""
    latest: dict[str, str] = {}
    seen, versions = set(), []
    for job, row in rows:
        step, version = step_label(row.text("step")), row.text("version")
        if not version and not (step and (job, latest.get(job), step) in seen):
            version = latest.get(job, "")
        latest[job] = version
        seen.add((job, version, step))
        versions.append(version)
    return versions


def _choose(table: Rows, several: dict[str, list[str]]) -> dict[str, str]:
    """The hint lists versions, the most wanted first, after the shop if there are several. `Lid=B` is for one job."""
    reading, title, jobs = table.ledger.reading, table.details.title("version"), Names(several)
    wishes = [wish for wish in map(tidy, reading.hints.instance.split(",")) if wish]
    shop = wishes[: any(asked.topic == "instance" and not asked.subject for asked in reading.questions)]
    general = [wish for wish in wishes[len(shop) :] if "=" not in wish]
    given, chosen = [*shop, *(wish for wish in wishes if "=" in wish)], {}
    for job, _, version in (wish.rpartition("=") for wish in given):
        if (name := jobs.find(job.strip())) and (found := Names(several[name]).find(version.strip())):
            chosen[name] = found
    if len(chosen) == len(several):
        answer = ",".join(given)
        reading.ask(
            Question("instance", f"Which routing versions of {table.name}?", {answer: answer}, answer, title), ""
        )
    while undecided := [job for job in several if job not in chosen]:
        versions = Names(version for job in undecided for version in several[job])
        wish = next(filter(None, map(versions.find, general)), "")
        options = {",".join([*given, version]): f"Version {version}" for version in versions}
        given.append(wish)
        whose = some_of(undecided) or "the recipe"
        text = f"{table.name} has several routing versions of {whose}, under “{title}”. Which one is to be used?"
        advice = f"choose one with --instance: {some_of(list(options), ' or ', 20)}"
        question = Question("instance", text, options, ",".join(given) if wish else None, title)
        reading.ask(question, f"{title!r} gives several routing versions of {whose}; {advice}")
        chosen |= {job: wish for job in undecided if wish in several[job]}
    return chosen
