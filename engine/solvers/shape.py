"""What kind of problem a shop and variant make, as far as it decides how to search."""

from engine.model.shop import Shop


def cycles_are_apart(shop: Shop) -> bool:
    """Whether nothing reaches from one cycle into the next, so that the value is a makespan."""
    variant = shop.variant
    reaches_over = shop.has_setups or variant.robot or any(link.height for link in shop.links)
    return not variant.cyclic or (variant.height_of("shop") == 1 and not reaches_over)
