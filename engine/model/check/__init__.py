"""The schedule check: the rules of a variant, tested on the times alone. It shares no code with the solvers."""

from engine.model.check.rules import violations

__all__ = ["violations"]
