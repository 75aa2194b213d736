"""What part of the plane a picture shows, and plane vectors as complex numbers, which turn by multiplying."""

from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Bools, Floats

Complexes: TypeAlias = NDArray[np.complexfloating[Any, Any]]


class Sight(Protocol):
    """A picture of `width` by `height` pixels with y down, at `scale` pixels to a unit."""

    @property
    def width(self) -> float: ...
    @property
    def height(self) -> float: ...
    @property
    def scale(self) -> float: ...
    def pixels(self, points: Floats) -> Floats: ...


def as_complex(points: ArrayLike) -> Complexes:
    """(..., 2) -> (...)."""
    return np.ascontiguousarray(points, dtype=float).view(complex)[..., 0]


def as_pairs(numbers: ArrayLike) -> Floats:
    """(...) -> (..., 2)."""
    return np.stack([np.real(np.asarray(numbers)), np.imag(np.asarray(numbers))], axis=-1)


def direction(numbers: ArrayLike) -> Complexes:
    """Scaled to length one; zero becomes 1."""
    return np.asarray(np.exp(1j * np.angle(np.asarray(numbers))))


def links(polylines: NDArray[Any]) -> Floats:
    """The segments (k, 2, 2) of one polyline (n, 2) or several (..., n, 2)."""
    return np.stack([polylines[..., :-1, :], polylines[..., 1:, :]], axis=-2).reshape(-1, 2, 2)


def in_sight(pixels: Floats, sight: Sight, margin: float | Floats = 0.0) -> Bools:
    """Which of `pixels` (..., 2) are in the picture, or within `margin` of it."""
    across, down = np.abs(pixels[..., 0] - sight.width / 2), np.abs(pixels[..., 1] - sight.height / 2)
    return np.asarray((across <= sight.width / 2 + margin) & (down <= sight.height / 2 + margin))


def seen_part(segments: Floats, sight: Sight, margin: float) -> tuple[Floats, Floats]:
    """The fractions (k,) at which `segments` (k, 2, 2), in pixels, enter and leave the picture; crossed on a miss."""
    start, step = segments[:, 0], segments[:, 1] - segments[:, 0]
    step = np.where(step == 0, 1e-30, step)
    first, second = (-margin - start) / step, ((sight.width + margin, sight.height + margin) - start) / step
    return np.maximum(np.minimum(first, second).max(axis=1), 0), np.minimum(np.maximum(first, second).min(axis=1), 1)
