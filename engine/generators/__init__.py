"""Random shops after published recipes. A recipe is one module, and one entry in `RECIPES`."""

from dataclasses import replace

from engine.generators import elmi, groenemeyer, naderi, quinton, taillard
from engine.generators.draws import Draws
from engine.generators.recipe import Parameter, Recipe
from engine.model import InputError, Instance

RECIPES = {
    recipe.name: recipe
    for recipe in [elmi.RECIPE, groenemeyer.RECIPE, quinton.RECIPE, naderi.SMALL, naderi.LARGE, taillard.RECIPE]
}


def generate(recipe: str, seed: int = 0, **sizes: int) -> Instance:
    """A random shop, with the recipe's own variant as its settings. `sizes` override the recipe's defaults.

    The same arguments give the same shop on every platform and Python version.
    """
    if recipe not in RECIPES:
        raise InputError(f"there is no recipe {recipe!r}; the recipes are {', '.join(RECIPES)}")
    entry = RECIPES[recipe]
    sizes = entry.defaults | sizes
    faults = entry.faults(sizes)
    if type(seed) is not int:
        faults.append(f"the seed is {seed!r}; it must be a whole number")
    if faults:
        raise InputError(faults)
    shop = entry.build(Draws.from_any_seed(seed), **sizes)
    arguments = ", ".join(f"{name}={value}" for name, value in {"seed": seed, **sizes}.items())
    return replace(
        shop,
        name=f"{entry.title}, {len(shop.jobs)} jobs × {len(shop.machines)} machines",
        source=f"Generated after {entry.source} ({arguments})",
        settings=dict(entry.settings),
    )
