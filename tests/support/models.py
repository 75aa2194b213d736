"""Small models for tests, and closed forms to hold them against."""

from dataclasses import replace

import numpy as np

from blockfem.core import Analysis, Block, Load, Material, Member, Model, Section, Side, Support

STEEL = {"steel": Material(200e3, 0.3, 12e-6, 7.85e-9)}
CLAMP = ("x", "y", "rotation")
E, AREA, INERTIA = 200e6, 0.01, 1e-4
EI = E * INERTIA


def plate(corners=((0, 0), (4, 0), (4, 2), (0, 2)), element="T3", divisions=(4, 2), thickness=1.0, **rest):
    """One block "plate" with the corners A, B, C and, unless it is a triangle, D."""
    points = dict(zip("ABCD", corners, strict=False))
    block = Block(tuple(points), divisions, element, "steel", thickness)
    return Model(**{"materials": STEEL, "points": points, "blocks": {"plate": block}, **rest})


def polar(radius, degrees):
    return radius * np.cos(np.radians(degrees)), radius * np.sin(np.radians(degrees))


def ring(element="Q4", divisions=(8, 8), degrees=90.0, **rest):
    """A sector of Lamé's cylinder: radii 100 and 200, plane strain, a pressure of 50 inside."""
    corners = polar(100, 0), polar(200, 0), polar(200, degrees), polar(100, degrees)
    parts = {
        "plane": "strain",
        "analysis": Analysis(constraints="exact"),
        "sides": {"A-D": Side(polar(100, degrees / 2), True), "B-C": Side(polar(200, degrees / 2), True)},
        "supports": [Support(["A-B", "C-D"], roller="along")],
        "loads": [Load("A-D", pressure=50)],
    }
    return plate(corners, element, divisions, **(parts | rest))


def lame(points):
    """The exact sx, sy, txy (..., 3) in that cylinder."""
    x, y = points[..., 0], points[..., 1]
    square, mean = x**2 + y**2, 50 / 3
    swing = mean * 200**2 / square**2
    return np.stack([mean - swing * (x**2 - y**2), mean + swing * (x**2 - y**2), -2 * swing * x * y], axis=-1)


def frame(points, members, *, shear_area=None, density=0.0, **rest):
    """Members of one section, each given as ends such as "AB" or as (ends, other fields)."""
    made = {}
    for each in members:
        ends, fields = (each, {}) if isinstance(each, str) else each
        made[ends.lower()] = replace(Member("beam", tuple(ends), "steel", "s"), **fields)
    return Model(
        materials={"steel": Material(E, 0.3, 1e-5, density)},
        sections={"s": Section(AREA, INERTIA, shear_area)},
        points=points,
        members=made,
        **rest,
    )


def span(supports, loads=(), length=8.0, divisions=None, **rest):
    """One beam "ab" along x; `supports` maps A and B to what is fixed there."""
    held = [Support(name, fix) for name, fix in supports.items()]
    return frame(
        {"A": (0, 0), "B": (length, 0)}, [("AB", {"divisions": divisions})], supports=held, loads=loads, **rest
    )
