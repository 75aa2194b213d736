"""Temperatures at nodes as temperature rises: a number, a formula that fits them exactly, or one for each element."""

import numpy as np

from ...arrays import Floats, Ints
from ...elements import ELEMENTS
from ...model import Load
from .assembly import Scoped
from .job_mesh import JobMesh
from .keywords import Row, Unsupported
from .loads import MOST_IN_CELLS
from .naming import distinct, named
from .steps import Applied

KEYWORDS = ("INITIALCONDITIONS",)

_POWERS = [(i, degree - i) for degree in range(4) for i in range(degree, -1, -1)]


def heat_loads(mesh: JobMesh, keywords: list[Scoped], applied: list[Applied]) -> tuple[list[Load], list[str]]:
    """The loads, and notes. The thermal strain is zero at the initial temperature, whatever *Expansion's ZERO is."""
    initial = np.zeros(len(mesh.used))
    for keyword, instance in keywords:
        if keyword.name == "INITIALCONDITIONS":
            if keyword.choice("TYPE") != "TEMPERATURE":
                raise keyword.place.lacking("initial conditions other than temperatures")
            keyword.allow("TYPE")
            for row in keyword.filled_rows():
                initial[mesh.target("node", row, 0, instance)[0]] = _temperature(row)
    final = initial.copy()
    for each in applied:
        final[mesh.target("node", each.row)[0]] = each.scale * _temperature(each.row)
    rise = final - initial
    if not np.ptp(rise[mesh.used]):
        value = float(rise[mesh.used][0])
        return [Load(temperature_rise=value)] if value else [], []
    if formula := _formula(mesh.bare.nodes[mesh.used], rise[mesh.used]):
        return [Load(temperature_rise=formula)], []
    means = np.concatenate([_mean(each.element, each.nodes, rise) for each in mesh.bare.cells])[:, None]
    if distinct(means) > MOST_IN_CELLS:
        raise Unsupported(f"Blockfem cannot take nodal temperatures with over {MOST_IN_CELLS:,} different means.")
    cells = np.flatnonzero(means)
    groups = named(mesh, "element", cells, means[cells], list(mesh.groups["element"]), "temperature")
    note = "Each element has the mean of its nodes' temperatures, as only the first-order elements of Abaqus do."
    return [Load(on, temperature_rise=float(value[0])) for on, value in groups], [note]


def _temperature(row: Row) -> float:
    if len(row.cells) > 2:
        raise row.place.fault("give a node or a set and one temperature. Write decimals with a point.")
    return row.number(1, 0.0)


def _mean(name: str, nodes: Ints, values: Floats) -> Floats:
    element = ELEMENTS[name]
    weights = element.fine_rule.weights @ element.shape(element.fine_rule.points)
    first = values[nodes[:, 0]]
    return np.asarray(first + (values[nodes] - first[:, None]) @ weights / weights.sum())


def _formula(points: Floats, values: Floats) -> str | None:
    """The lowest polynomial through all the values, if there is one with far fewer terms than there are values."""
    origin, size = points.min(axis=0), float(np.ptp(points, axis=0).max()) or 1.0
    scaled = (points - origin) / size
    for count in (3, 6, 10):
        basis = np.stack([scaled[:, 0] ** i * scaled[:, 1] ** j for i, j in _POWERS[:count]], axis=1)
        factors, _, rank, _ = np.linalg.lstsq(basis, values)
        tested = count == 3 or (rank == count and len(values) >= 2 * count)
        if tested and np.abs(basis @ factors - values).max() <= 1e-6 * np.ptp(values) and 1e-9 < size < 1e9:
            x, y = (f"({axis}{-start:+.9g})" if start else axis for axis, start in zip("xy", origin, strict=True))
            kept = [each for each in zip(factors, _POWERS, strict=False) if abs(each[0]) > 1e-9 * np.ptp(values)]
            terms = (f"{factor / size ** (i + j):+.10g}{_times(x, i)}{_times(y, j)}" for factor, (i, j) in kept)
            return " ".join(terms).removeprefix("+")
    return None


def _times(name: str, power: int) -> str:
    return "" if not power else f"*{name}" if power == 1 else f"*{name}^{power}"
