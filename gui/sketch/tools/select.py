"""The tool that is in hand when no other is: it selects by click and by box, and drags."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainter

from ....core.drawing.sight import as_complex, links
from ....core.drawing.sketch.grid import grid_step
from ....core.drawing.sketch.picking import REACH, Hit, nearest, owners_within, symbol_owner
from ....core.drawing.sketch.wireframe import NO_SEGMENTS, Shape
from ....core.edits import Motion, transform
from ....core.edits.circles import Circle
from ....core.edits.references import points_of
from ....core.meshing.geometry import inside_polygon
from ....core.meshing.places import without_material
from ....core.model.model import Pair
from ....core.problems import Item
from ...canvas.canvas import DRAG_START
from ...canvas.scene import Scene
from ...canvas.tool import Pointer
from ...canvas.viewport import Viewport
from ...state.survey import exists
from ...state.workspace import Workspace
from ..drawings import Drawings
from ..layers.base import mark
from ..layers.symbols import draw_ink, owners_of
from .asking import Asked, asked_for, show_typed
from .base import CTRL, SHIFT, SketchTool, paint_box, paint_readout, paint_snap
from .grips import Grip, HoleGrip, MidGrip, PointGrip, RadiusGrip, ShiftGrip, applied_grip

_ARROWS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: 1j, Qt.Key.Key_Down: -1j}


@dataclass(frozen=True)
class Under:
    """What a click selects, how that is marked, and what a drag takes hold of."""

    name: str
    items: tuple[Item, ...]
    shape: Shape
    grip: Grip | None


class SelectTool(SketchTool):
    keeps_typing = True

    def __init__(self, workspace: Workspace, drawings: Drawings) -> None:
        super().__init__(workspace, drawings)
        self._under: Under | None = None
        self._pressed: Pointer | None = None
        self._dragged: Pointer | None = None
        self._typing = False
        self.document.changed.connect(self._forget)

    def _forget(self) -> None:
        if self._pressed is None:
            self._under = None

    @property
    def _grip(self) -> Grip | None:
        return self._under.grip if self._under else None

    @property
    def cursor(self) -> Qt.CursorShape:  # type: ignore[override]
        handle = self._grip is not None and (self._dragged is not None or not isinstance(self._grip, ShiftGrip))
        return Qt.CursorShape.SizeAllCursor if handle else Qt.CursorShape.ArrowCursor

    def hint(self) -> str:
        if self._dragged is not None:
            return f"Drag to {self._grip.hint}. Esc cancels" if self._grip else "Release to select all inside the box"
        if under := self._under:
            name = under.name[:1].upper() + under.name[1:]
            return f"{name}: click to select{f', or drag to {under.grip.hint}' if under.grip else ''}"
        model = self.document.model
        if not (model.points or model.mesh):
            return "Draw something: a plate with a hole (H), a rectangle (R), a block (B) or a member (M)"
        if asked := self._asked:
            return f"Del deletes the selection, and a right click offers more. Or type: {asked.prompt}"
        if self.document.mesh is not None and without_material(self.document.mesh):
            return "Click the mesh and give it a material in the Properties panel. Then add supports (U) and loads (L)"
        if not model.supports and model.analysis.type != "vibration":
            return "Click or drag a box to select. Next, hold the model with a support (U)"
        if not model.loads and model.analysis.type != "vibration":
            return "Click or drag a box to select. Next, add a load (L)"
        if self.workspace.view == "results":
            return "Drag a point, a handle, a load or a roller to change the model. Click an element to pick it"
        return "Click or drag a box to select; Shift adds. Drag points, handles, loads and rollers to change them"

    def under(self, pointer: Pointer) -> Under | None:
        """Handles come first, then a line right under the pointer, symbols, lines nearby, and last areas."""
        picker, at = self.picker, pointer.point
        if hit := picker.point(at):
            return self._geometry(hit, pointer)
        if (hit := picker.handle(at)) and (side := picker.wireframe.side(hit.place.name)):
            found = self._geometry(hit, pointer)
            grip = found.grip if isinstance(found.grip, RadiusGrip) else MidGrip(picker, at, side)
            return Under(found.name, found.items, Shape(np.array([side.mid]), hit.shape.segments), grip)
        if hole := picker.hole(at):
            return self._hole(hole, at)
        if hit := picker.member(at, 0.4) or picker.side(at, 0.4):
            return self._geometry(hit, pointer)
        if symbol := self._symbol(pointer):
            return symbol
        hit = picker.member(at) or picker.side(at) or picker.node_group(at) or picker.edge_group(at)
        if self.workspace.view != "results":  # There a click inside the body is for its element.
            hit = hit or picker.block(at) or picker.cells(at)
        if hit is None and (hole := picker.inside_hole(at) or self._deformed_hole(at)):
            return self._hole(hole, at)
        return self._geometry(hit, pointer) if hit else None

    def _deformed_hole(self, at: Pair) -> Circle | None:
        scene = self.workspace.scene()
        if scene.view != "results" or scene.mesh is None:
            return None
        for hole in (each for each in self.picker.circles if each.is_hole):
            nodes = np.concatenate([scene.mesh.sides[frozenset(ends)].nodes for ends in hole.sides])
            nodes = nodes[np.argsort(np.angle(as_complex(scene.mesh.nodes[nodes] - hole.centre)))]
            outlines = (layer.displaced(scene, nodes) for layer in self.canvas.layers)
            if any(each is not None and inside_polygon(np.array([at]), each)[0] for each in outlines):
                return hole
        return None

    def _hole(self, hole: Circle, at: Pair) -> Under:
        known = self.picker.wireframe.sides
        sides = [known[key] for key in map(frozenset, hole.sides) if key in known]
        shape = Shape(np.array([hole.centre]), np.concatenate([NO_SEGMENTS, *(links(side.points) for side in sides)]))
        return Under("hole", tuple(side.item for side in sides), shape, HoleGrip(self.picker, at, hole))

    def _symbol(self, pointer: Pointer) -> Under | None:
        scene, drawings = self.workspace.scene(), self.drawings
        if not drawings.display.symbols:
            return None
        item = next((item for box, item in drawings.note_boxes if box.contains(pointer.pixel)), None)
        on_value = item is not None
        if item is None:
            owner = symbol_owner(drawings.ink(scene, self.canvas.viewport), pointer.pixel.toTuple(), REACH + 1)
            item = None if owner is None else drawings.plan(scene).items[owner]
        return item and Under(str(item), (item,), Shape(), applied_grip(self.picker, pointer.point, item, on_value))

    def _geometry(self, hit: Hit, pointer: Pointer) -> Under:
        assert hit.item is not None
        picker, at, selection = self.picker, pointer.point, self.document.selection
        several = hit.item in selection and len(selection) > 1
        names = points_of(picker.model, selection if several else [hit.item])
        grip: Grip | None = None
        if (circle := self._circle(names)) and not pointer.modifiers & CTRL:
            grip = RadiusGrip(picker, at, circle)
        elif len(names) == 1:
            grip = PointGrip(picker, at, names[0])
        elif names and (hit.item.kind != "block" or hit.item in selection):
            grip = ShiftGrip(picker, at, names)
        return Under(str(hit.item), (hit.item,), hit.shape, grip)

    def _circle(self, names: tuple[str, ...]) -> Circle | None:
        return next((each for each in self.picker.circles if names and set(names) <= set(each.points)), None)

    def press(self, pointer: Pointer) -> None:
        self._under, self._pressed, self._dragged = self.under(pointer), pointer, None

    def double_click(self, pointer: Pointer) -> None:
        if self.under(pointer) is None:
            self.canvas.fit()
        elif not pointer.modifiers & (SHIFT | CTRL):
            self.edit_value()

    def edit_value(self) -> None:
        self.workspace.actions["edit_value"].trigger()

    def move(self, pointer: Pointer) -> None:
        if self._pressed is None:
            self._under = None if pointer.down else self.under(pointer)
        elif self._dragged is not None or (pointer.pixel - self._pressed.pixel).manhattanLength() > DRAG_START:
            self._dragged = pointer
            if self._grip and (model := self._grip.moved(pointer, self.step(pointer))) != self.document.model:
                self.document.preview(model)

    def release(self, pointer: Pointer) -> None:
        under, pressed, dragged = self._under, self._pressed, self._dragged
        self._under = self._pressed = self._dragged = None
        if pressed is None:
            return
        if dragged is None:
            self._choose(under.items if under else (), pointer, toggles=True)
            self._pick(pointer)
            self.move(pointer)
        elif under and under.grip:
            try:
                self.document.edit(under.grip.label, under.grip.dropped(self.document.model))
            finally:
                self.document.revert()
            if not set(under.items) <= set(self.document.selection):
                self.document.select(tuple(item for item in under.items if exists(self.document.model, item)))
        else:
            self._choose(self._boxed(pressed, pointer), pointer, toggles=False)

    def _choose(self, items: tuple[Item, ...], pointer: Pointer, toggles: bool) -> None:
        held = self.document.selection if pointer.modifiers & (SHIFT | CTRL) else ()
        if toggles and set(items) <= set(held):
            self.document.select(tuple(item for item in held if item not in items))
        else:
            self.document.select(tuple(dict.fromkeys(held + items)))

    def _pick(self, pointer: Pointer) -> None:
        """Where the mesh shows, a click also picks a node or an element for the tables and the working."""
        picker, mesh = self.picker, self.document.mesh
        if self.workspace.view != "sketch" and mesh is not None:
            node = nearest(mesh.nodes, pointer.point, picker.reach / 2) if self.workspace.view == "mesh" else None
            self.workspace.pick(picker.element(pointer.point) if node is None else None, node)

    def _boxed(self, first: Pointer, second: Pointer) -> tuple[Item, ...]:
        """Supports and loads are taken only by a box that holds nothing else."""
        items, scene = self.picker.boxed(np.array([first.point, second.point])), self.workspace.scene()
        if not items and self.drawings.display.symbols:
            pixels = np.array([first.pixel.toTuple(), second.pixel.toTuple()])
            owners = owners_within(self.drawings.ink(scene, self.canvas.viewport), pixels)
            items = [self.drawings.plan(scene).items[owner] for owner in owners]
        return tuple(items)

    def leave(self) -> None:
        self._forget()

    def typing_ended(self) -> None:
        if self._typing:
            self._typing = False
            self.document.revert()

    def cancel(self) -> bool:
        busy = self._pressed is not None or self._typing
        self._under = self._pressed = self._dragged = None
        if busy:
            self._typing = False
            self.document.revert()
        return busy

    def escape(self) -> None:
        self.document.select(())
        self.workspace.pick()
        self.workspace.highlight(())

    @property
    def _asked(self) -> Asked | None:
        return asked_for(self.document.settled, self.document.selection)

    def prompt(self) -> str:
        return asked.prompt if (asked := self._asked) else ""

    def typed(self, text: str, final: bool) -> None:
        if asked := self._asked:
            self._typing = True
            model = show_typed(self.document, asked, text)
            if final:
                self.document.edit(asked.label, model)

    def key(self, event: QKeyEvent) -> bool:
        """Arrows move the selection by a step of the grid, or with nothing to move, the view."""
        model, selection = self.document.model, self.document.selection
        if self._pressed is not None:
            return False
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and selection:
            self.edit_value()
        elif event.key() == Qt.Key.Key_Backspace:
            self.workspace.actions["delete"].trigger()
        elif (way := _ARROWS.get(Qt.Key(event.key()))) is None:
            return False
        elif points_of(model, selection):
            step = grid_step(self.canvas.viewport.scale) / (10 if event.modifiers() & SHIFT else 1)
            self.document.edit("Nudge", transform(model, selection, Motion(way * step)))
        else:
            self.canvas.look(self.canvas.viewport.panned(QPointF(-way.real, way.imag) * 40))
        return True

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        accent = scene.colours.accent
        if self._dragged is None and self._under is not None:
            mark(painter, viewport, self._under.shape, accent, 0.45, filled=scene.view == "sketch")
            if (owners := owners_of(self.drawings.plan(scene), self._under.items)).any():
                draw_ink(painter, viewport, self.drawings.ink(scene, viewport), owners, accent, 0.7, glow=True)
        elif self._dragged is not None and (grip := self._grip) is not None:
            if grip.aim is not None:
                paint_snap(painter, viewport, scene, grip.aim)
            folded = scene.mesh is not None and len(scene.mesh.folded) > 0
            paint_readout(painter, scene, self._dragged.pixel, "folded" if folded else grip.readout, folded)
        elif self._dragged is not None and self._pressed is not None:
            paint_box(painter, viewport, scene, self._pressed, self._dragged)
