"""Rasters, contour lines and levels, against geometry."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from blockfem.core.arrays import cross, length
from blockfem.core.drawing.results.contours import contour_lines, region_from
from blockfem.core.drawing.results.levels import automatic_scale, fixed_levels, nice_levels, steady
from blockfem.core.drawing.results.raster import rasterise


def square(steps, size, jitter=0.0):
    """Anticlockwise triangles that cover a square, with the inner points shaken."""
    points = np.stack(np.meshgrid(*[np.linspace(0, size, steps + 1)] * 2, indexing="ij"), axis=-1)
    points[1:-1, 1:-1] += np.random.default_rng(1).uniform(-1, 1, (steps - 1, steps - 1, 2)) * jitter * size / steps
    n = np.arange((steps + 1) ** 2).reshape(steps + 1, -1)
    a, b, c, d = (each.ravel() for each in (n[:-1, :-1], n[1:, :-1], n[1:, 1:], n[:-1, 1:]))
    return points.reshape(-1, 2), np.concatenate([np.stack([a, b, c], 1), np.stack([a, c, d], 1)])


@pytest.mark.parametrize(("steps", "jitter"), [(1, 0), (7, 0.2), (80, 0), (200, 0.2)])
@pytest.mark.parametrize("order", [1, -1])
def test_a_linear_field_fills_every_pixel_with_its_own_value(steps, jitter, order):
    points, triangles = square(steps, 40, jitter)
    image = rasterise(np.add(points, (5, -10)), triangles[:, ::order], 2 * points[:, 0] - points[:, 1], 50, 35)
    y, x = np.indices(image.shape) + np.array([10.5, -4.5])[:, None, None]
    expected = np.where((x > 0) & (x < 40) & (y < 40), 2 * x - y, np.nan)
    np.testing.assert_allclose(image, expected, atol=1e-3)


def test_contours_of_a_cone_are_circles_with_the_higher_values_on_their_left():
    points, triangles = square(60, 100, 0.2)
    radii = np.array([20.0, 40.0])
    segments, which = contour_lines(points, triangles, length(points - 50), radii)
    np.testing.assert_allclose(length(segments - 50), np.tile(radii[which, None], 2), rtol=3e-3)
    np.testing.assert_allclose(np.bincount(which, length(segments[:, 1] - segments[:, 0])), 2 * np.pi * radii, 3e-3)
    assert (cross(segments[:, 1] - segments[:, 0], segments[:, 0] - 50) >= 0).all()


def test_the_region_above_a_level_is_the_square_less_a_disc():
    points, triangles = square(60, 100, 0.2)
    loops = region_from(points, triangles, length(points - 50), 30.0)
    areas = sorted(cross(loop, np.roll(loop, -1, axis=0)).sum() / 2 for loop in loops)
    assert areas == pytest.approx([-np.pi * 30**2, 100**2], rel=3e-3)


@given(st.floats(-1e3, 1e3), st.floats(1e-3, 1e3), st.integers(-20, 20), st.integers(2, 40))
def test_levels_are_round_and_cover_the_range(low, spread, exponent, most):
    low, high = low * 10.0**exponent, (low + spread) * 10.0**exponent
    levels = nice_levels(low, high, most)
    assert 1 <= levels.count <= most
    assert set(np.floor(levels.position(np.array([low, high])))) <= set(range(levels.count))
    assert f"{(levels.high - levels.low) / levels.count:.3e}"[:5] in ("1.000", "2.000", "2.500", "5.000")


def test_a_locked_range_keeps_its_ends():
    assert fixed_levels(0, 100, 12).edges.tolist() == list(range(0, 101, 10))
    assert fixed_levels(3, 17, 2).edges.tolist() == [3, 10, 17]


def test_the_automatic_scale_is_round_and_holds_still_in_a_drag():
    assert automatic_scale(100, 0.03, 0.1) == 200
    assert automatic_scale(100, 0.0) == automatic_scale(100, 15, 0.1) == 1
    assert steady(200, 5000, dragging=True) == steady(200, 500, dragging=False) == 200
    assert steady(200, 5000, dragging=False) == 5000
