"""The solver on the stiffness matrices that trouble solvers, and the reuse of earlier work through a drag."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay

from blockfem.core import (
    Analysis,
    Block,
    Load,
    Material,
    Member,
    Model,
    ModelError,
    Region,
    Section,
    Support,
    Tie,
    solve,
)
from blockfem.core.model.given_mesh import Cells, GivenMesh
from blockfem.core.progress import Cancelled, watching
from blockfem.core.results.summary import summary

STEEL = Material(E=210e3, nu=0.3)
CLAMP = Support(on="P00-P01", fix=("x", "y"))


def panel(element="T3", divisions=24, blocks=1, length=2.0, **changes):
    """A sheared square of `blocks` by `blocks`, whose materials alternate, held on one side and pushed on another."""
    names = list(product(range(blocks + 1), repeat=2))
    model = Model(
        materials={"even": STEEL, "odd": STEEL},
        points={f"P{i}{j}": (length * i, j + 0.3 * i) for i, j in names},
        blocks={
            f"b{i}{j}": Block(
                (f"P{i}{j}", f"P{i + 1}{j}", f"P{i + 1}{j + 1}", f"P{i}{j + 1}"),
                (divisions, divisions),
                element,
                "odd" if (i + j) % 2 else "even",
            )
            for i, j in names
            if max(i, j) < blocks
        },
        supports=(CLAMP,),
        loads=(Load(on=f"P{blocks}0-P{blocks}1", traction=(1, -2)),),
    )
    return replace(model, **changes)


def on_rollers(angle=25, **analysis):
    return panel("Q4", supports=(CLAMP, Support(on="P00-P10", roller=angle)), analysis=Analysis(**analysis))


def unstructured():
    edge = np.linspace(0, 1, 21)
    rim = np.unique([point for t in edge for point in ((0, t), (1, t), (t, 0), (t, 1))], axis=0)
    nodes = np.concatenate([rim, np.random.default_rng(0).uniform(0.01, 0.99, (900, 2))])
    triangles = Delaunay(nodes).simplices
    mesh = GivenMesh(nodes, 1 + np.arange(len(nodes)), (Cells("T3", triangles, 1 + np.arange(len(triangles))),))
    points = {f"P{i}{j}": (i, j) for i, j in product(range(2), repeat=2)}
    return replace(panel(), blocks={}, mesh=mesh, points=points, regions={"all": Region("even")})


def frame(storeys=8):
    """Columns and girders, the girders hinged at one end, standing on a wall of plane elements."""
    wall = panel("Q4", 8)
    points = dict(wall.points) | {f"P{i}{j}": (2.0 * i, j + 0.3 * i) for i in range(2) for j in range(2, storeys + 1)}
    beam = Member("beam", ("", ""), "even", "box", divisions=12)
    members = {
        f"c{i}{j}": replace(beam, ends=(f"P{i}{j}", f"P{i}{j + 1}")) for i in range(2) for j in range(1, storeys)
    }
    for j in range(2, storeys + 1):
        members[f"g{j}"] = replace(beam, ends=(f"P0{j}", f"P1{j}"), hinges=(f"P1{j}",))
    loads = (Load(on=f"P0{storeys}", force=(1, 0)),)
    return replace(wall, points=points, members=members, sections={"box": Section(0.01, 1e-5)}, loads=loads)


TIE = Tie((("P11", "y", 1.0), ("P33", "x", -2.0)))
MODELS = {
    "penalty rollers": on_rollers,
    "very stiff penalty": lambda: on_rollers(penalty_factor=1e8),
    "all supports by penalty": lambda: on_rollers(constraints="textbook"),
    "eliminated rollers": lambda: on_rollers(constraints="exact"),
    "nearly incompressible": lambda: panel("T6", 14, plane="strain", materials={"even": Material(E=5, nu=0.499)}),
    "stiffness contrast": lambda: panel("Q4", 7, 4, materials={"even": STEEL, "odd": Material(E=210, nu=0.3)}),
    "stretched cells": lambda: panel("Q8", 14, length=50.0),
    "many blocks": lambda: panel("T6", 2, 8),
    "distant tie": lambda: panel("Q9", 4, 3, ties=(TIE,)),
    "T10": lambda: panel("T10", 9),
    "unstructured": unstructured,
    "frame on a wall": frame,
}


@pytest.mark.parametrize("name", MODELS)
def test_as_accurate_as_superlu(name, method):
    result = solve(MODELS[name]())
    system = result.prepared.system
    matrix, rhs = system.supported_stiffness(), system.supported_loads(result.solution.loads, np.ones(1))
    found, expected = result.prepared.factor.solve(rhs), splu(matrix.tocsc()).solve(rhs)
    scales = np.sqrt(matrix.diagonal())
    assert np.abs((matrix @ found - rhs) / scales).max() < 50 * np.finfo(float).eps * np.abs(found * scales).max()
    assert np.abs(found - expected).max() < 1e-5 * np.abs(expected).max()


def test_a_mechanism_is_refused(method):
    with pytest.raises(ModelError, match=r"(?i)free to|mechanism"):
        solve(panel(supports=(Support(on="P00-P01", fix=("x",)),)))


def test_reuse_never_changes_the_answer(method):
    start = on_rollers()
    moved = replace(start, points=dict(start.points) | {"P11": (2.2, 1.6)})
    along = replace(start, supports=(CLAMP, Support(on="P00-P10", roller="along")))
    steps = [
        start,
        moved,
        replace(moved, loads=(Load(on="P01-P11", pressure=3),)),
        on_rollers(40),
        on_rollers(40, constraints="exact"),
        along,
        replace(along, points=dict(start.points) | {"P10": (2.0, -0.2)}),
        replace(start, supports=(CLAMP, Support(on="P10", spring={"y": 1e4}))),
        replace(start, supports=(CLAMP, Support(on="P10", spring={"y": 5e4}))),
        replace(start, supports=(CLAMP, Support(on="P10", displacement={"y": 0.1}))),
        replace(start, supports=(CLAMP, Support(on="P10", displacement={"y": 0.2}))),
        panel("T3"),
        panel("T3", points=dict(start.points) | {"P10": (2.0, -0.9), "P11": (2.0, 0.2)}),
    ]
    previous = None
    for model in steps:
        previous, fresh = solve(model, previous=previous), solve(model)
        assert np.abs(previous.q - fresh.q).max() < 1e-9 * np.abs(fresh.q).max()
        assert np.abs(previous.reactions - fresh.reactions).max() < 1e-7 * np.abs(fresh.reactions).max()


def test_a_drag_reuses_what_it_leaves_alone(many_tasks):
    first = solve(on_rollers())
    loaded = solve(replace(first.model, loads=(Load(on="P01-P11", pressure=3),)), previous=first)
    moved = solve(replace(first.model, points=dict(first.model.points) | {"P11": (2.2, 1.6)}), previous=first)
    assert loaded.prepared.factor is first.prepared.factor
    assert moved.prepared.factor.plan is first.prepared.factor.plan
    assert moved.prepared.system.constraints is first.prepared.system.constraints


def test_every_stage_reports_and_may_be_cancelled(many_tasks):
    model, stages = panel("T6", 6), []
    with watching(lambda stage, _: stages.append(stage)):
        expected = summary(solve(model))["strain_energy"]
    assert {"Meshing", "Assembling", "Solving", "Estimating the error"} <= set(stages)
    for last in set(stages):

        def cancel(stage, _, last=last):
            if stage == last:
                raise Cancelled

        with watching(cancel), pytest.raises(Cancelled):
            summary(solve(replace(model)))
    assert solve(model).strain_energy == expected
