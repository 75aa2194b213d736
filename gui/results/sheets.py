"""The plane elements as an image that is kept between repaints, and redrawn on a thread when that takes long."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QImage, QPainter, QRegion

from ...core.drawing.sight import in_sight
from ..canvas.viewport import Viewport
from ..state.tasks import Task, Tasks
from ..theme import Colours
from .showing import Showing
from .surface import LineLabels, paint_surface

HEAVY = 90_000
"""More triangles than this are never drawn on the window's thread."""
_FRAME = 0.02
"""While the view moves, a sheet that took more seconds than this is stretched until a thread has made the next."""
_PAUSE = 70
"""Milliseconds for which the view must rest before that thread starts, since it would slow the frames."""


@dataclass(frozen=True, eq=False)
class Sheet:
    showing: Showing
    viewport: Viewport
    colours: Colours
    image: QImage
    labels: LineLabels
    seconds: float

    def place_in(self, viewport: Viewport) -> QRectF:
        own = self.viewport
        return QRectF(*(viewport.pixel(own.point(corner)) for corner in (QPointF(), QPointF(own.width, own.height))))

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        """Only the part in sight is handed to Qt, which cannot stretch an image without limit."""
        place, ratio = self.place_in(viewport), self.image.devicePixelRatio()
        seen, dots = place & QRectF(0, 0, viewport.width, viewport.height), ratio * self.viewport.scale / viewport.scale
        if viewport == self.viewport:
            painter.drawImage(QPointF(), self.image)
        elif not seen.isEmpty():
            painter.drawImage(seen, self.image, QRectF((seen.topLeft() - place.topLeft()) * dots, seen.size() * dots))


def draw_sheet(showing: Showing, viewport: Viewport, colours: Colours, ratio: float) -> Sheet:
    start = time.thread_time()
    width, height = np.ceil([viewport.width * ratio, viewport.height * ratio]).astype(int).tolist()
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        moving = showing.plot.rough or showing.swing is not None
        labels = paint_surface(painter, viewport, showing, colours, min(ratio, 1.0) if moving else ratio)
    return Sheet(showing, viewport, colours, image, labels, time.thread_time() - start)


def is_heavy(showing: Showing) -> bool:
    return showing.plot.surface is not None and len(showing.plot.surface.triangles) > HEAVY


class Sheets:
    """`ready` is called when a thread has finished a sheet."""

    def __init__(self, tasks: Tasks, ready: Callable[[], object]) -> None:
        self._tasks, self._ready = tasks, ready
        self._latest: Sheet | None = None
        self._whole: Sheet | None = None
        """The last sheet that held the whole model. It fills in round the latest while the view moves."""
        self._task: Task | None = None
        self._drawing: Showing | None = None
        self._failed: Showing | None = None
        self._viewport: Viewport | None = None
        self._pause = QTimer(tasks, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(ready)

    def clear(self) -> None:
        self._latest = self._whole = self._failed = None
        if self._task:
            self._task.cancel()

    def shown(self, wanted: Showing) -> Showing | None:
        """What there is an image of. The legend goes by this, so that it never belongs to other colours."""
        latest = self._latest
        if not is_heavy(wanted) or (latest and latest.showing.look == wanted.look):
            return wanted
        return latest.showing if latest and latest.showing.plot.result.model is wanted.plot.result.model else None

    def paint(self, painter: QPainter, viewport: Viewport, wanted: Showing, colours: Colours) -> LineLabels:
        ratio, latest = painter.device().devicePixelRatioF(), self._latest
        alike = latest is not None and (latest.showing.look, latest.colours) == (wanted.look, colours)
        if not (latest and alike and (latest.viewport, latest.image.devicePixelRatio()) == (viewport, ratio)):
            if latest and alike and (is_heavy(wanted) or latest.seconds > _FRAME):
                if viewport != self._viewport:
                    self._pause.start()
                elif not self._pause.isActive():
                    self._start(wanted, viewport, colours, ratio)
            elif is_heavy(wanted):
                self._start(wanted, viewport, colours, ratio)
            else:
                if self._task:
                    self._task.cancel()
                self._keep(latest := draw_sheet(wanted, viewport, colours, ratio))
        self._viewport = viewport
        if latest is None or self.shown(wanted) is None:
            return []
        if latest.viewport != viewport and self._whole and self._whole.showing.look == latest.showing.look:
            picture = QRectF(0, 0, viewport.width, viewport.height)
            painter.setClipRegion(QRegion(picture.toRect()) - QRegion((latest.place_in(viewport) & picture).toRect()))
            self._whole.paint(painter, viewport)
            painter.setClipping(False)
        latest.paint(painter, viewport)
        return latest.labels

    def _start(self, wanted: Showing, viewport: Viewport, colours: Colours, ratio: float) -> None:
        """One at a time; the repaint after it starts the next. Only a sheet of another plot is not worth finishing."""
        if self._task is not None:
            if self._drawing and self._drawing.plot is not wanted.plot:
                self._task.cancel()
        elif wanted != self._failed:

            def ended(sheet: Sheet | None = None) -> None:
                self._task = self._drawing = None
                if sheet:
                    self._keep(sheet)
                self._ready()

            def refused(_: object) -> None:
                self._failed = wanted
                ended()

            self._drawing = wanted
            self._task = self._tasks.start(
                "Drawing", lambda: draw_sheet(wanted, viewport, colours, ratio), ended, refused, ended, quiet=True
            )

    def _keep(self, sheet: Sheet) -> None:
        self._latest, outline = sheet, sheet.showing.plot.shape.outline.at(sheet.showing.body_scale)
        if in_sight(sheet.viewport.pixels(outline), sheet.viewport).all():
            self._whole = sheet
        elif self._whole and self._whole.showing.plot is not sheet.showing.plot:
            self._whole = None
