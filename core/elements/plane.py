"""Plane elasticity for m elements of one type at once.

`xy` (m, nodes, 2) holds their node coordinates. `points` are reference points, (q, 2) for all elements or (m, q, 2).
Freedoms run x, y node by node; strains and stresses run x, y, xy, with engineering shear strain.

Arrays have the elements as their first axis, but large ones lie in memory with the elements last, as `Mesh.xy` gives
them. Each step of arithmetic is then one long loop, not many short ones. Any other layout gives the same answers.
"""

import numpy as np

from ..arrays import Floats, left_of, length
from .element import Element, line_shape
from .quadrature import line_rule

EDGE_RULE = line_rule(5)


def elasticity(E: Floats, nu: Floats, plane: str) -> Floats:
    """The matrices D (..., 3, 3)."""
    shear = E / (2 * (1 + nu))
    lame = E * nu / ((1 + nu) * (1 - 2 * nu)) if plane == "strain" else E * nu / (1 - nu**2)
    D = np.zeros((*np.shape(E), 3, 3))
    D[..., 0, 0] = D[..., 1, 1] = lame + 2 * shear
    D[..., 0, 1] = D[..., 1, 0] = lame
    D[..., 2, 2] = shear
    return D


def initial_strain(expansion: Floats, nu: Floats, plane: str) -> Floats:
    """The thermal strain ε0 (..., 3) for a free `expansion` α ΔT (...)."""
    normal = expansion * (1 + nu) if plane == "strain" else expansion
    return _components(normal, normal, np.zeros_like(normal))


def positions(element: Element, xy: Floats, points: Floats) -> Floats:
    """Where the reference points are: (m, q, 2)."""
    return interpolated(element, xy, points)


def interpolated(element: Element, values: Floats, points: Floats) -> Floats:
    """Nodal `values` (m, nodes, c) at the reference points: (m, q, c)."""
    N = element.shape(points)
    return N @ values if points.ndim == 3 else (N @ values.T).T


def reference_slopes(element: Element, values: Floats, points: Floats) -> Floats:
    """The derivatives (m, q, 2, c) along ξ and η of nodal `values` (m, nodes, c)."""
    values = values - values[:, :1]  # keeps the digits of a small element far from the origin
    derivatives = element.derivatives(points)
    if points.ndim == 3:
        return derivatives @ values[:, None]
    slopes = derivatives.reshape(-1, values.shape[1]) @ values.T
    return slopes.reshape(len(slopes), len(points), 2, len(values)).transpose(3, 1, 2, 0)


def jacobians(element: Element, xy: Floats, points: Floats) -> Floats:
    """J (m, q, 2, 2), whose rows are the derivatives of (x, y) along ξ and along η."""
    return reference_slopes(element, xy, points)


def determinants(J: Floats) -> Floats:
    return np.asarray(J[..., 0, 0] * J[..., 1, 1] - J[..., 0, 1] * J[..., 1, 0])


def to_real_slopes(J: Floats, slopes: Floats) -> tuple[Floats, Floats]:
    """J⁻¹ times `slopes` (..., 2, c) along ξ and η: the derivatives (..., c) along x, and those along y."""
    det = determinants(J)
    a, b, c, d = ((J[..., i, j] / det)[..., None] for i in range(2) for j in range(2))
    return d * slopes[..., 0, :] - b * slopes[..., 1, :], a * slopes[..., 1, :] - c * slopes[..., 0, :]


def strain_matrices(element: Element, xy: Floats, points: Floats) -> tuple[Floats, Floats]:
    """B (m, q, 3, 2 nodes), and det J (m, q)."""
    J = jacobians(element, xy, points)
    along_x, along_y = to_real_slopes(J, element.derivatives(points))
    B = np.zeros((*J.shape[:2], 3, 2 * xy.shape[1]))
    B[..., 0, 0::2] = B[..., 2, 1::2] = along_x
    B[..., 1, 1::2] = B[..., 2, 0::2] = along_y
    return B, determinants(J)


def strains(element: Element, xy: Floats, displacements: Floats, points: Floats) -> Floats:
    """B q (m, q, 3) for nodal `displacements` (m, nodes, 2), without forming B."""
    slopes = reference_slopes(element, displacements, points)
    along_x, along_y = to_real_slopes(jacobians(element, xy, points), slopes)
    return _components(along_x[..., 0], along_y[..., 1], along_x[..., 1] + along_y[..., 0])


def stresses(D: Floats, strain: Floats) -> Floats:
    """D ε (m, q, 3) for the matrices D (m, 3, 3) of isotropic materials."""
    (direct, lame, shear), (ex, ey, gxy) = _moduli(D), strain.T
    return np.array([direct * ex + lame * ey, lame * ex + direct * ey, shear * gxy]).T


def _components(*each: Floats) -> Floats:
    """Arrays (...) as one (..., c)."""
    return np.array([component.T for component in each]).T


def _moduli(D: Floats) -> tuple[Floats, Floats, Floats]:
    """The three different terms (m,) of isotropic matrices D (m, 3, 3)."""
    return D[:, 0, 0].copy(), D[:, 0, 1].copy(), D[:, 2, 2].copy()


