"""The tools that put supports, loads and heat on what is clicked, and ask for the value at once."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from ....core.drawing.picking import Hit, Picker, moved_to
from ....core.drawing.snapping import Snap, along
from ....core.drawing.wireframe import Shape
from ....core.edits import Place, add_heat, add_load, add_support
from ....core.edits.amounts import question
from ....core.edits.applying import distance_along, load_kind
from ....core.edits.items import add_tie, get_item, replace_item
from ....core.model import Model
from ....core.model.model import Pair
from ....core.model.numbers import parse_point
from ....core.problems import Item, ModelError
from ...canvas.canvas import DRAG_START
from ...canvas.scene import Scene
from ...canvas.tool import Choice, Pointer
from ...canvas.viewport import Viewport
from ...state.workspace import Workspace
from ..drawings import Drawings
from ..layers.base import mark
from .asking import Asked, asked_for, show_typed
from .base import CTRL, SHIFT, SketchTool, figures, paint_readout, paint_snap
from .kinds import HEAT, LOADS, SUPPORTS, Kind


class ApplyTool(SketchTool):
    cursor = Qt.CursorShape.PointingHandCursor
    noun = ""
    role = "load"
    """Its colour in the theme."""
    kinds: dict[str, Kind]

    def __init__(self, workspace: Workspace, drawings: Drawings) -> None:
        super().__init__(workspace, drawings)
        texts = {kind: (text, tip) for kind, (text, tip, _, _) in self.kinds.items()}
        self.choice: Choice = Choice(f"Kind of {self.noun}", texts, next(iter(texts)))
        self.hit: Hit | None = None
        self._placed: tuple[Item, Model | None] | None = None
        """What was added last, and the model that has it, while its value is being asked for."""
        self._ignored = True
        """Whether the coming release adds nothing."""
        self._exact = False
        """Whether the place in hand was typed, and so is not snapped."""

    @property
    def keeps_typing(self) -> bool:  # type: ignore[override]
        return self._placed is not None

    @property
    def picker(self) -> Picker:
        return self.drawings.picker(self.workspace.scene(), self.canvas.viewport.scale * (20 if self._exact else 1))

    def added(self, model: Model, place: Place | None) -> tuple[Model, Item]:
        raise NotImplementedError

    def takes_spot(self, hit: Hit) -> bool:
        """Whether it goes on one place of the side or member, and not on all of it."""
        return False

    def wants_value(self) -> bool:
        return True

    def start(self) -> None:
        """A selection's colour would hide the marks of what is about to be clicked."""
        self.document.select(())

    def hint(self) -> str:
        if self._placed is not None:
            return "Type the value and press Enter, or go on clicking to keep this one"
        given = ". Shift picks one node, Ctrl a run of boundary" if self.document.model.mesh else ""
        target = self.kinds[self.choice.current].target
        return f"Click {target} to add the {self.noun}, or type x, y. Tab changes its kind{given}"

    def kinds_at(self, pointer: Pointer) -> list[str]:
        """Those that can go on what is under the pointer."""
        found = {kind: hit for kind in self.kinds if (hit := self._found(pointer, kind))}
        first = next(iter(found.values()), None)
        return [kind for kind, hit in found.items() if first and kind != "auto" and hit.item == first.item]

    def _found(self, pointer: Pointer, kind: str) -> Hit | None:
        picker, finders = self.picker, self.kinds[kind].finders.split()
        if picker.rim is not None and pointer.modifiers & SHIFT and "point" in finders:
            finders = ["node"]
        elif pointer.modifiers & CTRL:
            finders = [name for name in finders if not name.endswith("_group")]
        calls: list[Callable[[Pair], Hit | None]] = [getattr(picker, name) for name in finders]
        return next((hit for call in calls if (hit := call(pointer.point))), None)

    def under(self, pointer: Pointer) -> Hit | None:
        picker, hit = self.picker, self._found(pointer, self.choice.current)
        if hit is None or hit.curve is None or self._exact or not self.takes_spot(hit):
            return hit
        where = along(hit.curve, pointer.point, self.step(pointer), picker.reach)
        return (picker.point(where) if where in (hit.curve.start, hit.curve.end) else None) or moved_to(hit, where)

    def move(self, pointer: Pointer) -> None:
        self.hit = self.under(pointer)

    def double_click(self, pointer: Pointer) -> None:
        """The first click has added it."""
        self._ignored = True

    def press(self, pointer: Pointer) -> None:
        self.hit, self._ignored = self.under(pointer), False

    def release(self, pointer: Pointer) -> None:
        if not self._ignored:
            self.click(pointer)

    def click(self, pointer: Pointer) -> None:
        hit, (_, _, target, finders) = self.under(pointer), self.kinds[self.choice.current]
        if not (self.document.model.points or self.document.model.mesh):
            raise ModelError(f"There is nothing to put a {self.noun} on yet. Draw a block or a member first.")
        if hit is not None or not finders:
            self.place(*self.added(self.document.model, hit.place if hit else None))
        elif self.picker.block(pointer.point) or self.picker.member(pointer.point):
            raise ModelError(f"This kind of {self.noun} does not go there. Click {target}.")

    def place(self, model: Model, item: Item) -> None:
        new = model != self.document.model
        self.finish(f"Add {self.noun}", model, [item])
        self.hit = None
        if self.wants_value() and (asked := question(model, item)):
            self._placed = item, self.document.model if new else None
            self.canvas.ask(asked[1], offered=True)

    @property
    def _asked(self) -> Asked | None:
        return asked_for(self.document.settled, self._placed[:1]) if self._placed else None

    def prompt(self) -> str:
        if self._placed is None:
            return f"Put the {self.noun} at x, y{self.unit()}"
        return asked.prompt if (asked := self._asked) else ""

    def typed(self, text: str, final: bool) -> None:
        """Adding it and giving it its value are one undo step."""
        if self._placed is None or (asked := self._asked) is None:
            self._typed_place(parse_point(text, self.document.model.units), final)
            return
        (item, placed), model = self._placed, show_typed(self.document, asked, text)
        if final:
            if fresh := placed is self.document.settled:
                self.document.history.undo()
            self.finish(f"Add {self.noun}" if fresh else asked.label, model, [item])

    def _typed_place(self, point: Pair, final: bool) -> None:
        pointer = Pointer(self.canvas.viewport.pixel(point), point, False, Qt.KeyboardModifier.NoModifier)
        kind, self._exact = self.kinds[self.choice.current], True
        try:
            self.hit = self.under(pointer)
            if final and self.hit is None and kind.finders:
                raise ModelError(f"Nothing there takes this {self.noun}. Type a place on {kind.target}.")
            if final:
                self.click(pointer)
        finally:
            self._exact = False

    def leave(self) -> None:
        self.hit = None

    def typing_ended(self) -> None:
        if self._placed is not None:
            self.document.revert()
        self.hit = self._placed = None

    def cancel(self) -> bool:
        self.typing_ended()
        self._ignored = True
        return False

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if (hit := self.hit) is None:
            return
        spot = hit.curve is not None and self.takes_spot(hit)
        colour = getattr(scene.colours, self.role)
        mark(painter, viewport, Shape(np.array([hit.place.where])) if spot else hit.shape, colour, 0.8)
        text = hit.place.name or "boundary"
        if spot:
            on_member = hit.place.role == "member"
            text = f"at {figures(distance_along(scene.model, hit.place))}" if on_member else figures(*hit.place.where)
        paint_readout(painter, scene, viewport.pixel(hit.place.where), text)


