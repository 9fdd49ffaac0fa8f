"""Numbers, names and rules as people read them."""

from collections.abc import Sequence
from fractions import Fraction

from engine.model import Instance, Result, Variant
from engine.model.settings import SETTINGS


def number(value: Fraction | float) -> str:
    """Two decimals at most, or three significant digits below 1: 8.67, 521, 0.00192."""
    if 0 < abs(float(value)) < 1:
        return f"{float(value):.3g}"
    return f"{float(value):.2f}".rstrip("0").rstrip(".")


def in_full(value: Fraction | int) -> str:
    """As `number`, but a value that ends within four decimals is not rounded: 1.125, 8.67."""
    return number(value) if value * 10_000 % 1 else f"{float(value):.4f}".rstrip("0").rstrip(".")


def exactly(value: Fraction) -> str:
    """Never rounded: 8.5, 0.00125, 26/3."""
    decimal = f"{float(value):.12g}"
    return decimal if Fraction(decimal) == value else str(value)


def duration(value: Fraction | float, unit: str) -> str:
    return f"{number(value)} {unit}".rstrip()


def is_rounded(value: Fraction) -> bool:
    """Whether `number` loses anything."""
    return Fraction(number(value)) != value


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if abs(count) == 1 else f"{count} {noun}s"


def some_of(names: Sequence[str], between: str = ", ", most: int = 6) -> str:
    """The first names, and how many more there are."""
    more = len(names) - most
    return between.join(names[:most]) + (f" and {more:,} more" if more > 0 else "")


def numbered(name: str, number: int, count: int) -> str:
    """One of `count` units or members: CNC 2, or M1 no. 2."""
    return name if count == 1 else f"{name} {'no. ' if name[-1].isdigit() else ''}{number}"


def set_name(repetition: int, brief: bool = False) -> str:
    """Repetition 0 is "set 1". Those before it, which a running shop still holds at time 0, have no number."""
    if repetition >= 0:
        return f"set {repetition + 1}"
    return "earlier" if brief else "earlier set" if repetition == -1 else f"{-repetition} sets earlier"


def set_title(repetition: int) -> str:
    """To stand alone: "Part set 2", "1 part set before set 1"."""
    return f"Part {set_name(repetition)}" if repetition >= 0 else f"{counted(-repetition, 'part set')} before set 1"


def period_of(shop: Instance) -> str:
    """What its demand is for."""
    return shop.demand_period or "period"


def value_name(variant: Variant) -> str:
    return "Cycle time" if variant.cyclic else "Makespan"


def proof_words(result: Result) -> str:
    """What is known of a schedule's value, and of its work in progress where that is the goal."""
    if not result.value_proved:
        return "not proved optimal"
    value = "as the takt sets it" if result.variant.takt else "proved optimal"
    if not result.variant.least_wip:
        return value
    return f"{value}, least work in progress {'proved' if result.wip_proved else 'not proved'}"


def rule_phrases(variant: Variant, with_height: bool = True) -> dict[str, str]:
    """By setting, the rules that are in force and do not go without saying: "no storage", "height 2 per shop"."""
    rules = {name: in_full(on) if isinstance(on, Fraction) else on for name, on in vars(variant).items()}
    return {
        name: phrase.format_map(rules)
        for name, setting in SETTINGS.items()
        if setting.in_force(rules) and (phrase := setting.phrase(rules[name])) and (with_height or name != "height")
    }


def rule_title(variant: Variant, name: str) -> str:
    """One of those phrases, to stand alone."""
    phrase = rule_phrases(variant)[name]
    return phrase[0].upper() + phrase[1:]


def rules_in_words(variant: Variant, with_height: bool = True) -> str:
    return " · ".join(rule_title(variant, name) for name in rule_phrases(variant, with_height))


def part_names(instance: Instance) -> dict[tuple[str, int], str]:
    """The name of each job and copy, in the shop's order. The only copy of a job has the job's name."""
    return {
        (job.name, copy): job.name if job.quantity == 1 else f"{job.name} copy {copy}"
        for job in instance.jobs
        for copy in range(1, job.quantity + 1)
    }
