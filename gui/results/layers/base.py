"""What the layers of the results view share."""

from PySide6.QtGui import QPaintEngine, QPainter

from ...canvas.scene import Layer, Scene
from ...canvas.viewport import Viewport
from ..showing import Showing
from ..surface import LineLabels, paint_surface


class Stage:
    """What the layers draw. This one is for pictures, and paints everything at once; the window's keeps images."""

    def __init__(self, showing: Showing | None = None) -> None:
        self._showing = showing
        self.line_labels: LineLabels = []

    def showing(self) -> Showing | None:
        return self._showing

    def paint_surface(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if showing := self.showing():
            vectors = painter.paintEngine().type() != QPaintEngine.Type.Raster
            ratio = 2.0 if vectors else painter.deviceTransform().m11()
            self.line_labels = paint_surface(painter, viewport, showing, scene.colours, ratio, vectors)


class ResultLayer(Layer):
    """Draws only in the results view, and only when there is something to show."""

    def __init__(self, stage: Stage) -> None:
        self.stage = stage

    def showing(self, scene: Scene) -> Showing | None:
        return self.stage.showing() if scene.view == "results" else None

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if showing := self.showing(scene):
            self.draw(painter, viewport, scene, showing)

    def draw(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        raise NotImplementedError
