"""The geometry as a GivenMesh, and what the cells of a row stand for on it.

Face k, from 0, of the cell at position c is known by the one number 4 c + k.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...arrays import Bools, Ints
from ...elements import ELEMENTS
from ...meshing.curves import signed_area
from ...meshing.edges import pair_keys
from ...model import GivenMesh
from ...problems import ModelError, listing
from ..meshes.raw import Labels, RawMesh, free_name, joined
from .generation import last_definitions
from .geometry import Geometry, Kind, Set
from .keywords import Place, Row, key_of


class JobMesh:
    """`groups` holds, by kind and name, the rows of nodes, the positions of cells and the faces of surfaces."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry, self.notes = geometry, list[str]()
        self.nodes, raw = self._raw()
        self.bare = raw.given()
        if self.bare.cell_count < raw.cell_count:
            raise ModelError("Two elements have the same nodes. Remove one of each such pair.")
        self.cells = Labels(joined(each.numbers for each in self.bare.cells), "element")
        self.all_elements = Labels(joined(each.labels for each in geometry.elements), "element")
        self.groups: dict[str, dict[str, Ints]] = {"node": {}, "element": {}, "surface": {}}
        self._lines: dict[str, Ints] = {}
        self._names: dict[tuple[str, str], str] = {}
        self._taken: set[str] = set()
        every = [(kind, each) for kind, sets in geometry.sets.items() for each in sets.values()]
        for kind, each in sorted(every, key=lambda pair: bool(pair[1].instance)):
            if not each.internal:
                self.name_of(kind, each)

    def _raw(self) -> tuple[Labels, RawMesh]:
        labels, points = joined(self.geometry.node_labels), np.concatenate([np.zeros((0, 3)), *self.geometry.points])
        last = last_definitions(labels)
        moved = ~np.isclose(points, points[last][np.searchsorted(labels[last], labels)], 1e-9, 1e-300, True).all(axis=1)
        if moved.any():
            self.notes.append(f"Node {labels[moved][0]} is defined again at another place; the last place is used.")
        nodes, raw = Labels(labels[last], "node"), RawMesh(points[last], labels[last])
        for each in self.geometry.elements:
            try:
                rows = nodes.rows(each.nodes, each.labels)
            except ModelError as failure:
                raise each.place.fault(str(failure)) from None
            raw.add(each.type.shape, rows, each.labels)
        return nodes, raw

    def name_of(self, kind: str, own: Set) -> str:
        """The name of a set's group, which is made if need be. Sets of different kinds share a name as in the file."""
        key = own.instance, key_of(own.name)
        if key not in self._names:
            name = f"{own.instance}.{own.name}" if own.instance and own.name in self._taken else own.name
            self._names[key] = self._new_name(name)
        name = self._names[key]
        if name not in self.groups[kind]:
            self.groups[kind][name] = self._members(kind, own, name)
        return name

    def _new_name(self, name: str) -> str:
        name = free_name(name, self._taken)
        self._taken.add(name)
        return name

    def new_group(self, kind: str, name: str, members: Ints) -> str:
        name = self._new_name(name)
        self.groups[kind][name] = members
        return name

    def _members(self, kind: str, own: Set, name: str) -> Ints:
        if kind == "surface":
            return np.unique(joined(self.faces_of(labels, face, row.place) for row, labels, face in own.faces))
        found = (self.nodes if kind == "node" else self.cells).find(own.labels)
        if kind == "element" and (found < 0).any():
            self.geometry.spend(100 * len(self.geometry.elements), Place(1))
            lines = [each for each in self.geometry.elements if each.type.shape == "line"]
            ends = joined((each.nodes[np.isin(each.labels, own.labels)][:, [0, -1]] for each in lines), 2)
            self._lines |= {name: self.nodes.find(ends)} if len(ends) else {}
        return np.asarray(found[found >= 0])

    def target(self, kind: Kind, row: Row, column: int = 0, instance: str = "") -> tuple[Ints, str | None]:
        """The rows of nodes or the positions of cells that a cell of a row names, and their group if it is one."""
        label = self.geometry.single(kind, row, column, instance)
        if label is None:
            name = self.name_of(kind, self.geometry.find_set(kind, row.word(column), row.place, instance))
            if not len(self.groups[kind][name]):
                raise row.place.lacking(f"a condition on the set '{name}', which holds no {kind} of the plane mesh")
            self.geometry.spend(len(self.groups[kind][name]), row.place)
            return self.groups[kind][name], name
        found = (self.nodes if kind == "node" else self.cells).find(np.array([label]))
        if found[0] < 0:
            raise row.place.fault(f"the plane mesh has no {kind} {row.word(column)}. Correct the number.")
        return found, None

    @cached_property
    def used(self) -> Bools:
        """Whether a cell uses each node."""
        return np.bincount(joined(each.nodes.ravel() for each in self.bare.cells), minlength=len(self.bare.nodes)) > 0

    @cached_property
    def ends(self) -> Ints:
        """The two corner nodes (faces, 2) of every face; -1 for a triangle's fourth."""
        pieces = []
        for each in self.bare.cells:
            corners = each.nodes[:, : ELEMENTS[each.element].corners]
            pairs = np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1)
            pieces.append(np.pad(pairs, ((0, 0), (0, 4 - corners.shape[1]), (0, 0)), constant_values=-1).reshape(-1, 2))
        return joined(pieces, 2)

    @cached_property
    def free(self) -> Bools:
        """Whether each face is on the boundary."""
        _, same, counts = np.unique(pair_keys(self.ends, len(self.used)), return_inverse=True, return_counts=True)
        return np.asarray((counts[same] == 1) & (self.ends[:, 0] != self.ends[:, 1]))

    def faces_of(self, labels: Ints, face: int, place: Place) -> Ints:
        cells = self.cells.find(labels)
        return self.faces_at(cells[cells >= 0], face, place)

    def faces_at(self, cells: Ints, face: int, place: Place) -> Ints:
        """One face, counted from 1, of each of the cells; with 0, their faces on the boundary."""
        if not face:
            faces = (4 * cells[:, None] + np.arange(4)).ravel()
            return np.asarray(faces[self.free[faces]])
        if (self.ends[4 * cells + face - 1] < 0).any():
            raise place.fault("a triangle has no fourth face. Name face 1, 2 or 3.")
        return 4 * cells + face - 1

    def along(self, faces: Ints) -> Iterator[tuple[Ints, Ints]]:
        """Runs of like faces: their positions in `faces`, and their nodes (m, k) with the body on their left."""
        first = 0
        for each in self.bare.cells:
            element, rows = ELEMENTS[each.element], faces // 4 - first
            ring = [node for edge in element.edges for node in edge[:-1]]
            for side, edge in enumerate(element.edges):
                if len(chosen := np.flatnonzero((rows >= 0) & (rows < len(each.nodes)) & (faces % 4 == side))):
                    nodes = each.nodes[rows[chosen]]
                    clockwise = signed_area(self.bare.nodes[nodes[:, ring]]) < 0
                    yield chosen, np.where(clockwise[:, None], nodes[:, edge[::-1]], nodes[:, edge])
            first += len(each.nodes)

    def given(self) -> GivenMesh:
        """The mesh with all its groups. A node set that runs along the boundary serves as those edges too."""
        nodes, cells, surfaces = (
            {name: own for name, own in each.items() if len(own)} for each in self.groups.values()
        )
        edges = self._lines | {name: self.ends[faces] for name, faces in surfaces.items()}
        boundary = list(self.along(np.flatnonzero(self.free))) if nodes else []
        on_boundary = np.zeros(len(self.used), bool)
        on_boundary[joined(own.ravel() for _, own in boundary)] = True
        for name, rows in nodes.items():
            if name not in edges and len(rows) > 1 and on_boundary[rows].all():
                inside = [own[np.isin(own, rows).all(axis=1)] for _, own in boundary]
                if len(np.unique(joined(own.ravel() for own in inside))) == len(rows):
                    edges[name] = joined((own[:, [0, -1]] for own in inside), 2)
        return replace(self.bare, node_groups=nodes, edge_groups=edges, cell_groups=cells)

    def remarks(self) -> Iterator[str]:
        """Where the mesh is not just as the file has it."""
        yield from self.notes
        for kind, labels in (("node", self.nodes), ("element", self.all_elements)):
            sets = [each for each in self.geometry.sets[kind].values() if (labels.find(each.labels) < 0).any()]
            if sets:
                yield f"These sets list {kind}s that are not defined: {listing(each.name for each in sets)}."
        meshed = [offset for offset in self.geometry.offsets["element"] if offset]
        if len(meshed) > 1:
            raised = [f"{name} by {self.geometry.offset('node', name)}" for name in meshed[1:]]
            yield (
                f"The {len(meshed)} instances are not joined to each other. To keep their numbers apart, those of "
                f"later ones are raised (nodes of {listing(raised)})."
            )
