"""The elements that are worth drawing in a picture, and their edges."""

import numpy as np

from ...arrays import Floats, Ints
from ...elements.element import line_shape
from ...meshing import ElementSet, Mesh
from ...meshing.geometry import inside_polygon
from ...model.model import Pair
from ..sight import Sight, links
from .wireframe import NO_SEGMENTS

_PIECES = 8


class MeshIndex:
    """The box round each element, as its centre and half its longer side, in fractions of the mesh's size."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self._origin, self._size = mesh, mesh.bounds[0], mesh.size or 1.0
        columns = [((mesh.nodes[:, axis] - self._origin[axis]) / self._size).astype(np.float32) for axis in range(2)]
        self._boxes = []
        for each in mesh.sets:
            x, y = (column[each.nodes[:, : each.element.corners].T] for column in columns)
            (left, right), (low, high) = ((values.min(axis=0), values.max(axis=0)) for values in (x, y))
            wide, tall = right - left, high - low
            self._boxes.append(
                ((left + right) / 2, (low + high) / 2, np.maximum(wide, tall) / 2, np.minimum(wide, tall))
            )

    def visible(self, sight: Sight, most: int) -> tuple[list[ElementSet], bool]:
        """The elements in the picture, and whether those are all. Of more than `most`, the coarse ones are kept."""
        scale = sight.scale * self._size
        left, bottom = sight.pixels(self._origin).tolist()
        x0, y0 = (sight.width / 2 - left) / scale, (bottom - sight.height / 2) / scale
        half_width, half_height = sight.width / 2 / scale + 1e-6, sight.height / 2 / scale + 1e-6
        seen = [
            (np.abs(x - x0) - reach <= half_width) & (np.abs(y - y0) - reach <= half_height)
            for x, y, reach, _ in self._boxes
        ]
        complete = sum(map(np.count_nonzero, seen)) <= most
        if not complete:
            coarse = (2 * sight.width * sight.height / most) ** 0.5 / scale
            seen = [own & (box[3] > coarse) for own, box in zip(seen, self._boxes, strict=True)]
        return [each[np.flatnonzero(own)[:most]] for each, own in zip(self.mesh.sets, seen, strict=True)], complete

    def element_at(self, point: Pair) -> int | None:
        """The index of the plane element that holds a point."""
        x0, y0 = ((point - self._origin) / self._size).tolist()
        for each, (x, y, reach, _) in zip(self.mesh.sets, self._boxes, strict=True):
            near = each[np.flatnonzero(np.maximum(np.abs(x - x0), np.abs(y - y0)) <= 1.5 * reach + 1e-6)[:2000]]
            for index, outline in zip(near.index.tolist(), element_polygons(self.mesh.nodes, near), strict=True):
                if inside_polygon(np.array([point]), outline)[0]:
                    return int(index)
        return None


def element_edges(nodes: Floats, sets: list[ElementSet], scale: float, once: bool = True) -> Floats:
    """The segments (k, 2, 2) of the elements' edges, curved wherever that shows at `scale` pixels to a unit.

    With `once`, an edge between two elements comes only once, and some on the boundary do not come at all.
    """
    found: list[Floats] = [NO_SEGMENTS]
    for each in sets:
        for edge in each.element.edges:
            along = each.nodes[:, edge]
            along = along[along[:, 0] < along[:, -1]] if once else along
            xy = nodes.take(along, axis=0)
            if len(edge) > 2:
                chord, offset = xy[:, -1] - xy[:, 0], xy[:, 1] - xy[:, 0]
                twice_area = np.abs(chord[:, 0] * offset[:, 1] - chord[:, 1] * offset[:, 0])
                curved = twice_area * scale > 0.25 * np.hypot(*chord.T)
                found.append(links(_on_edge(len(edge)) @ xy[curved]))
                xy = xy[~curved]
            found.append(xy[:, :: len(edge) - 1])
    return np.concatenate(found)


def _on_edge(count: int) -> Floats:
    return line_shape(count - 1, np.linspace(0, 1, _PIECES + 1))[0]


def element_polygons(nodes: Floats, elements: ElementSet) -> Floats:
    """The outline (m, n, 2) of each element."""
    sides = [
        nodes[elements.nodes[:, edge[:1]]]
        if len(edge) == 2
        else _on_edge(len(edge))[:-1] @ nodes[elements.nodes[:, edge]]
        for edge in elements.element.edges
    ]
    return np.concatenate(sides, axis=1)


def element_centres(nodes: Floats, elements: ElementSet) -> Floats:
    return np.asarray(elements.element.shape(elements.element.centre) @ nodes[elements.nodes])


def nodes_of(sets: list[ElementSet]) -> Ints:
    return np.unique(np.concatenate([np.zeros(0, int), *(each.nodes.ravel() for each in sets)]))
