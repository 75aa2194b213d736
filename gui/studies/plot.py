"""Plots, in the window's colours or for paper."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QFrame

from ...core.model import Model
from ...core.model.numbers import format_number
from ...core.model.units import unit_label
from ...core.results.convergence import Study
from ...core.results.cuts import Cut
from ...core.results.fields import PROBED, Field
from ...core.results.mohr import MohrCircle
from ..app import application
from ..canvas.scene import Layer, Scene
from ..canvas.viewport import Viewport
from ..pictures import Picture, Size
from ..theme import Colours

_SYMBOLS = ("o", "s", "t1", "d", "t", "star")
_DASHED = Qt.PenStyle.DashLine


class _Counts(pg.AxisItem):  # type: ignore[misc]
    """A logarithmic axis of counts, labelled 100, 200, 500, 1,000 and so on."""

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        steps = (1, 2, 5) if size / max(high - low, 1e-9) > 170 else (1,)
        ticks = [power + float(np.log10(step)) for power in range(9) for step in steps]
        return [(1.0, [tick for tick in ticks if low <= tick <= high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{round(10**value):,}" for value in values]


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """A plot that always shows all its data."""

    def __init__(self, counts: bool = False) -> None:
        super().__init__(axisItems={"bottom": _Counts("bottom")} if counts else None, enableMenu=False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAntialiasing(True)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.showGrid(True, True, 0.12)
        self.getPlotItem().layout.setContentsMargins(4, 8, 14, 2)
        self.setMinimumSize(160, 60)
        for side in ("bottom", "left"):  # Once, before any label: a later call rescales the ticks to the range on show.
            self.getAxis(side).enableAutoSIPrefix(False)

    def begin(self, colours: Colours, across: str, up: str) -> None:
        self.clear()
        self.setBackground(colours.background)
        for side, text in (("bottom", across), ("left", up)):
            axis = self.getAxis(side)
            axis.setPen(colours.faint)
            axis.setTextPen(colours.ink)
            axis.setLabel(escape(text), color=colours.ink)
        self.enableAutoRange()

    def line(self, x: Any, y: Any, colour: str, width: float = 2, dashed: bool = False, **more: Any) -> None:
        pen = pg.mkPen(colour, width=width, style=_DASHED if dashed else Qt.PenStyle.SolidLine)
        self.plot(np.asarray(x, float), np.asarray(y, float), pen=pen, connect="finite", antialias=True, **more)

    def note(self, text: str, x: float, y: float, colour: str, anchor: tuple[float, float]) -> None:
        label = pg.TextItem(text, colour, anchor=anchor)
        label.setPos(x, y)
        self.addItem(label, ignoreBounds=True)

    def keep_level(self, values: Any, floor: float = 0.0) -> None:
        """Show values that differ by round-off alone as the level line they are."""
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        room = max(1e-6 * max(abs(low), abs(high)), floor)
        if high - low <= room:
            margin = max(0.05 * abs(high), 1e6 * floor) or 1.0
            self.setYRange(low - margin, high + margin)


def titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def series_colours(colours: Colours) -> tuple[str, ...]:
    return colours.compression, colours.tension, colours.support, colours.heat, colours.warning, colours.ink


def draw_studies(plot: Plot, studies: Sequence[Study], colours: Colours) -> None:
    """Value against unknowns, with each study's limit as a dashed line."""
    field = PROBED[studies[0].field] if studies else None
    plot.begin(colours, "Unknowns", titled(field.label, field.unit(studies[0].units)) if field else "")
    for study, colour, symbol in zip(studies, series_colours(colours), _SYMBOLS, strict=False):
        unknowns, values = np.array(study.levels, float).T
        x = np.log10(unknowns)
        plot.line(x, values, colour, symbol=symbol, symbolSize=8, symbolBrush=colour, symbolPen=None)
        plot.note(study.element, x[0], values[0], colour, (1.15, 0.5))
        if study.extrapolated is not None:
            plot.line([x[0], x[-1] + 0.12], [study.extrapolated] * 2, colour, 1, dashed=True)
    if studies:
        unknowns, values = np.array([level for study in studies for level in study.levels], float).T
        low, high = np.log10(unknowns.min()), np.log10(unknowns.max())
        plot.setXRange(low - 0.1 - 0.08 * (high - low), high + 0.15, padding=0)
        plot.keep_level(values)


