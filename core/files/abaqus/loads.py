"""*Cload, *Dload and *Dsload, summed at each node, face and cell, and then named again as loads."""

import re

import numpy as np

from ...arrays import Floats, Ints, unit
from ...elements import plane
from ...elements.element import line_shape
from ...model import Load
from ..text import excerpt
from .job_mesh import JobMesh
from .keywords import Row, Unsupported, key_of
from .naming import distinct, named
from .properties import Properties
from .steps import Applied

_ON_FACE = re.compile(r"(P|HP|TRVEC|TRSHR)([1-4]?)")
_MOST_ON_FACES = 50
"""More different pressures and tractions than this become forces at the nodes."""
MOST_IN_CELLS = 2000


class Loads:
    def __init__(self, mesh: JobMesh, properties: Properties, axes: Floats, applied: dict[str, list[Applied]]) -> None:
        self.mesh, self.properties, self.axes, self.notes = mesh, properties, axes, list[str]()
        self.loads: list[Load] = []
        self._forces = np.zeros((len(axes), 2))
        self._faces = np.zeros((4 * mesh.bare.cell_count, 3))
        """The pressure and the traction on each face."""
        self._cells = np.zeros((mesh.bare.cell_count, 4))
        """The body force and gravity in each cell."""
        self._named: dict[str, list[str | None]] = {"node": [], "surface": [], "element": []}
        for name, read in (("CLOAD", self._concentrated), ("DLOAD", self._on_elements), ("DSLOAD", self._on_surface)):
            for each in applied[name]:
                read(each.row, each.scale)
        self._name_faces()
        self._name_cells()
        nodes = np.flatnonzero(self._forces.any(axis=1))
        for on, (x, y) in named(mesh, "node", nodes, self._forces[nodes], self._named["node"], "force"):
            self.loads.append(Load(on, force=(x, y)))

    def _concentrated(self, row: Row, scale: float) -> None:
        (nodes, name), direction, size = self.mesh.target("node", row), row.whole(1), scale * row.number(2, 0.0)
        if len(row.cells) > 3 or not direction:
            raise row.place.fault("give a node or a set, the freedom and the force. Write decimals with a point.")
        if size and direction > 2:
            raise row.place.lacking(f"a load on freedom {direction}, which plane elements do not have")
        if size and not self.mesh.used[nodes].all():
            raise row.place.lacking("a load on a node that is in no element, such as a reference point")
        if size:
            self._forces[nodes] += size * self.axes[nodes, direction - 1]
            self._named["node"].append(name)

    def _on_elements(self, row: Row, scale: float) -> None:
        label = key_of(row.word(1))
        cells, name = self.mesh.target("element", row) if row.word(0) else (np.arange(len(self._cells)), None)
        if (match := _ON_FACE.fullmatch(label)) and match[2]:
            self._on_faces(row, scale, match[1], self.mesh.faces_at(cells, int(match[2]), row.place))
            return
        if label not in ("BX", "BY", "GRAV"):
            raise row.place.lacking(f"the load type '{excerpt(label)}'")
        self._named["element"].append(name)
        if label != "GRAV":
            self._cells[cells, "XY".index(label[1])] += scale * _size(row)
            return
        self._cells[cells, 2:] += scale * row.number(2) * _direction(row)
        if not self.properties.density[cells].all():
            self.notes.append(
                row.place.says("gravity acts on elements with no *Density, which therefore weigh nothing.")
            )

    def _on_surface(self, row: Row, scale: float) -> None:
        match = _ON_FACE.fullmatch(key_of(row.word(1)))
        if not match or match[2]:
            raise row.place.lacking(f"the load type '{excerpt(row.word(1))}'")
        name = self.mesh.name_of("surface", self.mesh.geometry.find_set("surface", row.word(0), row.place))
        if not len(faces := self.mesh.groups["surface"][name]):
            raise row.place.lacking(f"a load on the surface '{name}', which has no edge of the plane mesh")
        self.mesh.geometry.spend(len(faces), row.place)
        self._named["surface"].append(name)
        self._on_faces(row, scale, match[1], faces)

    def _on_faces(self, row: Row, scale: float, form: str, faces: Ints) -> None:
        if form == "P":
            self._faces[faces, 0] += scale * _size(row)
        elif form == "TRVEC":
            self._faces[faces, 1:] += scale * row.number(2) * _direction(row)
        else:
            for places, nodes in self.mesh.along(faces):
                xy = self.mesh.bare.nodes[nodes]
                values = scale * row.number(2) * (_depth(row, xy) if form == "HP" else _shear(row, xy))
                even = (np.ptp(values, axis=1) <= 1e-12 * np.abs(values).max()).all(axis=1)
                self._faces[faces[places[even]]] += values[even, 0]
                self._as_forces(faces[places[~even]], nodes[~even], values[~even])

    def _as_forces(self, faces: Ints, nodes: Ints, values: Floats) -> None:
        """Apply the pressure and traction `values` (m, k, 3) at the `nodes` (m, k) of faces."""
        if len(faces):
            thickness = self.properties.thickness[faces // 4]
            forces = plane.edge_load(self.mesh.bare.nodes[nodes], thickness, values[..., 1:], values[..., 0])
            np.add.at(self._forces, nodes, forces)
            self.notes.append("Loads that vary along a surface, or act inside the body, became forces at its nodes.")

    def _name_faces(self) -> None:
        faces = np.flatnonzero(self._faces.any(axis=1))
        if not len(faces):
            return
        spread = ~self.mesh.free[faces] | (distinct(self._faces[faces]) > _MOST_ON_FACES)
        for places, nodes in self.mesh.along(faces[spread]):
            own = faces[spread][places]
            self._as_forces(own, nodes, np.repeat(self._faces[own, None], nodes.shape[1], axis=1))
        for stem, columns in (("pressure", slice(0, 1)), ("traction", slice(1, 3))):
            own = faces[~spread & self._faces[faces, columns].any(axis=1)]
            for on, value in named(self.mesh, "surface", own, self._faces[own, columns], self._named["surface"], stem):
                self.loads.append(Load(on, pressure=value[0]) if len(value) == 1 else Load(on, traction=tuple(value)))

    def _name_cells(self) -> None:
        for stem, values in (("body force", self._cells[:, :2]), ("gravity", self._cells[:, 2:])):
            cells = np.flatnonzero(values.any(axis=1))
            if distinct(values[cells]) > MOST_IN_CELLS:
                raise Unsupported(f"Blockfem cannot take more than {MOST_IN_CELLS:,} different values of {stem}.")
            for on, (x, y) in named(self.mesh, "element", cells, values[cells], self._named["element"], stem):
                self.loads.append(Load(on, gravity=(x, y)) if stem == "gravity" else Load(on, body_force=(x, y)))


def _size(row: Row) -> float:
    if len(row.cells) > 3:
        raise row.place.fault(
            "give an element, a set or a surface, the load type and its size. Write decimals with a point."
        )
    return row.number(2, 0.0)


def _direction(row: Row) -> Floats:
    """The unit vector in values 4 to 6."""
    vector = row.numbers(3, 3)
    if not vector.any():
        raise row.place.fault("the load has no direction. Give its x and y components after its size.")
    if abs(vector[2]) > 1e-6 * np.abs(vector).max():
        raise row.place.lacking("a load with a component along z")
    return unit(vector[:2])


def _depth(row: Row, xy: Floats) -> Floats:
    """A hydrostatic pressure (m, k, 3) that is 0 at one level of y and 1 at another."""
    surface, level = row.number(3, 0.0), row.number(4, 0.0)
    if abs(surface - level) < 1e-30:
        raise row.place.fault("the two levels of a hydrostatic pressure are the same. Correct them.")
    return np.maximum((xy[..., 1:] - surface) / (level - surface), 0) * (1, 0, 0)


def _shear(row: Row, xy: Floats) -> Floats:
    """A unit traction (m, k, 3) along each face, the way that the row's direction projects on it."""
    slopes = line_shape(xy.shape[1] - 1, np.linspace(0, 1, xy.shape[1]))[1]
    tangent = unit(slopes @ (xy - xy[:, :1]))
    lean = unit(xy[:, -1] - xy[:, 0]) @ _direction(row)
    if (np.abs(lean) < 1e-9).any():
        raise row.place.fault("the direction of the shear traction is normal to a face. Give one along the surface.")
    return np.pad(np.round(tangent, 13) * np.sign(lean)[:, None, None], ((0, 0), (0, 0), (1, 0)))
