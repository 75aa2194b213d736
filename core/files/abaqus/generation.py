"""*NGEN, *NFILL and *ELGEN, with which files typed by hand make their meshes."""

import numpy as np

from ...arrays import Floats, Ints, cross
from ..meshes.raw import joined
from .geometry import Elements, Geometry
from .keywords import Keyword, Place, Row


def last_definitions(labels: Ints) -> Ints:
    """The position of the last use of each label, in rising order of label."""
    return np.asarray(len(labels) - 1 - np.unique(labels[::-1], return_index=True)[1])


def _points_of(geometry: Geometry, wanted: Ints, place: Place) -> Floats:
    labels = joined(geometry.node_labels)
    geometry.spend(len(labels) // 8 + 4 * len(geometry.node_labels), place)
    rows = np.flatnonzero(np.isin(labels, wanted))
    rows = rows[last_definitions(labels[rows])]
    if len(missing := np.setdiff1d(wanted, labels[rows])):
        raise place.fault(f"node {missing[0]} is not defined yet. Define it further up.")
    points = np.concatenate([np.zeros((0, 3)), *geometry.points])[rows[np.searchsorted(labels[rows], wanted)]]
    if not (np.abs(points) < 1e100).all():
        raise place.fault("a node here has a coordinate that is nan or infinite. Correct it.")
    return np.asarray(points)


def generate_line(geometry: Geometry, keyword: Keyword) -> None:
    """Nodes at equal steps along a straight line, a circular arc or a parabola."""
    curve, offset = keyword.choice("LINE", "L")[:1], geometry.defining("node")
    if curve not in "LCP" or keyword.choice("SYSTEM", "RC") != "RC":
        raise keyword.place.fault("only straight, circular and parabolic lines in x and y are read. List the nodes.")
    for row in keyword.filled_rows():
        labels = geometry.range(row, row.whole(0), row.whole(1), row.step(2)) + offset
        if labels[-1] != row.whole(1) + offset or len(labels) < 2:
            raise row.place.fault("the step does not lead from the first node to the last. Correct it.")
        first, last = _points_of(geometry, labels[[0, -1]], row.place)
        t = np.linspace(0, 1, len(labels))[:, None]
        points = first + t * (last - first)
        if curve != "L":
            extra = row.whole(3, 0)
            middle = _points_of(geometry, np.array([extra + offset]), row.place)[0] if extra else row.numbers(4, 3)
            bulge = 4 * t * (1 - t) * (middle - (first + last) / 2)
            points = _arc(row, first, last, middle, t) if curve == "C" else points + bulge
        points[[0, -1]] = first, last
        geometry.add_nodes(labels, points, keyword)


def _arc(row: Row, first: Floats, last: Floats, centre: Floats, t: Floats) -> Floats:
    """The shorter way round, or the way that the normal in the row says."""
    a, b, normal = (first - centre)[:2], (last - centre)[:2], row.number(9, 0.0)
    radii = np.hypot(*a), np.hypot(*b)
    if abs(radii[0] - radii[1]) > 1e-3 * max(radii):
        raise row.place.fault("the ends of the arc are not equally far from its centre. Correct them.")
    turn = float(np.arctan2(cross(a, b), a @ b))
    if normal:
        turn = turn % (2 * np.pi) if normal > 0 else -(-turn % (2 * np.pi))
    elif abs(turn) > np.pi - 1e-6:
        raise row.place.fault("a half circle could run either way. Give its normal, or make two arcs.")
    angle, radius = np.arctan2(a[1], a[0]) + t * turn, radii[0] + t * (radii[1] - radii[0])
    return np.hstack([centre[:2] + radius * np.hstack([np.cos(angle), np.sin(angle)]), first[2] + 0 * t])


def fill_between(geometry: Geometry, keyword: Keyword) -> None:
    """Nodes on the straight lines from each node of one set to its partner in another."""
    bias = Row(keyword.place, [keyword.option("BIAS") or ""]).number(0, 1.0)
    if bias <= 0 or keyword.option("SINGULAR") is not None:
        raise keyword.place.fault("a singular fill, or a bias that is not positive, is not read. List the nodes.")
    for row in keyword.filled_rows():
        first, last = (geometry.labels("node", row, column) for column in (0, 1))
        count, pairs = row.whole(2), min(len(first), len(last))
        geometry.allot((count + 1) * max(pairs, 1), row.place)
        if not count:
            raise row.place.fault("there are no intervals to fill. Give at least one.")
        powers = -np.log(bias) * (np.arange(count) // (1 if keyword.option("TWOSTEP") is None else 2))
        steps = np.append(0.0, np.exp(powers - powers.max()).cumsum())
        start, end = (_points_of(geometry, each[:pairs], row.place) for each in (first, last))
        points = start + (steps[1:-1] / steps[-1])[:, None, None] * (end - start)
        labels = first[:pairs] + row.step(3) * np.arange(1, count)[:, None]
        everything = np.concatenate([start, points.reshape(-1, 3), end])
        geometry.add_nodes(np.concatenate([first[:pairs], labels.ravel(), last[:pairs]]), everything, keyword)


def generate_elements(geometry: Geometry, keyword: Keyword) -> None:
    """Rows and layers of copies of a master element."""
    for row in keyword.filled_rows():
        label = row.whole(0) + geometry.defining("element")
        geometry.spend(sum(len(each.labels) // 8 + 100 for each in geometry.elements), row.place)
        master = next((each for each in geometry.elements if label in each.labels), None)
        if master is None:
            raise row.place.fault(f"element {row.whole(0)} is not defined yet. Define it further up.")
        counts = [row.whole(column, 1) or 1 for column in (1, 4, 7)]
        geometry.allot(counts[0] * counts[1] * counts[2], row.place)
        steps = np.indices(counts[::-1]).reshape(3, -1)[::-1].T
        node_steps, label_steps = (steps @ [row.step(first + column) for column in (0, 3, 6)] for first in (2, 3))
        nodes = master.nodes[np.flatnonzero(master.labels == label)[0]] + node_steps[1:, None]
        geometry.add_elements(Elements(master.type, label + label_steps[1:].astype(int), nodes, row.place), keyword)
        geometry.join_set("element", np.array([label]), keyword)
