"""Lower bounds on the value, in ticks."""

from fractions import Fraction

from engine.model.shop import Shop


def plain_bound(shop: Shop) -> Fraction:
    """Machine load, robot load and job length over height, without setups or empty travel."""
    shortest = [min(times.values()) for times in shop.times]
    loads = [sum(shortest[use] for use in uses if len(shop.times[use]) == 1) for uses in shop.candidates]
    carries = [least for least, _ in shop.carry_range]
    bound = max(Fraction(max(*loads, *shortest, sum(carries))), Fraction(sum(shortest), shop.machine_count))
    variant = shop.variant
    if height := (variant.height_of("shop") or variant.height_of("job")) if variant.cyclic else 1:
        for part in shop.parts:
            length = sum(shortest[use] for use in part.operations) + sum(carries[move] for move in part.moves)
            bound = max(bound, Fraction(length, height))
    return bound
