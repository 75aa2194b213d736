"""The tools that draw blocks and members."""

import re
from cmath import phase, rect
from math import degrees, dist, radians

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ....core.drawing.sight import as_pairs, links
from ....core.drawing.sketch.grid import rounded
from ....core.drawing.sketch.snapping import Snap
from ....core.drawing.sketch.wireframe import Shape
from ....core.edits import add_block, add_member, add_patches, plate_with_hole, punch_hole, rectangle, ring
from ....core.edits.adding import corner_patch, refuse_given_mesh
from ....core.edits.points import tidy_point
from ....core.edits.punching import room_in
from ....core.edits.shapes import largest_hole
from ....core.model.model import Pair
from ....core.model.numbers import AmbiguousNumber, NumberError, parse_number, parse_point
from ....core.problems import ModelError
from ...canvas.tool import Choice, Pointer
from ...state.workspace import Workspace
from ..drawings import Drawings
from .base import ALT, figures
from .steps import StepTool, shape_of

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def _arm(points: list[Pair]) -> complex:
    return complex(*points[-1]) - complex(*points[-2])


def _circle(centre: Pair, radius: float) -> Shape:
    return Shape(segments=links(as_pairs(complex(*centre) + radius * np.exp(2j * np.pi * np.linspace(0, 1, 97)))))


class _BlocksTool(StepTool):
    def take(self, point: Pair) -> None:
        refuse_given_mesh(self.document.model)
        super().take(point)

    def on_circle(self, centre: Pair, pointer: Pointer, angle: float) -> Snap:
        """A point that is there already; or else at a round radius, and a whole number of `angle`s round."""
        if hit := self.picker.point(pointer.point):
            return Snap(hit.place.where, True)
        arm = complex(*pointer.point) - complex(*centre)
        radius = rounded(abs(arm), self.step(pointer) / 2)
        turn = rounded(degrees(phase(arm)), 1 if pointer.modifiers & ALT else angle)
        return Snap(tidy_point(complex(*centre) + rect(radius, radians(turn)), radius), False, (centre,))

    def typed_on_circle(self, centre: Pair, text: str) -> Pair:
        """A radius, or radius < angle; or else a point, as wherever one can be clicked."""
        units, (size, _, angle) = self.document.model.units, text.partition("<")
        try:
            radius = parse_number(size, "length", units)
        except NumberError as failure:
            if isinstance(failure, AmbiguousNumber) or not re.search(r"[,;،؛]", text):
                raise
            return parse_point(text, units, centre)
        if radius < 0:
            raise NumberError("A radius cannot be negative. Leave out the sign.")
        return tidy_point(complex(*centre) + rect(radius, radians(parse_number(angle, "angle")) if angle else 0.0))


class BlockTool(_BlocksTool):
    def hint(self) -> str:
        which = ("first", "second", "third", "fourth")[len(self.points)]
        triangle = ". The first corner or Enter closes a triangle" if len(self.points) == 3 else ""
        return f"Click the {which} corner, or type x, y{triangle}"

    def make(self, points: list[Pair]) -> bool:
        closed = len(points) == 4 and points[3] in (points[0], points[2])
        if points[-1] in points[:-1] and not closed:
            raise ModelError("That corner is taken already. Give another, or press Backspace to take one back.")
        if len(points) == 4:
            self.finish("Draw block", *add_block(self.document.model, points[:3] if closed else points))
        return len(points) == 4

    def ghost(self, points: list[Pair]) -> Shape:
        corners = list(dict.fromkeys(points))
        return shape_of([corner_patch(corners)]) if len(corners) > 2 else super().ghost(points)

    def key(self, event: QKeyEvent) -> bool:
        if event.key() in _ENTER and len(self.points) == 3:
            self.take(self.points[0])
            return True
        return super().key(event)


class RectangleTool(_BlocksTool):
    def hint(self) -> str:
        if self.points:
            return "Click the opposite corner, or type x, y or @width, height"
        return "Click one corner of the rectangle, or type x, y"

    def prompt(self) -> str:
        return f"Opposite corner x, y, or @width, height{self.unit()}" if self.points else f"Corner x, y{self.unit()}"

    def make(self, points: list[Pair]) -> bool:
        if len(points) == 2:
            self.finish("Draw rectangle", *add_patches(self.document.model, rectangle(*points)))
        return len(points) == 2

    def ghost(self, points: list[Pair]) -> Shape:
        return shape_of(rectangle(points[0], points[1])) if len(points) > 1 else Shape()

    def readout(self, points: list[Pair]) -> str:
        if len(points) != 2:
            return super().readout(points)
        return figures(*map(abs, tidy_point(_arm(points))), between=" × ")


