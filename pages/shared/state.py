"""All that belongs to one visitor. Pages keep nothing in `st.session_state` that should outlive the tab."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from engine import Instance, Result, Variant, variant_of
from engine.analysis.scenario_comparison import Outcome
from engine.analysis.sweep import Sweep
from engine.background import Tradeoff
from engine.model.limits import MAX_TEXT
from engine.storage import SavedShop, SavedWorkspace
from engine.storage.autosave import Autosave, plain_values
from engine.storage.document import shop_text
from engine.storage.merging import merged_values
from pages.shared.controls import synced
from pages.shared.open_shop import DEFAULT_EFFORT, OpenShop

PLANNED = "as planned"


@dataclass(eq=False)
class Workspace(OpenShop):
    """The open shop, the earlier ones, and where they are saved."""

    earlier: tuple[SavedShop, ...] = ()
    """The shops that were open before, the latest first."""
    shops_opened: int = 0
    autosave: Autosave | None = None
    untouched: SavedWorkspace | None = None
    """How a new workspace stood when its last page was drawn. It is not stored until the visitor changes something."""

    @property
    def id(self) -> str:
        return self.autosave.id if self.autosave else ""

    # Shops

    def open_shop(self, instance: Instance, rules: Variant | dict[str, Any] | None = None) -> None:
        """Go on with another shop, under `rules` or else its own. The present one joins the earlier ones."""
        variant = rules if isinstance(rules, Variant) else variant_of(instance, **(rules or {}))
        self.return_to(SavedShop(instance, variant))

    def return_to(self, shop: SavedShop) -> None:
        present = self._present()
        others = (other for other in self.earlier if other is not shop and not other.adds_nothing_to(present))
        self.earlier = (present, *others)
        self._show(shop)
        self.effort["solver"] = shop.answer.case.solver if shop.answer else DEFAULT_EFFORT["solver"]
        self._keep_effort_sound()
        self.view["example"] = None

    def resume(self, handout_id: str) -> bool:
        """Go on with the copy of that hand-out, if it is here."""
        if self.assignment and self.assignment.id == handout_id:
            return True
        if copy := next((shop for shop in self.earlier if shop.assignment and shop.assignment.id == handout_id), None):
            self.return_to(copy)
        return copy is not None

    def forget(self, shop: SavedShop) -> None:
        self.earlier = tuple(other for other in self.earlier if other is not shop)

    def start_sweep(self, task: Tradeoff | Sweep) -> None:
        if self.curves or self.sweep:  # only the first begins unasked
            self.untouched = None
        super().start_sweep(task)

    def use_point(self, point: Result, name: str) -> None:
        """Adopt a point of a trade-off. One that changes the shop itself opens as a new shop, with `name` added."""
        if point.instance == self.instance:
            self.adopt(point)
        else:
            self._open_changed(point.instance, point.variant, name, point)

    def use_plan(self, result: Result) -> None:
        """Adopt a plan for the demand. Its lots and quantities make a new shop."""
        name = self.instance.name.removesuffix(PLANNED).removesuffix(", ")
        self.use_point(replace(result, instance=replace(result.instance, name=name)), PLANNED)

    def open_scenario(self, outcome: Outcome) -> None:
        """Make the changed shop the present one, with its schedule."""
        assert outcome.shop
        self._open_changed(*outcome.shop, outcome.scenario.name, outcome.result)

    # Saving

    @staticmethod
    def restored(saved: SavedWorkspace) -> "Workspace":
        workspace = Workspace(saved.shops[0].instance, {})
        workspace._load(saved, ())
        return workspace

    def take_in(self, saved: SavedWorkspace) -> None:
        """Go on where a downloaded workspace left off. The shops that are here already join its earlier ones.

        An own order that is here stays, since the file's is not lost.
        """
        here = (self._present(), *self.earlier)
        saved = replace(saved, view=merged_values({}, {"orders": self.view.get("orders", {})}, saved.view))
        self.untouched = None
        self._load(saved, [shop for shop in here if not any(shop.adds_nothing_to(new) for new in saved.shops)])

    def saved(self) -> SavedWorkspace:
        """It changes nothing, so any thread may ask."""
        return SavedWorkspace((self._present(), *self.earlier), dict(self.effort), plain_values(self.view))

    def save(self) -> None:
        if self.untouched and _asked_for(self.saved()) != _asked_for(self.untouched):
            self.untouched = None
        if self.autosave and not self.untouched:
            self.autosave.keep(self.saved)

    def before_drawing(self) -> bool:
        """Whether shops have come in that another server saved."""
        if self.untouched and plain_values(self.view) != self.untouched.view:
            self.untouched = None  # a page that is drawn only fills in defaults, so this was the visitor
        before = self.shops_opened, self.earlier
        if self.autosave and not self.untouched:
            deleted_elsewhere = self.autosave.catch_up(self.saved, self._join)
            if deleted_elsewhere:
                self.untouched = self.saved()
        return before != (self.shops_opened, self.earlier)

    def after_drawing(self) -> None:
        if untouched := self.untouched:
            self.untouched = replace(untouched, view=plain_values(self.view))
        self.save()

    def _join(self, both: SavedWorkspace) -> None:
        """The other server's later state of the open shop takes its place, unless that would end a solve."""
        (first, *earlier), present, example = both.shops, self._present(), self.view.get("example")
        if shop_text(first) != shop_text(present) and not self.tickets:
            self._show(first)
        elif not first.adds_nothing_to(present):
            earlier.insert(0, first)
        self.earlier = tuple(earlier)
        self.view.update(both.view, example=example if self.instance == present.instance else None)
        self._take_effort(both)

    def _show(self, shop: SavedShop) -> None:
        super()._show(shop)
        self.shops_opened += 1

    def _load(self, saved: SavedWorkspace, more: Iterable[SavedShop]) -> None:
        self._show(saved.shops[0])
        self.earlier, self.view = (*saved.shops[1:], *more), dict(saved.view)
        self._take_effort(saved)

    def _take_effort(self, saved: SavedWorkspace) -> None:
        self.effort.update({name: saved.effort.get(name, usual) for name, usual in DEFAULT_EFFORT.items()})
        self._keep_effort_sound()

    def _open_changed(self, instance: Instance, variant: Variant, change: str, result: Result | None) -> None:
        name = ", ".join(filter(None, (instance.name, change)))
        self.open_shop(replace(instance, name=name[:MAX_TEXT]), variant)
        if result:
            self.adopt(replace(result, instance=self.instance))


def _asked_for(saved: SavedWorkspace) -> SavedWorkspace:
    """Without the view, and without answers and trade-offs, which come unasked."""
    shops = tuple(replace(shop, answer=None, curves=None, sweeps=()) for shop in saved.shops)
    return SavedWorkspace(shops, saved.effort)


def workspace() -> Workspace:
    """The one that `visits.attach` gave this tab."""
    return st.session_state["workspace"]


def bound_widget(widget: Callable[..., Any], store: dict[str, Any], name: str, *arguments: Any, **options: Any) -> Any:
    """Draw a widget whose value lives in `store[name]`, on every page and whether it is drawn or not.

    The value starts as the option `initial`, if the store has none.
    """
    value = store.setdefault(name, options.pop("initial", None))
    return synced(widget, f"bound-{name}", value, lambda new: store.update({name: new}), *arguments, **options)
