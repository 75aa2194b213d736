"""Array types, and the few array idioms used all over `core`."""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Sparse: TypeAlias = "csr_array[Any, tuple[int, int]]"


def keep_freed_memory() -> None:
    """Have the C library reuse the memory of temporary arrays, which saves a fifth of the time of a solve.

    glibc gives a freed block back to the system, and pays a page fault for every 4 kB of the next one, unless it has
    seen a larger block freed, up to 32 MB. This one is never touched, so it costs nothing, there or elsewhere.
    """
    np.empty(31 * 2**20, np.uint8)


def cross(a: Floats, b: Floats) -> Floats:
    """The z component of the cross product of plane vectors (..., 2)."""
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def length(vectors: Floats) -> Floats:
    """The length of plane vectors (..., 2)."""
    return np.asarray(np.hypot(vectors[..., 0], vectors[..., 1]))


def unit(vectors: Floats) -> Floats:
    """Plane vectors (..., 2) scaled to length one; a zero vector stays zero."""
    size = length(vectors)[..., None]
    return np.asarray(vectors / np.where(size > 0, size, 1.0))


def left_of(vectors: Floats) -> Floats:
    """Plane vectors (..., 2) turned a quarter turn anticlockwise."""
    return np.stack([-vectors[..., 1], vectors[..., 0]], axis=-1)


def gathered(values: Floats, rows: Ints) -> Floats:
    """`values[rows]`, (m, k, c) from (n, c) and (m, k), lying in memory with m as the last axis."""
    return np.ascontiguousarray(values.take(rows, axis=0).T).T


def sorted_set(values: Ints) -> Ints:
    """The different values, in order. For many, np.unique is slower, and lets no other thread run meanwhile."""
    ordered = np.sort(values, axis=None)
    return np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])


def counting(counts: Ints) -> tuple[Ints, Ints]:
    """For runs of the given lengths laid end to end, each entry's run and its position in that run."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def summed(index: Ints, values: Floats, size: int) -> Floats:
    """Add `values` (index.shape + tail) into an array (size,) + tail at the rows `index`."""
    tail = values.shape[index.ndim :]
    columns = values.reshape(index.size, int(np.prod(tail)))
    total = np.empty((size, columns.shape[1]))
    for column in range(columns.shape[1]):
        total[:, column] = np.bincount(index.ravel(), columns[:, column], size)
    return total.reshape(size, *tail)
