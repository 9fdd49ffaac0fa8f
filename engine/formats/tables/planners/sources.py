"""The rows that a shop was read from, for the columns that are not simply a field of the model."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from engine.formats.core.lists import BLANKS
from engine.formats.core.names import Names
from engine.formats.tables.cells.rows import Row, Rows
from engine.formats.tables.own.routes import Source
from engine.model import Job, Operation


class Sources:
    def __init__(
        self,
        of_job: Mapping[str, Source],
        machines: Names,
        routings: Sequence[Rows],
        job_lists: Sequence[Rows],
        machine_lists: Sequence[Rows],
    ) -> None:
        self.of_job, self.machines = of_job, machines
        self.routings, self.job_lists, self.machine_lists = routings, job_lists, machine_lists
        self.of_machine: dict[str, list[Row]] = defaultdict(list)
        for row in (row for table in machine_lists for row in table):
            self.of_machine[self.machine(row)].append(row)

    def having(self, *columns: str) -> list[Rows]:
        """The tables in which one of these columns is filled."""
        return [
            table
            for table in (*self.routings, *self.job_lists, *self.machine_lists)
            if any(says_anything(row, column) for column in columns if column in table.table.places for row in table)
        ]

    def machine(self, row: Row) -> str:
        return self.machines.add(row.text("machine"))

    def steps(self, job: Job) -> Iterator[tuple[Operation, list[Row]]]:
        return zip(job.operations, self.of_job[job.name].steps, strict=True)

    def listed(self, job: Job) -> list[Row]:
        """The job's rows in the lists of jobs."""
        return [row for row in self.of_job[job.name].rows if row.rows in self.job_lists]

    def stating(self, row: Row, column: str) -> Row | None:
        """The row itself, or else its machine's row in a list of machines, whichever has this column filled."""
        return next((own for own in (row, *self.of_machine[self.machine(row)]) if says_anything(own, column)), None)


def says_anything(row: Row, column: str) -> bool:
    return any(text.strip().casefold() not in ("", *BLANKS) for text in (row.text(column), *row.each(column)[1:]))
