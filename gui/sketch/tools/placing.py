"""What the support, load and heat tools share: finding the places, adding, and asking for the value at once."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from ....core.drawing.sketch.boxing import places_in, thin_end
from ....core.drawing.sketch.picking import Hit, Picker, moved_to
from ....core.drawing.sketch.snapping import along
from ....core.drawing.sketch.wireframe import Shape
from ....core.edits import Place
from ....core.edits.amounts import question
from ....core.edits.applying import add_on_all, distance_along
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
from .base import CTRL, SHIFT, SketchTool, figures, paint_box, paint_readout
from .kinds import Kind


class Placed(NamedTuple):
    """What was added last, while its value is asked for. `model` has it; `before` does not, if it is new."""

    item: Item
    model: Model
    before: Model | None
    asked: Asked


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
        self.hits: list[Hit] = []
        """What a click, or the release of the box, would take."""
        self._placed: Placed | None = None
        self._find_again: Callable[[], list[Hit]] = list
        """What the last click or box takes, for the kind that is now current."""
        self._pressed: Pointer | None = None
        self._dragged: Pointer | None = None
        self._ignored = True
        """Whether the coming release adds nothing."""
        self._exact = False
        """Whether the place in hand was typed, and so is not snapped."""

    @property
    def keeps_typing(self) -> bool:  # type: ignore[override]
        return self._placed is not None

    @property
    def hit(self) -> Hit | None:
        return self.hits[0] if self.hits else None

    @property
    def kind(self) -> Kind:
        return self.kinds[self.choice.current]

    @property
    def picker(self) -> Picker:
        return self.drawings.picker(self.workspace.scene(), self.canvas.viewport.scale * (20 if self._exact else 1))

    def added(self, model: Model, place: Place | None) -> tuple[Model, Item]:
        raise NotImplementedError

    def takes_spot(self, hit: Hit) -> bool:
        """Whether it goes on one place of the side or member, and not on all of it."""
        return False

    def takes_thin_ends(self) -> bool:
        """Whether a side that is hidden between its points is meant, and not one of them."""
        return not {"point", "member"} & set(self.kind.finders.split())

    def box_finders(self) -> list[str]:
        return self.kind.finders.split()

    def wants_value(self) -> bool:
        return True

    def start(self) -> None:
        """A selection's colour would hide the marks of what is about to be clicked."""
        self.document.select(())

    def hint(self) -> str:
        if self._placed is not None:
            return "Type the value and press Enter, or go on clicking to keep this one. Esc takes it back"
        if self._dragged is not None:
            return f"Release to put the {self.noun} on what is inside the box"
        if not self.kind.finders:
            return f"Press Enter, or click anywhere, to add the {self.noun} everywhere. Tab changes its kind"
        given = ". Shift picks one node, Ctrl a run of boundary" if self.document.model.mesh else ""
        return f"Click {self.kind.target} to add the {self.noun}, drag a box, or type x, y. Tab changes its kind{given}"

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

    def taken(self, pointer: Pointer, exact: bool) -> list[Hit]:
        """A place that is `exact` was typed, and so is not snapped."""
        self._exact = exact
        try:
            hit = self.under(pointer)
            thin = hit is not None and self.takes_thin_ends() and not exact and not self.document.model.mesh
            framed = thin and self.picker.member(pointer.point) is not None
            return (thin_end(self.picker, pointer.point) if thin and not framed else []) or ([hit] if hit else [])
        finally:
            self._exact = False

    def _boxed(self, first: Pointer, second: Pointer) -> list[Hit]:
        return places_in(self.picker, np.array([first.point, second.point]), self.box_finders())

    def move(self, pointer: Pointer) -> None:
        start = self._pressed if self.box_finders() else None
        if start and (self._dragged or (pointer.pixel - start.pixel).manhattanLength() > 3 * DRAG_START):
            self._dragged, self.hits = pointer, self._boxed(start, pointer)
        else:
            self.hits = self.taken(pointer, False)

    def double_click(self, pointer: Pointer) -> None:
        """The first click has added it."""
        self._ignored = True

    def press(self, pointer: Pointer) -> None:
        self.hits, self._pressed, self._ignored = self.taken(pointer, False), pointer, False

    def release(self, pointer: Pointer) -> None:
        pressed, dragged, self._pressed, self._dragged = self._pressed, self._dragged, None, None
        if pressed and dragged:
            if not self._add(partial(self._boxed, pressed, pointer)):
                raise ModelError(f"Nothing that takes the kind {self.kind.text} lies wholly inside the box.")
        elif not self._ignored:
            self.click(pointer)

    def click(self, pointer: Pointer, exact: bool = False) -> None:
        if self._add(partial(self.taken, pointer, exact)):
            return
        if self.picker.block(pointer.point) or self.picker.member(pointer.point) or self.picker.cells(pointer.point):
            usual = next(iter(self.kinds.values()))
            other = "" if usual is self.kind else f", or choose {usual.text} in the strip above"
            raise ModelError(f"The kind {self.kind.text} does not go there. Click {self.kind.target}{other}.")

    def _add(self, find: Callable[[], list[Hit]]) -> bool:
        """Whether there was a place for it."""
        if not (self.document.model.points or self.document.model.mesh):
            raise ModelError(f"There is nothing to put a {self.noun} on yet. Draw a block or a member first.")
        places = [hit.place for hit in find()]
        if places or not self.kind.finders:
            self.put_on(places)
            self._find_again = find if places else list
        return bool(places) or not self.kind.finders

    def put_on(self, places: Sequence[Place]) -> None:
        """With no places, everywhere."""
        if len(places) > 1:
            self.place(*add_on_all(self.document.model, places, self.added, self.wants_value()))
        else:
            self.place(*self.added(self.document.model, places[0] if places else None))

    def place(self, model: Model, item: Item, asked: Asked | None = None, offered: str = "") -> None:
        """Ask for the item's own value, unless something else is `asked`."""
        before = self.document.model if model != self.document.model else None
        self.finish(f"Add {self.noun}", model, [item])
        self.hits, self._find_again = [], list
        if asked is None and self.wants_value() and (own := question(model, item)):
            asked, offered = asked_for(self.document.model, (item,)), own[1]
        if asked is not None:
            self._placed = Placed(item, self.document.model, before, asked)
            self.canvas.ask(offered, offered=True)

    def kind_chosen(self, clicked: bool) -> None:
        """What is being asked about becomes the new kind, if that can go there. One for everywhere is added at once."""
        entry = self.canvas.entry
        if self._fresh and self.kind.finders and self._find_again():
            text = entry.line.text() if entry.typing else ""
            self.typing_given_up()
            entry.shut()
            self._add(self._find_again)
            if text and self._placed is not None:
                self.canvas.ask(text)
        elif self.canvas.finish_typing():
            entry.shut()
            self.typing_ended()
            if clicked and not self.kind.finders:
                self._add(list)

    def key(self, event: QKeyEvent) -> bool:
        return event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self.kind.finders and self._add(list)

    @property
    def _fresh(self) -> bool:
        """Whether the last undo step added what is being asked about."""
        placed = self._placed
        return placed is not None and placed.before is not None and placed.model is self.document.settled

    def prompt(self) -> str:
        if self._placed is None:
            return f"Put the {self.noun} at x, y{self.unit()}"
        return self._placed.asked.prompt if self._placed.model is self.document.settled else ""

    def typed(self, text: str, final: bool) -> None:
        """Adding it and giving it its value are one undo step."""
        if self._placed is None:
            self._typed_place(parse_point(text, self.document.model.units), final)
            return
        item, _, before, asked = self._placed
        try:
            model = show_typed(self.document, asked, text)
        except ModelError:
            if before is not None:  # Once refused, a live solve must not go on showing the value that was offered.
                self.document.preview(before if final else self.document.settled)
            raise
        if final:
            if fresh := self._fresh:
                self.document.history.undo()
                item = Item("load", len(model.loads) - 1) if item.kind == "load" else item
            self.finish(f"Add {self.noun}" if fresh else asked.label, model, [item])
            if self._placed is not None:  # A change of selection may have closed the box already.
                self._placed = Placed(item, self.document.settled, None, asked)

    def _typed_place(self, point: Pair, final: bool) -> None:
        pointer = Pointer(self.canvas.viewport.pixel(point), point, False, Qt.KeyboardModifier.NoModifier)
        self.hits = self.taken(pointer, True)
        if final and not self.hits and self.kind.finders:
            raise ModelError(f"Nothing there takes the kind {self.kind.text}. Type a place on {self.kind.target}.")
        if final:
            self.click(pointer, exact=True)

    def leave(self) -> None:
        self.hits = []

    def typing_given_up(self) -> str:
        """The value that was offered is not the user's, so what has it goes, and cannot be redone."""
        fresh, history = self._fresh, self.document.history
        self.typing_ended()
        if not fresh:
            return ""
        self.document.select(())
        history.undo()
        history.command(history.index()).setObsolete(True)
        history.redo()
        return f"The {self.noun} was not added."

    def typing_ended(self) -> None:
        if self._placed is not None:
            self.document.revert()
        self.hits, self._placed = [], None

    def cancel(self) -> bool:
        busy, self._pressed, self._dragged = self._dragged is not None, None, None
        if self.canvas.entry.typing and (lost := self.typing_given_up()):
            self.canvas.refused.emit(lost)
        self.typing_ended()
        self._ignored = True
        return busy

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        colour = getattr(scene.colours, self.role)
        for each in self.hits if len(self.hits) > 1 or self._dragged else ():
            mark(painter, viewport, each.shape, colour, 0.8)
        if self._pressed and self._dragged:
            paint_box(painter, viewport, scene, self._pressed, self._dragged)
        if (hit := self.hit) is None or self._dragged:
            return
        spot = hit.curve is not None and self.takes_spot(hit)
        mark(painter, viewport, Shape(np.array([hit.place.where])) if spot else hit.shape, colour, 0.8)
        text = ", ".join(each.place.name or "boundary" for each in self.hits)
        if spot:
            on_member = hit.place.role == "member"
            text = f"at {figures(distance_along(scene.model, hit.place))}" if on_member else figures(*hit.place.where)
        paint_readout(painter, scene, viewport.pixel(hit.place.where), text)
