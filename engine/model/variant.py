"""The rules under which a shop is scheduled."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from engine.model.errors import InputError
from engine.model.instance import Instance, Store
from engine.model.settings import setting_faults


@dataclass(frozen=True)
class Variant:
    """One value for each of `settings.SETTINGS`; new ones go last. `variant_of` gives what a shop asks for."""

    objective: str = "cycle-time"
    buffers: str = "unlimited"
    setups: str = "none"
    setup_times: str = "sequence"
    height: int | None = None
    height_per: str = "shop"
    robot: bool = False
    estimate: str = "likely"
    whole_times: bool = False
    places: int | None = None
    max_wip: int | None = None
    takt: Fraction | None = None
    least_wip: bool = False

    def __post_init__(self) -> None:
        if faults := setting_faults(vars(self)):
            raise InputError(faults)
        if self.takt is not None:
            object.__setattr__(self, "takt", Fraction(str(self.takt)))

    @property
    def cyclic(self) -> bool:
        return self.objective == "cycle-time"

    @property
    def blocking(self) -> bool:
        """Whether a finished part may stay on its machine."""
        return self.buffers in ("blocking", "blocking-no-swap", "limited")

    @property
    def buffered(self) -> bool:
        return self.buffers == "unlimited"

    def without_goals(self) -> "Variant":
        """The same rules, with the shortest cycle as the only aim."""
        return replace(self, takt=None, least_wip=False)

    def height_of(self, kind: str) -> int | None:
        """The height in force for `kind` (shop, job or machine). A makespan has none."""
        return self.height if self.cyclic and self.height_per == kind else None

    def stores_of(self, instance: Instance) -> tuple[Store, ...]:
        """The stores in force."""
        if self.buffers != "limited":
            return ()
        if self.places is None:
            return tuple(instance.stores)
        return tuple(Store(f"Before {machine}", self.places, before=(machine,)) for machine in instance.machines)


def variant_of(instance: Instance, **overrides: Any) -> Variant:
    """The shop's own variant: `overrides` first, then its file's settings, then what its data suggests."""
    has_windows = any(step.max_time is not None for job in instance.jobs for step in job.operations)
    has_stores = instance.stores or {**instance.settings, **overrides}.get("places") is not None
    settings: dict[str, Any] = {
        "setups": "anticipatory" if instance.has_setups() else "none",
        "robot": instance.robot is not None,
        "buffers": "limited" if has_stores else "blocking" if has_windows else "unlimited",
        **instance.settings,
        **overrides,
    }
    if faults := setting_faults(settings):
        raise InputError(faults)
    return Variant(**settings)
