"""Write docs/verification.md: Blockfem's answers beside closed forms and published values."""

from collections.abc import Iterator
from dataclasses import replace
from math import cos, pi, sin, sqrt
from pathlib import Path
from typing import NamedTuple

import numpy as np

from blockfem.core import (
    Analysis,
    Block,
    Load,
    Material,
    Member,
    Model,
    Section,
    Side,
    Support,
    converge,
    load,
    refined,
    solve,
    with_element,
)

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs" / "verification.md"


class Row(NamedTuple):
    """`tolerance` is the relative error that the test allows."""

    quantity: str
    reference: float
    value: float
    tolerance: float


def case(name: str) -> Model:
    return load(ROOT / "tests" / "cases" / f"{name}.toml")


def textbook() -> Iterator[Row]:
    """The textbook's examples

    The references are the printed output of the programs CST and BESTFIT for examples 6.4 and 6.5, and the nodal loads
    of example 6.3, in Chandrupatla and Belegundu, *Introduction to Finite Elements in Engineering*.
    """
    printed = {
        ("6.3", "sloped_pressure", "fit"): [("rx", 85, 40, 400), ("ry", 70, 60, 200)],
        ("6.4", "two_triangles", "none"): [
            ("ux", 3, 0, 1.9076e-5), ("uy", 3, 2, -7.416e-5), ("ry", 3, 0, 820.65), ("sy", 2, 0.5, -1135.59),
            ("s1", 1, 1.5, 356.855),
        ],
        ("6.5", "hole", "none"): [("ux", 0, 0, 4.0092e-4), ("uy", 0, 4, -3.6608e-4), ("sy", 0.2, 3.7, 200.515)],
        ("6.5, BESTFIT", "hole", "textbook"): [("max_shear", 0, 4, 88.752567), ("max_shear", 0, 0, 215.0014)],
    }  # fmt: skip
    for (example, name, smoothing), values in printed.items():
        result = solve(case(name), smoothing=smoothing)
        for field, x, y, reference in values:
            yield Row(f"{example}: `{field}` at ({x}, {y})", reference, result.probe(x, y)[field], 1e-4)


def lame() -> Iterator[Row]:
    """Lamé's thick cylinder

    A 30° sector with radii 100 and 200 on inclined penalty rollers, in plane strain, with a pressure of 50 inside;
    E = 200,000, ν = 0.3, 32 × 12 divisions. The references are the closed form.
    """
    mean = 50 * 100**2 / (200**2 - 100**2)
    for element, tolerance in {"T3": 1e-2, "Q4": 5e-3, "T6": 1e-3, "T10": 1e-3, "Q8": 1e-3, "Q9": 1e-3}.items():
        result = solve(with_element(case("cylinder"), element))
        inner, middle = (result.probe(radius * cos(pi / 12), radius * sin(pi / 12)) for radius in (100, 150))
        yield Row(f"{element}: displacement of the bore", 1.3 / 200e3 * mean * (0.4 * 100 + 400), inner["u"], tolerance)
        yield Row(f"{element}: hoop stress at radius 150", mean * (1 + (200 / 150) ** 2), middle["s1"], tolerance)


def _holed_plate(element: str) -> Model:
    """A quarter of a plate 128 hole radii in half-width, in rings that double in radius."""
    points, sides, blocks = {"X7": (128.0, 0.0), "M7": (128.0, 128.0), "Y7": (0.0, 128.0)}, {}, {}
    for ring in range(7):
        on_ring = [(2**ring * cos(step * pi / 8), 2**ring * sin(step * pi / 8)) for step in range(5)]
        points |= {f"X{ring}": on_ring[0], f"M{ring}": on_ring[2], f"Y{ring}": (0.0, on_ring[4][1])}
        for first, second, mid in (("X", "M", on_ring[1]), ("M", "Y", on_ring[3])):
            sides[f"{first}{ring}-{second}{ring}"] = Side(mid, arc=True)
            corners = f"{first}{ring}", f"{first}{ring + 1}", f"{second}{ring + 1}", f"{second}{ring}"
            blocks[f"{first}{second}{ring}"] = Block(corners, (4 if ring else 24, 12), element, "steel")
    held = [Support(tuple(f"{line}{k}-{line}{k + 1}" for k in range(7)), (way,)) for line, way in ("Xy", "Yx")]
    pulled = (Load(("X7-M7",), pressure=-1),)
    materials = {"steel": Material(200e3, 0.3)}
    return Model(materials=materials, points=points, sides=sides, blocks=blocks, supports=tuple(held), loads=pulled)


def kirsch() -> Iterator[Row]:
    """Kirsch's hole

    A hole in a plate 128 diameters wide, under a tension of 1 along x. The references are the closed form for an
    infinite plate.
    """
    for element in ("T6", "T10", "Q8", "Q9"):
        result = solve(_holed_plate(element))
        yield Row(f"{element}: `sx` at the top of the hole", 3, result.probe(0, 1)["sx"], 5e-3)
        yield Row(f"{element}: `sy` at the side of the hole", -1, result.probe(1, 0)["sy"], 1e-2)


def cook() -> Iterator[Row]:
    """Cook's membrane

    The deflection at the middle of the loaded side. The references are the published values for 2 × 2 bilinear
    elements and for a converged mesh.
    """
    model = case("cook")
    yield Row("Q4, 2 × 2", 11.85, solve(model).probe(48, 52)["uy"], 1e-3)
    for element in ("T6", "T10", "Q8", "Q9"):
        yield Row(
            f"{element}, 32 × 32", 23.97, solve(refined(with_element(model, element), 16)).probe(48, 52)["uy"], 1.5e-3
        )
    yield Row(
        "Q4, extrapolated from 8 × 8 to 64 × 64",
        23.97,
        converge(refined(model, 4), 48, 52, "uy").extrapolated or 0,
        2e-3,
    )


