"""The tools that move, copy, mirror and split what is drawn."""

from contextlib import suppress

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from ....core.arrays import Floats
from ....core.drawing.sight import as_complex, as_pairs, links
from ....core.drawing.sketch.picking import Hit, moved_to
from ....core.drawing.sketch.snapping import Snap, along
from ....core.drawing.sketch.wireframe import NO_SEGMENTS, Shape, Wireframe
from ....core.edits import Motion, add_copy, split_member, split_side, transform
from ....core.edits.copying import left_single
from ....core.edits.points import nearest_parameter
from ....core.edits.references import points_of
from ....core.model import Model
from ....core.model.model import Pair
from ....core.model.names import side_ends
from ....core.model.numbers import parse_point
from ....core.problems import Item, ModelError, listing
from ...canvas.painting import pen
from ...canvas.scene import Scene
from ...canvas.tool import Choice, Pointer
from ...canvas.viewport import Viewport
from ...state.workspace import Workspace
from ..drawings import Drawings
from ..layers.base import stroke
from .base import SketchTool, figures, paint_readout, paint_snap
from .steps import StepTool


class _MotionTool(StepTool):
    """Acts on the selection, or with none on all blocks and members, and then gives way to the select tool."""

    label = ""
    copies = False

    def motion(self, first: Pair, second: Pair) -> Motion:
        raise NotImplementedError

    @property
    def items(self) -> tuple[Item, ...]:
        model, selection = self.document.model, self.document.selection
        return selection if points_of(model, selection) else all_parts(model)

    @property
    def what(self) -> str:
        return "the selection" if self.items is self.document.selection else "everything"

    def make(self, points: list[Pair]) -> bool:
        if len(points) < 2:
            return False
        self.apply(self.motion(*points))
        return True

    def apply(self, motion: Motion) -> None:
        if self.copies:
            self.finish(self.label, *add_copy(self.document.model, self.items, motion))
        else:
            self.document.edit(self.label, transform(self.document.model, self.items, motion))
        self.points = []
        self.canvas.use(self.canvas.default_tool)
        self.reveal(edited=True)

    def image(self, motion: Motion) -> Shape:
        shapes = [self.picker.wireframe.shape(item) for item in self.items[:500]]

        def moved(points: Floats) -> Floats:
            return as_pairs(motion.turned(as_complex(points)) + motion.shift)

        segments = np.concatenate([NO_SEGMENTS, *(shape.segments for shape in shapes)])
        return Shape(segments=moved(segments), areas=tuple(moved(area) for shape in shapes for area in shape.areas))

    def ghost(self, points: list[Pair]) -> Shape:
        if len(points) < 2:
            return Shape()
        image = self.image(self.motion(*points))
        return Shape(segments=np.concatenate([image.segments, links(np.array(points))]), areas=image.areas)


def all_parts(model: Model) -> tuple[Item, ...]:
    return (*(Item("block", name) for name in model.blocks), *(Item("member", name) for name in model.members))


class MoveTool(_MotionTool):
    label = "Move"

    def motion(self, first: Pair, second: Pair) -> Motion:
        return Motion(complex(*second) - complex(*first))

    def hint(self) -> str:
        if self.points:
            return "Click where that point goes, or type x, y"
        return f"To {self.label.lower()} {self.what}, click a point to hold it by, or type how far: x, y"

    def prompt(self) -> str:
        return super().prompt() if self.points else f"{self.label} by x, y{self.unit()}"

    def typed(self, text: str, final: bool) -> None:
        if self.points:
            super().typed(text, final)
        elif final:
            self.apply(Motion(complex(*parse_point(text, self.document.model.units))))

    def readout(self, points: list[Pair]) -> str:
        if len(points) < 2:
            return super().readout(points)
        return f"by {figures(points[1][0] - points[0][0], points[1][1] - points[0][1])}"


class CopyTool(MoveTool):
    label, copies = "Copy", True


