"""All that belongs to one visitor. Pages keep nothing in `st.session_state` themselves."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

import streamlit as st

from engine import Instance, Result, Variant, variant_of
from engine.background import Case, Pool, Solve, Ticket, Tradeoff
from engine.examples import load_example

FIRST_EXAMPLE = "furniture-cell"
DEFAULT_EFFORT = {"solver": "auto", "time_limit": 10}
POOL = Pool()
"""The worker processes, which all visitors share."""


@dataclass(frozen=True)
class Answer:
    """How solving `case` ended. There is a `result`, a `failure`, both, or neither if it was stopped at once."""

    case: Case
    result: Result | None
    failure: str = ""
    stopped: bool = False


@dataclass
class Workspace:
    """`rules` are the variant's settings, `effort` the solver's, and `view` the other controls, all as plain values.

    The tickets are work under way in this process; the rest is data.
    """

    instance: Instance
    rules: dict[str, Any]
    effort: dict[str, Any] = field(default_factory=DEFAULT_EFFORT.copy)
    view: dict[str, Any] = field(default_factory=dict)
    answer: Answer | None = None
    solving: Ticket | None = None
    sweep: Ticket | None = None
    shops_opened: int = 0

    @property
    def case(self) -> Case:
        return Case(self.instance, Variant(**self.rules), **self.effort)

    @property
    def stale(self) -> bool:
        return self.answer is not None and self.answer.case != self.case

    def open_shop(self, instance: Instance) -> None:
        """Start afresh with another shop, under its own rules."""
        stop(self.solving)
        stop(self.sweep)
        self.instance, self.rules = instance, asdict(variant_of(instance))
        self.effort["solver"] = DEFAULT_EFFORT["solver"]
        self.answer = self.solving = self.sweep = None
        self.shops_opened += 1

    def solve(self) -> None:
        stop(self.solving)
        self.solving = POOL.submit(Solve((self.case,)))

    def collect(self) -> None:
        """Take the answer of a solve that has ended."""
        if (ticket := self.solving) and ticket.done:
            self.answer = Answer(ticket.case, next(iter(ticket.results), None), ticket.failure, ticket.stopped)
            self.solving = None

    def start_sweep(self, task: Tradeoff) -> None:
        stop(self.sweep)
        self.sweep = POOL.submit(task)
        self.view.pop("point", None)

    def adopt(self, result: Result) -> None:
        """Make a result that was found elsewhere the present one, with its rules."""
        stop(self.solving)
        self.rules, self.effort["solver"] = asdict(result.variant), result.solver
        self.answer, self.solving = Answer(self.case, result), None


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        example = load_example(FIRST_EXAMPLE)
        st.session_state["workspace"] = Workspace(example, asdict(variant_of(example)), view={"example": FIRST_EXAMPLE})
    return st.session_state["workspace"]


def stop(ticket: Ticket | None) -> None:
    if ticket:
        POOL.stop(ticket)


def kept(widget: Callable[..., Any], store: dict[str, Any], name: str, *arguments: Any, **options: Any) -> Any:
    """Draw a widget whose value lives in `store[name]`, on every page and whether it is drawn or not.

    The value starts as the option `initial`, if the store has none.
    """
    key = f"kept-{name}"
    # Set on every run: a browser that missed the one run that set it would fall back to the widget's default.
    st.session_state[key] = store.setdefault(name, options.pop("initial", None))

    def save() -> None:
        store[name] = st.session_state[key]

    return widget(*arguments, key=key, on_change=save, **options)
