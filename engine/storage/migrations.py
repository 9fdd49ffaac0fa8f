"""The steps that bring the content of an older workspace up to date, in a file or in a row of the database.

What is only added needs no step: a key, column or table that a workspace lacks takes its default. What is renamed,
removed or given another meaning needs one. A step works on JSON values alone, and never changes once it is released.
"""

from typing import Any

Content = dict[str, Any]


def _name_the_columns(content: Content) -> None:
    """Version 1 held the editor's rows without saying which cell is which."""
    for shop in content["shops"]:
        shop["columns"] = shop["draft"] and {
            "shop": ["Name", "Time unit", "Source"],
            "routes": ["Job", "Step", "Machine", "Time", "Optimistic", "Pessimistic", "Longest stay", "Move here"],
            "jobs": ["Job", "Quantity", "Move out"],
            "machines": ["Machine"],
            "setups": ["Machine", "From", "To", "Time"],
            "robot": ["Input", "Output", "Travel", "Handling"],
            "travel": ["From", "To", "Time"],
            "links": ["From job", "From step", "To job", "To step", "Lag", "Height"],
        }


STEPS = {1: _name_the_columns}
"""Each under the version that it starts from."""
VERSION = max(STEPS) + 1


def migrated(content: Content, version: int) -> Content:
    """Changes `content` in place, so its checksum must be checked first."""
    for older in range(version, VERSION):
        STEPS[older](content)
    return content
