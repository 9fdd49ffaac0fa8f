"""What a user can tell the readers, and what they report back."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from engine.model import InputError, Instance
from engine.model.limits import MAX_FAULTS, abridged, first_faults

IGNORE = "ignore"


class Question(NamedTuple):
    """A point that the files leave open. `options` maps each answer to its label; `answer` is the one in force.

    The topic `column` asks what the column `subject` means, and `meaning` asks which column means `subject`.
    """

    topic: Literal["instance", "encoding", "decimal_mark", "column", "meaning"]
    text: str
    options: Mapping[str, str]
    answer: str | None = None
    subject: str = ""


@dataclass(frozen=True)
class Hints:
    """Answers, given in advance. `columns` maps a column's title to its meaning, or to `ignore`."""

    instance: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    encoding: str = ""
    decimal_mark: str = ""

    def answering(self, question: Question, answer: str) -> "Hints":
        match question.topic:
            case "column":
                return replace(self, columns={**self.columns, question.subject: answer})
            case "meaning":
                return replace(self, columns={**self.columns, answer: question.subject})
            case "instance":
                return replace(self, instance=answer)
            case "encoding":
                return replace(self, encoding=answer)
        return replace(self, decimal_mark=answer)


class ColumnSummary(NamedTuple):
    """`question` lets the user give it another meaning; `sample` holds its first cells."""

    question: Question
    sample: tuple[str, ...]


class TableSummary(NamedTuple):
    """How one table was understood. A matrix has no columns to place."""

    name: str
    kind: str
    rows: int
    columns: tuple[ColumnSummary, ...] = ()


class UnansweredError(InputError):
    """Reading cannot go on until a question is answered. The text says how to answer it on the command line."""


@dataclass
class Reading:
    """One attempt to read a shop. The readers fill it in; in the end it has a `shop`, or faults and open questions.

    `notes` name whatever was left out, merged or assumed. `unanswered` says the open questions in words.
    """

    hints: Hints = field(default_factory=Hints)
    shop: Instance | None = None
    faults: list[str] = field(default_factory=list)
    unanswered: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    tables: list[TableSummary] = field(default_factory=list)

    def require(self) -> Instance:
        if self.shop is None:
            raise InputError(self.unanswered + self.faults)
        return self.shop

    def ask(self, question: Question, otherwise: str) -> str:
        """The answer in force. Without one, reading stops with the message `otherwise`."""
        if not any(asked.text == question.text for asked in self.questions):
            self.questions.append(question)
        if question.answer is None:
            raise UnansweredError(otherwise)
        return question.answer

    def refuse(self, error: InputError, place: str = "") -> None:
        listed = self.unanswered if isinstance(error, UnansweredError) else self.faults
        listed += [f"{place}: {fault}" if place else fault for fault in error.faults]

    def abridge(self) -> None:
        """Keep as many faults and notes as anyone would read."""
        self.faults = first_faults(self.faults)
        self.notes = list(dict.fromkeys(map(abridged, self.notes)))
        if (more := len(self.notes) - MAX_FAULTS) > 0:
            self.notes[MAX_FAULTS:] = [f"there are {more:,} more notes like these"]

    def choose_shop(self, labels: Mapping[str, str]) -> str:
        """One of several shops, each given as its name and a label. The hint is a name, or a number from 1.

        After a comma, it may go on to choose among that shop's routing versions.
        """
        names, wanted = list(labels), self.hints.instance.strip()
        known = {str(number): name for number, name in enumerate(names, 1)}
        known |= {name.casefold(): name for name in names}
        found = known.get(wanted.casefold()) or known.get(wanted.partition(",")[0].strip().casefold())
        problem = f"there is no shop {wanted!r} among its {len(names)}" if wanted else f"it holds {len(names)} shops"
        question = Question("instance", f"The file holds {len(names)} shops. Which one?", labels, found)
        return self.ask(question, f"{problem}; choose one with --instance: {', '.join(names[:100])}")