def draw_cut(plot: Plot, cut: Cut, field: Field, units: str | None, colours: Colours) -> None:
    plot.begin(
        colours, titled("Distance along the cut", unit_label("length", units)), titled(field.label, field.unit(units))
    )
    values = cut.values[field.name]
    fill = QColor(colours.accent)
    fill.setAlphaF(0.13)
    plot.line(cut.distance, values, colours.accent, fillLevel=0.0, brush=fill)
    plot.keep_level([0, *values], cut.round_off(field))


def draw_mohr(plot: Plot, circle: MohrCircle, units: str | None, colours: Colours) -> None:
    """With shear that turns the element clockwise drawn upwards, the circle turns the same way as the element."""
    unit = unit_label("stress", units)
    plot.begin(colours, titled("Normal stress σ", unit), titled("τ, clockwise", unit))
    plot.setAspectLocked(True)
    outline = circle.outline()
    plot.line(outline[:, 0], outline[:, 1], colours.accent)
    normals, shears = zip(circle.x_face, circle.y_face, strict=True)
    plot.line(normals, shears, colours.faint, 1.2, symbol="o", symbolSize=7,
              symbolBrush=colours.ink, symbolPen=None)  # fmt: skip
    plot.line([circle.s2, circle.s1], [0, 0], colours.faint, 1, dashed=True, symbol="o", symbolSize=8,
              symbolBrush=[colours.compression, colours.tension], symbolPen=None)  # fmt: skip
    above = float(max(circle.x_face, circle.y_face)[1] <= 0)  # Away from the nearer face's own label.
    plot.note(f"σ1 {format_number(circle.s1, 4)}", circle.s1, 0, colours.tension, (-0.05, above))
    plot.note(f"σ2 {format_number(circle.s2, 4)}", circle.s2, 0, colours.compression, (1.05, 1 - above))
    for name, (normal, shear) in (("x", circle.x_face), ("y", circle.y_face)):
        plot.note(
            name, normal, shear, colours.ink, (-0.3 if normal >= circle.centre else 1.3, 0.1 if shear <= 0 else 0.9)
        )
    reach = circle.radius or abs(circle.centre) / 4 or 1.0
    plot.setRange(xRange=(circle.centre - 2 * reach, circle.centre + 2 * reach), yRange=(-1.2 * reach, 1.2 * reach))


class _StudyPlot(Layer):
    def __init__(self, studies: Sequence[Study]) -> None:
        self._studies = studies

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        plot, first = Plot(counts=True), self._studies[0]
        plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        plot.resize(round(viewport.width), round(viewport.height))
        draw_studies(plot, self._studies, scene.colours)
        place = f"({format_number(first.x)}, {format_number(first.y)})"
        plot.setTitle(f"{PROBED[first.field].label} at {place}", color=scene.colours.ink)
        plot.show()
        plot.grab()  # The axes find their widths while they are first painted.
        plot.getPlotItem().layout.activate()
        for item in plot.scene().items():
            if isinstance(item, pg.ScatterPlotItem):
                item.setExportMode(True)  # Otherwise its symbols are small bitmaps.
        plot.scene().render(painter, QRectF(plot.rect()), QRectF(plot.rect()))
        plot.close()
        plot.deleteLater()


def study_picture(studies: Sequence[Study], size: Size = (800, 480)) -> Picture:
    """The plot for paper. It can be painted only on the window's thread."""
    application()
    return Picture(Scene(Model(), None, "results"), [_StudyPlot(studies)], Viewport(*size))