def _gradients(element: Element, xy: Floats, points: Floats) -> tuple[Floats, Floats, Floats]:
    """det J times the shape functions' slopes along x and along y, each (q, nodes, m); and det J (q, 1, m)."""
    (a, b), (c, d) = jacobians(element, xy, points).transpose(2, 3, 1, 0)[:, :, :, None]
    along, across = element.derivatives(points).transpose(1, 0, 2)[..., None]
    return d * along - b * across, a * across - c * along, a * d - b * c


def areas(element: Element, xy: Floats) -> Floats:
    """The area (m, q) that each point of the element's fine rule stands for."""
    points = element.rule.points if element.name == "T3" else element.fine_rule.points  # a T3 has one Jacobian
    return (determinants(jacobians(element, xy, points)).T * element.fine_rule.weights[:, None]).T


def stiffness(element: Element, xy: Floats, D: Floats, thickness: Floats) -> Floats:
    """k = ∫ Bᵀ D B t dA, (m, 2 nodes, 2 nodes), for isotropic D (m, 3, 3), without forming B."""
    x, y, det = _gradients(element, xy, element.rule.points)
    weights, count = element.rule.weights[:, None, None] * thickness / det, xy.shape[1]
    xx, mixed, yy = (np.einsum("qim,qjm->ijm", left * weights, right) for left, right in ((x, x), (x, y), (y, y)))
    direct, lame, shear = _moduli(D)
    k = np.empty((count, 2, count, 2, len(xy)))
    np.add(direct * xx, shear * yy, out=k[:, 0, :, 0])
    np.add(direct * yy, shear * xx, out=k[:, 1, :, 1])
    np.add(lame * mixed, shear * mixed.swapaxes(0, 1), out=k[:, 0, :, 1])
    k[:, 1, :, 0] = k[:, 0, :, 1].swapaxes(0, 1)
    return k.reshape(2 * count, 2 * count, len(xy)).transpose(2, 0, 1)


def shape_products(element: Element, weights: Floats) -> Floats:
    """Σ weight Nᵀ N over the fine rule, (m, nodes, nodes), for `weights` (m, q)."""
    N = element.shape(element.fine_rule.points)
    return np.tensordot(N.T[:, None] * N.T, weights.T, axes=1).T


def mass(element: Element, xy: Floats, mass_per_area: Floats) -> Floats:
    """The consistent mass ∫ ρ Nᵀ N t dA, (m, 2 nodes, 2 nodes)."""
    return np.kron(shape_products(element, areas(element, xy) * mass_per_area[:, None]), np.eye(2))


def body_load(element: Element, xy: Floats, thickness: Floats, force: Floats) -> Floats:
    """∫ Nᵀ f t dA, (m, nodes, 2), for a `force` per volume (m, 2)."""
    share = areas(element, xy) @ element.shape(element.fine_rule.points)
    return share[:, :, None] * (thickness[:, None] * force)[:, None, :]


def stress_load(element: Element, xy: Floats, thickness: Floats, stress: Floats, fine: bool) -> Floats:
    """∫ Bᵀ σ t dA, (m, nodes, 2), for `stress` (m, q, 3) at the points of the fine or the stiffness rule.

    With σ = D ε0 this is the thermal load.
    """
    points, weights = element.fine_rule if fine else element.rule
    x, y, _ = _gradients(element, xy, points)
    sx, sy, txy = (stress.T * (weights[:, None] * thickness))[:, :, None]
    return np.array([(x * sx + y * txy).sum(axis=0), (y * sy + x * txy).sum(axis=0)]).T


def edge_load(xy: Floats, thickness: Floats, traction: Floats, pressure: Floats) -> Floats:
    """∫ Nᵀ T t dl, (m, n, 2), on edges with nodes `xy` (m, n, 2) that have the body on their left.

    `traction` (m, n, 2) and `pressure` (m, n) are given at the edges' nodes.
    """
    N, slopes = line_shape(xy.shape[1] - 1, EDGE_RULE.points)
    tangent = slopes @ (xy - xy[:, :1])
    force = (N @ traction) * length(tangent)[..., None] + (pressure @ N.T)[..., None] * left_of(tangent)
    return np.asarray((N.T * EDGE_RULE.weights) @ force * thickness[:, None, None])


def edge_products(xy: Floats) -> Floats:
    """∫ Nᵀ N dl, (m, n, n), on edges with nodes `xy` (m, n, 2)."""
    N, slopes = line_shape(xy.shape[1] - 1, EDGE_RULE.points)
    return np.asarray(np.einsum("qi,qj,mq->mij", N, N, length(slopes @ (xy - xy[:, :1])) * EDGE_RULE.weights))


def edge_shares(xy: Floats) -> Floats:
    """∫ N dl, (m, n): the length that each node of edges `xy` (m, n, 2) stands for."""
    return edge_load(xy, np.ones(len(xy)), np.ones(xy.shape), np.zeros(xy.shape[:2]))[..., 0]
