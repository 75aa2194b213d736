"""The map between the model's plane (y up) and the picture's pixels (y down), the same along both axes."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF

from ...core.arrays import Floats
from ...core.model.model import Pair


@dataclass(frozen=True)
class Viewport:
    """A picture of `width` by `height` logical pixels with `centre` in its middle, at `scale` pixels to a unit."""

    width: float
    height: float
    centre: Pair = (0.0, 0.0)
    scale: float = 4.0

    def pixels(self, points: Floats) -> Floats:
        """Where model `points` (..., 2) are in the picture."""
        return np.asarray((points - self.centre) * (self.scale, -self.scale) + (self.width / 2, self.height / 2))

    def pixel(self, point: Pair) -> QPointF:
        x, y = point[0] - self.centre[0], point[1] - self.centre[1]
        return QPointF(x * self.scale + self.width / 2, self.height / 2 - y * self.scale)

    def point(self, pixel: QPointF) -> Pair:
        """The model point under a pixel."""
        return (
            self.centre[0] + (pixel.x() - self.width / 2) / self.scale,
            self.centre[1] - (pixel.y() - self.height / 2) / self.scale,
        )

    def panned(self, by: QPointF) -> "Viewport":
        return replace(self, centre=(self.centre[0] - by.x() / self.scale, self.centre[1] + by.y() / self.scale))

    def zoomed(self, factor: float, at: QPointF) -> "Viewport":
        """Closer by `factor`, with the point under `at` staying there."""
        closer = replace(self, scale=min(max(self.scale * factor, 1e-12), 1e15))
        return closer.panned(at - closer.pixel(self.point(at)))

    def fitted(self, bounds: Floats, margins: QMarginsF) -> "Viewport":
        """Showing the box `bounds` (2, 2) as large as fits inside the margins."""
        width = max(self.width - margins.left() - margins.right(), 20)
        height = max(self.height - margins.top() - margins.bottom(), 20)
        span = float(((bounds[1] - bounds[0]) / (width, height)).max())
        x, y = bounds.mean(axis=0).tolist()
        centred = replace(self, centre=(x, y), scale=1 / span if span > 0 else self.scale)
        return centred.panned(QPointF(margins.left() - margins.right(), margins.top() - margins.bottom()) / 2)
