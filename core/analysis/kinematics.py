"""The motions that strain nothing, found from geometry alone.

Plane elements that share edges, and beams joined without a hinge, move as rigid bodies. Pins between bodies, bars
and supports tie the bodies' few parameters together, and what is left free is a mechanism. No stiffness comes into
it, so units, stiffness contrasts and slenderness cannot hide a mechanism or fake one.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array, vstack
from scipy.sparse.linalg import splu

from ..arrays import Floats, Ints, Sparse, counting, left_of, summed
from ..meshing import Mesh
from ..meshing.edges import pair_keys
from ..model.names import blocks_by_side
from ..progress import report
from .constraints import Constraints
from .structure import Structure
from .supports import Role

_FREE = 1e-7
"""A motion of size 1 that moves its restraints by less than this is free."""
_FIRM = 1e-4
"""Supports that every such motion moves by more than this need no closer look."""
_DENSE_PARAMETERS = 300
_STAGE = "Checking the supports"


def free_motions(structure: Structure, constraints: Constraints, most: int) -> Floats:
    """Independent free motions (freedoms, k): all of them, or `most` if there are more."""
    mesh, freedoms = structure.mesh, structure.freedoms
    bodies = _plane_bodies(structure)
    rounding = 100 * np.finfo(float).eps * np.abs(mesh.bounds).max() / mesh.size
    if not (mesh.members.names or bodies.any()) and _grip(mesh, constraints.equations.matrix) > _FIRM + rounding:
        return np.zeros((freedoms.count, 0))
    motion, pins = _rigid_motions(structure, bodies)
    members = mesh.members
    bars = np.flatnonzero(~structure.beams.bends[members.first[:-1]])
    direction = structure.beams.direction[members.first[bars]]
    stretch = _rows(freedoms.of_elements(members.ends[bars]), np.hstack([-direction, direction]), freedoms.count)
    sprung = np.flatnonzero(constraints.springs)[:, None]
    equations = constraints.equations
    held = equations.matrix[np.flatnonzero(equations.role != Role.STRAIGHT_BAR)]
    restraints = csr_array(vstack([stretch, held, _rows(sprung, np.ones(sprung.shape), freedoms.count)]))
    used = np.unique(restraints.indices)
    restraints = restraints[:, used]
    scale = abs(restraints) @ abs(motion[used]).sum(axis=1)
    matrix = csr_array(vstack([pins, diags_array(1 / scale) @ restraints @ motion[used]]))
    return np.asarray(motion @ _null_space(matrix, _FREE + rounding, most))


def _grip(mesh: Mesh, equations: Sparse) -> float:
    """For a mesh that is one body, the least that any motion of size 1 moves the supports. Most models end here."""
    nodes, axis = np.divmod(equations.indices, 2)
    arms = left_of(mesh.nodes[nodes] - mesh.bounds.mean(axis=0)) / mesh.size
    terms = np.column_stack([1 - axis, axis, np.where(axis, arms[:, 1], arms[:, 0])]) * equations.data[:, None]
    rows = counting(np.diff(equations.indptr))[0]
    moves = summed(rows, terms / np.bincount(rows, np.abs(equations.data))[rows, None], equations.shape[0])
    return float(np.sqrt(max(np.linalg.eigvalsh(moves.T @ moves)[0], 0.0)))


def _rows(columns: Ints, values: Floats, width: int) -> Sparse:
    rows = np.repeat(np.arange(len(columns)), columns.shape[1])
    return csr_array((values.ravel(), (rows, columns.ravel())), (len(columns), width))


def _components(pairs: Ints, count: int) -> Ints:
    """The piece (count,) that each item is in, when `pairs` (k, 2) are joined.

    SciPy's search would hold the interpreter lock, and so freeze the window, for too long on a large mesh.
    """
    roots, ends = np.arange(count), pairs.T
    while ends.size:
        report(_STAGE)
        np.minimum.at(roots, ends.max(axis=0), ends.min(axis=0))
        while not np.array_equal(above := roots.take(roots), roots):
            roots = above
        ends = roots.take(ends)
        ends = ends.compress(ends[0] != ends[1], axis=1)
    return np.asarray(np.cumsum(roots == np.arange(count))[roots] - 1)


def _plane_bodies(structure: Structure) -> Ints:
    """The rigid body (plane elements,) that each plane element belongs to."""
    mesh = structure.mesh
    if structure.model.mesh is None:
        if len(mesh.parts) == 1:
            return mesh.element_part
        index = {name: part for part, name in enumerate(structure.model.blocks)}
        pairs = [(index[names[0]], index[names[-1]]) for names in blocks_by_side(structure.model).values()]
        return _components(np.array(pairs, dtype=int).reshape(-1, 2), len(index))[mesh.element_part]
    edges = [
        (ends[real], each.index[real])
        for each in mesh.sets
        for edge in each.element.edges
        for ends in [each.nodes[:, [edge[0], edge[-1]]]]
        for real in [ends[:, 0] != ends[:, 1]]  # a quadrilateral may have an edge collapsed to a point
    ]
    keys = np.concatenate([pair_keys(nodes, len(mesh.nodes)) for nodes, _ in edges])
    report(_STAGE)
    order = np.argsort(keys)
    owner = np.concatenate([index for _, index in edges])[order]
    shared = np.flatnonzero(np.diff(keys[order]) == 0)
    return _components(np.stack([owner[shared], owner[shared + 1]], axis=1), mesh.plane_count)


def _rigid_motions(structure: Structure, of_plane: Ints) -> tuple[Sparse, Sparse]:
    """The map (freedoms, parameters) from the bodies' motions to q, and the equations of the pins between bodies.

    A body has three parameters: its shift in x and y, and its rotation times its size. Each freedom of a joint that
    is on no body is a parameter too.
    """
    mesh, freedoms, members = structure.mesh, structure.freedoms, structure.mesh.members
    bends = structure.beams.bends
    turns, ends = np.unique(freedoms.of_member[bends][:, [2, 5]], return_inverse=True)
    of_turn = _components(ends.reshape(-1, 2), len(turns)) + of_plane.max(initial=-1) + 1
    count = max(of_plane.max(initial=-1), of_turn.max(initial=-1)) + 1
    touches = [(each.nodes, of_plane[each.index, None]) for each in mesh.sets] + [(freedoms.node[turns], of_turn)]

    home = np.full(len(mesh.nodes), -1)
    for nodes, body in touches:
        home[nodes] = body
    guests = [(nodes * count + body)[home[nodes] != body] for nodes, body in touches]
    pin_node, pin_body = np.divmod(np.unique(np.concatenate(guests)), max(count, 1))
    carried = np.flatnonzero(home >= 0)
    low, high = np.full((2, count), np.inf), np.full((2, count), -np.inf)
    for nodes, body in ((carried, home[carried]), (pin_node, pin_body)):
        for axis in range(2):
            np.minimum.at(low[axis], body, mesh.nodes[nodes, axis])
            np.maximum.at(high[axis], body, mesh.nodes[nodes, axis])
    centre, size = (low + high).T / 2, np.hypot(*(high - low)) / 2

    inner = np.flatnonzero(~bends & (members.fractions[:, 0] > 0))
    on_bar = freedoms.of_node[members.nodes[inner, 0], :2].ravel()
    loose = np.ones(freedoms.count, bool)
    loose[freedoms.of_node[carried, :2]] = loose[turns] = loose[on_bar] = False
    width = 3 * count + int(loose.sum())

    def shift(nodes: Ints, body: Ints) -> tuple[Ints, Floats]:
        """The two parameters and coefficients (2 nodes, 2) of each node's x and y."""
        arm = (mesh.nodes[nodes] - centre[body]) / size[body, None]
        values = np.ones((len(nodes), 4))
        values[:, 1], values[:, 3] = -arm[:, 1], arm[:, 0]
        return (3 * body[:, None] + (0, 2, 1, 2)).reshape(-1, 2), values.reshape(-1, 2)

    columns, values = np.zeros((freedoms.count, 2), int), np.zeros((freedoms.count, 2))
    rows = freedoms.of_node[carried, :2].ravel()
    columns[rows], values[rows] = shift(carried, home[carried])
    columns[turns, 0], values[turns, 0] = 3 * of_turn + 2, 1 / size[of_turn]
    columns[loose, 0], values[loose, 0] = np.arange(3 * count, width), 1.0
    motion = csr_array((values.ravel(), columns.ravel(), 2 * np.arange(freedoms.count + 1)), (freedoms.count, width))
    if len(inner):
        t = np.repeat(members.fractions[inner, 0], 2)
        at_ends = freedoms.of_node[members.ends[members.member[inner]], :2].transpose(0, 2, 1).reshape(-1, 2)
        between = (np.stack([1 - t, t], axis=1).ravel(), (np.repeat(on_bar, 2), at_ends.ravel()))
        motion = csr_array(motion + csr_array(between, (freedoms.count, freedoms.count)) @ motion)
    return motion, _rows(*shift(pin_node, pin_body), width) - _rows(*shift(pin_node, home[pin_node]), width)


def _null_space(matrix: Sparse, tolerance: float, most: int) -> Floats:
    """Orthonormal vectors (columns, k) that `matrix` shrinks below `tolerance`, at most `most` of them."""
    width = matrix.shape[1]
    if width <= _DENSE_PARAMETERS:
        basis = np.eye(width)
    else:
        factor = splu((matrix.T @ matrix + 1e-14 * eye_array(width)).tocsc())
        basis = np.random.default_rng(0).standard_normal((width, min(most + 8, width)))
        for _ in range(6):
            basis = np.linalg.qr(factor.solve(basis))[0]
    padded = np.vstack([matrix @ basis, np.zeros((basis.shape[1],) * 2)])
    _, sizes, vectors = np.linalg.svd(padded, full_matrices=False)
    return np.asarray(basis @ vectors[sizes < tolerance][::-1][:most].T)