class SupportTool(ApplyTool):
    noun, role, kinds = "support", "support", SUPPORTS
    _tied: Place | None = None

    def hint(self) -> str:
        return "Click the point to tie it to" if self._tied and self.choice.current == "tie" else super().hint()

    def takes_spot(self, hit: Hit) -> bool:
        return hit.place.role == "member"

    def wants_value(self) -> bool:
        return self.choice.current in ("inclined", "spring", "settlement")

    def added(self, model: Model, place: Place | None) -> tuple[Model, Item]:
        assert place is not None
        return add_support(model, place, self.choice.current)

    def click(self, pointer: Pointer) -> None:
        first, self._tied = self._tied, None
        if self.choice.current != "tie":
            super().click(pointer)
        elif (hit := self.under(pointer)) is None or first is None or first.name == hit.place.name:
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
        spreads &= self._placed is None
        return "Click to load the whole member, or drag along a part of it" if spreads else super().hint()

    def takes_spot(self, hit: Hit) -> bool:
        return load_kind(hit.place, self.choice.current) in ("force", "moment")

    def added(self, model: Model, place: Place | None) -> tuple[Model, Item]:
        return add_load(model, place, self.choice.current)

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

    def click(self, pointer: Pointer) -> None:
        began, span, self._from, self._span = self._from, self._span, None, None
        if began is None or span is None:
            super().click(pointer)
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
