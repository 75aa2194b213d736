"""Free vibration and linear buckling."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import qr
from scipy.sparse import csr_array

from ..arrays import Floats, Ints, Sparse, length
from ..elements import beam
from ..problems import Item, ModelError, Problem, warning
from .assembly import assemble, mass_matrix
from .eigen import DENSE_SIZE, largest_positive
from .mechanisms import mechanism
from .member_states import MemberStates
from .refinement import resistance
from .solvers import Factor
from .static import Solution, lost_digits
from .supports import Role
from .system import System

_COARSE = 0.03


@dataclass(frozen=True, eq=False)
class Modes:
    """Frequencies in cycles per unit time, or load factors, ascending; and `shapes` (freedoms, modes).

    Each shape is scaled so that its largest nodal displacement is 1.
    """

    values: Floats
    shapes: Floats
    problems: tuple[Problem, ...] = ()


def vibration(system: System, motions: Floats) -> Modes:
    """The lowest modes, beginning with the free `motions` (freedoms, k) at zero frequency."""
    constraints, wanted = system.constraints, system.structure.model.analysis.modes
    K, M = system.supported_stiffness(), constraints.reduce(mass_matrix(system.structure))
    rigid = _mass_normalised(system, M, motions)
    inertia = M @ rigid
    values, shapes = np.zeros(rigid.shape[1]), rigid
    problems: list[Problem] = []
    if len(values) < wanted:
        if len(values):
            # Springs that just stop the free motions carry no force under loads that are in balance, as these are.
            held = qr(rigid.T, mode="r", pivoting=True)[1][: len(values)]
            K = K + csr_array((np.full(len(held), K.diagonal().max()), (held, held)), K.shape)
        found, vectors = largest_positive(
            lambda x: M @ x - inertia @ (inertia.T @ x), K, system.factorise(K), min(wanted, K.shape[0]) - len(values)
        )
        squares, vectors, problems = _checked(system, M, 1 / found, vectors - rigid @ (inertia.T @ vectors))
        beams = system.structure.beams
        # The leading term of a cubic element's error in frequency is (β l)⁴ / 1440, with β⁴ = ω² m / EI.
        slowness = (beams.mass_per_length * beams.length**4)[beams.bends] / beams.EI[beams.bends] / 1440
        problems += _too_coarse(system, np.flatnonzero(beams.bends), slowness, np.concatenate([values, squares]))
        values, shapes = np.concatenate([values, np.sqrt(squares) / (2 * np.pi)]), np.hstack([rigid, vectors])
    return _modes(system, values, shapes, problems)


def _checked(system: System, B: Sparse, values: Floats, vectors: Floats) -> tuple[Floats, Floats, list[Problem]]:
    """The solutions of K x = λ B x with each λ replaced by its Rayleigh quotient, and a warning if they differ much.

    The quotient takes K x from strains, and so escapes the round-off in K. Its own error is of the order of the square
    of the difference.
    """
    quotients = np.array([x @ resistance(system, x) / (x @ (B @ x)) for x in vectors.T])
    order = np.argsort(quotients, kind="stable")
    apart = np.abs(np.log(np.abs(quotients / values))).max(initial=0.0)
    return quotients[order], vectors[:, order], lost_digits(float(apart) ** 2)


def _mass_normalised(system: System, M: Sparse, motions: Floats) -> Floats:
    rigid = motions[system.constraints.free]
    if not rigid.shape[1]:
        return rigid
    masses, mixes = np.linalg.eigh(rigid.T @ (M @ rigid))
    massless = masses <= 1e-12 * max(masses.max(), 1e-3 * M.diagonal().max())
    if massless.any():
        raise ModelError(mechanism(system.structure, motions @ mixes[:, massless]))
    return np.asarray(rigid @ (mixes / np.sqrt(masses)))


def element_geometric_stiffness(solution: Solution) -> tuple[Ints, Floats, Floats]:
    """For pieces of member elements: the element, and local Kg (pieces, 6, 6) of all axial force and of compression."""
    structure = solution.system.structure
    elements, x, weights, state = MemberStates(solution.loading.members, solution.q).quadrature()
    beams = structure.beams[elements]
    # Round-off leaves a trace of axial force in a member that is only bent, or is free to grow with the heat.
    moved = np.abs(solution.q[structure.freedoms.of_node[:, :2]]).max()
    forces = max(np.abs(state.axial).max(), np.abs(state.shear).max(), np.abs(state.moment).max() / structure.mesh.size)
    noise = 1e-9 * forces + 1e-14 * moved * beams.EA / beams.length
    axial = np.where(np.abs(state.axial) > noise[:, None], state.axial, 0.0)
    fractions = x / beams.length[:, None]
    whole, pushed = (beam.geometric_stiffness(beams, fractions, P * weights) for P in (axial, np.minimum(axial, 0)))
    return elements, whole, pushed


def buckling(solution: Solution, factor: Factor) -> Modes:
    """The lowest positive factors on the solution's loads at which the frame buckles."""
    system, structure = solution.system, solution.system.structure
    elements, *local = element_geometric_stiffness(solution)
    freedoms, beams = structure.freedoms.of_member[elements], structure.beams[elements]
    whole, pushed = (assemble([(freedoms, beam.to_global(beams, -each))], structure.freedoms.count) for each in local)
    _refuse_unbraced_joint(system, whole)
    problems = []
    G, K, shift = system.constraints.reduce(whole), system.supported_stiffness(), 0.0
    compression = system.constraints.reduce(pushed)
    found: Floats = np.zeros(0)
    vectors: Floats = np.zeros((K.shape[0], 0))
    if compression.count_nonzero():
        first = largest_positive(lambda x: compression @ x, K, factor, 1)[0]
        if len(first) and K.shape[0] > DENSE_SIZE and (G - compression).count_nonzero():
            # Members in tension slow the search. Shifting to half a lower bound of the first factor tames them.
            shift = 0.5 / first[0]
            K = csr_array(K - shift * G)
            factor = system.factorise(K, factor)
        count = min(structure.model.analysis.modes, len(np.unique(compression.indices[compression.data != 0])))
        found, vectors = largest_positive(lambda x: G @ x, K, factor, count)
        real = found > 1e-9 * first.max(initial=0.0)
        found, vectors = found[real], vectors[:, real]
    if not len(found):
        reason = (
            "nothing in compression is free to deflect" if pushed.count_nonzero() else "no member is in compression"
        )
        problems.append(Problem(f"The structure does not buckle under this load: {reason}.", "warning"))
    squeezed = np.unique(structure.mesh.members.member[elements[local[1].any(axis=(1, 2)) & ~beams.bends]])
    bars = [Item("member", structure.mesh.members.names[member]) for member in squeezed]
    if bars:
        cause = "bars and springs stay straight, so their own buckling is not found. Make it a beam with hinged ends."
        problems.append(warning(bars[0], cause, *bars[1:]))
    factors, vectors, lost = _checked(system, G, shift + 1 / found, vectors)
    # That of its error in the load is (k l)⁴ / 720, with k² = P / EI; Kg has 2 P l / 15 for the rotation of an end.
    bends = beams.bends
    waves = 7.5 * np.abs(local[1][bends, 2, 2]) * beams.length[bends] / beams.EI[bends]
    problems += _too_coarse(system, elements[bends], waves**2 / 720, factors**2)
    return _modes(system, factors, vectors, problems + lost)


