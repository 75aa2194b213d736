"""Gaussian elimination of sparse linear constraints, many rows at a time."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array, hstack

from ..arrays import Bools, Floats, Ints, Sparse

_NOTHING = 1e-9
"""What is left of a row whose largest coefficient was 1, when the row only repeats others."""


class Conflict(Exception):
    """A row contradicts earlier ones."""

    def __init__(self, row: int) -> None:
        self.row = row


@dataclass(frozen=True, eq=False)
class Elimination:
    """The independent `rows`, and the freedom each was solved for (its pivot).

    `q[pivots] = dependence @ q + offsets @ factors`, where `dependence` (rows, n) involves no pivot.
    """

    rows: Ints
    pivots: Ints
    dependence: Sparse
    offsets: Sparse


def eliminate(matrix: Sparse, values: Floats) -> Elimination:
    """Solve `matrix @ q = values @ factors`, with `values` (rows, cases). Of rows that repeat, the first is kept."""
    count, size = matrix.shape
    largest = _largest(matrix)[1]
    scale = diags_array(1 / np.where(largest > 0, largest, 1.0))
    work = csr_array(scale @ hstack([matrix, csr_array(-values)], format="csr"))
    slack = _NOTHING * np.abs(scale @ values).max(initial=0.0)
    pivot = np.full(count, -1)
    waiting = np.arange(count)
    while len(waiting):
        rows = work[waiting]
        columns, largest = _largest(rows[:, :size])
        spent = largest < _NOTHING
        contradicts = spent & (_largest(rows[:, size:])[1] > slack)
        if contradicts.any():
            raise Conflict(int(waiting[contradicts][0]))
        waiting, columns = waiting[~spent], columns[~spent]
        if not len(waiting):
            break
        ready = _apart(work[waiting], columns)
        chosen, waiting = waiting[ready], waiting[~ready]
        pivot[chosen] = columns[ready]
        unit_rows = diags_array(1 / work[chosen, pivot[chosen]]) @ work[chosen]
        others = np.ones(count)
        others[chosen] = 0
        placed = csr_array((np.ones(len(chosen)), (chosen, np.arange(len(chosen)))), (count, len(chosen)))
        kept = csr_array(diags_array(others) @ work)
        work = csr_array(kept + (placed - kept[:, pivot[chosen]]) @ unit_rows)
    independent = np.flatnonzero(pivot >= 0)
    free = np.ones(size)
    free[pivot[independent]] = 0
    solved = -work[independent]
    return Elimination(
        independent, pivot[independent], csr_array(solved[:, :size] @ diags_array(free)), solved[:, size:]
    )


def _largest(matrix: Sparse) -> tuple[Ints, Floats]:
    """The column and the size of each row's largest coefficient."""
    entries = matrix.tocoo()
    order = np.argsort(np.abs(entries.data), kind="stable")
    column, size = np.zeros(matrix.shape[0], int), np.zeros(matrix.shape[0])
    column[entries.row[order]], size[entries.row[order]] = entries.col[order], np.abs(entries.data[order])
    return column, size


def _apart(rows: Sparse, pivots: Ints) -> Bools:
    """Which rows neither hold the pivot of an earlier row nor have their own pivot held by one."""
    entries, position = rows.tocoo(), np.arange(len(pivots))
    first_holder, first_pivot = np.full(rows.shape[1], len(pivots)), np.full(rows.shape[1], len(pivots))
    np.minimum.at(first_holder, entries.col, entries.row)
    np.minimum.at(first_pivot, pivots, position)
    ready = first_holder[pivots] == position
    ready[entries.row[first_pivot[entries.col] < entries.row]] = False
    return np.asarray(ready)