class HoleTool(RectangleTool):
    """Two corners, a centre and a radius; or, begun inside a block, just a centre and a radius."""

    def _host(self, points: list[Pair]) -> str | None:
        """The block that the first point is well inside."""
        hit = self.picker.block(points[0]) if points else None
        if hit is None or self.picker.side(points[0], 1e-3) is not None:
            return None
        return hit.place.name

    def _wants_radius(self, points: list[Pair]) -> bool:
        return len(points) == (1 if self._host(points) else 3)

    def hint(self) -> str:
        if self._wants_radius(self.points):
            return "Click on the edge of the hole, or type its radius"
        if len(self.points) == 2:
            return "Click the centre of the hole, or type x, y. Enter takes the middle of the plate"
        if self.points:
            return super().hint()
        inside = ". Or click inside a block to put a hole there" if self.document.model.blocks else ""
        return f"Click one corner of the plate, or type x, y{inside}"

    def prompt(self) -> str:
        if self._wants_radius(self.points):
            return f"Radius{self.unit()}"
        return f"Centre of the hole x, y{self.unit()}" if len(self.points) == 2 else super().prompt()

    def _middle(self) -> Pair:
        return tidy_point((complex(*self.points[0]) + complex(*self.points[1])) / 2)

    def aimed(self, pointer: Pointer) -> Snap:
        if self._wants_radius(self.points):
            return self.on_circle(self.points[-1], pointer, 1)
        if len(self.points) == 2:
            return self.snap(pointer, [self._middle()])
        if not self.points and (hit := self.picker.block(pointer.point)):
            x, y = self.picker.wireframe.centre(hit.place.name).tolist()
            return self.snap(pointer, [tidy_point(complex(x, y))])
        return super().aimed(pointer)

    def read(self, text: str) -> Pair:
        if self._wants_radius(self.points):
            return self.typed_on_circle(self.points[-1], text)
        return super().read(text)

    def key(self, event: QKeyEvent) -> bool:
        if event.key() in _ENTER and len(self.points) == 2:
            self.take(self._middle())
            return True
        return super().key(event)

    def make(self, points: list[Pair]) -> bool:
        model = self.document.model
        if not self._wants_radius(points[:-1]):
            self.ghost(points)
            return False
        radius = float(f"{abs(_arm(points)):.11g}")
        if host := self._host(points):
            self.finish("Make hole", *punch_hole(model, host, points[0], radius))
        else:
            self.finish("Draw plate", *add_patches(model, plate_with_hole(points[0], points[1], points[2], radius)))
        return True

    def ghost(self, points: list[Pair]) -> Shape:
        if len(points) == 4 and abs(_arm(points)):
            return shape_of(plate_with_hole(points[0], points[1], points[2], abs(_arm(points))))
        if len(points) == 2 and (host := self._host(points)):
            if abs(_arm(points)) >= 0.98 * room_in(self.document.model, host, points[0]):
                raise ModelError("The hole must lie inside the block.")
            return _circle(points[0], abs(_arm(points)))
        if len(points) == 3 and largest_hole(*points) <= 0:
            raise ModelError("The centre of the hole must lie inside the plate. Give another.")
        return super().ghost(points)

    def readout(self, points: list[Pair]) -> str:
        return f"radius {figures(abs(_arm(points)))}" if self._wants_radius(points[:-1]) else super().readout(points)


