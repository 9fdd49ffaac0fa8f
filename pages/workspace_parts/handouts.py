"""Links that give each student a copy of the present shop."""

from fractions import Fraction
from urllib.parse import urljoin, urlsplit

import streamlit as st

from engine import Result, RondoError
from engine.background import Case, Solve, Task
from engine.model.limits import MAX_TEXT
from engine.orders import Order
from engine.orders.exercise import first_order, plain_order, why_no_exercise
from engine.orders.task import SolveOrder
from engine.solvers.solve import valid_problem
from engine.storage import Database, SavedShop
from engine.storage.database import Handout
from engine.storage.handouts import hand_out
from pages.shared.state import Workspace
from pages.shared.text import plain, sentence
from pages.shared.visits import HANDOUT, notify
from pages.shared.waiting import POOL

THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
SECONDS_FOR_A_SOLVE = 1


def show_handouts(workspace: Workspace) -> None:
    st.markdown("**Hand out this shop**")
    st.caption(
        "Each student who opens the link gets their own copy of the shop that is open now, with its rules. "
        "They can neither see nor change your workspace."
    )
    try:
        with st.container():
            _offer(workspace)
        handouts = Database().handouts_of(workspace.id)
    except RondoError as error:
        st.error(f"**It cannot be handed out.** {sentence(str(error))}", icon=":material/error:")
        return
    for handout in handouts:
        _show(handout, workspace.id)
    if handouts and urlsplit(st.context.url or "").hostname in THIS_MACHINE:
        st.warning(
            "A link to *localhost* opens only on this computer. For a class, start Rondo on the network as the "
            "manual's “Serving a class” says, and put this computer's name in place of *localhost*.",
            icon=":material/lan:",
        )


def _offer(workspace: Workspace) -> None:
    if workspace.reading.faults:
        st.info("The tables have a fault. Mend it on the Edit page first, so that students get the shop that you see.")
        return
    try:
        valid_problem(workspace.instance, workspace.variant)
    except RondoError as error:
        st.info(f"The shop and its rules do not fit together. {sentence(str(error))}")
        return
    refusal = why_no_exercise(workspace.instance, workspace.variant)
    with st.form("handout", border=False):
        example = "Find the shortest cycle. Which machine is blocked, and why?"
        note = st.text_area("Note to the students", placeholder=example, max_chars=MAX_TEXT, height=100)
        hint = "Students arrange the order, see its cycle time or its deadlock, and uncover the optimum afterwards."
        exercise = st.toggle("As an exercise", help=hint, disabled=bool(refusal))
        if refusal:
            st.caption(sentence(refusal))
        if st.form_submit_button("Make a link", icon=":material/link:"):
            workspace.untouched = None  # it owns the link from now on
            shop = workspace.saved().shops[0]
            first = _first_order(shop) if exercise and not refusal else None
            hand_out(Database(), workspace.id, shop, workspace.effort, note, first)


def _first_order(shop: SavedShop) -> Order:
    case = Case(shop.instance, shop.variant, time_limit=SECONDS_FOR_A_SOLVE)

    def solved(task: Task) -> Result | None:
        (ticket := POOL.submit(task)).wait()
        return next(iter(ticket.results), None)

    def value_of(order: Order) -> Fraction | None:
        return result.value if (result := solved(SolveOrder(case, order))) else None

    with st.spinner("Choosing the order that students start from"):
        best = shop.fresh_answer.result if shop.fresh_answer else solved(Solve((case,)))
        order = first_order(shop.instance, shop.variant, best.value if best else None, value_of)
    if best and best.status == "infeasible":
        st.warning(f"**No order can run under these rules,** so students will find none: {plain(best.message)}.")
    elif order is None:
        st.info("Every order that Rondo tried is as good as the first, so students may find nothing to improve.")
    return order or plain_order(shop.instance, shop.variant)


def _show(handout: Handout, owner: str) -> None:
    page = "orders" if handout.exercise else "schedule"
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            kind = "Exercise" if handout.exercise else "Copy"
            st.markdown(f"**{plain(handout.name or 'Shop')}**  \n:gray[{kind} · {handout.saved[:16]}]", width="stretch")
            with st.popover("Withdraw", key=f"withdraw-{handout.id}", help="Students keep the copies that they have."):
                st.button("End this link", key=f"end-{handout.id}", on_click=_withdraw, args=(handout.id, owner))
        st.code(urljoin(st.context.url or "", f"{page}?{HANDOUT}={handout.id}"), language=None, wrap_lines=True)


def _withdraw(handout_id: str, owner: str) -> None:
    try:
        Database().withdraw(handout_id, owner)
    except RondoError as error:
        notify(f"The link could not be withdrawn. {sentence(str(error))}")
