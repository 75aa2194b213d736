"""Parts, instances and the assembly: running the keywords that make the mesh, and handing on the others."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...problems import suggestion
from ..text import excerpt
from .generation import fill_between, generate_elements, generate_line
from .geometry import Geometry
from .keywords import Keyword, key_of

_MESH_KEYWORDS: dict[str, Callable[[Geometry, Keyword], None]] = {
    "NODE": Geometry.read_nodes,
    "ELEMENT": Geometry.read_elements,
    "NSET": Geometry.read_set,
    "ELSET": Geometry.read_set,
    "SURFACE": Geometry.read_surface,
    "NGEN": generate_line,
    "NFILL": fill_between,
    "ELGEN": generate_elements,
}
_MOVE_NODES = ("NCOPY", "ELCOPY", "NMAP", "IMPERFECTION", "IMPORT", "SYMMETRICMODELGENERATION", "PARAMETER")
MOST_INSTANCES = 100


class Scoped(NamedTuple):
    """A keyword, and the instance whose names it uses ("" for none)."""

    keyword: Keyword
    instance: str


def build_geometry(keywords: list[Keyword]) -> tuple[Geometry, list[Scoped]]:
    """The geometry, and the keywords that are no part of it."""
    geometry, rest, instances = Geometry(), list[Scoped](), set[str]()
    parts: dict[str, list[Keyword]] = {}
    following = iter(keywords)
    assembled = any(keyword.name == "INSTANCE" for keyword in keywords)
    for keyword in following:
        if keyword.name == "PART" and assembled:
            parts[key_of(keyword.required("NAME"))] = list(_until_end(keyword, following))
        elif keyword.name == "PART":  # Some mesh generators write parts and no assembly.
            rest += _run(geometry, list(_until_end(keyword, following)), keyword.required("NAME"))
        elif keyword.name == "INSTANCE":
            name, part = keyword.required("NAME"), keyword.required("PART")
            if key_of(part) not in parts:
                raise keyword.place.fault(f"there is no part '{excerpt(part)}'. {suggestion(part, list(parts)[:200])}")
            if key_of(name) in instances or len(instances) == MOST_INSTANCES:
                raise keyword.place.fault(f"instances need different names, and there can be {MOST_INSTANCES} at most.")
            instances.add(key_of(name))
            geometry.placed |= {name} if keyword.body else set()
            first = len(geometry.points)
            rest += _run(geometry, [*parts[key_of(part)], *_until_end(keyword, following)], name)
            geometry.points[first:] = [_placed(points, keyword) for points in geometry.points[first:]]
        elif keyword.name == "ASSEMBLY":
            geometry.assembly = keyword.option("NAME") or ""
        elif keyword.name != "ENDASSEMBLY":
            rest += _run(geometry, [keyword], "")
    return geometry, rest


def _until_end(head: Keyword, following: Iterator[Keyword]) -> Iterator[Keyword]:
    for keyword in following:
        if keyword.name == f"END{head.name}":
            return
        if keyword.name in ("PART", "INSTANCE", "STEP"):
            break
        yield keyword
    raise head.place.fault(f"{head.title} has no *End {head.name.title()}. Add it; the file may be cut short.")


def _run(geometry: Geometry, keywords: list[Keyword], instance: str) -> Iterator[Scoped]:
    geometry.instance = instance
    for keyword in keywords:
        if keyword.name in _MESH_KEYWORDS:
            _MESH_KEYWORDS[keyword.name](geometry, keyword)
        elif keyword.name in _MOVE_NODES or (keyword.name == "SYSTEM" and keyword.filled_rows()):
            raise keyword.place.fault(
                f"{keyword.title} is not read, and the mesh depends on it. List the nodes instead."
            )
        elif keyword.name != "SYSTEM":
            yield Scoped(keyword, instance)
    geometry.instance = ""


def _placed(points: Floats, instance: Keyword) -> Floats:
    """An instance is moved by its first row, and then turned about the axis in its second."""
    rows = list(instance.rows())
    if len(rows) > 2 or (rows and len(rows[0].cells) > 3):
        raise rows[0].place.fault("an instance takes a row of three shifts, and then a row for its rotation.")
    points = points + rows[0].numbers(0, 3) if rows else points
    if len(rows) < 2 or not (angle := np.radians(rows[1].number(6, 0.0))):
        return points
    origin, axis = rows[1].numbers(0, 3), rows[1].numbers(3, 3) - rows[1].numbers(0, 3)
    if not (size := np.linalg.norm(axis)):
        raise rows[1].place.fault("the two points of the rotation's axis are the same. Correct them.")
    axis = axis / size
    turn = np.cos(angle) * np.eye(3) + np.sin(angle) * np.cross(axis, np.eye(3))
    with np.errstate(invalid="ignore", over="ignore"):
        return np.asarray(origin + (points - origin) @ (turn + (1 - np.cos(angle)) * np.outer(axis, axis)))
