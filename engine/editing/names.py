"""Edits that reach across the tables, wherever a job or a machine is named."""

from engine.editing.tables import TABLES, Rows, Tables
from engine.model import InputError


def names_in(tables: Tables, kind: str) -> list[str]:
    """The names of one kind, "job" or "machine", in order of appearance."""
    named = (row[index].strip() for table, rows in tables.items() for row in rows for index in _columns(table, kind))
    return list(dict.fromkeys(filter(None, named)))


def rename(tables: Tables, kind: str, old: str, new: str) -> dict[str, Rows]:
    if not (new := new.strip()):
        raise InputError("the new name is missing")
    if new in names_in(tables, kind):
        raise InputError(f"there is already a {kind} named {new!r}")

    def renamed(rows: Rows, columns: list[int]) -> Rows:
        return tuple(
            tuple(new if index in columns and cell.strip() == old else cell for index, cell in enumerate(row))
            for row in rows
        )

    return {table: renamed(rows, _columns(table, kind)) for table, rows in tables.items()}


def remove_job(tables: Tables, job: str) -> dict[str, Rows]:
    """Without its steps, quantity, setups and links."""
    return {
        table: tuple(row for row in rows if all(row[index].strip() != job for index in _columns(table, "job")))
        for table, rows in tables.items()
    }


def with_routes(tables: Tables, routes: Rows) -> dict[str, Rows]:
    """New routes, with the lists of jobs and machines in step. A name goes only if nothing else is said about it."""
    before, after = {"routes": tables["routes"]}, {"routes": routes}
    jobs = names_in(after, "job")
    quantities = [row for row in tables["jobs"] if row[0].strip() in jobs or row[1:] not in (("1", ""), ("", ""))]
    listed = {row[0].strip() for row in quantities}
    quantities += [(job, "1", "") for job in jobs if job not in listed]

    in_use = names_in({**tables, **after, "machines": ()}, "machine")
    gone = set(names_in(before, "machine")) - set(in_use)
    machines = [*names_in({"machines": tables["machines"]}, "machine"), *names_in(after, "machine")]
    remaining = tuple((machine,) for machine in dict.fromkeys(machines) if machine not in gone)
    return {**tables, **after, "jobs": tuple(quantities), "machines": remaining}


def _columns(table: str, kind: str) -> list[int]:
    return [index for index, column in enumerate(TABLES[table].columns) if column.names == kind]
