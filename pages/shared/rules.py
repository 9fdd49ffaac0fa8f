"""The controls for the variant and the solver, in plain words."""

from typing import Any

import streamlit as st

from engine import InputError, Instance, Variant, list_solvers
from engine.model.variant import MAX_HEIGHT
from pages.shared.state import LONGEST_SOLVE, Workspace, bound_widget
from pages.shared.text import plain, show_faults

# Each setting's label, its line of help, and the words for its values.
CHOICES: dict[str, tuple[str, str, dict[str, str]]] = {
    "objective": (
        "Goal",
        "Repeat the part set for ever and shorten the cycle, or make it once and finish early.",
        {"cycle-time": "Shortest cycle, repeated", "makespan": "Earliest finish, made once"},
    ),
    "buffers": (
        "Storage between machines",
        "Where a finished part waits for its next machine. Without storage it blocks the one it is on.",
        {
            "unlimited": "Unlimited",
            "blocking": "None, parts stay on the machine",
            "blocking-no-swap": "None, and parts cannot swap",
            "no-wait": "None, and parts never wait",
        },
    ),
    "height_per": (
        "The height applies to",
        "What must be over within that many cycles.",
        {"shop": "The whole part set", "job": "Each part", "machine": "Each machine's work"},
    ),
    "setups": (
        "Setups",
        "Whether a machine can be changed over before the part arrives (anticipatory), or needs the part.",
        {"none": "Ignored", "anticipatory": "Before the part arrives", "non-anticipatory": "With the part in place"},
    ),
    "setup_times": (
        "Setup times",
        "The shop's own table, or its smallest or largest value for every change.",
        {"sequence": "As listed", "min": "All as the shortest", "max": "All as the longest"},
    ),
    "estimate": (
        "Processing times",
        "Which estimate to plan with. PERT is (optimistic + 4 × likely + pessimistic) / 6.",
        {"likely": "Likely", "optimistic": "Optimistic", "pessimistic": "Pessimistic", "pert": "PERT average"},
    ),
}


def rule_controls(workspace: Workspace) -> None:
    """Controls for data that the shop does not have are left out."""
    instance, rules = workspace.instance, workspace.rules
    steps = [step for job in instance.jobs for step in job.operations]
    with st.container():  # so that what follows keeps its place, and stays open, as controls come and go
        _main_rules(instance, rules)
    with st.expander("More rules"):
        if instance.listed_setups() and rules["setups"] != "none":
            _choice(rules, "setup_times")
        if any(step.optimistic or step.pessimistic for step in steps):
            _choice(rules, "estimate")
        bound_widget(
            st.toggle, rules, "whole_times", "Whole times only", help="The cycle time and all times are whole numbers."
        )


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
        for solver in solvers.values():
            if solver.reason and solver is not chosen:
                st.caption(f"**{solver.name}** does not apply: {plain(solver.reason)}.")
        hint = "The search ends sooner if it proves its result."
        bound_widget(
            st.number_input, workspace.effort, "time_limit", "Time limit (seconds)", 1, LONGEST_SOLVE, help=hint
        )
    if chosen.reason:
        st.warning(f"**{chosen.name}** does not apply: {plain(chosen.reason)}.")
    return chosen.applies


def rules_in_words(variant: Variant, with_height: bool = True) -> str:
    def words(setting: str) -> str:
        return CHOICES[setting][2][getattr(variant, setting)].lower()

    height = f"Height {variant.height} per {variant.height_per}" if variant.height else "No height limit"
    phrases = [
        f"Storage: {words('buffers')}",
        with_height and (height if variant.cyclic else "Made once"),
        variant.setups != "none" and f"Setups {words('setups')}, {words('setup_times')}",
        variant.robot and "Robot",
        variant.estimate != "likely" and f"{CHOICES['estimate'][2][variant.estimate]} times",
        variant.whole_times and "Whole times",
    ]
    return " · ".join(phrase for phrase in phrases if phrase)


def _main_rules(instance: Instance, rules: dict[str, Any]) -> None:
    _choice(rules, "objective")
    _choice(rules, "buffers")
    if rules["objective"] == "cycle-time":
        hint = "How many cycles may be under way at once. Lower means less work in progress. Empty means no limit."
        label = "Height: cycles that may overlap"
        bound_widget(
            st.number_input, rules, "height", label, 1, MAX_HEIGHT, value=None, placeholder="No limit", help=hint
        )
        if rules["height"]:
            _choice(rules, "height_per")
    if instance.listed_setups():
        _choice(rules, "setups")
    if instance.robot or rules["robot"]:
        bound_widget(
            st.toggle, rules, "robot", "A robot carries the parts", help="One robot makes every move, one at a time."
        )


def _choice(rules: dict[str, Any], setting: str) -> None:
    label, hint, words = CHOICES[setting]
    bound_widget(st.selectbox, rules, setting, label, list(words), format_func=words.get, help=hint, filter_mode=None)
