"""The grid's spacing at a zoom, and rounding to it."""

from math import floor, log10

from ...model.model import Pair


def grid_step(scale: float, pixels: float = 14.0) -> float:
    """The least of 1, 2, 5, 10... that is at least `pixels` long at `scale` pixels to a unit."""
    power = floor(log10(pixels / scale))
    return next(step for digit in (1, 2, 5, 10) if (step := float(f"{digit}e{power}")) * scale >= pixels * (1 - 1e-9))


def major_step(step: float) -> float:
    """The spacing of the stronger, numbered lines."""
    return tidy(step * (10 if f"{step:e}"[0] == "5" else 5))


def tidy(value: float) -> float:
    """Without the noise of arithmetic in its last digits."""
    return float(f"{value:.13g}") + 0.0


def rounded(value: float, step: float) -> float:
    return tidy(round(value / step) * step)


def on_grid(point: Pair, step: float) -> Pair:
    return rounded(point[0], step), rounded(point[1], step)
