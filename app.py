"""The dashboard: `streamlit run app.py`."""

from pages.shared.navigation import navigate
from pages.shared.waiting import POOL

POOL.warm_up()
navigate()
