"""What a press of the select tool takes hold of, and the model that dragging it gives."""

from cmath import phase, rect
from dataclasses import replace
from math import degrees, dist, radians

import numpy as np

from ....core.drawing.sketch.grid import grid_step, rounded
from ....core.drawing.sketch.picking import Hit, Picker, moved_to, nearest, pair
from ....core.drawing.sketch.snapping import Snap, along, snap_direction, snap_dragged, snap_shift
from ....core.drawing.sketch.wireframe import SideLine
from ....core.drawing.symbols.glyphs import ARROW
from ....core.edits import join_dropped, move_hole, move_points, set_mid, shift_points
from ....core.edits.amounts import load_direction, load_size, roller_angle, scaled_load, with_roller_angle
from ....core.edits.applying import distance_along, relocated
from ....core.edits.circles import Circle
from ....core.edits.items import get_item, replace_item
from ....core.edits.points import tidy_point
from ....core.model import Load, Model, Support
from ....core.model.model import Pair
from ....core.problems import Item
from ...canvas.tool import Pointer
from .base import ALT, SHIFT, figures


class Grip:
    """Made for the model and the pointer as they were at the press. `aim` and `readout` describe the last `moved`."""

    label = ""
    hint = ""
    """What a drag does, to follow "Drag to"."""

    def __init__(self, picker: Picker, start: Pair) -> None:
        self.picker, self.model, self.start = picker, picker.model, start
        self.aim: Snap | None = None
        self.readout = ""

    def moved(self, pointer: Pointer, step: float) -> Model:
        raise NotImplementedError

    def dropped(self, model: Model) -> Model:
        return model

    def _carried(self, handle: Pair, pointer: Pointer) -> Pair:
        """Where a handle is that has gone as far as the pointer."""
        return handle[0] + pointer.point[0] - self.start[0], handle[1] + pointer.point[1] - self.start[1]


class PointGrip(Grip):
    label, hint = "Move point", "move it; drop it on another point to join them. Shift keeps to 15° steps"

    def __init__(self, picker: Picker, start: Pair, name: str) -> None:
        super().__init__(picker, start)
        self._name = name

    def moved(self, pointer: Pointer, step: float) -> Model:
        was = self.model.points[self._name]
        at = self._carried(was, pointer)
        if pointer.modifiers & SHIFT:
            self.aim = snap_direction(was, at, step)
        else:
            self.aim = snap_dragged(self.picker, at, step, [self._name], not pointer.modifiers & ALT)
        self.readout = "join" if self.aim.caught else figures(*self.aim.point)
        return move_points(self.model, {self._name: self.aim.point})

    def dropped(self, model: Model) -> Model:
        return model if model.points == self.model.points else join_dropped(model, [self._name])


class ShiftGrip(Grip):
    label, hint = "Move", "move it. Shift keeps it level or upright"

    def __init__(self, picker: Picker, start: Pair, names: tuple[str, ...]) -> None:
        super().__init__(picker, start)
        self._names = names

    def moved(self, pointer: Pointer, step: float) -> Model:
        x, y = self._carried((0.0, 0.0), pointer)
        if pointer.modifiers & SHIFT:
            x, y = (x, 0.0) if abs(x) > abs(y) else (0.0, y)
        by, met = snap_shift(self.picker, (x, y), step, self._names)
        self.aim, self.readout = met and Snap(met, True), f"by {figures(*by)}"
        return shift_points(self.model, self._names, by) if any(by) else self.model

    def dropped(self, model: Model) -> Model:
        return model if model is self.model else join_dropped(model, self._names)


class MidGrip(Grip):
    label, hint = "Curve side", "curve the side, or along it to grade the mesh. Shift makes a true arc"

    def __init__(self, picker: Picker, start: Pair, side: SideLine) -> None:
        super().__init__(picker, start)
        self._side = side

    def moved(self, pointer: Pointer, step: float) -> Model:
        curve, at = self._side.curve, self._carried(self._side.mid, pointer)
        first, chord = complex(*curve.start), complex(*curve.chord)
        local, reach = (complex(*at) - first) / chord, self.picker.reach / abs(chord)
        arc = bool(pointer.modifiers & SHIFT) or bool(curve.side and curve.side.arc)
        if abs(local.imag) <= reach / 2 and not pointer.modifiers & ALT:
            share = 0.5 if arc or abs(local.real - 0.5) <= reach else round(local.real, 2)
            self.aim, arc = Snap(tidy_point(first + share * chord), True), False
            self.readout = "straight" if share == 0.5 else f"graded {share:.0%} : {1 - share:.0%}"
        else:
            self.aim = snap_dragged(self.picker, at, step, self.model.points, joins=False)
            if abs(local.real - 0.5) <= reach and not pointer.modifiers & ALT:
                rise = rounded(local.imag * abs(chord), step) / abs(chord)
                self.aim = Snap(tidy_point(first + (0.5 + 1j * rise) * chord), False, (tidy_point(first + chord / 2),))
            self.readout = f"{'arc' if arc else 'parabola'} through {figures(*self.aim.point)}"
        return set_mid(self.model, self._side.ends, self.aim.point, arc)


class HoleGrip(Grip):
    label, hint = "Move hole", "move the hole"

    def __init__(self, picker: Picker, start: Pair, circle: Circle) -> None:
        super().__init__(picker, start)
        self.circle = circle

    def moved(self, pointer: Pointer, step: float) -> Model:
        centre = self.circle.centre
        self.aim = snap_dragged(self.picker, self._carried(centre, pointer), step, self.model.points, joins=False)
        self.readout, by = figures(*self.aim.point), complex(*self.aim.point) - complex(*centre)
        still = abs(by) < 1e-9 * self.circle.radius
        return self.model if still else move_hole(self.model, self.circle, self.aim.point, self.circle.radius)


