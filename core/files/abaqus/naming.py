"""From values at every node, face or cell back to a few supports or loads on named groups."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...arrays import Floats, Ints
from ...model.names import node_name
from ..meshes.raw import first_equal
from .job_mesh import JobMesh

_FEW = 4
"""Up to this many nodes are named one by one; more get a group."""


def distinct(values: Floats) -> int:
    """How many different rows `values` (m, k) has."""
    return len(np.unique(first_equal(values)))


def named(
    mesh: JobMesh,
    kind: str,
    members: Ints,
    values: Floats,
    preferred: Iterable[str | None],
    stem: str,
    overlap: bool = False,
) -> Iterator[tuple[tuple[str, ...], Floats]]:
    """Each different row of `values` (m, k), with names that stand for the rising `members` (m,) that have it.

    The `preferred` groups are used where they fit, and new ones are called after `stem`. No member is named twice,
    unless the groups may `overlap`.
    """
    first = first_equal(values)
    waiting, names = np.ones(len(members), bool), dict[int, list[str]]()
    for name in dict.fromkeys(filter(None, preferred)) if len(members) else ():
        own = mesh.groups[kind][name]
        own = own[mesh.used[own]] if kind == "node" else own
        places = np.minimum(np.searchsorted(members, own), len(members) - 1)
        fits = len(own) and (members[places] == own).all() and not np.ptp(first[places])
        if fits and (overlap or waiting[places].all()):
            names.setdefault(int(first[places[0]]), []).append(name)
            waiting[places] = False
    rest = np.flatnonzero(waiting)
    rest = rest[np.argsort(first[rest], kind="stable")]
    for count, places in enumerate(np.split(rest, np.flatnonzero(np.diff(first[rest])) + 1) if len(rest) else (), 1):
        own_names = names.setdefault(int(first[places[0]]), [])
        if kind == "node" and len(places) <= _FEW:
            own_names += map(node_name, mesh.bare.numbers[members[places]].tolist())
        elif kind == "element" and len(places) == mesh.bare.cell_count:
            own_names.append("all")
        else:
            own_names.append(mesh.new_group(kind, f"{stem} {count}", members[places]))
    return ((tuple(own_names), values[place]) for place, own_names in names.items())
