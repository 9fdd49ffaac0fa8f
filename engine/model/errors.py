"""The one exception family."""

from collections.abc import Iterable


class RondoError(Exception):
    """Anything that Rondo refuses on purpose. The text is meant for the user."""


class InputError(RondoError):
    """A file, shop, variant or order is faulty. `faults` has one sentence for each fault, naming its place."""

    def __init__(self, faults: str | Iterable[str]) -> None:
        self.faults: tuple[str, ...] = (faults,) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(self.faults)


class SolverError(RondoError):
    """A solver is unknown, does not take the variant, or failed."""