class RingTool(_BlocksTool):
    """The centre, a point where the first arc starts, a point on the second arc, and one where the arcs end."""

    def hint(self) -> str:
        return (
            "Click the centre of the ring, or type x, y",
            "Click where the outer arc starts, or type its radius, or radius < angle",
            "Click on the inner arc, or type its radius. The centre gives a solid slice",
            "Click where the sector ends, going anticlockwise, or type its angle. Enter gives a whole ring",
        )[len(self.points)]

    def prompt(self) -> str:
        texts = ("Centre x, y", "Outer radius, or radius < starting angle", "Inner radius")
        return f"{texts[len(self.points)]}{self.unit()}" if len(self.points) < 3 else "Angle, anticlockwise (°)"

    def aimed(self, pointer: Pointer) -> Snap:
        return self.on_circle(self.points[0], pointer, 15) if self.points else super().aimed(pointer)

    def read(self, text: str) -> Pair:
        if not self.points:
            return super().read(text)
        centre = complex(*self.points[0])
        if len(self.points) == 3:
            if re.search(r"[;؛]|[,،]\s", text):
                return parse_point(text, self.document.model.units, self.points[0])
            sweep = parse_number(text, "angle")
            if not 0 < sweep <= 360:
                raise NumberError("Type an angle of more than 0 and up to 360 degrees.")
            return tidy_point(centre + (complex(*self.points[1]) - centre) * rect(1, radians(sweep)))
        return self.typed_on_circle(self.points[0], text)

    def key(self, event: QKeyEvent) -> bool:
        if event.key() in _ENTER and len(self.points) == 3:
            self.take(self.points[1])
            return True
        return super().key(event)

    @staticmethod
    def _sizes(points: list[Pair]) -> tuple[Pair, float, float]:
        """The radii, the starting angle and the sweep, which is a whole turn until it is given."""
        arms = [complex(*point) - complex(*points[0]) for point in points[1:]]
        first, second = (float(f"{abs(arm):.11g}") for arm in arms[:2])
        sweep = round(degrees(phase(arms[2] / arms[0])), 8) % 360 if len(arms) > 2 else 0
        return (first, second), round(degrees(phase(arms[0])), 8), sweep or 360.0

    def make(self, points: list[Pair]) -> bool:
        if len(points) == 2 and points[0] == points[1]:
            raise ModelError("The outer arc needs a radius. Click away from the centre.")
        self.ghost(points)
        if len(points) == 4:
            self.finish("Draw ring", *add_patches(self.document.model, ring(points[0], *self._sizes(points))))
        return len(points) == 4

    def ghost(self, points: list[Pair]) -> Shape:
        if len(points) < 3:
            return _circle(points[0], dist(points[0], points[-1]))
        return shape_of(ring(points[0], *self._sizes(points)))

    def readout(self, points: list[Pair]) -> str:
        if len(points) == 4:
            return f"{figures(self._sizes(points)[2])}°"
        return f"radius {figures(dist(points[0], points[-1]))}" if len(points) > 1 else super().readout(points)


class MemberTool(StepTool):
    """Each member starts where the last one ended, until the chain is ended."""

    def __init__(self, workspace: Workspace, drawings: Drawings) -> None:
        super().__init__(workspace, drawings)
        kinds = {
            "beam": ("Beam", "Carries bending, shear and axial force, and is rigidly joined to other beams"),
            "bar": ("Bar", "Carries axial force only, with pinned ends, as in a truss"),
            "spring": ("Spring", "An axial spring with a given stiffness"),
        }
        self.choice: Choice = Choice("Kind of member", kinds, "beam")

    def hint(self) -> str:
        if self.points:
            return "Click the other end, or type x, y or @length < angle. Esc or Enter ends the chain"
        return f"Click where the {self.choice.current} starts, or type x, y"

    def take(self, point: Pair) -> None:
        if self.points == [point]:
            self.points = []
            return
        if self.points:
            kind = self.choice.current
            self.finish(f"Draw {kind}", *add_member(self.document.model, self.points[0], point, kind))
        self.points = [point]

    def release(self, pointer: Pointer) -> None:
        """A member drawn by dragging starts no chain."""
        before = self.document.model
        super().release(pointer)
        if self.document.model is not before:
            self.points = []

    def double_click(self, pointer: Pointer) -> None:
        self.points = []

    def key(self, event: QKeyEvent) -> bool:
        return self.cancel() if event.key() in _ENTER else super().key(event)

    def readout(self, points: list[Pair]) -> str:
        if len(points) < 2 or not (arm := _arm(points)):
            return super().readout(points)
        return f"{figures(*points[-1])}   length {figures(abs(arm))} at {figures(round(degrees(phase(arm)), 1))}°"
