"""A given mesh as lines: its boundary in runs from corner to corner, its groups, and the area of each material."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Bools, Floats, Ints, cross, length
from ...meshing import Mesh
from ...meshing.edges import CORNER_ANGLE, boundary_edges, edges_between, segments
from ...meshing.places import ON_THE_SPOT
from ...model import Model
from ...model.names import node_row
from ...problems import Item
from ..sight import as_complex
from .wireframe import NO_POINTS, NO_SEGMENTS, Shape


def chains(pairs: Ints) -> list[Ints]:
    """The rows of `pairs` (k, 2), in chains in which each pair starts where the one before it ends."""
    starts, ends = pairs[:, 0].tolist(), pairs[:, 1].tolist()
    leaving: dict[int, list[int]] = {}
    for row, start in enumerate(starts):
        leaving.setdefault(start, []).append(row)
    found = []
    for node in [*sorted(set(starts) - set(ends)), *starts]:
        rows = []
        while leaving.get(node):
            rows.append(leaving[node].pop())
            node = ends[rows[-1]]
        if rows:
            found.append(np.array(rows))
    return found


def centre_of(mesh: Mesh, cells: Ints) -> Floats:
    """The middle (2,) of one of the `cells` that is near the middle of them all."""
    chosen = np.zeros(mesh.plane_count, bool)
    chosen[cells[:: len(cells) // 2000 + 1]] = True
    xy = np.concatenate([mesh.nodes[each.nodes[chosen[each.index]]].mean(axis=1) for each in mesh.sets])
    return np.asarray(xy[length(xy - xy.mean(axis=0)).argmin()])


@dataclass(frozen=True, eq=False)
class Run:
    """A stretch of boundary with the body on its left: its `nodes` in order, and its `edges` (k, 2) by their ends."""

    nodes: Ints
    edges: Ints
    straight: bool


class Rim:
    def __init__(self, model: Model, mesh: Mesh) -> None:
        assert model.mesh is not None
        self.mesh, given = mesh, model.mesh
        self._model = model
        self._is_corner = np.zeros(len(mesh.nodes), bool)
        for each in mesh.sets:
            self._is_corner[each.nodes[:, : each.element.corners]] = True
        pairs = segments(boundary_edges(mesh))
        self.whole = self._area(pairs)
        self.runs = [run for rows in chains(pairs) for run in self._runs(pairs[rows])]
        lines = [mesh.nodes[np.stack([run.nodes[:-1], run.nodes[1:]], axis=1)] for run in self.runs]
        self.run_segments: Floats = np.concatenate([NO_SEGMENTS, *lines])
        self.run_of: Ints = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        materials = np.array([getattr(model.regions.get(str(part.key)), "material", "") for part in mesh.parts], object)
        self.materials = {
            name: self._cells((materials == name)[mesh.element_part]) for name in dict.fromkeys(materials)
        }
        self.node_groups = {name: mesh.nodes[self._used(rows)] for name, rows in given.node_groups.items()}
        self.edge_groups = {name: self._edges(mesh.given_nodes[rows]) for name, rows in given.edge_groups.items()}
        self.cell_groups = {
            name: self._cells(np.bincount(cells, minlength=mesh.plane_count) > 0)
            for name, cells in given.cell_groups.items()
        }
        self.centres = {name: centre_of(mesh, cells) for name, cells in given.cell_groups.items() if len(cells)}

    def _used(self, rows: Ints) -> Ints:
        nodes = self.mesh.given_nodes[rows]
        return nodes[nodes >= 0]

    def _edges(self, pairs: Ints) -> Floats:
        return self.mesh.nodes[segments(edges_between(self.mesh, pairs[(pairs >= 0).all(axis=1)]))]

    def _cells(self, chosen: Bools) -> Shape:
        if chosen.all():
            return self.whole
        sets = tuple(each[np.flatnonzero(chosen[each.index])] for each in self.mesh.sets)
        return self._area(segments(boundary_edges(replace(self.mesh, sets=sets))))

    def _area(self, pairs: Ints) -> Shape:
        """All loops make one polygon, which goes back to its first point after each."""
        loops = [np.r_[pairs[rows, 0], pairs[rows[0], 0], pairs[0, 0]] for rows in chains(pairs)]
        areas = (self.mesh.nodes[np.concatenate(loops)],) if loops else ()
        return Shape(segments=self.mesh.nodes[pairs], areas=areas)

    def _runs(self, loop: Ints) -> list[Run]:
        xy = self.mesh.nodes
        steps = as_complex(xy[loop[:, 1]] - xy[loop[:, 0]])
        turns = np.degrees(np.abs(np.angle(steps * np.roll(steps, 1).conj())))
        at_corner = self._is_corner[loop[:, 0]]
        breaks = np.flatnonzero((turns > CORNER_ANGLE + 1e-6) & at_corner).tolist() or [int(at_corner.argmax())]
        runs = []
        for start, stop in zip(breaks, [*breaks[1:], breaks[0] + len(loop)], strict=True):
            nodes = loop[np.arange(start, stop + 1) % len(loop), 0]
            corners, chord = nodes[self._is_corner[nodes]], xy[nodes[-1]] - xy[nodes[0]]
            off = np.abs(cross(xy[nodes] - xy[nodes[0]], chord)).max()
            straight = bool(off < 0.5 * ON_THE_SPOT * self.mesh.size * length(chord))
            runs.append(Run(nodes, np.stack([corners[:-1], corners[1:]], axis=1), straight))
        return runs

    def shape(self, item: Item) -> Shape:
        name = str(item.key)
        if item.kind == "material":
            return self.materials.get(name, Shape())
        if item.kind == "region" and name in ("all", ""):
            return self.whole if name else self.materials.get("", Shape())
        if item.kind not in ("group", "region"):
            return Shape()
        if (row := node_row(self._model, name)) is not None:
            return Shape(points=self.mesh.nodes[self._used(np.array([row]))])
        if name in self.cell_groups:
            return self.cell_groups[name]
        if name in self.edge_groups:
            return Shape(segments=self.edge_groups[name])
        return Shape(points=self.node_groups.get(name, NO_POINTS))