def nafems() -> Iterator[Row]:
    """NAFEMS benchmarks

    LE1 is the elliptic membrane, with 48 × 24 divisions and parabolic sides: the stress `sy` at point D, in MPa.
    FV32 is the tapered membrane, with 16 × 8 Q8 elements: its frequencies, in Hz.
    """
    for element in ("T6", "T10", "Q8", "Q9"):
        yield Row(
            f"LE1, {element}", 92.7, solve(with_element(case("elliptic_membrane"), element)).probe(2000, 0)["sy"], 1e-2
        )
    found = solve(case("tapered_membrane")).frequencies
    for mode, reference in enumerate((44.623, 130.03, 162.70, 246.05, 379.90, 391.44)):
        yield Row(f"FV32, mode {mode + 1}", reference, found[mode], 1e-3)


def _paper_beam(depth: float, ends: str, kind: str, nu: float) -> Model:
    turning = ("rotation",) if ends == "clamped" else ()
    return Model(
        analysis=Analysis(kind, modes=10),
        materials={"m": Material(1e7, nu, density=1)},
        sections={"s": Section(shape="rectangle", width=1, depth=depth)},
        points={"A": (0, 0), "B": (1, 0)},
        members={"beam": Member("beam", ("A", "B"), "m", "s", divisions=40)},
        supports=(Support(("A", "B"), ("y", *turning)), Support(("A",) if kind == "buckling" else ("A", "B"), ("x",))),
        loads=(Load(("B",), force=(-1, 0)),),
    )


def beam_frequencies() -> Iterator[Row]:
    """Frequencies of shear-deformable beams

    Moallemi-Oreh and Karkon's tables of (ω l² √(ρA/EI))^½ for the bending modes: 40 elements, length 1, a rectangle
    of depth h, ν = 0.3 and a shear area of A/1.2. The third clamped mode for h = 0.2 is printed there as 8.29027, a
    misprint for 8.29037.
    """
    tables = {
        ("simply supported", 0.002): (3.14158, 6.28310, 9.42450, 12.5657, 15.7068),
        ("simply supported", 0.01): (3.14133, 6.28106, 9.41764, 12.5496, 15.6754),
        ("simply supported", 0.1): (3.11569, 6.09094, 8.84229, 11.3492, 13.6282),
        ("simply supported", 0.2): (3.04537, 5.67231, 7.84330, 9.66779, 11.2448),
        ("clamped", 0.002): (4.72998, 7.85296, 10.9950, 14.1360, 17.2768),
        ("clamped", 0.01): (4.72840, 7.84692, 10.9801, 14.1064, 17.2253),
        ("clamped", 0.1): (4.57962, 7.33193, 9.85918, 12.1540, 14.2513),
        ("clamped", 0.2): (4.24220, 6.41937, 8.29037, 9.91591, 11.3727),
    }
    for (ends, depth), references in tables.items():
        result = solve(_paper_beam(depth, ends, "vibration", 0.3))
        bending = [
            f for k, f in enumerate(result.frequencies) if np.abs(result.for_mode(k).displacements[:, 0]).max() < 0.5
        ]
        for mode, reference in enumerate(references):
            value = sqrt(2 * pi * bending[mode] * sqrt(12 / (1e7 * depth**2)))
            yield Row(f"{ends}, h = {depth}, mode {mode + 1}", reference, value, 1e-5)


def beam_buckling() -> Iterator[Row]:
    """Buckling of shear-deformable beams

    The same paper's critical loads, for E = 1e7. They come out with ν = 1/3, although its text says 0.3. The test
    allows one unit in the last printed digit, or 0.001 % where that is more.
    """
    printed = {"pinned": ("8013.86", "8.2225", "0.00822"), "clamped": ("29770.42", "32.864", "0.0329")}
    for ends, references in printed.items():
        for slenderness, text in zip((10, 100, 1000), references, strict=True):
            model = _paper_beam(1 / slenderness, ends, "buckling", 1 / 3)
            value = solve(replace(model, analysis=Analysis("buckling", 1))).buckling_factors[0]
            last_digit = 10.0 ** -len(text.split(".")[1]) / float(text)
            yield Row(f"{ends}, L/h = {slenderness}", float(text), value, max(last_digit, 1e-5))


SECTIONS = (textbook, lame, kirsch, cook, nafems, beam_frequencies, beam_buckling)


def cells(row: Row) -> list[str]:
    error = round(100 * (row.value / row.reference - 1), 4) + 0.0
    return [row.quantity, f"{row.reference:.7g}", f"{row.value:.7g}", f"{error:.4f} %"]


def page() -> str:
    lines = [
        "# Verification",
        "",
        "Blockfem's answers beside closed forms and published values. `python scripts/verification.py` writes "
        "this page.",
        "A test computes every row again, holds it to its reference, and fails if the page is out of date.",
    ]
    for section in SECTIONS:
        title, _, *text = (line.strip() for line in (section.__doc__ or "").strip().splitlines())
        lines += ["", f"## {title}", "", *text, "", "| quantity | reference | Blockfem | error |", "|---|--:|--:|--:|"]
        lines += [f"| {' | '.join(cells(row))} |" for row in section()]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