class RadiusGrip(HoleGrip):
    label, hint = "Change radius", "change the circle's radius. Ctrl takes just this part of it"

    def moved(self, pointer: Pointer, step: float) -> Model:
        circle, step = self.circle, step / 2
        grown = dist(pointer.point, circle.centre) - dist(self.start, circle.centre)
        radius = max(rounded(circle.radius + grown, step), step)
        self.readout = f"radius {figures(radius)}"
        same = abs(radius / circle.radius - 1) < 1e-9
        return self.model if same else move_hole(self.model, circle, circle.centre, radius)


class _AppliedGrip(Grip):
    """`anchor` is where the support or load acts."""

    def __init__(self, picker: Picker, start: Pair, item: Item, anchor: Pair) -> None:
        super().__init__(picker, start)
        self.item, self.anchor, self.applied = item, anchor, get_item(self.model, item)

    def _angle(self, pointer: Pointer, offset: float) -> float:
        """The pointer's direction from the anchor plus `offset`, in round degrees from -180 to 180."""
        angle = degrees(phase(complex(*pointer.point) - complex(*self.anchor))) + offset
        self.aim = Snap(pointer.point, False, (self.anchor,))
        return 180 - (180 - rounded(angle, 1 if pointer.modifiers & ALT else 5)) % 360


class RollerGrip(_AppliedGrip):
    label, hint = "Turn roller", "turn the roller, by 5° or with Alt by 1°"

    def moved(self, pointer: Pointer, step: float) -> Model:
        angle = self._angle(pointer, 90)
        self.readout = f"{figures(angle)}°"
        return replace_item(self.model, self.item, with_roller_angle(self.applied, angle))


class TurnGrip(_AppliedGrip):
    label, hint = "Turn force", "turn the force. Its head moves it, and its number resizes it"

    def moved(self, pointer: Pointer, step: float) -> Model:
        pushes = ((complex(*self.start) - complex(*self.anchor)) / load_direction(self.applied)).real < 0
        angle = self._angle(pointer, 180 * pushes)
        self.readout = f"at {figures(angle)}°"
        force = tidy_point(rect(abs(complex(*self.applied.force)), radians(angle)))
        return replace_item(self.model, self.item, replace(self.applied, force=force))


class SlideGrip(_AppliedGrip):
    hint = "take it to another place"

    @property
    def label(self) -> str:  # type: ignore[override]
        return f"Move {self.item.kind}"

    def moved(self, pointer: Pointer, step: float) -> Model:
        if (hit := self._host(self._carried(self.anchor, pointer), step)) is None:
            return self.model
        self.aim = Snap(hit.place.where, True)
        on_member = hit.place.role == "member"
        self.readout = f"at {figures(distance_along(self.model, hit.place))}" if on_member else hit.place.name
        return relocated(self.model, self.item, hit.place)

    def _host(self, at: Pair, step: float) -> Hit | None:
        """A point there; or else for a load a place on a member that is near; or else the nearest point."""
        picker, xy = self.picker, self.picker.wireframe.xy
        if hit := picker.point(at) or picker.node(at):
            return hit
        if isinstance(self.applied, Load) and (hit := picker.member(at, 8)) and hit.curve:
            kind = self.model.members[hit.place.name].type
            if kind == "beam" or (kind == "bar" and self.applied.moment is None):
                where = along(hit.curve, at, step, picker.reach)
                return picker.point(where) or moved_to(hit, where)
        row = nearest(xy, at, np.inf) if picker.rim is None else None
        return None if row is None else picker.point(pair(xy[row]))


class SizeGrip(_AppliedGrip):
    label, hint = "Resize load", "resize it: away from where it acts for more, and back for less"

    def moved(self, pointer: Pointer, step: float) -> Model:
        arm = complex(*self.start) - complex(*self.anchor)
        pulled = (complex(*self._carried((0.0, 0.0), pointer)) / (arm / abs(arm) if arm else 1j)).real
        size = load_size(self.applied)
        wanted = rounded(size * (1 + pulled * self.picker.scale / 60), grid_step(60 / size, 1.5))
        return replace_item(self.model, self.item, scaled_load(self.applied, wanted / size))


def applied_grip(picker: Picker, at: Pair, item: Item, on_value: bool) -> Grip | None:
    """For the symbol of a support or a load, or `on_value` for its number."""
    applied = get_item(picker.model, item)
    if not isinstance(applied, Support | Load):
        return None
    anchor = _acts_at(picker, applied, at)
    if isinstance(applied, Support):
        if anchor is not None and roller_angle(applied) is not None:
            return RollerGrip(picker, at, item, anchor)
        return SlideGrip(picker, at, item, anchor) if anchor and len(applied.on) == 1 else None
    if anchor is not None and not on_value:
        if applied.force and (len(applied.on) > 1 or dist(at, anchor) * picker.scale > ARROW / 2):
            return TurnGrip(picker, at, item, anchor)
        if len(applied.on) == 1:
            return SlideGrip(picker, at, item, anchor)
    if anchor is None and not {"pressure", "traction", "distributed"}.isdisjoint(applied.kinds):
        anchor = picker.nearest_on(applied.on, at)
    return SizeGrip(picker, at, item, anchor or at) if load_size(applied) else None


def _acts_at(picker: Picker, applied: Support | Load, near: Pair) -> Pair | None:
    """The nearest single place that it acts at, if it acts at single places."""
    places = [picker.spots_of(name, getattr(applied, "at", None)) for name in applied.on]
    xy = np.concatenate([np.zeros((0, 2)), *places])
    row = nearest(xy, near, 3 * ARROW / picker.scale)
    return None if row is None else pair(xy[row])
