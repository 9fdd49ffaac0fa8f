"""How much Rondo takes. Every limit is far above real use, and is checked before the work that it bounds."""

from collections.abc import Iterable
from itertools import islice

MAX_FILE_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 60 * 2**20
"""A workbook or a ZIP archive, unpacked."""
MAX_CELLS = 1_000_000
"""Cells of a table or a workbook, values of a JSON file, and numbers of benchmark text."""
MAX_CELLS_IN_ALL = 2_000_000
MAX_ROWS = 250_000
MAX_COLUMNS = 2_000
MAX_TABLES = 1_100
"""Files or sheets read together: enough for a setup matrix for each machine."""
MAX_NESTING = 20
MAX_WORKSPACE_VALUES = 2_000_000
"""Of a workspace file, in which a list or an object counts twice."""

MAX_OPERATIONS = 100_000
"""In one cycle, copies included."""
MAX_CHOICES = 1_000_000
"""Pairs of an operation and a machine that can do it; and likewise the ways between machines, and the uses of pools."""
MAX_MACHINES = 1_000
MAX_SETUPS = 1_000_000
MAX_OWN_SETUP_PAIRS = 25_000_000
"""Pairs of steps that have their own setup on one machine, over all machines."""
MAX_LINKS = 100_000
MAX_COUNT = 10_000
"""Units of a machine, places of a store, members of a pool, and parts under a cap on work in progress."""
MAX_STORES = MAX_POOLS = 1_000
MAX_LISTED = 1_000_000
"""Names in all lists of stores, pools and needs together."""
MAX_LOT = 1_000_000
"""Pieces in a lot, or in a batch."""
MAX_NAME = 200
MAX_TEXT = 4_000
"""Characters of a shop's name, source or time unit."""

MAX_TIME = 10**12
MAX_DECIMALS = 24
MAX_HEIGHT = 10_000
MAX_HORIZON = 10**13
"""All times of one cycle added up, in ticks. Below it, path lengths stay well inside 64 bits."""

MAX_CYCLES = 1_000
MAX_CYCLES_DRAWN = 50
MAX_FAULTS = 100


def first_faults(faults: Iterable[str]) -> list[str]:
    """As many as anyone would read. The others are never worked out."""
    listed = [abridged(fault) for fault in islice(faults, MAX_FAULTS + 1)]
    if len(listed) > MAX_FAULTS:
        listed[-1] = f"there are more faults than these {MAX_FAULTS}"
    return listed


def abridged(message: str) -> str:
    """A message may quote its file, and so be as long."""
    return message if len(message) <= 1000 else f"{message[:300]} ... {message[-300:]}"
