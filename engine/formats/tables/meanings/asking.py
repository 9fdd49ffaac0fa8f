"""Questions about a column, in a planner's words."""

from collections.abc import Sequence

from engine.formats.core.reading import IGNORE, Question, Reading, UnansweredError
from engine.formats.tables.cells.columns import Column, Layout

_LABELS = {
    "per_piece": "time per piece",
    "max_time": "longest stay",
    "transport": "robot's move",
    "transport_out": "robot's move out",
    "batch": "pieces at once",
    "lot": "lot size",
    "needs": "pools needed",
    "unit": "unit of time",
    IGNORE: "not used",
}


def label_of(column: Column) -> str:
    return _LABELS.get(column.name) or (column.name.replace("_", " ") if column.title else column.help)


def column_question(layout: Layout, table: str, title: str, answer: str | None) -> Question:
    options = {name: label_of(column) for name, column in layout.named.items()} | {IGNORE: _LABELS[IGNORE]}
    return Question("column", f"What does the column “{title}” of {table} hold?", options, answer, title)


def doubt_about(layout: Layout, table: str, title: str, why: str, meanings: Sequence[str]) -> tuple[Question, str]:
    """The question for the page, with the likely answers only, and the message that stands for it elsewhere."""
    question = column_question(layout, table, title, None)
    answers = meanings if {"per_lot", "choices"}.intersection(meanings) else (*meanings, IGNORE)
    likely = {name: question.options[name] for name in answers if name in question.options}
    why = why or "could be the " + " or the ".join(label for name, label in likely.items() if name != IGNORE)
    flags = " or ".join(f'--column "{title}={name}"' for name in likely)
    text = f"The column “{title}” of {table} {why}. How should it be read?"
    return question._replace(text=text, options=likely), f"the column {title!r} {why}; give {flags}"


def ask(reading: Reading, table: str, doubt: tuple[Question, str]) -> UnansweredError:
    reading.questions.append(doubt[0])
    return UnansweredError(f"{table}: {doubt[1]}")
