"""Which rules conflict, where a variant has no schedule."""

from engine.graph import Network


def evident_conflict(network: Network) -> str | None:
    """A reason why no schedule exists that needs no search, if there is one."""
    shop = network.shop
    for operation, times in enumerate(shop.times):
        if not times:
            if shop.variant.blocking:
                return f"{shop.label(operation)} takes longer than its max_time allows"
            return f"{shop.label(operation)} does not take a whole time, so it cannot both start and end at one"
    return None
