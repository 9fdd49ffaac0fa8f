"""What the registry knows about a solver. Reading it loads none of the solver's libraries.

A solver is one module with `search(run)`. The module may also have `prepare()`, which loads or compiles code before
the clock starts, and, if its entry says `has_model`, `model(run) -> Program`, which builds its MILP without solving it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType
from typing import Any

from engine.graph import Network
from engine.graph.rules import Support
from engine.model import InputError, SolverError
from engine.model.option import Option as Option

BACKEND = Option("highs", "The library that solves the MILP.", ("highs", "cbc"))


@dataclass(frozen=True)
class Solver:
    """`module` is named from `engine.solvers` on. `support` names the rules that it honours, and each of `limits`
    gives a further reason why it does not take a network, or None.

    `summary` is one line; `method` (how it works), `use` (when to pick it) and `source` are a few each, as plain text.
    """

    name: str
    module: str
    exact: bool
    summary: str
    support: Support
    limits: Sequence[Callable[[Network], str | None]] = ()
    method: str = ""
    use: str = ""
    source: str = ""
    options: Mapping[str, Option] = field(default_factory=dict)
    has_model: bool = False

    def declines(self, network: Network) -> str | None:
        """Why it does not take a network, if it does not."""
        return next(filter(None, (reason(network) for reason in (self.support.declines, *self.limits))), None)

    def require(self, network: Network) -> None:
        if reason := self.declines(network):
            raise SolverError(f"{self.name} does not apply: {reason}")

    def load(self) -> ModuleType:
        return import_module(f"engine.solvers.{self.module}")

    def checked_options(self, given: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Every option's value: as given, or else its default. Raises `InputError` for an unknown or faulty one."""
        values = {name: option.default for name, option in self.options.items()}
        faults = []
        for name, value in (given or {}).items():
            if name not in self.options:
                known = f"its options are {', '.join(self.options)}" if self.options else "it has no options"
                faults.append(f"{self.name} has no option {name!r}; {known}")
            elif not self.options[name].allows(read := self.options[name].read(value)):
                faults.append(f"{self.name}: the option {name} is {value!r}; it must be {self.options[name].allowed}")
            else:
                values[name] = read
        if faults:
            raise InputError(faults)
        return values
