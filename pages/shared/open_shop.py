"""The work on the shop that is open: its edits, solves, trade-offs and scenarios."""

import threading
from dataclasses import asdict, dataclass, field, replace
from itertools import chain, count
from typing import Any

from engine import Instance, Result, Variant
from engine.analysis.handover import best_of_same_rules, pooled
from engine.analysis.levers import HEIGHT, Lever, as_trade_off
from engine.analysis.scenario_comparison import AS_IT_IS, Outcome, compare, comparison_table
from engine.analysis.sweep import Sweep
from engine.background import Case, Solve, Sweeping, Task, Ticket, Tradeoff
from engine.editing import Draft, Reading, read_tables, rules_after_edit, tables_of
from engine.scenarios import Change, Scenario
from engine.solvers.registry import SOLVERS
from engine.storage import Answer, Assignment, Comparison, Curves, SavedShop
from pages.shared.waiting import POOL

DEFAULT_EFFORT: dict[str, Any] = {"solver": "auto", "time_limit": 10}
LONGEST_SOLVE = 86_400


@dataclass(eq=False)
class OpenShop:
    """`rules` are the variant's settings, `effort` the solver's, and `view` the other controls, all as plain values.

    The tickets are work under way in this process. The rest is saved, and so are the tickets' results.
    """

    instance: Instance
    rules: dict[str, Any]
    effort: dict[str, Any] = field(default_factory=DEFAULT_EFFORT.copy)
    view: dict[str, Any] = field(default_factory=dict)
    answer: Answer | None = None
    scenarios: tuple[Scenario, ...] = ()
    draft: Draft | None = None
    comparison: Comparison | None = None
    """Of the solvers."""
    assignment: Assignment | None = None
    curves: dict[Lever, Curves] = field(default_factory=dict)
    """The last trade-off of each lever."""
    sweep_choices: dict[str, Any] = field(default_factory=dict)
    """The controls of the Trade-offs page that depend on the shop. They start from its curves, and are not saved."""
    sweep_failures: dict[Lever, str] = field(default_factory=dict)
    solving: Ticket | None = None
    sweep: Ticket | None = None
    comparing: Ticket | None = None
    held: Ticket | None = None
    """A solve of the scenarios that was stopped or has failed, after which they are not solved unasked."""
    contest: Ticket | None = None
    """The solvers that are being compared."""
    _reading: tuple[Draft, Reading] | None = None
    _pooled: tuple[object, ...] = ()

    @property
    def variant(self) -> Variant:
        return Variant(**self.rules)

    @property
    def case(self) -> Case:
        return Case(self.instance, self.variant, **self.effort)

    @property
    def stale(self) -> bool:
        return self.answer is not None and self.answer.case != self.case

    @property
    def covered(self) -> bool:
        """Whether this is an exercise whose best schedule must not be shown yet."""
        return self.assignment is not None and self.assignment.covered

    def uncover(self) -> None:
        self.assignment = self.assignment and replace(self.assignment, covered=False)

    # Editing

    @property
    def tables(self) -> Draft:
        return self.draft or Draft(tables_of(self.instance))

    @property
    def reading(self) -> Reading:
        """What the tables say. While they have faults, `instance` stays what they said last."""
        if (draft := self.draft) is None:
            return Reading(self.instance)
        if self._reading is None or self._reading[0] is not draft:
            self._reading = draft, read_tables(draft.tables, self.instance.settings)
        return self._reading[1]

    def edit(self, draft: Draft) -> None:
        self.draft, self.view["example"] = draft, None
        if (edited := self.reading.instance) and edited != self.instance:
            self.rules.update(rules_after_edit(self.rules, self.instance, edited))
            self.instance = edited

    def undo(self) -> None:
        self.edit(self.tables.undo())

    def redo(self) -> None:
        self.edit(self.tables.redo())

    # Solving

    def solve(self) -> None:
        """The search starts from the last schedule, which is seldom far off after an edit or a change of rules."""
        stop(self.solving)
        self.solving = self._submit(Solve((replace(self.case, warm_start=self._warm_start()),)))

    def collect(self) -> None:
        """Take the results of the solves that have ended."""
        solved, compared = (ticket is not None and ticket.done for ticket in (self.solving, self.comparing))
        self.answer, self.scenarios = self._latest_answer(), self._latest_scenarios()
        if (sweep := self.sweep) and sweep.done:
            self._take_curves(_curves_of(sweep), sweep.failure)
        if (contest := self.contest) and contest.done:
            self.comparison, self.contest = self._latest_comparison(), None
        self._pool_results()
        if solved:
            self.solving = None
        if compared and (ticket := self.comparing):
            self.comparing, self.held = None, ticket if ticket.stopped or ticket.failure else None

    def compare_solvers(self, task: Solve) -> None:
        stop(self.contest)
        self.contest = self._submit(task)

    def sweep_case(self, seconds: float) -> Case:
        """The shop for a trade-off, which starts from the present schedule."""
        start = self._warm_start()
        start = start if start and start.instance == self.instance else None
        return Case(self.instance, as_trade_off(self.variant), time_limit=seconds, warm_start=start)

    def start_sweep(self, task: Tradeoff | Sweep) -> None:
        """One that is still under way is given up."""
        stop(self.sweep)
        self.sweep = self._submit(Sweeping(task) if isinstance(task, Sweep) else task)
        self.sweep_choices.pop("point", None)

    @property
    def sweeping(self) -> Curves | None:
        """The trade-off that is being solved, with its points so far."""
        return _curves_of(sweep) if (sweep := self.sweep) else None

    def adopt(self, result: Result) -> None:
        """Make a result that was found elsewhere the present one, with its rules."""
        stop(self.solving)
        self.rules, self.effort["solver"] = asdict(result.variant), result.solver
        self._keep_effort_sound()
        self.answer, self.solving = Answer(replace(self.case, instance=result.instance), result), None

    # Scenarios

    def add_scenario(self, name: str, change: Change | tuple[Change, ...], result: Result | None = None) -> Scenario:
        """A name that another scenario has gets a number. The same name and change again add nothing."""
        changes = change if isinstance(change, tuple) else (change,)
        scenario = Scenario(name.strip(), changes, result)
        scenario = replace(scenario, name=scenario.name or scenario.describe())
        for other in self.scenarios:
            if (other.name, other.changes) == (scenario.name, changes):
                return other
        scenario = replace(scenario, name=self._free_name(scenario.name))
        self.scenarios, self.held = (*self.scenarios, scenario), None
        return scenario

    def rename_scenario(self, old: str, new: str) -> str:
        name = old if new.strip() in ("", old) else self._free_name(new.strip())
        self.scenarios = tuple(replace(each, name=name) if each.name == old else each for each in self.scenarios)
        return name

    def remove_scenario(self, name: str) -> None:
        self.scenarios = tuple(scenario for scenario in self.scenarios if scenario.name != name)

    def outcomes(self) -> list[Outcome]:
        return compare(self.instance, self.variant, self.answer.result if self.answer else None, self.scenarios)

    def scenario_table(self) -> tuple[tuple[str, ...], list[tuple[Any, ...]]]:
        """The comparison as a header and rows, of which the first is the shop as it is."""
        return comparison_table(self.outcomes())

    def solve_scenarios(self, outcomes: list[Outcome]) -> None:
        stop(self.comparing)
        seconds = self.effort["time_limit"]
        cases = (
            Case(*outcome.shop, time_limit=seconds, warm_start=outcome.result or self._warm_start())
            for outcome in outcomes
            if outcome.shop
        )
        self.comparing = self._submit(Solve(tuple(cases)))

    # Tickets, and what is saved

    @property
    def tickets(self) -> list[Ticket]:
        return [ticket for ticket in (self.solving, self.sweep, self.comparing, self.contest) if ticket]

    def stop_all(self) -> None:
        for ticket in self.tickets:
            stop(ticket)

    def save(self) -> None:
        """Called from another thread when a ticket has ended. A shop by itself has nowhere to be saved."""

    def _present(self) -> SavedShop:
        latest = [*self.curves.values(), *filter(None, [self.sweeping])]
        curves = {each.lever: each for each in latest if each.results}
        heights, answer, scenarios = curves.pop(HEIGHT, None), self._latest_answer(), self._latest_scenarios()
        work = (answer, scenarios, heights, self.draft, tuple(curves.values()), self._latest_comparison())
        return SavedShop(self.instance, self.variant, *work, self.assignment)

    def _show(self, shop: SavedShop) -> None:
        self.stop_all()
        self.solving = self.sweep = self.comparing = self.held = self.contest = None
        self.instance, self.rules = shop.instance, asdict(shop.variant)
        self.answer, self.scenarios, self.draft = shop.answer, shop.scenarios, shop.draft
        self.curves = {each.lever: each for each in (shop.curves, *shop.sweeps) if each}
        self.sweep_choices, self.sweep_failures = {}, {}
        self.comparison, self.assignment = shop.comparison, shop.assignment

    def _take_curves(self, curves: Curves, failure: str) -> None:
        """A second sweep loses nothing that the first had found for the same points."""
        if last := self.curves.get(curves.lever):
            points = tuple(best_of_same_rules(point, last.results) for point in curves.results)
            curves = replace(curves, results=points) if points else last
        self.curves, self.sweep = self.curves | {curves.lever: curves}, None
        self.sweep_failures[curves.lever] = failure

    def _pool_results(self) -> None:
        """The same shop and rules show the same figures on all pages. Another solver's answer stays its own."""
        answer, curves = self.answer, self.curves
        if not curves or (self._pooled and self._pooled[0] is answer and self._pooled[1] is curves):
            return
        present = answer.result if answer else None
        best, points = pooled(present, {lever: each.results for lever, each in curves.items()})
        if answer and present and present.solver == DEFAULT_EFFORT["solver"] and best is not present:
            self.answer = replace(answer, result=best)
        self.curves = {lever: replace(each, results=points[lever]) for lever, each in curves.items()}
        self._pooled = self.answer, self.curves

    def _submit(self, task: Task) -> Ticket:
        """The results are saved when they come, even if the tab is closed by then."""
        ticket = POOL.submit(task)

        def save_at_the_end() -> None:
            ticket.wait()
            self.save()

        threading.Thread(target=save_at_the_end, daemon=True).start()
        return ticket

    def _warm_start(self) -> Result | None:
        result = self.answer.result if self.answer else None
        return result if result and result.schedule else None

    def _latest_answer(self) -> Answer | None:
        if (ticket := self.solving) is None or not ticket.done:
            return self.answer
        case, result, last = ticket.case, next(iter(ticket.results), None), ticket.case.warm_start
        if last and not (result and result.schedule) and (last.instance, last.variant) == (case.instance, case.variant):
            result = last  # a second search that ends with nothing does not cost the first one's schedule
        return Answer(replace(case, warm_start=None), result, ticket.failure, ticket.stopped)

    def _latest_scenarios(self) -> tuple[Scenario, ...]:
        if (ticket := self.comparing) is None or not ticket.results:
            return self.scenarios
        return tuple(each.with_result(self.instance, self.variant, ticket.results) for each in self.scenarios)

    def _latest_comparison(self) -> Comparison | None:
        if (ticket := self.contest) is None or not (ticket.results or ticket.done):
            return self.comparison
        return Comparison(tuple(ticket.cases), ticket.results, ticket.failure, ticket.stopped or not ticket.done)

    def _free_name(self, name: str) -> str:
        taken = {AS_IT_IS, *(scenario.name for scenario in self.scenarios)}
        return next(free for free in chain([name], (f"{name} ({n})" for n in count(2))) if free not in taken)

    def _keep_effort_sound(self) -> None:
        """A saved solver may be unknown to this release."""
        if self.effort["solver"] not in list(SOLVERS):
            self.effort["solver"] = DEFAULT_EFFORT["solver"]
        if type(seconds := self.effort["time_limit"]) is not int or not 1 <= seconds <= LONGEST_SOLVE:
            self.effort["time_limit"] = DEFAULT_EFFORT["time_limit"]


def _curves_of(ticket: Ticket) -> Curves:
    if isinstance(task := ticket.task, Sweeping):
        case = replace(task.sweep.base, warm_start=None)
        return Curves(case, (), 0, ticket.results, task.sweep.lever, task.sweep.values)
    assert isinstance(task, Tradeoff)
    return Curves(replace(task.base, warm_start=None), task.kinds, task.highest, ticket.results)


def stop(ticket: Ticket | None) -> None:
    if ticket:
        POOL.stop(ticket)
