"""Mohr's circle of the stress at a point."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..model.model import Pair


class MohrCircle(NamedTuple):
    """Points are (normal stress, shear that turns the element clockwise)."""

    s1: float
    s2: float
    x_face: Pair
    y_face: Pair

    @staticmethod
    def of(probe: Mapping[str, float]) -> "MohrCircle":
        return MohrCircle(probe["s1"], probe["s2"], (probe["sx"], -probe["txy"]), (probe["sy"], probe["txy"]))

    @property
    def centre(self) -> float:
        return (self.s1 + self.s2) / 2

    @property
    def radius(self) -> float:
        return (self.s1 - self.s2) / 2

    def outline(self) -> Floats:
        """Points (n, 2) round the circle."""
        turn = np.linspace(0, 2 * np.pi, 121)
        return np.stack([self.centre + self.radius * np.cos(turn), self.radius * np.sin(turn)], axis=1)