class MirrorTool(_MotionTool):
    label = "Mirror"

    def __init__(self, workspace: Workspace, drawings: Drawings) -> None:
        super().__init__(workspace, drawings)
        kinds = {
            "copy": ("Add the mirror image", "Keeps the original, and joins the two along the line"),
            "flip": ("Flip", "Replaces the original by its mirror image"),
        }
        self.choice: Choice = Choice("Kind of mirror", kinds, "copy")

    @property
    def copies(self) -> bool:  # type: ignore[override]
        return self.choice.current == "copy"

    def motion(self, first: Pair, second: Pair) -> Motion:
        return Motion.mirror(first, second)

    def apply(self, motion: Motion) -> None:
        model, items = self.document.model, self.items
        super().apply(motion)
        if self.copies and (single := left_single(model, items, motion)):
            advice = "If the model stood for one half, double its loads there and remove the supports of symmetry."
            self.workspace.told.emit(f"Left unchanged on the mirror line: {listing(single)}. {advice}", "warning")

    def hint(self) -> str:
        if self.points:
            return "Click a second point of the mirror line, or type x, y"
        return f"To mirror {self.what}, click a point of the mirror line, or type x, y"


class SplitTool(SketchTool):
    cursor = Qt.CursorShape.CrossCursor
    _hit: Hit | None = None
    _cuts: tuple[Model, Pair, Shape] | None = None

    def hint(self) -> str:
        return "Click a side to split the blocks across from it, or a member to split that; or type x, y"

    def prompt(self) -> str:
        return f"Split at x, y{self.unit()}"

    def typed(self, text: str, final: bool) -> None:
        self._hit = self._nearest(parse_point(text, self.document.model.units))
        if final:
            if self._hit is None:
                raise ModelError("There is no block or member at that place. Type a place on a side or a member.")
            self._take(self._hit)

    def _nearest(self, at: Pair) -> Hit | None:
        """Inside a block, the cut goes through the place from the nearest side."""
        picker = self.picker
        return picker.member(at) or picker.side(at, np.inf if picker.block(at) else 1)

    def under(self, pointer: Pointer) -> Hit | None:
        if (hit := self._nearest(pointer.point)) is None or hit.curve is None:
            return None
        return moved_to(hit, along(hit.curve, pointer.point, self.step(pointer), self.picker.reach))

    def _split(self, hit: Hit) -> tuple[Model, str]:
        model, name = self.document.model, hit.place.name
        ends = side_ends(model, name) if hit.place.role == "side" else model.members[name].ends
        assert ends is not None and hit.curve is not None
        t = nearest_parameter(hit.curve, hit.place.where)
        if hit.place.role == "member":
            return split_member(model, name, t)
        return split_side(model, ends, t if model.points[ends[0]] == hit.curve.start else 1 - t)

    def move(self, pointer: Pointer) -> None:
        self._hit = self.under(pointer)

    def press(self, pointer: Pointer) -> None:
        if hit := self.under(pointer):
            self._take(hit)

    def _take(self, hit: Hit) -> None:
        self._hit = None
        model, point = self._split(hit)
        self.finish("Split", model, [Item("point", point)])

    def double_click(self, pointer: Pointer) -> None:
        """The first click has split it."""

    def leave(self) -> None:
        self._hit = None

    def cancel(self) -> bool:
        self._hit = None
        return False

    def _new_sides(self, hit: Hit) -> Shape:
        model = self.document.model
        if self._cuts is None or self._cuts[0] is not model or self._cuts[1] != hit.place.where:
            lines: list[Floats] = [NO_SEGMENTS]
            with suppress(ModelError):
                sides = Wireframe(self._split(hit)[0]).sides.values() if len(model.blocks) < 100 else ()
                lines += [links(side.points) for side in sides if model.points.keys().isdisjoint(side.ends)]
            self._cuts = model, hit.place.where, Shape(segments=np.concatenate(lines))
        return self._cuts[2]

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if (hit := self._hit) is not None:
            stroke(painter, viewport, self._new_sides(hit).segments, pen(scene.colours.accent, 2, dashed=True))
            paint_snap(painter, viewport, scene, Snap(hit.place.where, True))
            paint_readout(painter, scene, viewport.pixel(hit.place.where), figures(*hit.place.where))
