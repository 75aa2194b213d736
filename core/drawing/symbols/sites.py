"""Where the names in a support's or a load's `on` are, for drawing. A name that leads nowhere has no site."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...arrays import Floats, Ints
from ...meshing import Mesh
from ...meshing.edges import pair_keys, segments
from ...meshing.places import Misplaced, node_at, part_elements, side_edges
from ...model.checks_applied import roles
from ...model.names import Target, find, node_row
from ..sight import Complexes, as_complex, direction, links
from ..sketch.rim import centre_of, chains
from ..sketch.wireframe import Wireframe
from .spots import Spots

Role = Literal["point", "side", "block", "member"]


@dataclass(frozen=True, eq=False)
class Line:
    """Segments (k, 2) with the body on their left. At their ends (k, 2): the `outward` normal and the `fraction`."""

    key: object
    at: Complexes
    outward: Complexes
    fraction: Floats

    @staticmethod
    def of(key: object, at: Complexes, backwards: bool = False) -> "Line":
        steps = at[:, 1] - at[:, 0]
        normal = -1j * direction(steps)
        outward = np.stack([normal, normal], axis=1)
        smooth = np.flatnonzero((at[1:, 0] == at[:-1, 1]) & ((normal[1:] * normal[:-1].conj()).real > 0.8))
        outward[smooth, 1] = outward[smooth + 1, 0] = direction(normal[smooth] + normal[smooth + 1])
        reached = np.r_[0, np.cumsum(np.abs(steps))]
        fraction = np.stack([reached[:-1], reached[1:]], axis=1) / (reached[-1] or 1)
        return Line(key, at, outward, 1 - fraction if backwards else fraction)

    @staticmethod
    def straight(key: object, start: complex, end: complex, backwards: bool = False) -> "Line":
        """In pieces, so that what is drawn along it can bend."""
        points = np.linspace(start, end, 17)
        return Line.of(key, np.stack([points[:-1], points[1:]], axis=1), backwards)

    def nearest(self, fraction: float) -> tuple[int, int]:
        """The segment and the end of it that is nearest to a fraction of the line."""
        return divmod(int(np.abs(self.fraction - fraction).argmin()), 2)


class Sites:
    def __init__(self, wireframe: Wireframe, mesh: Mesh | None, names: Iterable[str]) -> None:
        """`names` are all that will be asked for."""
        self.wireframe, self.model, self.spots = wireframe, wireframe.model, Spots(wireframe)
        self._mesh = mesh if self.model.mesh is not None else None
        self._targets = {name: target for name in dict.fromkeys(names) if (target := find(self.model, name))}
        self._rows = {name: np.array([row]) for name, row in self.spots.row.items()}
        if self._mesh is not None:
            self._add_nodes(self._mesh)

    def _add_nodes(self, mesh: Mesh) -> None:
        assert self.model.mesh is not None
        found, groups = {}, self.model.mesh.node_groups
        for name, target in self._targets.items():
            if target.kind == "node" or name in groups:
                nodes = mesh.given_nodes[groups[name] if name in groups else [node_row(self.model, name) or 0]]
                found[name] = nodes[nodes >= 0]
        nodes = np.unique(np.concatenate([np.zeros(0, int), *found.values()]))
        rows = self.spots.add(as_complex(mesh.nodes[nodes]))
        self._rows |= {name: rows[nodes.searchsorted(own)] for name, own in found.items()}
        for name, point in list(self.wireframe.points.items())[:100]:
            if (node := node_at(mesh, point)) is not None:
                nodes, rows = np.r_[nodes, node], np.r_[rows, self.spots.row[name]]
        self.spots.surround(mesh, nodes, rows)

    def named(self, names: Iterable[str], *wanted: Role) -> list[tuple[Target, Role]]:
        """Each name's target, with the first of the `wanted` roles that it can take."""
        found = []
        for name in names:
            if (target := self._targets.get(name)) is not None:
                own = roles(self.model, target)
                found += [(target, role) for role in wanted if role in own][:1]
        return found

    def rows(self, name: str) -> Ints:
        """The spots of a point, a node or a node group."""
        return self._rows.get(name, np.zeros(0, int))

    def line(self, target: Target) -> Line | None:
        """A side or an edge group."""
        if side := self.wireframe.sides.get(key := frozenset(target.ends)):
            if len(side.points) == 2:
                return Line.straight(key, complex(*side.points[0]), complex(*side.points[1]), side.ends != target.ends)
            return Line.of(key, as_complex(links(side.points)), side.ends != target.ends)
        if (mesh := self._mesh) is not None:
            with suppress(Misplaced):
                pairs = segments(side_edges(self.model, mesh, target))
                pairs = pairs[np.sort(np.unique(pair_keys(pairs, len(mesh.nodes)), return_index=True)[1])]
                at = as_complex(mesh.nodes[pairs[np.concatenate(chains(pairs))]])
                if target.kind == "group":
                    return Line.of(target.name, at)
                start, end = as_complex([self.model.points[name] for name in target.ends])
                return Line(key, at, Line.of(key, at).outward, ((at - start) / (end - start)).real)
        return None

    def axis(self, member: str) -> tuple[complex, complex] | None:
        if member not in self.wireframe.members:
            return None
        start, end = (complex(*self.wireframe.points[end]) for end in self.wireframe.members[member].ends)
        return (start, end) if start != end else None

    def centre(self, target: Target) -> complex | None:
        """A place well inside a block, a member or a group of cells."""
        if target.kind == "block":
            return complex(*self.wireframe.centre(target.name)) if target.name in self.wireframe.outlines else None
        if target.kind == "member":
            return sum(axis) / 2 if (axis := self.axis(target.name)) else None
        if self._mesh is None or not len(cells := part_elements(self.model, self._mesh, target)):
            return None
        return complex(*centre_of(self._mesh, cells))
