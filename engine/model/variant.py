"""The rules under which a shop is scheduled."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from engine.model.errors import InputError
from engine.model.instance import Instance
from engine.model.limits import MAX_HEIGHT

CHOICES: Mapping[str, tuple[str, ...]] = {
    "objective": ("cycle-time", "makespan"),
    "buffers": ("unlimited", "blocking", "blocking-no-swap", "no-wait"),
    "setups": ("none", "anticipatory", "non-anticipatory"),
    "setup_times": ("sequence", "min", "max"),
    "height_per": ("shop", "job", "machine"),
    "estimate": ("likely", "optimistic", "pessimistic", "pert"),
}


@dataclass(frozen=True)
class Variant:
    """One setting of every rule. `variant_of` gives the one that a shop asks for."""

    objective: str = "cycle-time"
    buffers: str = "unlimited"
    setups: str = "none"
    setup_times: str = "sequence"
    height: int | None = None
    height_per: str = "shop"
    robot: bool = False
    estimate: str = "likely"
    whole_times: bool = False

    def __post_init__(self) -> None:
        if faults := setting_faults(vars(self)):
            raise InputError(faults)

    @property
    def cyclic(self) -> bool:
        return self.objective == "cycle-time"

    @property
    def blocking(self) -> bool:
        return self.buffers in ("blocking", "blocking-no-swap")

    @property
    def buffered(self) -> bool:
        return self.buffers == "unlimited"

    def height_of(self, kind: str) -> int | None:
        """The height in force for `kind` (shop, job or machine). A makespan has none."""
        return self.height if self.cyclic and self.height_per == kind else None


def setting_faults(settings: Mapping[str, Any]) -> list[str]:
    """One sentence for each setting that is unknown or has a value that it cannot take."""
    known = [setting.name for setting in fields(Variant)]
    faults = []
    for name, value in settings.items():
        if name not in known:
            faults.append(f"variant: there is no setting {name!r}; the settings are {', '.join(known)}")
        elif name in CHOICES:
            if value not in CHOICES[name]:
                faults.append(f"variant: {name} is {value!r}; it must be one of {', '.join(CHOICES[name])}")
        elif name == "height":
            if value is not None and not (type(value) is int and 1 <= value <= MAX_HEIGHT):
                faults.append(
                    f"variant: height is {value!r}; it must be a whole number from 1 to {MAX_HEIGHT}, or none"
                )
        elif not isinstance(value, bool):
            faults.append(f"variant: {name} is {value!r}; it must be true or false")
    return faults


def variant_of(instance: Instance, **overrides: Any) -> Variant:
    """The shop's own variant: `overrides` first, then its file's settings, then what its data suggests."""
    has_windows = any(step.max_time is not None for job in instance.jobs for step in job.operations)
    settings: dict[str, Any] = {
        "setups": "anticipatory" if instance.listed_setups() else "none",
        "robot": instance.robot is not None,
        "buffers": "blocking" if has_windows else "unlimited",
        **instance.settings,
        **overrides,
    }
    if faults := setting_faults(settings):
        raise InputError(faults)
    return Variant(**settings)
