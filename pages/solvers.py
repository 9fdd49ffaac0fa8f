"""Run several solvers on the present shop, compare them, and read how each works."""

import streamlit as st

from engine import InputError, list_solvers
from engine.analysis.solver_comparison import comparison_table, winner
from engine.background import Case, Solve
from engine.model.wording import duration, rules_in_words, value_name
from pages.shared.navigation import link_to, open_page, page_file
from pages.shared.outputs import table_download
from pages.shared.state import bound_widget
from pages.shared.text import plain, show_faults
from pages.solvers_parts.methods import option_controls, options_of, show_methods
from pages.solvers_parts.standings import live_standings, show_standings

workspace = open_page("solvers")
view, instance, variant = workspace.view, workspace.instance, workspace.variant
st.caption(
    "Run several methods on this shop, one after another, and see how good and how quick each is. "
    f"The rules are those of the Schedule page ({rules_in_words(variant)})."
)
try:
    solvers = {info.name: info for info in list_solvers(instance, variant)}
except InputError as error:
    show_faults("These rules do not fit this shop", error.faults)
    link_to("schedule", "Change the rules")
    st.stop()

applicable = [name for name, info in solvers.items() if info.applies]
if view.get("solvers-on-offer") != applicable or "solvers" not in view:
    view["solvers-on-offer"], view["solvers"] = applicable, list(applicable)
hint = "Those that take this shop and these rules. The list below says why the others do not."
picked = bound_widget(st.pills, view, "solvers", "Solvers to compare", applicable, selection_mode="multi", help=hint)
chosen = [name for name in applicable if name in picked]

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    hint = "The time limit for each solver. It takes less if it proves its result sooner."
    seconds = bound_widget(
        st.number_input, view, "solver-seconds", "Seconds each", 1, 3600, initial=5, help=hint, width=150
    )
    task = Solve(tuple(Case(instance, variant, name, seconds, options_of(workspace, name)) for name in chosen))
    if st.button("Compare", type="primary", disabled=not chosen):
        workspace.compare_solvers(task)
option_controls(workspace, chosen)

ticket, ended = workspace.contest, workspace.comparison
with st.container():
    if (shown := ticket or ended) and tuple(shown.cases) != task.cases:
        stale = "This comparison is stale: the shop or the settings have changed since it began."
        st.warning(stale, icon=":material/history:")
    if ticket:
        live_standings(ticket)
    elif ended:
        results = ended.results
        if ended.failure:
            last = ended.cases[min(len(results), len(ended.cases) - 1)]
            show_faults(f"The comparison ended at {last.solver}", ended.failure.splitlines())
        elif ended.stopped:
            st.info(f"Stopped after {len(results)} of {len(ended.cases)} solvers.", icon=":material/stop:")
        if best := winner(results):
            value = plain(duration(best.value or 0, best.instance.time_unit))
            verdict = f"proved soonest by **{best.solver}**" if best.status == "optimal" else f"from **{best.solver}**"
            st.markdown(f"Best {value_name(best.variant).lower()}: **{value}**, {verdict}.")
        elif reason := next((result.message for result in results if result.status == "infeasible"), None):
            st.warning(f"**Infeasible.** The reason: {plain(reason)}.", icon=":material/block:")
        show_standings(results)
        with st.container(horizontal=True):
            if results:
                table_download("Comparison (CSV)", *comparison_table(results), "solvers.csv")
            hint = "Make it the present schedule on all pages."
            if best and best.instance == instance and st.button("Use the best schedule", help=hint):
                workspace.adopt(best)
                st.switch_page(page_file("schedule"))

st.markdown("##### The methods")
st.caption(
    f"{len(applicable)} of the {len(solvers)} take this shop under these rules. An exact method proves the optimum if "
    "it has the time; a heuristic only looks for a good schedule."
)
show_methods(workspace, solvers)
