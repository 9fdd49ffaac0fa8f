"""The solvers that all visitors share, and what a visitor sees while a task waits for them or runs."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from engine import jit_progress
from engine.background import Phase, Pool, Task, Ticket
from engine.background.processes import allowed_cores
from engine.jit_progress import Compiling

REFRESH = 0.5
REFRESH_IN_QUEUE = 1.0
MEANWHILE = (
    "Rondo does this on first use. The search then starts by itself, with its full time limit. "
    "Meanwhile you can look at, upload and edit shops."
)


class Tabs(set[str]):
    """The sessions that wait for a task. Their connections are asked, as a browser slows a hidden tab's timers."""

    def __call__(self) -> bool:
        return not self or any(map(runtime.get_instance().is_active_session, tuple(self)))

    def join(self) -> "Tabs":
        if (context := get_script_run_ctx(suppress_warning=True)) and runtime.exists():
            self.add(context.session_id)
        return self


class TabPool(Pool):
    """A task ends soon after the tab that asked for it is closed, whichever page that tab shows meanwhile."""

    def submit(self, task: Task, wanted: Callable[[], bool] | None = None) -> Ticket:
        return super().submit(task, Tabs().join() if wanted is None else wanted)


POOL = TabPool(allowed_cores())


def _own_compiling() -> AbstractContextManager[object]:
    """The pages run a little compiled code themselves, as in timing a saved schedule."""
    in_a_page = get_script_run_ctx(suppress_warning=True)
    return st.spinner("Compiling for this computer, which takes a few seconds…") if in_a_page else nullcontext()


jit_progress.notice = _own_compiling


def keep_alive(ticket: Ticket | None) -> None:
    """Let a task go on while this tab is open, also if another tab asked for it, or this one before a reload."""
    if ticket and isinstance(ticket.wanted, Tabs):
        ticket.wanted.join()


def show_progress(ticket: Ticket, doing: str = "", share: float | None = None, key: str | None = None) -> None:
    """The place in the queue or a bar, beside a Stop button. Call it from a fragment that runs again and again.

    When the task is done, the whole page runs again.
    `doing` and `share` replace the bar's text and length. A page with several tickets gives each a `key`.
    """
    if ticket.done:
        st.rerun()
    keep_alive(ticket)
    compiling = None if ticket.stopped else POOL.compiling_for(ticket)
    with st.container(horizontal=True, vertical_alignment="center"):
        if compiling:
            _show_compiling(compiling)
        elif ticket.phase is not Phase.WAITING:
            text = "Stopping…" if ticket.stopped else doing or _doing(ticket)
            st.progress(min(max(_share(ticket) if share is None else share, 0.0), 1.0), text)
        else:
            st.info(_why_waiting(ticket), icon="spinner")
        hint = "End the search and keep the best found so far."
        st.button("Stop", key=key, on_click=POOL.stop, args=(ticket,), icon=":material/stop:", help=hint)


def show_waiting(ticket: Ticket, doing: str = "", key: str | None = None) -> None:
    """As `show_progress`, but it keeps itself up to date."""

    @st.fragment(run_every=REFRESH if ticket.place is None else REFRESH_IN_QUEUE)
    def live() -> None:
        show_progress(ticket, doing, key=key)

    live()


def _show_compiling(compiling: Compiling) -> None:
    done, total = compiling.done, compiling.total
    with st.container(gap="xsmall"):
        st.progress(done / max(total, 1), f"**Compiling the solver for this computer:** {done} of {total} functions")
        st.caption(MEANWHILE)


def _why_waiting(ticket: Ticket) -> str:
    place = ticket.place
    if place and (POOL.full or ticket.turns):
        turn = "You are next" if place == 1 else f"You are number {place} in the queue"
        kept = "Your search goes on from its best so far." if ticket.turns else "Waiting uses none of your time limit."
        return f"Other solves are running. **{turn}.** {kept}"
    return "Starting the solver."


def _doing(ticket: Ticket) -> str:
    searching = f"{ticket.seconds:.0f} of at most {ticket.case.time_limit:g} seconds"
    total = len(ticket.cases)
    return (
        f"Searching: {searching}"
        if total == 1
        else f"Solve {min(len(ticket.results) + 1, total)} of {total}: {searching}"
    )


def _share(ticket: Ticket) -> float:
    return (len(ticket.results) + min(ticket.seconds / ticket.case.time_limit, 1)) / len(ticket.cases)
