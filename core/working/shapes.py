"""An element's shape functions: as pictures, and their values at a point."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ..arrays import Floats, Ints
from ..elements import Element, beam
from ..meshing.places import ON_THE_SPOT
from ..model import Model
from ..model.model import Pair
from ..results.locate import Locator
from .steps import Matrix, Picture, Step, labels
from .subject import Subject
from .typeset import number_text, raised

SHAPES = "Shape functions"
_OBLIQUE = np.array([[1.0, 0.0], [0.3, 0.5]])
_UP = np.array([0.0, 0.65])
_ASK = "; click in the element, or pin a probe there, for their values."
_FORMULAS = {
    "T3": "N_{1} = ξ,   N_{2} = η,   N_{3} = 1 − ξ − η",
    "Q4": "N_{i} = ¼ (1 + ξ ξ_{i})(1 + η η_{i})",
}


def plane_shapes(subject: Subject, index: int, probes: Sequence[Pair]) -> Step:
    """Values are given at the first of the `probes` that lies in the element."""
    own = subject.mesh.element(index)
    element, xy = own.element, subject.mesh.nodes[own.nodes[0]]
    names = [subject.node_label(node) for node in own.nodes[0].tolist()]
    sentence = "Each shape function is 1 at its own node and 0 at the others, and together they sum to 1"
    shown: tuple[Matrix, ...] = ()
    at_probe = None
    if probes:
        with np.errstate(all="ignore"):
            found = Locator(Model(), replace(subject.mesh, sets=(own,))).locate(np.array(probes, dtype=float))
        if found.inside.any():
            first = int(found.inside.argmax())
            at_probe = element.shape(found.reference[first])
            at_probe[np.abs(at_probe) < 1e-12] = 0.0
            shown = (
                Matrix("N", "N", at_probe, "", labels(names), factor=1.0),
                Matrix("xi", "ξ", found.reference[first, 0], noise=1e-12),
                Matrix("eta", "η", found.reference[first, 1], noise=1e-12),
            )
            sentence += _at(probes[first])
    floor = (xy - xy.min(axis=0)) / (np.ptp(xy, axis=0).max() or 1.0) @ _OBLIQUE
    points, facets, rim = _lattice(element)
    values = element.shape(points)
    base = values @ floor
    facets = facets[np.argsort(-base[facets, 1].mean(axis=1))]
    pictures = []
    for node, name in enumerate(names):
        lifted = base + values[:, node, None] * _UP
        pictures.append(
            Picture(
                f"N_{{{node + 1}}}",
                name,
                _polynomial(element, node),
                base[rim],
                lifted[facets],
                values[facets, node].mean(axis=1),
                lifted[rim],
                _stalk(floor[node], 1.0),
                None if at_probe is None else (float(at_probe[node]), _stalk(at_probe @ floor, at_probe[node])),
            )
        )
    formula = _FORMULAS.get(element.name, "N_{i} = 1 at node i") + ",   u = Σ N_{i} u_{i}"
    return Step(SHAPES, formula, sentence + _ASK * (not shown), shown, pictures=tuple(pictures))


def member_shapes(subject: Subject, index: int, probes: Sequence[Pair]) -> Step:
    """The two lines along the axis, and for a beam the four cubics across it."""
    beams, nodes = subject.structure.beams[np.array([index - subject.mesh.plane_count])], subject.nodes_of(index)
    size, (cos, sin), bends = float(beams.length[0]), beams.direction[0], bool(beams.bends[0])
    ends = [subject.node_label(node) for node in nodes.tolist()]
    names = [f"{end} u" for end in ends] + [f"{end} {each}" for end in ends for each in "wθ"] * bends

    def functions(fractions: Floats) -> Floats:
        across = beam.shape(beams, fractions)[0][0]
        return np.column_stack([1 - fractions, fractions, across])[:, : len(names)]

    along, off = ((np.array(probes).reshape(-1, 2) - subject.mesh.nodes[nodes[0]]) @ [[cos, -sin], [sin, cos]]).T
    slack = ON_THE_SPOT * subject.mesh.size
    on = np.flatnonzero((np.abs(off) <= slack) & (np.abs(along - size / 2) <= size / 2 + slack))[:1]
    fraction = np.clip(along[on] / size, 0, 1)
    at_probe = functions(fraction)
    steps = np.linspace(0, 1, 25)
    base = np.column_stack([steps, 0 * steps])
    pictures = []
    for place, (name, values) in enumerate(zip(names, functions(steps).T, strict=True)):
        turns = name.endswith("θ")
        scale = 2.5 / size if turns else 1.0
        lifted = base + scale * values[:, None] * _UP
        probe = None
        if len(on):
            probe = float(at_probe[0, place]), _stalk(fraction[0] * base[-1], scale * at_probe[0, place])
        strips = np.stack([base[:-1], base[1:], lifted[1:], lifted[:-1]], axis=1)
        node = _stalk(base[0 if place in (0, 2, 3) else -1], float(not turns))
        heights = scale * (values[1:] + values[:-1]) / 2
        pictures.append(Picture(f"N_{{{place + 1}}}", name, "", base, strips, heights, lifted, node, probe))
    formula = "u = N_{1} u_{1} + N_{2} u_{2}" + ",   w = N_{3} w_{1} + N_{4} θ_{1} + N_{5} w_{2} + N_{6} θ_{2}" * bends
    sentence = "Each is the shape that the element takes when one freedom moves by 1 and the others stay still"
    if not len(on):
        return Step(SHAPES, formula, sentence + _ASK, pictures=tuple(pictures))
    shown = Matrix("N", "N", at_probe[0], "", labels(names), factor=1.0), Matrix("xi", "x/l", fraction[0])
    return Step(SHAPES, formula, sentence + _at(probes[on[0]]), shown, pictures=tuple(pictures))


def _at(point: Pair) -> str:
    return f"; the values are those at ({number_text(point[0], 6)}, {number_text(point[1], 6)})."


def _stalk(foot: Floats, height: float) -> Floats:
    return np.array([foot, foot + height * _UP])


@cache
def _lattice(element: Element) -> tuple[Floats, Ints, Ints]:
    """Reference points (p, 2), the facets between them, and the closed path round the edge."""
    n = 12 if element.full.order == 3 else 8
    at = np.arange((n + 1) ** 2).reshape(n + 1, n + 1)
    points = np.indices(at.shape).reshape(2, -1).T / n
    squares = np.stack([at[:-1, :-1], at[1:, :-1], at[1:, 1:], at[:-1, 1:]], axis=-1).reshape(-1, 4)
    if element.corners == 4:
        return 2 * points - 1, squares, np.concatenate([at[:, 0], at[-1], at[::-1, -1], at[0, ::-1]])
    halves = np.concatenate([squares[:, [0, 1, 3]], squares[:, [1, 2, 3]]])
    inside = halves[points[halves].sum(axis=2).max(axis=1) < 1 + 1e-9]
    return points, inside, np.concatenate([at[:, 0], at[::-1].diagonal(), at[0, ::-1]])


def _polynomial(element: Element, node: int) -> str:
    """Such as "1 − ξ − η"."""
    text = ""
    for powers, coefficient in zip(element.powers.tolist(), element.coefficients[:, node].tolist(), strict=True):
        if abs(coefficient) > 1e-12:
            term = "".join(each + raised(p) * (p > 1) for each, p in zip("ξη", powers, strict=True) if p)
            size = number_text(abs(coefficient))
            text += (" − " if coefficient < 0 else " + ") + (term if term and size == "1" else size + term)
    return text[3:] if text[1] == "+" else f"−{text[3:]}"
