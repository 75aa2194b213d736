"""What is drawn, and the layers that draw it. The canvas, picture files and the report all paint this way."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from PySide6.QtCore import QMarginsF, QRectF
from PySide6.QtGui import QColor, QPainter

from ...core.arrays import Floats, Ints
from ...core.meshing import Mesh
from ...core.model import Model
from ...core.problems import Item, Problem
from ...core.results.result import Result
from ..theme import LIGHT, Colours
from .painting import taken
from .viewport import Viewport

View = Literal["sketch", "mesh", "results"]


@dataclass(frozen=True, eq=False)
class Scene:
    """`result` is of `model`, or None. Grid and handles are drawn only when it is `interactive`."""

    model: Model
    mesh: Mesh | None
    view: View
    colours: Colours = LIGHT
    result: Result | None = None
    problems: tuple[Problem, ...] = ()
    selection: tuple[Item, ...] = ()
    highlighted: tuple[Item, ...] = ()
    element: int | None = None
    node: int | None = None
    interactive: bool = False


class Layer:
    """One thing painted in pixels. Layers are painted by rising `z`.

    Grid 0, block fills 10, contours 20, mesh lines 30, outlines and members 40, diagrams 50, symbols 60, handles and
    labels 70, result marks 80, legend 90.
    """

    z = 0

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        raise NotImplementedError

    def bounds(self, scene: Scene) -> Floats | None:
        """Model points (n, 2) that a fitted view must show."""
        return None

    def displaced(self, scene: Scene, nodes: Ints) -> Floats | None:
        """Where these nodes are drawn, if this layer draws them deformed."""
        return None

    def margins(self, scene: Scene) -> QMarginsF:
        """Pixels that a fitted view must leave free for this layer."""
        return QMarginsF()


def paint_scene(painter: QPainter, viewport: Viewport, scene: Scene, layers: Iterable[Layer]) -> None:
    painter.fillRect(QRectF(0, 0, viewport.width, viewport.height), QColor(scene.colours.background))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    width, height, far = viewport.width, viewport.height, 1e4
    taken(painter)[:] = [
        QRectF(-far, -far, far, 3 * far),
        QRectF(-far, -far, 3 * far, far),
        QRectF(width, -far, far, 3 * far),
        QRectF(-far, height, 3 * far, far),
    ]
    for layer in sorted(layers, key=lambda layer: layer.z):
        painter.save()
        try:
            layer.paint(painter, viewport, scene)
        finally:
            painter.restore()


def free_margins(scene: Scene, layers: Iterable[Layer]) -> QMarginsF:
    """The pixels that a fitted view leaves free on each side."""
    return sum((layer.margins(scene) for layer in layers), QMarginsF(16, 16, 16, 16))


def bounds_of(scene: Scene, layers: Iterable[Layer]) -> Floats | None:
    """The box (2, 2) around all that a fitted view must show."""
    shown = []
    for layer in layers:
        if (points := layer.bounds(scene)) is not None and len(points):
            shown += [points.min(axis=0), points.max(axis=0)]
    return np.array([np.min(shown, axis=0), np.max(shown, axis=0)]) if shown else None


def fitted(viewport: Viewport, scene: Scene, layers: Sequence[Layer]) -> Viewport:
    """The viewport that shows the whole scene."""
    bounds = bounds_of(scene, layers)
    return viewport if bounds is None else viewport.fitted(bounds, free_margins(scene, layers))
