"""The runs of an experiment. All faults are found here, before the first run."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from itertools import product
from pathlib import PurePath
from typing import Any

from engine.experiment.sweeps import Value, check_size, named_sweep, spelt, sweep
from engine.formats import instance_to_json
from engine.generators import generate
from engine.model import InputError, Instance, Variant, variant_of
from engine.model.settings import SETTINGS, setting_faults
from engine.solvers.case import Case
from engine.solvers.registry import solver_named

FILES = "files"
OWN_RULES = "own rules"
FIRST_SETTINGS = tuple(setting.name for setting in fields(Variant)[:9])
"""Those that every file of runs has. A later one leaves the columns and keys of older files as they are."""


@dataclass(frozen=True)
class Trial:
    """One run. Its `key` stands for all that the result depends on; the other texts name its place in the grid."""

    key: str
    shop: str
    group: str
    variant: str
    options: str
    workers: int
    case: Case


@dataclass(frozen=True)
class Grid:
    """`recipes`, `variants` and `solvers` are sweeps. A seed is that of the generator, and of the solver."""

    files: Mapping[str, Instance] = field(default_factory=dict)
    recipes: Sequence[str] = ()
    seeds: Sequence[int] = (0,)
    variants: Sequence[str] = ("",)
    solvers: Sequence[str] = ("auto",)
    rules: Mapping[str, Any] = field(default_factory=dict)
    """Settings that all variants share."""
    time_limit: float = 10.0
    iterations: int | None = None
    workers: int = 1

    def trials(self) -> list[Trial]:
        """Seed by seed, so that an experiment that is cut short has covered the grid evenly."""
        recipes = [recipe for text in self.recipes for recipe in named_sweep(text)]
        variants = [_read(variant) for text in self.variants for variant in sweep(text)]
        solvers = [
            (name, spelt(options), solver_named(name).checked_options(_as_text(options)))
            for text in self.solvers
            for name, options in named_sweep(text)
        ]
        if not self.files and not recipes:
            raise InputError("an experiment needs shops: name files, or a recipe with --generate")
        check_size((len(self.files) + len(recipes)) * len(self.seeds) * len(variants) * len(solvers))
        trials: dict[str, Trial] = {}
        for seed in self.seeds:
            for shop, group, instance in self._shops(recipes, seed):
                content = _digest([PurePath(shop).name, instance_to_json(instance)])
                for settings, (solver, label, options) in product(variants, solvers):
                    variant = variant_of(instance, **{**self.rules, **settings})
                    case = Case(instance, variant, solver, self.time_limit, options, None, seed, self.iterations)
                    limits = [float(self.time_limit), self.iterations, self.workers]
                    key = "r" + _digest([content, _keyed(variant), solver, options, seed, limits])  # r keeps it text
                    trial = Trial(key, shop, group, spelt(settings) or OWN_RULES, label, self.workers, case)
                    trials.setdefault(key, trial)
        return list(trials.values())

    def _shops(self, recipes: Sequence[tuple[str, dict[str, Any]]], seed: int) -> Iterator[tuple[str, str, Instance]]:
        for name, instance in self.files.items():
            yield name, FILES, instance
        for recipe, sizes in recipes:
            if "seed" in sizes or "recipe" in sizes:
                raise InputError(f"{recipe}: give only sizes here, and the seeds with --seeds")
            group = f"{recipe} {spelt(sizes)}".strip()
            yield f"{group} seed={seed}", group, generate(recipe, seed, **sizes)


def _read(settings: dict[str, Value]) -> dict[str, Value]:
    read = {name: SETTINGS[name].read(value) if name in SETTINGS else value for name, value in settings.items()}
    if faults := setting_faults(read):
        raise InputError(faults)
    return read


def _keyed(variant: Variant) -> dict[str, Value]:
    said = {name: v for name, v in asdict(variant).items() if name in FIRST_SETTINGS or v != SETTINGS[name].default}
    return {name: str(v) if SETTINGS[name].is_time else v for name, v in said.items()}


def _as_text(options: dict[str, Value]) -> dict[str, str]:
    return {name: str(value).lower() for name, value in options.items()}


def _digest(facts: object) -> str:
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:16]
