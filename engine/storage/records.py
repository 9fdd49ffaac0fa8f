"""What is kept of a workspace."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from engine.analysis.levers import HEIGHT, Lever, levers_of
from engine.editing import Draft
from engine.model import Instance, Result, Variant
from engine.model.limits import MAX_HEIGHT, MAX_TEXT
from engine.model.settings import SETTINGS
from engine.scenarios import Scenario
from engine.solvers.case import Case


@dataclass(frozen=True)
class Answer:
    """How solving `case` ended. There is a `result`, a `failure`, both, or neither if it was stopped at once."""

    case: Case
    result: Result | None
    failure: str = ""
    stopped: bool = False


@dataclass(frozen=True)
class Curves:
    """The points of a trade-off that were solved: `case` at heights 1 to `highest` of each of the `kinds`.

    For any other `lever`, there are no kinds, and `case` was swept over the `values`.
    """

    case: Case
    kinds: tuple[str, ...]
    highest: int
    results: tuple[Result, ...]
    lever: Lever = HEIGHT
    values: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if len(set(self.kinds) & set(SETTINGS["height_per"].choices)) < len(self.kinds) or self.highest > MAX_HEIGHT:
            raise ValueError("these are no curves")
        if self.lever != HEIGHT and not (
            self.lever in levers_of(self.case.instance, self.case.variant)
            and self.lever.least <= min(self.values) <= max(self.values) <= self.lever.most
        ):
            raise ValueError("this is no sweep")


@dataclass(frozen=True)
class Comparison:
    """Several solvers on one shop: the `results` of those `cases` that have ended."""

    cases: tuple[Case, ...]
    results: tuple[Result, ...]
    failure: str = ""
    stopped: bool = False

    def __post_init__(self) -> None:
        if not self.cases or len(self.results) > len(self.cases):
            raise ValueError("this is no comparison")


@dataclass(frozen=True)
class Assignment:
    """What came with the hand-out of this `id`.

    An exercise has a `first_order`, as the text of an order file, and its best schedule is `covered` at first.
    """

    id: str
    note: str
    first_order: str = ""
    covered: bool = False

    @property
    def exercise(self) -> bool:
        return bool(self.first_order)

    def __post_init__(self) -> None:
        if len(self.note) > MAX_TEXT:
            raise ValueError("the teacher's note is too long")


@dataclass(frozen=True)
class SavedShop:
    """A shop and the work on it. `instance` is the last sound reading of `draft`, if it was ever edited."""

    instance: Instance
    variant: Variant
    answer: Answer | None = None
    scenarios: tuple[Scenario, ...] = ()
    curves: Curves | None = None
    draft: Draft | None = None
    sweeps: tuple[Curves, ...] = ()
    """One for each lever that was swept. `curves` are those of the height."""
    comparison: Comparison | None = None
    assignment: Assignment | None = None
    written: list[str] = field(default_factory=list, init=False, compare=False, repr=False)
    """Its text in a document, once that has been made."""

    @property
    def fresh_answer(self) -> Answer | None:
        """The answer, if it has a schedule for the shop and its rules as they are now."""
        result = self.answer.result if self.answer else None
        fits = result and result.schedule and (result.instance, result.variant) == (self.instance, self.variant)
        return self.answer if fits else None

    @property
    def value(self) -> Fraction | None:
        return answer.result.value if (answer := self.fresh_answer) and answer.result else None

    def adds_nothing_to(self, other: "SavedShop") -> bool:
        """Whether this is the same shop under the same rules, with no work that `other` lacks."""
        same = (self.instance, self.variant) == (other.instance, other.variant)
        mine, theirs = (shop.answer.result if shop.answer else None for shop in (self, other))
        matched = not (mine and mine.value) or bool(theirs and theirs.value and theirs.value <= mine.value)
        kinds = ("scenarios", "curves", "draft", "sweeps", "comparison", "assignment")
        work = ((getattr(self, name), getattr(other, name)) for name in kinds)
        return same and matched and all(not own or own == others for own, others in work)


@dataclass(frozen=True)
class SavedWorkspace:
    """The present shop comes first. `notes` name what reading had to leave out, and are not saved."""

    shops: tuple[SavedShop, ...]
    effort: Mapping[str, Any] = field(default_factory=dict)
    view: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = field(default=(), compare=False)
