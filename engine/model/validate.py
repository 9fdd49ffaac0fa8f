"""Faults of a shop, and of a variant on that shop."""

from engine.model.instance import Instance
from engine.model.variant import Variant


def instance_faults(instance: Instance) -> list[str]:
    """One sentence for each fault of the shop itself."""
    return []


def variant_faults(instance: Instance, variant: Variant) -> list[str]:
    """One sentence for each reason why a sound shop cannot be scheduled under `variant`."""
    return []


def unused_data(instance: Instance, variant: Variant) -> list[str]:
    """One note for each kind of data that `variant` does not use."""
    return []
