"""What to vary, and how far."""

from dataclasses import replace

import streamlit as st

from engine.analysis.levers import CAP, HEIGHT, Lever, as_trade_off, levers_of
from engine.analysis.sweep import MOST_VALUES, Sweep, ladder, usual_range
from engine.analysis.tradeoff import takt_note
from engine.background import Case, Tradeoff
from engine.model.settings import SETTINGS
from engine.model.validate import variant_faults
from engine.model.wording import rule_phrases
from pages.shared.solving import PATIENCE
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain, sentence, show_faults

KINDS = {kind: f"Per {kind}" for kind in SETTINGS["height_per"].choices}
HIGHEST = 20
QUESTIONS = {
    "max_wip": "How much work in progress (WIP) does a cycle time need? A cap is the most parts in the shop at once.",
    "height": "Letting more cycles overlap (a greater height) shortens the cycle, but puts more parts in the shop.",
    "places": "How much room for waiting parts is worth having? With 0 places, a finished part blocks its machine.",
    "store": "How many places does this store need?",
    "units": "What does each further unit of this machine gain?",
    "pool": "How many of these people, tools or carriers does the shop need?",
    "lot": "Larger lots need fewer setups for each piece, but keep more pieces in the shop. All lots change in "
    "proportion, rounded up to whole pieces.",
}
SWEPT = {"max_wip": ("max_wip",), "height": ("height",), "places": ("buffers", "places")}
"""The settings that a lever overrides."""


def sweep_controls(workspace: Workspace) -> Lever:
    """Gives the chosen lever. One that has no curves yet is solved unasked."""
    choices, variant = workspace.sweep_choices, as_trade_off(workspace.variant)
    if faults := variant_faults(workspace.instance, variant):
        show_faults("The rules of the Schedule page do not fit this shop", faults)
        st.stop()
    levers = {lever.title: lever for lever in levers_of(workspace.instance, variant)}
    if choices.get("lever") not in levers:
        choices["lever"] = next((each.title for each in workspace.curves if each.title in levers), CAP.title)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        lever = levers[bound_widget(st.selectbox, choices, "lever", "What to vary", list(levers), width=300)]
        ranged = st.container(horizontal=True, vertical_alignment="bottom", width="content")
        hint = "The time limit for each point, which ends sooner if it is proved. Solving again makes no point worse."
        seconds = bound_widget(
            st.number_input, workspace.view, "seconds", "Seconds per point", 1, 3600, initial=1, help=hint, width=150
        )
        with ranged:
            case = workspace.sweep_case(seconds)
            task = _heights(workspace, case) if lever == HEIGHT else _range(workspace, case, lever)
        asked = st.button("Solve the curves", disabled=task is None, type="primary")
    under_way = workspace.sweeping and workspace.sweeping.lever == lever
    if task and (asked or not (under_way or lever in workspace.curves)):
        workspace.start_sweep(task)
        if workspace.sweep and workspace.sweep.wait(PATIENCE):
            workspace.collect()
    _explain(workspace, lever)
    return lever


def _heights(workspace: Workspace, case: Case) -> Tradeoff | None:
    choices, last = workspace.sweep_choices, workspace.curves.get(HEIGHT)
    hint = "What must be over within that many cycles: the whole part set, each part, or each machine's work."
    options = {"format_func": KINDS.get, "initial": list(last.kinds if last else KINDS), "help": hint}
    kinds = bound_widget(
        st.segmented_control, choices, "kinds", "Kinds of height", KINDS, selection_mode="multi", **options
    )
    hint = "Every height from 1 to this one is solved."
    initial = min(max(last.highest if last else 4, 1), HIGHEST)
    highest = bound_widget(
        st.number_input, choices, "highest", "Up to height", 1, HIGHEST, initial=initial, help=hint, width=130
    )
    return Tradeoff(case, tuple(kind for kind in KINDS if kind in kinds), highest) if kinds else None


def _range(workspace: Workspace, case: Case, lever: Lever) -> Sweep:
    choices, names = workspace.sweep_choices, (f"from {lever.title}", f"to {lever.title}")
    if names[0] not in choices:
        last = workspace.curves.get(lever)
        ends = (last.values[0], last.values[-1]) if last else None
        choices.update(
            zip(names, ends or usual_range(lever, case.instance, case.variant, case.warm_start), strict=True)
        )
    hint = f"Of a longer range, {MOST_VALUES} values are solved."
    hint += " It ends early once more can gain nothing." if lever.loosens else ""
    first, last = (
        bound_widget(st.number_input, choices, name, label, lever.least, lever.most, help=hint, width=130)
        for name, label in zip(names, ("From", "Up to"), strict=True)
    )
    return Sweep(case, lever, ladder(first, last, lever.value_in(case.instance, case.variant)))


def _explain(workspace: Workspace, lever: Lever) -> None:
    variant = workspace.variant
    phrases = rule_phrases(replace(as_trade_off(variant), least_wip=False))
    rules = ", ".join(phrase for name, phrase in phrases.items() if name not in SWEPT.get(lever.kind, ()))
    kept = f"The other rules are those of the Schedule page{f' ({plain(rules)})' if rules else ''}."
    notes = [sentence(takt_note(workspace.instance, variant))] if variant.takt else []
    notes += [] if variant.cyclic else ["Here the part set is repeated, not made once."]
    st.caption(" ".join([QUESTIONS[lever.kind], kept, *notes]))