def _too_coarse(system: System, elements: Ints, rates: Floats, squares: Floats) -> list[Problem]:
    """A warning for the first mode whose error, the largest of the elements' `rates` times its square, is large."""
    coarse = np.flatnonzero(rates.max(initial=0.0) * squares > _COARSE)
    if not len(coarse):
        return []
    members = system.structure.mesh.members
    item = Item("member", members.names[members.member[elements[rates.argmax()]]])
    cause = f"its elements are too long to follow the shape of mode {coarse[0] + 1}, so from that mode on the values"
    return [warning(item, f"{cause} may be several per cent too high. Give it more divisions, or leave them out.")]


def _refuse_unbraced_joint(system: System, softening: Sparse) -> None:
    """Refuse a joint that only the automatic hold keeps from buckling at once."""
    equations = system.constraints.equations
    slack = equations.matrix[np.flatnonzero(equations.role == Role.SLACK)]
    unstable = np.flatnonzero((slack @ softening @ slack.T).diagonal() > 1e-9 * abs(softening).max())
    if len(unstable):
        raise ModelError(mechanism(system.structure, slack[unstable[:1]].toarray().T))


def _modes(system: System, values: Floats, vectors: Floats, problems: list[Problem]) -> Modes:
    structure = system.structure
    shapes = np.asarray(system.constraints.expansion @ vectors)
    for shape in shapes.T:
        moved = shape[structure.freedoms.of_node[:, :2]]
        largest = moved[length(moved).argmax()]
        turned = np.abs(shape).max() * structure.beams.length.min(initial=structure.mesh.size)
        # A coarse beam can bend between nodes that stay where they are.
        size = float(length(largest)) if length(largest) > 1e-6 * turned else turned / 4
        shape /= size * (np.sign(largest[np.abs(largest).argmax()]) or 1.0)
    wanted = structure.model.analysis.modes
    if len(values) < wanted and (len(values) or structure.model.analysis.type == "vibration"):
        cause = f"this mesh has only {len(values)} of the {wanted} modes asked for. Use more divisions."
        problems.append(warning(Item("analysis"), cause))
    return Modes(values, shapes, tuple(problems))
