"""The present orders when processing times vary from cycle to cycle, or when their estimates may be off."""

from fractions import Fraction

import streamlit as st

from engine.analysis.uncertainty import MOST_SAMPLES, Spread, has_estimates
from engine.analysis.variation import FEWEST_SETS, MOST_SETS, USUAL_SETS
from pages.shared.navigation import open_page
from pages.shared.solving import required_result
from pages.shared.state import bound_widget
from pages.shared.switches import switch
from pages.uncertainty_parts.varying_times import show_varying_times
from pages.uncertainty_parts.wrong_estimates import show_wrong_estimates

QUESTIONS = {"cycles": "Times vary from cycle to cycle", "estimates": "My estimates may be off"}
MEANINGS = {
    "cycles": "A step is quick for one part and slow for the next. What does the shop achieve on average?",
    "estimates": "A step takes the same time for every part, but you do not know that time yet. "
    "What might the shop turn out to achieve?",
}

workspace = open_page("uncertainty")
result = required_result(workspace)
view, spread = workspace.view, None

hint = "Quick and slow parts partly make up for each other. A wrong estimate is wrong in every cycle."
question = switch(workspace, "uncertain-question", "What is uncertain?", QUESTIONS, hint)
st.caption(MEANINGS[question])
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    hint = "Switch it off to give every operation the same spread instead."
    if not has_estimates(result.instance) or not bound_widget(
        st.toggle, view, "own-estimates", "The shop's three-point times", initial=True, help=hint
    ):
        hint = "Every time may be this much shorter than the likely one."
        shorter = bound_widget(
            st.slider, view, "shorter", "At best shorter by", 0, 90, initial=10, format="%d%%", help=hint, width=220
        )
        hint = "Every time may be this much longer than the likely one."
        longer = bound_widget(
            st.slider, view, "longer", "At worst longer by", 0, 200, initial=25, format="%d%%", help=hint, width=220
        )
        spread = Spread(Fraction(shorter, 100), Fraction(longer, 100))
    with st.popover("Samples"):
        if question == "cycles":
            hint = "How many are made after the warm-up. More give a closer mean, and take longer."
            limits, options = (FEWEST_SETS, MOST_SETS), {"initial": USUAL_SETS, "step": 5000, "help": hint}
            count = bound_widget(st.number_input, view, "simulated-sets", "Part sets to simulate", *limits, **options)
        else:
            hint = "How many possible shops are drawn. More give a steadier picture, and take longer."
            count = bound_widget(
                st.number_input, view, "samples", "Samples", 10, MOST_SAMPLES, initial=1000, step=500, help=hint
            )
        hint = "The same seed draws the same samples."
        seed = bound_widget(st.number_input, view, "sample-seed", "Seed", 0, 10**9, initial=0, help=hint)
if not has_estimates(result.instance):
    st.caption(
        "This shop has no optimistic or pessimistic times, so all get one spread. Enter your own on the Edit page."
    )

(show_varying_times if question == "cycles" else show_wrong_estimates)(workspace, result, spread, count, seed)
