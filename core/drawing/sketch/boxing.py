"""Several places at once for a support or a load: those inside a box, or the sides of a thin end."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...arrays import Floats, length
from ...edits.applying import Place
from ...meshing.geometry import in_box
from ...model.model import Pair
from ...problems import Item
from .picking import Hit, Picker, pair

_PREFERRED = (("side", "edge_group"), ("run",), ("member", "block", "cells"), ("point", "node_group"))


def places_in(picker: Picker, corners: Floats, finders: Sequence[str]) -> list[Hit]:
    """Of what the `finders` take: the outer sides wholly in a box, or else the parts, or else the points."""
    for names in _PREFERRED:
        if hits := [hit for name in names if name in finders for hit in _inside(picker, corners, name) if hit]:
            return hits
    return []


def _inside(picker: Picker, corners: Floats, finder: str) -> Iterator[Hit | None]:
    frame, rim = picker.wireframe, picker.rim

    def holds(points: Floats) -> bool:
        return len(points) > 0 and bool(in_box(points.reshape(-1, 2), corners, 0).all())

    if finder == "side":
        for row, side in enumerate(frame.sides.values()):
            if len(side.blocks) == 1 and holds(side.points):
                yield picker.on_side(row, side.mid)
    elif finder in ("member", "block"):
        for item in picker.boxed(corners):
            if item.kind == finder == "block":
                yield picker.hit(item, Place(str(item.key), "block"))
            elif item.kind == finder and frame.members[str(item.key)].type != "spring":
                yield picker.hit(item, Place(str(item.key), "member"))
    elif finder == "point":
        for name, xy in frame.points.items():
            if holds(np.array(xy)):
                yield picker.hit(Item("point", name), Place(name, "point", xy))
    elif rim is None:
        return
    elif finder == "edge_group":
        yield from (picker.on_edges(name, 0) for name, lines in rim.edge_groups.items() if holds(lines))
    elif finder == "run":
        lines = (rim.mesh.nodes[run.nodes] for run in rim.runs)
        yield from (picker.run(pair(line[:2].mean(axis=0))) for line in lines if holds(line))
    elif finder == "node_group":
        for name, points in rim.node_groups.items():
            if holds(points):
                yield picker.hit(Item("group", name), Place(name, "point", pair(points[0])))
    elif holds(rim.whole.segments):
        yield picker.hit(Item("region", "all"), Place("all", "block"))
    else:
        for name, shape in rim.cell_groups.items():
            if holds(shape.segments):
                yield picker.hit(Item("group", name), Place(name, "block"))


def thin_end(picker: Picker, at: Pair) -> list[Hit]:
    """The outer sides there that are too short to be clicked between their points, if they are in one line."""
    found = [
        picker.on_side(row, side.mid)
        for row, side in enumerate(picker.wireframe.sides.values())
        if len(side.blocks) == 1
        and length(side.curve.chord) < 2 * picker.reach
        and length(np.subtract(side.mid, at)) < 3 * picker.reach
    ]
    straight = all(not hit.place.curved and np.allclose(hit.place.outward, found[0].place.outward) for hit in found)
    meant = any(length(np.subtract(hit.place.where, at)) < 1.5 * picker.reach for hit in found)
    return found if straight and meant else []
