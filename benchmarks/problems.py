"""The benchmark problems: plane stress, clamped along the left edge, with a uniform traction on the right edge."""

import sys
from dataclasses import replace
from itertools import product
from math import cos, pi, sin, sqrt
from pathlib import Path

import numpy as np

from blockfem.core import Block, Load, Material, Model, Side, Support, refined, save
from blockfem.core.edits import add_patches, plate_with_hole
from blockfem.core.meshing import build_mesh


def cook(unknowns: int) -> Model:
    """Cook's membrane: one tapered block of T3, sheared at its narrow end."""
    divisions = round(sqrt(unknowns / 2)) - 1
    return Model(
        title="Cook's membrane",
        materials={"solid": Material(E=1, nu=1 / 3)},
        points={"A": (0, 0), "B": (48, 44), "C": (48, 60), "D": (0, 44)},
        blocks={"panel": Block(("A", "B", "C", "D"), divisions=(divisions, divisions), element="T3", material="solid")},
        supports=(Support(on=("A-D",), fix=("x", "y")),),
        loads=(Load(on=("B-C",), traction=(0, 1 / 16)),),
    )


def plate(unknowns: int) -> Model:
    """A square plate with a round hole, in tension: eight blocks of T6 round the hole and twelve round those."""
    divisions = round(sqrt(unknowns / 160))
    points = {f"P{i}{j}": (i - 2.0, j - 2.0) for i, j in product(range(5), repeat=2) if (i, j) != (2, 2)}
    corners = [
        (f"P{i}{j}", f"P{i + 1}{j}", f"P{i + 1}{j + 1}", f"P{i}{j + 1}")
        for i, j in product(range(4), repeat=2)
        if {i, j} & {0, 3}
    ]
    square = ["P32", "P33", "P23", "P13", "P12", "P11", "P21", "P31"]
    sides = {}
    for this in range(8):
        following = (this + 1) % 8
        points[f"H{this}"] = _on_hole(this)
        sides[f"H{this}-H{following}"] = Side(mid=_on_hole(this + 0.5), arc=True)
        corners.append((f"H{this}", square[this], square[following], f"H{following}"))
    block = Block((), divisions=(divisions, divisions), element="T6", material="solid")
    return Model(
        title="Plate with a hole",
        materials={"solid": Material(E=1, nu=0.3)},
        points=points,
        sides=sides,
        blocks={f"b{number}": replace(block, corners=own) for number, own in enumerate(corners, 1)},
        supports=(Support(on=tuple(f"P0{j}-P0{j + 1}" for j in range(4)), fix=("x", "y")),),
        loads=(Load(on=tuple(f"P4{j}-P4{j + 1}" for j in range(4)), traction=(1, 0)),),
    )


def _on_hole(eighths: float) -> tuple[float, float]:
    return 0.5 * cos(eighths * pi / 4), 0.5 * sin(eighths * pi / 4)


def tutorial(unknowns: int) -> Model:
    """The tutorial's plate as the Hole tool draws it: six blocks of Q8."""
    model = add_patches(Model(units="N-mm"), plate_with_hole((0, 0), (200, 100), (100, 50), 15))[0]
    left, right = ("-".join(name for name, (x, _) in model.points.items() if x == end) for end in (0, 200))
    model = replace(
        model, supports=(Support(on=(left,), fix=("x", "y")),), loads=(Load(on=(right,), traction=(50, 0)),)
    )
    return refined(model, round(sqrt(unknowns / 2 / len(build_mesh(model).nodes))))


def write(model: Model, path: Path) -> None:
    """Save the model, and beside it the same problem as arrays for the peers, who get the triangles' corners only."""
    save(model, path)
    mesh = build_mesh(model)
    cells = np.concatenate([elements.nodes for elements in mesh.sets])
    used, triangles = np.unique(cells[:, :3], return_inverse=True)
    material = model.materials["solid"]
    np.savez(
        path.with_suffix(".npz"),
        points=mesh.nodes[used],
        triangles=triangles.reshape(-1, 3),
        order=cells.shape[1] // 3,
        shear=material.E / (2 + 2 * material.nu),
        lame=material.E * material.nu / (1 - material.nu**2),
        traction=model.loads[0].traction,
    )


if __name__ == "__main__":
    write({"cook": cook, "plate": plate}[sys.argv[1]](int(sys.argv[2])), Path(sys.argv[3]))
