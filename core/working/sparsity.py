"""Where the terms of a large matrix are, and K part of the way through assembly."""

from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np

from ..analysis.assembly import assemble, plane_stiffness
from ..arrays import Bools, Ints, Sparse
from ..elements import beam
from .subject import Subject

CELLS = 360
"""A pattern is at most this many cells wide."""
_NEVER = np.iinfo(np.int64).max
_first_elements: WeakKeyDictionary[Subject, Ints] = WeakKeyDictionary()


def cell_of(rows: Ints, size: int) -> Ints:
    """The cell that each row of a matrix of `size` rows falls in."""
    return rows.astype(np.int64) * min(size, CELLS) // size


def coarsened(cells: Bools, most: int) -> Bools:
    """At most this many cells wide, with no term lost from sight."""
    starts = np.arange(min(most, len(cells))) * len(cells) // min(most, len(cells))
    return np.asarray(np.logical_or.reduceat(np.logical_or.reduceat(cells, starts, axis=0), starts, axis=1))


def occupied(matrix: Sparse) -> tuple[Bools, int]:
    """The cells in which the matrix has terms, and its half-bandwidth, diagonal included."""
    size = matrix.shape[0]
    cells, band = np.zeros((min(size, CELLS),) * 2, bool), 0
    cell = cell_of(np.arange(size), size)
    starts = np.searchsorted(cell, np.arange(len(cells) + 1))
    for row, (first, last) in enumerate(pairwise(starts)):
        ends = matrix.indptr[first : last + 1]
        columns = matrix.indices[ends[0] : ends[-1]]
        cells[row, cell[columns]] = True
        band = max(band, int((columns - np.repeat(np.arange(first, last), np.diff(ends))).max(initial=0)) + 1)
    return cells, band


def occupied_after(subject: Subject, number: int) -> Bools:
    """The cells of K that have terms once the elements up to this number are in."""
    if subject not in _first_elements:
        freedoms, mesh = subject.structure.freedoms, subject.mesh
        first = np.full((min(freedoms.count, CELLS),) * 2, _NEVER)

        def enter(own: Ints, numbers: Ints) -> None:
            cell = cell_of(np.where(own < 0, own[:, :1], own), freedoms.count)
            places = cell[:, :, None] * len(first) + cell[:, None, :]
            np.minimum.at(first.ravel(), places.ravel(), np.repeat(numbers.astype(np.int64), own.shape[1] ** 2))

        for batch in mesh.batches("Finding the pattern of K"):
            enter(freedoms.of_elements(batch.nodes), subject.numbers[batch.index])
        enter(freedoms.of_member, mesh.member_element_numbers)
        _first_elements[subject] = first
    return _first_elements[subject] <= number


def stiffness_after(subject: Subject, number: int, freedoms: Ints) -> Sparse:
    """K over the `freedoms` alone, once the elements up to this number are in."""
    structure, mesh = subject.structure, subject.mesh
    place, near = np.full(structure.freedoms.count + 1, -1), np.zeros(len(mesh.nodes), bool)
    place[freedoms], near[structure.freedoms.node[freedoms]] = np.arange(len(freedoms)), True
    pieces = []
    for each in mesh.sets:
        chosen = each[np.flatnonzero(near[each.nodes].any(axis=1) & (subject.numbers[each.index] <= number))]
        if len(chosen.index):
            pieces.append((place[structure.freedoms.of_elements(chosen.nodes)], plane_stiffness(structure, chosen)))
    rows = np.flatnonzero(near[mesh.members.nodes].any(axis=1) & (mesh.member_element_numbers <= number))
    beams = structure.beams[rows]
    pieces.append((place[structure.freedoms.of_member[rows]], beam.to_global(beams, beam.stiffness(beams))))
    return assemble(pieces, len(freedoms))
