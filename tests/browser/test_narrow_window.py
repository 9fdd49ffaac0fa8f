"""In a window of 700 pixels, no figure is cut off."""

from playwright.sync_api import expect
from visitor import chart, metric, visit

CUT_OFF = """() => [...document.querySelectorAll(".stMetric *, .stPageLink *, .stButton *, .stDataFrame .dvn-scroller")]
  .filter((part) => part.scrollWidth > part.clientWidth + 1 && getComputedStyle(part).overflowX !== "visible")
  .map((part) => part.innerText || "a table")"""


def test_figures_tables_and_charts_fit(tab, server):
    tab.set_viewport_size({"width": 700, "height": 1000})
    visit(tab, f"{server}/schedule")
    expect(metric(tab, "Mean flow time")).to_contain_text("min")
    expect(tab.locator(".stDataFrame td").first).to_have_text("Table")
    assert tab.evaluate(CUT_OFF) == []
    assert chart(tab, "overview").bounding_box()["width"] > 600

    visit(tab, f"{server}/uncertainty")
    expect(metric(tab, "9 in 10 sets follow within")).to_contain_text("min")  # too long a label for one line
    assert tab.evaluate(CUT_OFF) == []
