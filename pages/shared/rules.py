"""The controls for the variant and the solver, in plain words."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from engine import InputError, list_solvers
from engine.model.option import Option
from engine.model.settings import SETTINGS, Setting
from pages.shared.goal import GOAL_SETTINGS, goal_controls
from pages.shared.open_shop import LONGEST_SOLVE
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain, show_faults


def control(option: Option, label: str) -> Callable[..., Any]:
    """The widget for a setting or a solver's option. Calling it draws it, with any further keywords of Streamlit's."""
    if option.choices:
        words = (lambda value: option.choices[value].option) if isinstance(option, Setting) else str
        return partial(st.selectbox, label, list(option.choices), format_func=words, help=option.help, filter_mode=None)
    if isinstance(option.default, bool):
        return partial(st.toggle, label, help=option.help)
    number = partial(st.number_input, label, option.least, option.most, help=option.help)
    if option.default is None:
        empty = option.empty if isinstance(option, Setting) else "No limit"
        return partial(number, value=None, placeholder=empty, help=f"{option.help} Empty means {empty.lower()}.")
    return number


def rule_controls(workspace: Workspace) -> None:
    """A setting for data that the shop does not have is left out, unless it is on and may need turning off."""
    rules = workspace.rules
    # The container lets what follows keep its place, and stay open, as controls come and go.
    main, more = st.container(), st.expander("More rules")
    with main:
        goal_controls(rules, workspace.instance.time_unit)
    for name, setting in SETTINGS.items():
        if name in GOAL_SETTINGS:
            continue
        if setting.in_force(rules) and (setting.has_data(workspace.instance) or rules[name] != setting.default):
            with more if setting.advanced else main:
                bound_widget(control(setting, setting.label), rules, name)


def solver_controls(workspace: Workspace) -> bool:
    """Whether the shop can be solved as things are set. If not, the reason is shown."""
    try:
        solvers = {solver.name: solver for solver in list_solvers(workspace.instance, workspace.case.variant)}
    except InputError as error:
        show_faults("These rules do not fit this shop", error.faults)
        return False
    chosen = solvers[workspace.effort["solver"]]
    with st.expander("Solver and time limit"):
        bound_widget(st.selectbox, workspace.effort, "solver", "Solver", list(solvers), help="Which method searches.")
        st.caption(plain(chosen.summary))
        hint = "The search ends sooner if it proves its result."
        bound_widget(
            st.number_input, workspace.effort, "time_limit", "Time limit (seconds)", 1, LONGEST_SOLVE, help=hint
        )
        for solver in solvers.values():
            if solver.reason and solver is not chosen:
                st.caption(f"**{solver.name}** does not apply: {plain(solver.reason)}.")
    if chosen.reason:
        st.warning(f"**{chosen.name}** does not apply: {plain(chosen.reason)}.")
    return chosen.applies
