"""The ranked list of improvements, filled in round by round, and the ideas that have not been tried."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import streamlit as st

from engine import Result
from engine.analysis.fair_comparison import WITHIN_SEARCH, WITHIN_SEARCH_MEANS
from engine.analysis.ideas import deep_cuts, ideas
from engine.analysis.improvements import ROUND, Improvement, Trials, by_gain, name_of
from engine.analysis.metrics import schedule_of
from engine.analysis.sensitivity import Sensitivity
from engine.background import Solve, Ticket
from engine.model.wording import counted, duration, some_of, value_name
from engine.scenarios import Change
from pages.shared.insight import drop_ticket, orders_of, remembered, side_solves, with_unit
from pages.shared.navigation import link_to
from pages.shared.outputs import table_download
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain, sentence, show_faults
from pages.shared.waiting import show_progress

WIDTHS = [3.2, 1.7, 3.1, 2]
FIRST_ROWS = 8


@dataclass
class Rounds:
    """`asked` is how many more rounds the visitor wants, once they have said so. Stop or a failure ends them."""

    trials: Trials
    ticket: Ticket | None = None
    asked: int | None = None
    stopped: bool = False
    failure: str = ""

    def advance(self) -> None:
        """Take in a round that has ended, and begin the next one."""
        if (ticket := self.ticket) and ticket.done:
            self.trials.take(ticket.results)
            self.trials.level()
            self.ticket, self.failure = None, ticket.failure
            self.stopped = ticket.stopped or len(ticket.results) < len(ticket.cases)
        wanted = not self.stopped and (self.trials.goes_on_unasked if self.asked is None else self.asked)
        if self.ticket is None:
            drop_ticket("ideas")
            if wanted and (cases := self.trials.next_round()):
                self.asked, self.ticket = self.asked and self.asked - 1, side_solves("ideas", Solve(cases))

    def go_on(self, rounds: int) -> None:
        self.asked, self.stopped, self.failure = rounds, False, ""


def show_improvements(workspace: Workspace, result: Result, found: Sequence[Sensitivity]) -> Trials:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        hint = "Each idea that shortens an operation, a machine, the setups or the robot cuts its time by this much."
        hint += " The longest operations may also be tried at half their time."
        options = {"initial": 20, "step": 5, "help": hint, "width": 170}
        cut = bound_widget(st.number_input, workspace.view, "cut", "Cut times by (%)", 1, 90, **options)
        hint = "The time limit for solving each idea. It takes less if it is proved sooner."
        options = {"initial": 2, "help": hint, "width": 170}
        seconds = bound_widget(st.number_input, workspace.view, "idea-seconds", "Seconds per idea", 1, 3600, **options)

    def begin() -> Rounds:
        asked = orders_of(result), found, Fraction(cut, 100)
        return Rounds(Trials(result, ideas(*asked), seconds, deep_cuts(*asked)))

    rounds = remembered("ideas", result, (cut, seconds), begin)
    trials = rounds.trials
    with st.spinner("Comparing the ideas"):
        rounds.advance()
    if rounds.ticket:
        _live(workspace, trials, rounds.ticket, len(trials.tried))
        return trials
    if rounds.failure:
        show_faults("Not every idea could be solved", rounds.failure.splitlines())
    _offer_better_orders(workspace, trials)
    _show_untried(rounds)
    _show_ranking(workspace, trials)
    st.caption(_coverage(trials))
    with st.container(horizontal=True, vertical_alignment="center"):
        _download(trials)
        link_to("scenarios", "Compare your scenarios")
    return trials


@st.fragment(run_every=1)
def _live(workspace: Workspace, trials: Trials, ticket: Ticket, earlier: int) -> None:
    done, total = len(trials.ideas) - len(trials.untried), len(trials.ideas)
    show_progress(ticket, f"Trying the ideas, the most promising first: {done} of {total}", done / total, "stop-ideas")
    trials.take(ticket.results)
    if waiting := trials.untried:
        st.caption(f"Waiting: {_names(trials, waiting)}.")
    # The round's rows keep their places until its end, so that no button moves from under the pointer.
    rows = list(trials.tried.values())
    _show_rows(workspace, trials.present, by_gain(rows[:earlier])[:FIRST_ROWS] + rows[earlier:])


def _show_ranking(workspace: Workspace, trials: Trials) -> None:
    rows, shown = trials.ranked(), st.container()
    usual, deep = [row for row in rows if not row.deep], [row for row in rows if row.deep]
    first = usual[:FIRST_ROWS] + [row for row in deep[:1] if row.sure_gain]
    label = f"Show all {len(rows)} that were tried"
    every = len(first) < len(rows) and bound_widget(st.toggle, workspace.view, "all-ideas", label, initial=False)
    with shown:
        _show_rows(workspace, trials.present, rows if every else first)


def _names(trials: Trials, listed: Sequence[Change], most: int = 4) -> str:
    return plain(some_of([name_of(idea, trials.present.instance) for idea in listed], "; ", most))


def _show_untried(rounds: Rounds) -> None:
    trials = rounds.trials
    if untried := trials.untried:
        with st.container(horizontal=True, vertical_alignment="center"):
            why = "The search was stopped, so" if rounds.stopped else "To save time,"
            share = f"{len(untried)} of {counted(len(trials.ideas), 'idea')} {'is' if len(untried) == 1 else 'are'}"
            st.warning(
                f"{why} **{share} not tried yet**, and may gain more: {_names(trials, untried)}.",
                icon=":material/pending:",
            )
            if len(untried) > ROUND:
                st.button(f"Try the next {ROUND}", on_click=rounds.go_on, args=(1,))
            hint = f"It takes up to {counted(round(len(untried) * trials.seconds), 'second')}."
            st.button("Try all the rest", help=hint, on_click=rounds.go_on, args=(len(untried),))
    by_reason = defaultdict(list)
    for idea, reason in trials.left_out.items():
        by_reason[reason].append(idea)
    for reason, listed in by_reason.items():
        st.caption(f"Left out: {_names(trials, listed)}. {sentence(reason)}")


def _coverage(trials: Trials) -> str:
    words = "" if trials.untried or trials.left_out else "Every machine, store and pool was tried. "
    words += "Other single operations, and changes together, can be tried as scenarios: gains do not add up."
    if any((row.gain or 0) > 0 and not row.sure_gain for row in trials.tried.values()):
        words += f" {WITHIN_SEARCH_MEANS}"
    elif not all(row.proved for row in trials.tried.values()):
        words += " Where an idea is not proved, a longer search may find more."
    return words


def _offer_better_orders(workspace: Workspace, trials: Trials) -> None:
    if (base := schedule_of(trials.best).value) < schedule_of(trials.present).value:
        with st.container(horizontal=True, vertical_alignment="center"):
            reached = plain(duration(base, trials.best.instance.time_unit))
            st.info(f"More search alone, with no change, reached **{reached}**. Gains solved again count from that.")
            hint = "Make it the present one on all pages."
            if trials.best.variant == workspace.variant:  # or it would drop the takt, or the goal
                st.button("Use that schedule", on_click=workspace.adopt, args=(trials.best,), help=hint)


def _show_rows(workspace: Workspace, result: Result, rows: list[Improvement]) -> None:
    unit, present = result.instance.time_unit, schedule_of(result).value
    taken = {scenario.changes for scenario in workspace.scenarios}
    with st.container(gap="xsmall", key="improvements"):
        titles = ["Change", "With the present orders", "Solved again, with new orders", ""]
        for column, title in zip(st.columns(WIDTHS), titles, strict=True) if rows else ():
            column.caption(title)
        for place, row in enumerate(rows, 1):
            what, predicted, solved, action = st.columns(WIDTHS, vertical_alignment="center")
            what.markdown(plain(f"A deeper cut: {row.name}" if row.deep else f"{place}. {row.name}"))
            predicted.markdown("they cannot run" if row.kept is None else _gain(present - row.kept, unit))
            solved.markdown(_verdict(row, unit))
            made = (row.change,) in taken
            action.button(
                "Scenario made" if made else "Make it a scenario",
                key=f"idea-{row.change!r}".encode().hex(),
                icon=":material/check:" if made else ":material/add:",
                disabled=made,
                wrap=True,
                on_click=_make_scenario,
                args=(workspace, row),
            )


def _make_scenario(workspace: Workspace, row: Improvement) -> None:
    workspace.add_scenario(row.name, row.change, row.result())
    workspace.save()


def _gain(gain: Fraction, unit: str) -> str:
    return f"{'gains' if gain > 0 else 'costs'} {plain(duration(abs(gain), unit))}" if gain else ":gray[no gain]"


def _verdict(row: Improvement, unit: str) -> str:
    if row.value is None or row.gain is None:
        return "infeasible" if row.proved else "no schedule found"
    if row.gain <= 0:
        return _gain(row.gain, unit) if row.proved else ":gray[no gain found]"
    value = plain(duration(row.value, unit))
    if not row.sure_gain:
        return f"{plain(duration(row.gain, unit))} shorter :small[:gray[at {value}, {WITHIN_SEARCH}]]"
    reached = f"to {value}"
    if row.sure_gain < row.gain:
        reached += f", of which {plain(duration(row.sure_gain, unit))} is certain"
    elif not row.proved:
        reached += ", perhaps further"
    return f"**{_gain(row.gain, unit)}** ({float(row.gain / row.base):.1%}) :small[:gray[{reached}]]"


def _download(trials: Trials) -> None:
    result, name = trials.present, value_name(trials.present.variant)
    titles = [f"{name} with the present orders", f"{name} solved again", "Gain"]
    header = ["Change", *(with_unit(title, result) for title in titles), "Proved"]
    header += [with_unit("Certain gain", result), "State"]
    table: list[tuple[str | Fraction | None, ...]] = [
        (row.name, row.kept, row.value, row.gain, "yes" if row.proved else "no", row.sure_gain, "tried")
        for row in trials.ranked()
    ]
    states = dict.fromkeys(trials.untried, "not tried") | {i: f"left out: {why}" for i, why in trials.left_out.items()}
    table += [(name_of(idea, result.instance), None, None, None, "no", None, state) for idea, state in states.items()]
    table_download("Improvements (CSV)", header, table, "improvements.csv", "Every idea, tried or not.")
