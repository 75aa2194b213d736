"""What every element in the registry, and every transition made from one, must do."""

from itertools import product
from math import factorial

import numpy as np
import pytest

from blockfem.core import Analysis, Block, Load, Model, Side, Support, solve
from blockfem.core.elements import ELEMENTS, plane, transition
from blockfem.core.elements.quadrature import square_rule, triangle_rule
from blockfem.core.model.model import ELEMENT_NAMES
from support.models import STEEL, lame, plate, ring

TRANSITIONS = [
    transition(element, orders)[0]
    for element in ELEMENTS.values()
    for orders in product(range(1, element.order + 1), repeat=element.corners)
    if min(orders) < element.order
]
every_element = pytest.mark.parametrize("element", [*ELEMENTS.values(), *TRANSITIONS], ids=lambda each: each.name)
INSIDE = np.random.default_rng(1).uniform(0.05, 0.45, (7, 2))


def test_the_model_knows_the_registry():
    assert set(ELEMENT_NAMES) == set(ELEMENTS)


@pytest.mark.parametrize("degree", [1, 2, 4, 6])
def test_triangle_rules_are_exact_to_their_degree(degree):
    points, weights = triangle_rule(degree)
    for i, j in product(range(degree + 1), repeat=2):
        if i + j <= degree:
            exact = factorial(i) * factorial(j) / factorial(i + j + 2)
            assert weights @ (points[:, 0] ** i * points[:, 1] ** j) == pytest.approx(exact, rel=1e-13)


@every_element
def test_shape_functions(element):
    assert element.shape(element.nodes) == pytest.approx(np.eye(len(element.nodes)), abs=1e-12)
    assert element.shape(INSIDE).sum(axis=1) == pytest.approx(1)
    assert element.shape(INSIDE) @ element.nodes == pytest.approx(INSIDE)
    for axis, step in enumerate(1e-6 * np.eye(2)):
        slope = (element.shape(INSIDE + step) - element.shape(INSIDE - step)) / 2e-6
        assert element.derivatives(INSIDE)[:, axis] == pytest.approx(slope, abs=1e-7)


@every_element
def test_an_edge_depends_on_its_own_nodes_alone(element):
    for edge in element.edges:
        along = np.linspace(element.nodes[edge[0]], element.nodes[edge[-1]], 6)
        assert np.delete(element.shape(along), edge, axis=1) == pytest.approx(0, abs=1e-12)


@every_element
def test_exactly_three_rigid_motions(element):
    xy = element.nodes @ [[2, 0.3], [0.5, 1]] + np.random.default_rng(2).uniform(-0.02, 0.02, element.nodes.shape)
    k = plane.stiffness(element, xy[None], plane.elasticity(np.ones(1), np.full(1, 0.3), "stress"), np.ones(1))[0]
    values = np.linalg.eigvalsh(k)
    assert np.abs(values[:3]).max() < 1e-12 < 1e-4 < values[3]


@pytest.mark.parametrize(("outer", "inner"), list(product(ELEMENTS, repeat=2)))
def test_patch_of_distorted_and_curved_blocks_in_every_pairing(outer, inner):
    """MacNeal and Harder's patch, with one inner side bent and one block drawn clockwise."""
    corners = [(0, 0), (0.24, 0), (0.24, 0.12), (0, 0.12), (0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)]
    blocks = {"ABFE": outer, "BFGC": inner, "CDHG": outer, "DAEH": outer, "EFGH": inner}
    tractions = {"B-C": (1000, 400), "A-D": (-1000, -400), "C-D": (400, 500), "A-B": (-400, -500)}
    model = Model(
        materials=STEEL,
        points=dict(zip("ABCDEFGH", corners, strict=True)),
        sides={"G-H": Side((0.12, 0.085))},
        blocks={name: Block(tuple(name), (2, 2), element, "steel") for name, element in blocks.items()},
        supports=[Support("A", ["x", "y"]), Support("B", "y")],
        loads=[Load(side, traction=traction) for side, traction in tractions.items()],
    )
    result = solve(model, smoothing="none")
    assert not result.warnings
    assert result.plane.components == pytest.approx(np.broadcast_to([1000, 500, 400], result.plane.components.shape))


def energy_error(result):
    """The true relative error in the energy norm on Lamé's cylinder, by a rule finer than any the solver uses."""
    compliance = np.linalg.inv(result.structure.parts.D[0])
    error = total = 0.0
    for each in result.mesh.sets:
        points, weights = triangle_rule(6) if each.element.corners == 3 else square_rule(5)
        xy = result.nodes[each.nodes]
        weights = weights * plane.determinants(plane.jacobians(each.element, xy, points))
        exact = lame(plane.positions(each.element, xy, points))
        wrong = result.plane.stresses.components(each, points) - exact
        error += np.einsum("mq,mqi,ij,mqj", weights, wrong, compliance, wrong)
        total += np.einsum("mq,mqi,ij,mqj", weights, exact, compliance, exact)
    return np.sqrt(error / total)


@pytest.mark.parametrize("name", ELEMENTS)
def test_the_error_falls_at_the_rate_of_the_order_and_is_estimated_within_a_factor_of_one_and_a_half(name):
    coarse, fine = (solve(ring(name, (count, count))) for count in (8, 16))
    assert np.log2(energy_error(coarse) / energy_error(fine)) == pytest.approx(ELEMENTS[name].order, abs=0.1)
    for result in (coarse, fine):
        assert 1 / 1.5 < result.estimated_error / energy_error(result) < 1.5


@pytest.mark.parametrize("name", ["T6", "T10", "Q9"])
def test_pure_bending_is_exact_in_a_skewed_block(name):
    model = plate(
        [(0, -1), (6, -1), (6, 1), (0, 1)],
        name,
        analysis=Analysis(constraints="exact"),
        supports=[Support("A-D", "x"), Support("A", "y")],
        loads=[Load("B-C", traction=[(-30, 0), (30, 0)])],
    )
    halves = {"left": Block(tuple("APQD"), (2, 2), name, "steel"), "right": Block(tuple("PBCQ"), None, name, "steel")}
    result = solve(Model(**{**vars(model), "points": {**model.points, "P": (2, -1), "Q": (4, 1)}, "blocks": halves}))
    stress = result.plane.field("sx")
    assert stress.values == pytest.approx(30 * stress.layout.points[:, 1], abs=1e-8)
    assert result.estimated_error < 1e-6
