"""What the layers and the tools work out from a scene, kept until the model or the mesh is another."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QRectF

from ...core.analysis.loads import case_factors
from ...core.arrays import Bools
from ...core.drawing.sketch.mesh_lines import MeshIndex
from ...core.drawing.sketch.picking import Picker
from ...core.drawing.sketch.rim import Rim
from ...core.drawing.sketch.wireframe import Shape, Wireframe
from ...core.drawing.symbols.placing import plan_symbols
from ...core.drawing.symbols.plan import Ink, Plan
from ...core.meshing.quality import quality
from ...core.problems import Item
from ..canvas.scene import Scene
from ..canvas.viewport import Viewport

T = TypeVar("T")
Later = Callable[[Callable[[], Any], Callable[[Any], None]], None]
"""Runs work off the window's thread, and then hands over its value, or None if it was given up."""

_MANY_ELEMENTS, _MANY_ITEMS = 30_000, 400


@dataclass
class Display:
    """What is shown on request. `values` are the texts of supports and loads, `names` those of points and groups."""

    node_numbers: bool = False
    element_numbers: bool = False
    poor_elements: bool = True
    names: bool = True
    values: bool = True
    symbols: bool = True
    grid: bool = True
    snap: bool = True
    handles: bool = False

    @staticmethod
    def bare() -> "Display":
        """No text, as for a thumbnail."""
        return Display(poor_elements=False, names=False, values=False)


class _Kept(Generic[T]):
    """The last value worked out, with the objects it came from."""

    def __init__(self, later: Later | None) -> None:
        self._later, self._busy = later, False
        self._sources: tuple[object, ...] = ()
        self.value: T | None = None

    def get(self, work: Callable[[], T], *sources: object, slow: bool = False) -> T | None:
        """None while slow work is still going on."""
        if self._sources and all(new is old for new, old in zip(sources, self._sources, strict=True)):
            return self.value
        if not slow or self._later is None:
            self.value, self._sources = work(), sources
            return self.value

        def done(value: T | None) -> None:
            self._busy = False
            if value is not None:
                self.value, self._sources = value, sources

        if not self._busy:
            self._busy = True
            self._later(work, done)
        return None


class Drawings:
    def __init__(self, display: Display, later: Later | None = None) -> None:
        self.display, self._later = display, later
        self._wireframe: _Kept[Wireframe] = _Kept(None)
        self._rim: _Kept[Rim] = _Kept(later)
        self._index: _Kept[MeshIndex] = _Kept(later)
        self._poor: _Kept[Bools] = _Kept(later)
        self._plan: _Kept[Plan] = _Kept(later)
        self._ink: _Kept[Ink] = _Kept(None)
        self._picker: Picker | None = None
        self.note_boxes: list[tuple[QRectF, Item]] = []
        """Where the values of supports and loads were last written, to be clicked."""
        self._case: str | None = None
        self._loaded = True

    def wireframe(self, scene: Scene) -> Wireframe:
        wireframe = self._wireframe.get(lambda: Wireframe(scene.model), scene.model)
        assert wireframe is not None
        return wireframe

    def rim(self, scene: Scene) -> Rim | None:
        model, mesh = scene.model, scene.mesh
        if model.mesh is None or mesh is None:
            return None
        slow = _large(scene) or len(model.mesh.group_names) > 50
        return self._rim.get(lambda: Rim(model, mesh), mesh, model.mesh, slow=slow)

    def index(self, scene: Scene) -> MeshIndex | None:
        if (mesh := scene.mesh) is None:
            return None
        return self._index.get(lambda: MeshIndex(mesh), mesh, slow=mesh.plane_count > 10 * _MANY_ELEMENTS)

    def poor(self, scene: Scene) -> Bools | None:
        mesh = scene.mesh
        return None if mesh is None else self._poor.get(lambda: quality(mesh).poor, mesh, slow=_large(scene))

    def plan(self, scene: Scene) -> Plan:
        """In the results view it holds the loads of the case shown. While a new one is made, the old one stands in."""
        model, wireframe, mesh = scene.model, self.wireframe(scene), scene.mesh if scene.model.mesh else None
        if scene.view != "results":
            self._case, self._loaded = None, True
        elif scene.result is not None:
            self._case, self._loaded = scene.result.case, scene.result.solution is not None
        case = self._case if self._case and self._case in (*model.cases, *model.combinations) else None
        factors = {} if not self._loaded else case_factors(model, case) if case else None
        slow = (mesh is not None and _large(scene)) or len(model.supports) + len(model.loads) > _MANY_ITEMS
        plan = self._plan.get(
            lambda: plan_symbols(wireframe, mesh, factors), model, mesh, case, self._loaded, slow=slow
        )
        return plan or self._plan.value or Plan()

    def picker(self, scene: Scene, scale: float) -> Picker:
        parts = self.wireframe(scene), self.rim(scene), self.index(scene)
        kept = self._picker
        if kept is None or kept.scale != scale or (kept.wireframe, kept.rim, kept.index) != parts:
            kept = self._picker = Picker(parts[0], scale, *parts[1:])
        return kept

    def ink(self, scene: Scene, viewport: Viewport) -> Ink:
        plan = self.plan(scene)
        ink = self._ink.get(lambda: plan.ink(viewport), plan, viewport)
        assert ink is not None
        return ink

    def forget(self) -> None:
        """Another document has come, for which the old symbols cannot stand in."""
        self._plan = _Kept(self._later)

    def shapes(self, scene: Scene, item: Item) -> list[Shape]:
        rim = self.rim(scene)
        return [self.wireframe(scene).shape(item), *([rim.shape(item)] if rim else [])]


def _large(scene: Scene) -> bool:
    return scene.mesh is not None and scene.mesh.plane_count > _MANY_ELEMENTS
