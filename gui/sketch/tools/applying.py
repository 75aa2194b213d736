"""The tools that put supports, loads and heat on what is clicked."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtGui import QPainter

from ....core.drawing.sketch.picking import Hit
from ....core.drawing.sketch.snapping import Snap, along
from ....core.drawing.sketch.wireframe import Shape
from ....core.edits import Place, add_heat, add_load, add_support
from ....core.edits.applying import distance_along, load_kind
from ....core.edits.items import add_tie, get_item, replace_item
from ....core.edits.water import add_water, usual_level
from ....core.model import Model
from ....core.model.model import Pair
from ....core.model.numbers import format_number, parse_number
from ....core.problems import Item
from ...canvas.canvas import DRAG_START
from ...canvas.scene import Scene
from ...canvas.tool import Pointer
from ...canvas.viewport import Viewport
from ..layers.base import mark
from .asking import Asked
from .base import figures, paint_readout, paint_snap
from .kinds import HEAT, LOADS, SUPPORTS
from .placing import ApplyTool


class SupportTool(ApplyTool):
    noun, role, kinds = "support", "support", SUPPORTS
    _tied: Place | None = None

    def hint(self) -> str:
        return "Click the point to tie it to" if self._tied and self.choice.current == "tie" else super().hint()

    def takes_spot(self, hit: Hit) -> bool:
        return hit.place.role == "member"

    def takes_thin_ends(self) -> bool:
        return self.choice.current in ("fixed", "along")

    def box_finders(self) -> list[str]:
        return [] if self.choice.current == "tie" else [name for name in super().box_finders() if name != "member"]

    def wants_value(self) -> bool:
        return self.choice.current in ("inclined", "spring", "settlement")

    def added(self, model: Model, place: Place | None) -> tuple[Model, Item]:
        assert place is not None
        return add_support(model, place, self.choice.current)

    def click(self, pointer: Pointer, exact: bool = False) -> None:
        first, self._tied = self._tied, None
        if self.choice.current != "tie":
            super().click(pointer, exact)
            return
        hit = next(iter(self.taken(pointer, exact)), None)
        if hit is None or first is None or first.name == hit.place.name:
            self._tied = hit.place if hit else first
        else:
            model, item = add_tie(self.document.model, (first.name, hit.place.name))
            self.finish("Add tie", model, [item])

    def cancel(self) -> bool:
        busy, self._tied = self._tied is not None, None
        return super().cancel() or busy

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        super().paint(painter, viewport, scene)
        if self._tied is not None and self.choice.current == "tie":
            guides = (self.hit.place.where,) if self.hit else ()
            paint_snap(painter, viewport, scene, Snap(self._tied.where, True, guides))


class LoadTool(ApplyTool):
    noun, kinds = "load", LOADS
    _from: tuple[Hit, Pointer] | None = None
    """Where a drag along a member began."""
    _span: tuple[Pair, Pair] | None = None

    def hint(self) -> str:
        spreads = self.hit is not None and load_kind(self.hit.place, self.choice.current) == "distributed"
        spreads &= self._placed is None and self._dragged is None
        return "Click to load the whole member, or drag along a part of it" if spreads else super().hint()

    def takes_spot(self, hit: Hit) -> bool:
        return load_kind(hit.place, self.choice.current) in ("force", "moment")

    def added(self, model: Model, place: Place | None) -> tuple[Model, Item]:
        return add_load(model, place, self.choice.current)

    def box_finders(self) -> list[str]:
        """A drag that begins on a member loads a part of it."""
        at_points = self.choice.current in ("force", "moment")
        return [] if self._from else ["point", "node_group"] if at_points else super().box_finders()

    def put_on(self, places: Sequence[Place]) -> None:
        if self.choice.current != "water":
            super().put_on(places)
            return
        dry = self.document.model
        level = usual_level(dry, places)

        def flooded(text: str) -> Model:
            return add_water(dry, places, parse_number(text, "length", dry.units))[0]

        asked = Asked(f"Level y of the water's surface{self.unit()}", "Add load", flooded)
        self.place(*add_water(dry, places, level), asked, format_number(level))

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        spreads = self.hit is not None and load_kind(self.hit.place, self.choice.current) == "distributed"
        self._from, self._span = (self.hit, pointer) if self.hit and spreads else None, None

    def move(self, pointer: Pointer) -> None:
        if self._from is None or (pointer.pixel - self._from[1].pixel).manhattanLength() <= 3 * DRAG_START:
            self._span = None
            super().move(pointer)
        elif curve := self._from[0].curve:
            start, end = (
                along(curve, each.point, self.step(pointer), self.picker.reach) for each in (self._from[1], pointer)
            )
            self._span = (start, end) if start != end else None

    def click(self, pointer: Pointer, exact: bool = False) -> None:
        began, span, self._from, self._span = self._from, self._span, None, None
        if began is None or span is None:
            super().click(pointer, exact)
            return
        model, item = self.added(self.document.model, place := began[0].place)
        low, high = sorted(distance_along(model, replace(place, where=end)) for end in span)
        self.place(replace_item(model, item, replace(get_item(model, item), span=(low, high))), item)

    def cancel(self) -> bool:
        busy, self._from, self._span = self._from is not None, None, None
        return super().cancel() or busy

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if self._span is None or self._from is None:
            super().paint(painter, viewport, scene)
            return
        mark(painter, viewport, Shape(np.array(self._span), np.array([self._span])), scene.colours.load)
        ends = sorted(distance_along(scene.model, replace(self._from[0].place, where=end)) for end in self._span)
        paint_readout(painter, scene, viewport.pixel(self._span[1]), figures(*ends, between=" to "))


class HeatTool(ApplyTool):
    noun, role, kinds = "temperature rise", "heat", HEAT

    def added(self, model: Model, place: Place | None) -> tuple[Model, Item]:
        return add_heat(model, place)
