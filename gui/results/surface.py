"""Painting the plane elements: colours, contour lines, mesh, outline and principal-stress crosses."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen

from ...core.arrays import Floats, Ints, left_of, length
from ...core.drawing.results.contours import contour_lines, region_from
from ...core.drawing.results.marks import principal_crosses
from ...core.drawing.results.raster import rasterise
from ...core.drawing.results.subdivision import Surface
from ...core.drawing.sight import in_sight
from ..canvas.painting import clipped, draw_segments, pen, polygon
from ..canvas.viewport import Viewport
from ..theme import Colours
from .colouring import Colouring
from .showing import Showing, number

MOST_AS_VECTORS = 150_000
"""With more triangles than this, a vector picture holds its colours as an image."""
_MOST_MESH_LINES = 150_000
_CROSS_SPACING = 30.0
_LINES_AT_ONCE = 2000

LineLabels = list[tuple[Floats, str]]
"""Model points on contour lines, with their values."""


def seen_box(viewport: Viewport) -> Floats:
    return np.array([viewport.point(QPointF(0, viewport.height)), viewport.point(QPointF(viewport.width, 0))])


def stroke_pixels(painter: QPainter, viewport: Viewport, segments: Floats, line: QPen) -> None:
    """In several calls, because no other thread runs during one."""
    painter.setPen(line)
    segments = clipped(segments, viewport)
    for start in range(0, len(segments), _LINES_AT_ONCE):
        draw_segments(painter, segments[start : start + _LINES_AT_ONCE])


def fill_triangles(
    painter: QPainter,
    viewport: Viewport,
    pixels: Floats,
    triangles: Ints,
    entries: Floats,
    table: list[int],
    ratio: float,
) -> None:
    """Colour each of `ratio` by `ratio` dots to a pixel by the `entries` of `table`, interpolated between vertices."""
    size = np.ceil(np.array([viewport.width, viewport.height]) * ratio)
    low = np.clip(np.floor([column.min() * ratio for column in pixels.T]), 0, size)
    width, height = (
        (np.clip(np.ceil([column.max() * ratio for column in pixels.T]), 0, size) - low).astype(int).tolist()
    )
    if not (width and height):
        return
    dots = rasterise(pixels * ratio - low, triangles, entries + 1, width, height)
    indices = np.fmax(np.clip(dots, 1, len(table), out=dots), 0, out=dots).astype(np.uint8)
    image = QImage(indices.data, width, height, width, QImage.Format.Format_Indexed8)
    image.setColorTable([0, *table])
    target = QRectF(low[0] / ratio, low[1] / ratio, width / ratio, height / ratio)
    painter.drawImage(target, image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied))


def paint_surface(
    painter: QPainter, viewport: Viewport, showing: Showing, colours: Colours, ratio: float, vectors: bool = False
) -> LineLabels:
    plot, options, scale = showing.plot, showing.options, showing.body_scale
    if plot.surface is None:
        return []
    pixels, triangles = viewport.pixels(plot.surface.vertices.at(scale)), plot.surface.triangles
    if not in_sight(viewport.pixels(plot.shape.outline.at(scale)), viewport).all():
        triangles = plot.surface.near(seen_box(viewport), scale)
    colouring = showing.colouring if plot.values is not None else None
    filled = colouring is not None and options.style != "lines"
    entries = colouring.entries(plot.values) if colouring and plot.values is not None else np.zeros(len(pixels))
    table = colouring.table if colouring and filled else [QColor(colours.block).rgba()]
    painter.setOpacity(showing.opacity)
    if (
        vectors
        and len(triangles) <= MOST_AS_VECTORS
        and not ((filled and options.style == "smooth") or (options.crosses and filled))
    ):
        _fill_regions(painter, pixels, triangles, entries, table)
    else:
        fill_triangles(painter, viewport, pixels, triangles, entries, table, ratio)
    labels: LineLabels = []
    if colouring and not colouring.smooth and not colouring.levels.uniform:
        labels = _contours(painter, viewport, pixels, triangles, entries, colouring, colours, filled)
    painter.setOpacity(1.0)
    if options.mesh:
        _mesh(painter, viewport, plot.surface, pixels, "#101418" if filled and not options.crosses else colours.ink)
    stroke_pixels(painter, viewport, viewport.pixels(plot.shape.outline.at(scale)), pen(colours.ink))
    if options.crosses:
        _crosses(painter, viewport, showing, colours)
    return labels


def _fill_regions(painter: QPainter, pixels: Floats, triangles: Ints, entries: Floats, table: list[int]) -> None:
    """Each colour covers all that reaches its level, and the next is laid over it, so that no seam shows."""
    painter.setPen(Qt.PenStyle.NoPen)
    lowest, highest = np.clip([entries.min(), entries.max()], 0, len(table) - 1).astype(int).tolist()
    for entry in range(lowest, highest + 1):
        path = QPainterPath()
        path.setFillRule(Qt.FillRule.WindingFill)
        for loop in region_from(pixels, triangles, entries, entry if entry > lowest else -np.inf):
            path.addPolygon(polygon(loop))
            path.closeSubpath()
        painter.setBrush(QColor.fromRgba(table[entry]))
        painter.drawPath(path)


def _contours(
    painter: QPainter,
    viewport: Viewport,
    pixels: Floats,
    triangles: Ints,
    entries: Floats,
    colouring: Colouring,
    colours: Colours,
    filled: bool,
) -> LineLabels:
    """Between filled bands the lines are faint, and hide the steps of the image."""
    first = 0 if colouring.locked else 1
    levels = np.arange(first, colouring.levels.count + 1 - first)
    segments, which = contour_lines(pixels, triangles, entries, levels + 1.0)
    if filled:
        stroke_pixels(painter, viewport, segments, pen("#101418", 1, 0.22))
        return []
    labels, dark = [], QColor(colours.background).lightness() < 128
    for index, level in enumerate(levels.tolist()):
        own, colour = segments[which == index], colouring.colour(min(level + 1, colouring.shades))
        lightness = max(colour.lightness(), 140) if dark else min(colour.lightness(), 115)
        saturation = colour.hslSaturation() if colouring.levels.edges[level] else 0
        stroke_pixels(painter, viewport, own, pen(QColor.fromHsl(colour.hslHue(), saturation, lightness), 1.4))
        if len(seen := own[in_sight(own[:, 0], viewport, -20), 0]):
            place = seen[np.argsort(seen.sum(axis=1))[len(seen) // 2]]
            labels.append((np.array(viewport.point(QPointF(*place))), number(colouring.levels.edges[level])))
    return labels


def _mesh(painter: QPainter, viewport: Viewport, surface: Surface, pixels: Floats, colour: str) -> None:
    """The lines fade as they crowd, and are left out where they would only darken the picture."""
    edges = surface.element_edges
    edges = edges[in_sight(pixels, viewport, max(viewport.width, viewport.height) / 2)[edges].any(axis=1)]
    if 0 < len(edges) <= _MOST_MESH_LINES:
        segments = pixels[edges]
        spacing = float(length(segments[:, 1] - segments[:, 0]).mean()) * surface.fineness
        stroke_pixels(painter, viewport, segments, pen(colour, 1, 0.45 * min(0.15 + spacing / 14, 1)))


def _crosses(painter: QPainter, viewport: Viewport, showing: Showing, colours: Colours) -> None:
    """Tension has heads that point outwards and compression heads that point inwards, besides their colours."""
    plot, scale = showing.plot, showing.body_scale
    reach = abs(scale) * plot.largest_displacement
    box = seen_box(viewport) + np.array([[-1], [1]]) * min(reach, viewport.width / viewport.scale)
    crosses = principal_crosses(plot.result, box, _CROSS_SPACING / viewport.scale)
    stresses = plot.cleaned(crosses.stresses, "s1")
    if not stresses.any():
        return
    centres = viewport.pixels(crosses.places.at(scale))
    room = float(np.clip(crosses.spacing * viewport.scale, _CROSS_SPACING, 90))
    sizes = 0.55 * room * np.abs(stresses) / np.abs(stresses).max()
    for sign, colour in ((1, colours.tension), (-1, colours.compression)):
        at, axis = np.nonzero((sign * stresses > 0) & (sizes > 0.7))
        ways = crosses.directions[at, axis] * (1, -1)
        ways = np.concatenate([ways, -ways])
        size, middle = np.tile(sizes[at, axis], 2)[:, None], np.tile(centres[at], (2, 1))
        ends, barb = middle + size * ways, np.minimum(0.45 * size, 5.0)
        tips = ends if sign > 0 else ends - barb * ways
        barbs = [np.stack([tips, tips - barb * (sign * ways + 0.6 * way * left_of(ways))], axis=1) for way in (-1, 1)]
        lines = np.concatenate([np.stack([middle, ends], axis=1), *(each[size[:, 0] > 3] for each in barbs)])
        stroke_pixels(painter, viewport, lines, pen(colour, 1 if showing.swing or plot.rough else 1.3))
