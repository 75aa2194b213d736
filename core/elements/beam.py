"""The two-node member element, for m elements at once.

It is the shear-deformable beam of Moallemi-Oreh and Karkon (cubic deflection, quadratic rotation, constant shear
strain) with a linear bar along its axis. Bars and springs are the same element with no bending stiffness, and stay
straight. Local freedoms run u1, w1, θ1, u2, w2, θ2: u along the element, w to its left, θ anticlockwise.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from .quadrature import line_rule

AXIAL = np.array([0, 3])
BENDING = np.array([1, 2, 4, 5])


@dataclass(frozen=True)
class Beams:
    """Properties, each (m,), but `direction` (m, 2). `shear_flexibility` is 1 / (G shear_area), or 0."""

    length: Floats
    direction: Floats
    area: Floats
    EA: Floats
    EI: Floats
    shear_flexibility: Floats
    mass_per_length: Floats
    rotary_inertia: Floats
    alpha: Floats

    def __getitem__(self, index: Ints) -> "Beams":
        return Beams(**{name: values[index] for name, values in vars(self).items()})

    @property
    def bends(self) -> Bools:
        return self.EI > 0

    @property
    def shear_parameter(self) -> Floats:
        """λ = EI / (G shear_area); 0 for Euler-Bernoulli."""
        return self.EI * self.shear_flexibility


def rotation(beams: Beams) -> Floats:
    """The matrices (m, 6, 6) that turn global freedoms into local ones."""
    cos, sin = beams.direction.T
    matrix = np.zeros((len(cos), 6, 6))
    for at in (0, 3):
        matrix[:, at, at] = matrix[:, at + 1, at + 1] = cos
        matrix[:, at, at + 1], matrix[:, at + 1, at], matrix[:, at + 2, at + 2] = sin, -sin, 1
    return matrix


def to_global(beams: Beams, local: Floats) -> Floats:
    """Local matrices (m, 6, 6) in global axes."""
    turn = rotation(beams)
    return np.asarray(turn.transpose(0, 2, 1) @ local @ turn)


def shape(beams: Beams, fractions: Floats) -> tuple[Floats, Floats, Floats]:
    """Nw, dNw/dx and Nθ, each (m, q, 4) over w1, θ1, w2, θ2, at `fractions` (q,) or (m, q) of the length."""
    size = beams.length[:, None]
    delta = 6 * beams.shear_parameter[:, None] / (size**2 + 12 * beams.shear_parameter[:, None])
    s = 2 * fractions - 1 + np.zeros_like(size)
    a, b, c = s**3 * (1 - 2 * delta) + s * (2 * delta - 3), (1 - s**2) / 2, (s**3 - s) * (0.5 - delta)
    da, db, dc = 3 * s**2 * (1 - 2 * delta) + 2 * delta - 3, -s, (3 * s**2 - 1) * (0.5 - delta)
    d, e = 6 * (1 - s**2) * (1 - 2 * delta) / size, 6 * (1 - s**2) * delta
    zero = np.zeros_like(s)
    bent = [
        [(2 + a) / 4, size * (b + c) / 4, (2 - a) / 4, size * (c - b) / 4],
        [da / (2 * size), (db + dc) / 2, -da / (2 * size), (dc - db) / 2],
        [-d / 4, (3 * s**2 - 2 * s - 1 + e) / 4, d / 4, (3 * s**2 + 2 * s - 1 + e) / 4],
    ]
    straight = [[(1 - s) / 2, zero, (1 + s) / 2, zero], *2 * [[zero - 1 / size, zero, zero + 1 / size, zero]]]
    deflection, slope, turn = (
        np.where(beams.bends[:, None, None], np.stack(of_beam, axis=-1), np.stack(of_bar, axis=-1))
        for of_beam, of_bar in zip(bent, straight, strict=True)
    )
    return deflection, slope, turn


def stiffness(beams: Beams) -> Floats:
    """The local stiffness (m, 6, 6): ∫ EI Nθ'ᵀ Nθ' + G As γᵀ γ in closed form, so that nothing can lock."""
    size, lam = beams.length, beams.shear_parameter
    twelve = np.full_like(size, 12.0)
    near, far = 4 * size**2 + 12 * lam, 2 * size**2 - 12 * lam
    bending = np.array(
        [
            [twelve, 6 * size, -twelve, 6 * size],
            [6 * size, near, -6 * size, far],
            [-twelve, -6 * size, twelve, -6 * size],
            [6 * size, far, -6 * size, near],
        ]
    ) * (beams.EI / (size**3 + 12 * size * lam))
    return _joined((beams.EA / size)[:, None, None] * np.array([[1, -1], [-1, 1]]), bending.transpose(2, 0, 1))


def mass(beams: Beams) -> Floats:
    """The local consistent mass (m, 6, 6)."""
    points, weights = line_rule(4)
    deflection, _, turn = shape(beams, points)
    lengths = beams.length[:, None] * weights
    bending = _integral(deflection, lengths * beams.mass_per_length[:, None])
    bending += _integral(turn, lengths * beams.rotary_inertia[:, None])
    return _joined((beams.mass_per_length * beams.length / 6)[:, None, None] * np.array([[2, 1], [1, 2]]), bending)


def geometric_stiffness(beams: Beams, fractions: Floats, weights: Floats) -> Floats:
    """The local Kg = ∫ P Nw'ᵀ Nw' dx, (m, 6, 6), from `weights` (m, q) = P dx at `fractions` of the length."""
    return _joined(np.zeros((len(weights), 2, 2)), _integral(shape(beams, fractions)[1], weights))


def _integral(functions: Floats, weights: Floats) -> Floats:
    return np.asarray(np.einsum("mq,mqi,mqj->mij", weights, functions, functions))


def _joined(axial: Floats, bending: Floats) -> Floats:
    matrix = np.zeros((len(axial), 6, 6))
    matrix[:, AXIAL[:, None], AXIAL] = axial
    matrix[:, BENDING[:, None], BENDING] = bending
    return matrix
