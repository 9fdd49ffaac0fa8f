"""What limits the cycle: in words, as a ranked list of improvements, and operation by operation."""

import streamlit as st

from engine.analysis.diagnosis import diagnosis
from engine.analysis.findings import findings
from engine.analysis.sensitivity import MOST_WORKS, sensitivities
from engine.analysis.takt_room import at_full_speed, room_under_takt
from engine.model.wording import value_name
from pages.limits_parts.improvements import show_improvements
from pages.shared.insight import KEPT_TURNS, orders_of, refusals, remembered, show_table, with_unit
from pages.shared.navigation import link_to, open_page
from pages.shared.outputs import table_download
from pages.shared.solving import required_result
from pages.shared.state import bound_widget
from pages.shared.text import plain

KEPT = "With the present orders"

workspace = open_page("limits")
planned = required_result(workspace)
result = remembered("full-speed", planned, None, lambda: at_full_speed(planned))
if planned.variant.takt:
    st.info(plain(room_under_takt(planned, result)), icon=":material/timer:")
name, unit = value_name(result.variant).lower(), result.instance.time_unit or "time unit"
with refusals(), st.spinner("Working out each operation's slack and gain"):
    orders = orders_of(result)
    too_large = len(orders.works) > MOST_WORKS
    found = [] if too_large else remembered("sensitivities", result, None, lambda: sensitivities(orders))

with st.container(border=True, gap="xsmall"):
    headline, *details = diagnosis(orders, found, shortest=bool(planned.variant.takt))
    if result.status != "optimal":
        details.append("These orders are not proved the fastest, so other orders may gain without any change.")
    hint = "The orders are the machine of each operation, and the sequence in which each machine takes its parts."
    st.markdown(f"**{plain(headline)}**\n\n" + "\n".join(f"- {plain(words)}" for words in details), help=hint)
    learnt = st.container()
    link_to("graph", "Follow the chain step by step")
if too_large:
    st.info(f"Slack, gains and improvements are worked out for shops of up to {MOST_WORKS} steps.")
    st.stop()

improvements, operations = st.tabs(["What would help most", "Each operation"])

with operations:
    st.caption(
        "What happens if one operation alone takes another time, in every copy of its job, "
        "and all machines keep their present orders. With new orders a saving may gain more, even where it gains "
        "nothing here. Point at a heading for its meaning." + KEPT_TURNS * orders.takes_turns
    )
    has_lots = any(job.lot > 1 for job in result.instance.jobs)
    columns = {
        "Job": "",
        "Step": "",
        "Machine": "",
        with_unit("Time", result): "The processing time, for a whole lot." if has_lots else "The processing time.",
        with_unit(
            "Slack", result
        ): f"{KEPT}, it may take this much longer at the same {name}. With none, it is critical.",
        f"Gain per {unit} saved": f"{KEPT}, the {name} falls by this much. Empty if they cannot run with less time.",
        with_unit("Up to a saving of", result): f"{KEPT}, that rate holds up to this saving.",
        with_unit("Most gain", result): f"{KEPT}, no saving on this operation gains more. New orders may.",
        with_unit("For a saving of", result): f"{KEPT}, this is the least saving that brings the most gain.",
    }
    listed = sorted(found, key=lambda each: (-each.most_gain, each.slack or 0))
    rows = [
        (
            *(each.work.job, each.work.step, each.work.machine, each.work.time, each.slack, each.rate),
            *(each.up_to if each.rate else None, each.most_gain, each.needs or None),
        )
        for each in listed
    ]
    hint = "Leave out the operations that have slack and gain nothing with the present orders."
    narrow = bound_widget(
        st.toggle, workspace.view, "only-critical", "Only critical operations", initial=False, help=hint
    )
    shown = [row for row, each in zip(rows, listed, strict=True) if each.critical or each.most_gain or not narrow]
    show_table(columns, shown)
    table_download(
        "Operations (CSV)",
        list(columns),
        rows,
        "slack.csv",
        "Every operation's slack and gain with the present orders.",
    )

with improvements:
    if (planned.instance, planned.variant) == (workspace.instance, workspace.variant):
        for words in findings(show_improvements(workspace, result, found), found):
            learnt.info(plain(words), icon=":material/lightbulb:")
    else:
        st.info("Solve again to see improvements for the shop as it is now.")
