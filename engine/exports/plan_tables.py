"""What a schedule means for the demand, as tables for the workbook and the report."""

from engine.exports.tables import Table
from engine.planning.outcome import Outcome
from engine.planning.tables import jobs_table, resources_table, verdict


def plan_tables(outcome: Outcome) -> list[Table]:
    """A schedule that misses the demand has no spare time to list."""
    listings = {"Plan by job": jobs_table, "Plan by resource": resources_table} if outcome.meets_demand else {}
    made = {title: listing(outcome) for title, listing in listings.items()}
    answer = Table("Plan", ("answer",), [(sentence,) for sentence in verdict(outcome)])
    return [answer, *(Table(title, list(columns), rows) for title, (columns, rows) in made.items())]
