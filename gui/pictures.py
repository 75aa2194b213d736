"""Pictures of a model or a result with their legends, drawn by the canvas's layers. They need no display."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QRect, QRectF, QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from ..core.drawing.results.field_plot import FieldPlot
from ..core.files.atomic import replacing
from ..core.meshing import build_mesh
from ..core.model import Model
from ..core.model.model import Pair
from ..core.problems import ModelError
from ..core.results.result import Result, solve
from .app import application
from .canvas.scene import Layer, Scene, View, fitted, paint_scene
from .canvas.viewport import Viewport
from .results.layers import Stage, result_layers
from .results.layers.legend import Title
from .results.options import Options
from .results.showing import Showing, scales_for
from .sketch.layers import Display, model_layers
from .theme import LIGHT, Colours

Size = tuple[int, int]
SIZE = (1000, 700)
ENDINGS = (".png", ".svg")
SHARPNESS = 2.0
"""Dots of a saved PNG to a pixel of the layout."""


@dataclass(frozen=True, eq=False)
class Picture:
    """A scene as some layers draw it. With layers of its own, it may be painted on any thread."""

    scene: Scene
    layers: Sequence[Layer]
    viewport: Viewport

    def paint(self, painter: QPainter) -> None:
        """At the painter's origin, in its units."""
        painter.save()
        try:
            painter.setClipRect(QRectF(0, 0, self.viewport.width, self.viewport.height))
            paint_scene(painter, self.viewport, self.scene, self.layers)
        finally:
            painter.restore()

    def image(self, ratio: float = 1.0) -> QImage:
        image = QImage(self._size * ratio, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        with QPainter(image) as painter:
            self.paint(painter)
        return image

    def save(self, path: Path) -> None:
        """As PNG or SVG, by the ending. An old file stays whole until the new one is."""
        if path.suffix.lower() not in ENDINGS:
            raise ModelError(f"'{path.name}' is not the name of a picture. End it with {' or '.join(ENDINGS)}.")
        content = QBuffer()
        content.open(QIODevice.OpenModeFlag.WriteOnly)
        if path.suffix.lower() == ".png":
            self.image(SHARPNESS).save(content, "PNG")  # type: ignore[call-overload]
        else:
            self._write_svg(content)
        with replacing(path) as temporary:
            temporary.write_bytes(content.data().data())

    @property
    def _size(self) -> QSize:
        return QSize(round(self.viewport.width), round(self.viewport.height))

    def _write_svg(self, device: QIODevice) -> None:
        svg = QSvgGenerator()
        svg.setOutputDevice(device)
        svg.setSize(self._size)
        svg.setViewBox(QRect(0, 0, self._size.width(), self._size.height()))
        svg.setResolution(96)
        svg.setTitle("Blockfem")
        svg.setDescription("")
        with QPainter(svg) as painter:
            self.paint(painter)


def picture_layers(display: Display, showing: Showing | None, bare: bool = False) -> list[Layer]:
    """For the results view if there is a `showing`."""
    own = result_layers(Stage(showing), bare) if showing else [] if bare else [Title()]
    return [*model_layers(display), *own]


def compose(
    subject: Model | Result,
    view: View | None = None,
    field: str | None = None,
    size: Size = SIZE,
    *,
    colours: Colours = LIGHT,
    bare: bool = False,
    options: Options | None = None,
    probes: Sequence[Pair] = (),
) -> Picture:
    """The whole subject in `size` pixels. A result, or a `field`, asks for the results view, and a model for the mesh.

    A model is solved if the results view needs it. A `bare` picture has no legend and no text, as for a thumbnail.
    """
    application()
    view = view or ("results" if field or isinstance(subject, Result) else "mesh")
    if view == "results" and isinstance(subject, Model):
        subject = solve(subject)
    if isinstance(subject, Result):
        scene = Scene(subject.model, subject.mesh, view, colours, subject)
    else:
        scene = Scene(subject, build_mesh(subject), view, colours)
    showing = None
    if view == "results" and scene.result:
        plot = FieldPlot(scene.result, field)
        showing = Showing(plot, scales_for(plot), options or Options(), tuple(probes))
    layers = picture_layers(Display.bare() if bare else Display(), showing, bare)
    return Picture(scene, layers, fitted(Viewport(*size), scene, layers))


def picture(
    subject: Model | Result,
    view: View | None = None,
    field: str | None = None,
    size: Size = SIZE,
    *,
    ratio: float = 1.0,
    colours: Colours = LIGHT,
    bare: bool = False,
) -> QImage:
    """An image with `ratio` dots to each of `size` pixels."""
    return compose(subject, view, field, size, colours=colours, bare=bare).image(ratio)


def save_picture(subject: Model | Result, path: Path, field: str | None = None, view: View | None = None) -> None:
    """Write a PNG or an SVG. Of a buckling analysis it shows the first mode, unless a field is asked for."""
    if isinstance(subject, Result) and subject.buckling_factors and subject.mode is None and field is None:
        subject = subject.for_mode(0)
    compose(subject, view, field).save(Path(path))
