"""Nodes, elements, sets and surfaces by their labels, as the keywords define them.

Each instance is a scope with labels of its own. Those of every scope but the first are raised by a round number.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...problems import suggestion
from ..meshes.raw import joined
from ..text import excerpt
from .element_types import ElementType, element_type
from .keywords import LARGEST_LABEL, Keyword, Place, Row, key_of

Kind = Literal["node", "element"]

MOST_AT_ONCE = 5_000_000
"""The most labels that one line may generate."""
MOST_IN_ALL = 60_000_000
"""The most labels in all nodes, elements and sets together, so that a few lines cannot fill the memory."""


_NOWHERE = 10**14
"""The offset of labels outside every instance when there are several: it matches nothing."""


class Elements(NamedTuple):
    type: ElementType
    labels: Ints
    nodes: Ints
    place: Place


@dataclass
class Set:
    """`name` is as first typed, and `instance` is where it was defined."""

    name: str
    instance: str
    internal: bool
    labels: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    faces: list[tuple[Row, Ints, int]] = field(default_factory=list)
    """Of a surface: the labels of elements with a face of theirs, from 1, or with 0 for all their free faces."""


class Geometry:
    def __init__(self) -> None:
        self.node_labels: list[Ints] = []
        self.points: list[Floats] = []
        self.elements: list[Elements] = []
        self.sets: dict[str, dict[str, Set]] = {"node": {}, "element": {}, "surface": {}}
        self.instance = self.assembly = ""
        self.placed: set[str] = set()
        """The instances that are moved or turned."""
        self.offsets: dict[Kind, dict[str, int]] = {"node": {}, "element": {}}
        self._highest = {"node": 0, "element": 0}
        self._spent = 0

    def spend(self, count: int, place: Place) -> None:
        self._spent += count
        if self._spent > MOST_IN_ALL:
            raise place.fault(
                f"nodes, elements and sets pass the limit of {MOST_IN_ALL:,} entries. Use a smaller mesh."
            )

    def allot(self, count: int, place: Place) -> None:
        """Refuse a line that would generate an absurd number of labels."""
        if count > MOST_AT_ONCE:
            raise place.fault(f"this would generate {count:,} entries, past the limit of {MOST_AT_ONCE:,}. Correct it.")
        self.spend(count, place)

    def offset(self, kind: Kind, instance: str | None = None) -> int:
        """What is added to the labels of an instance. Outside any, those of a lone instance may be used bare."""
        known = self.offsets[kind]
        key = key_of(self.instance if instance is None else instance)
        return known.get(key, 0 if len(known) < 2 else _NOWHERE)

    def defining(self, kind: Kind) -> int:
        """The offset for new labels here."""
        highest = self._highest[kind]
        unit = 10 ** (len(str(highest)) - 1)
        return self.offsets[kind].setdefault(key_of(self.instance), (highest // unit + 1) * unit if highest else 0)

    def add_nodes(self, labels: Ints, points: Floats, keyword: Keyword) -> None:
        self.node_labels.append(labels)
        self.points.append(points)
        self.join_set("node", labels, keyword)

    def add_elements(self, elements: Elements, keyword: Keyword) -> None:
        self.spend(elements.nodes.size, keyword.place)
        self.elements.append(elements)
        self.join_set("element", elements.labels, keyword)

    def join_set(self, kind: Kind, labels: Ints, keyword: Keyword) -> None:
        """Count new labels, and put them in the set that their keyword names."""
        self.spend(3 * len(labels), keyword.place)
        self._highest[kind] = max(self._highest[kind], int(labels.max(initial=0)))
        if name := keyword.option("NSET" if kind == "node" else "ELSET"):
            self._extend(kind, name, labels, keyword)

    def _own_set(self, kind: str, name: str, keyword: Keyword) -> Set:
        key = key_of(f"{self.instance}.{name}" if self.instance else name)
        return self.sets[kind].setdefault(key, Set(name, self.instance, keyword.option("INTERNAL") is not None))

    def _extend(self, kind: Kind, name: str, labels: Ints, keyword: Keyword) -> None:
        own = self._own_set(kind, name, keyword)
        self.spend(len(labels) + len(own.labels) // 16, keyword.place)
        labels = np.concatenate([own.labels, labels])
        first = np.unique(labels, return_index=True)[1]
        own.labels = labels[first if keyword.option("UNSORTED") is None else np.sort(first)]

    def find_set(self, kind: str, name: str, place: Place, instance: str | None = None) -> Set:
        sets, key = self.sets[kind], key_of(name)
        inside = key_of(self.instance if instance is None else instance)
        spellings = [f"{inside}.{key}", key, key.removeprefix(f"{key_of(self.assembly)}.")]
        spellings += [f"{only}.{key}" for only in self.offsets["element"] if len(self.offsets["element"]) == 1]
        for spelling in spellings:
            if spelling in sets:
                return sets[spelling]
        noun = "surface" if kind == "surface" else f"{kind} set"
        known = [each.name for each in list(sets.values())[:200]]
        raise place.fault(f"there is no {noun} '{excerpt(name)}'. {suggestion(name, known)}")

    def single(self, kind: Kind, row: Row, column: int, instance: str | None = None) -> int | None:
        """The label in a cell such as "12" or "Part-1-1.12"; None if the cell names a set."""
        word = row.word(column)
        owner, _, label = word.rpartition(".")
        owner = owner and key_of(owner).removeprefix(f"{key_of(self.assembly)}.")
        if owner and label.isdecimal() and owner in self.offsets[kind]:
            return Row(row.place, [label]).whole(0) + self.offset(kind, owner)
        if word[:1].isalpha() or word[:1] == "_" or key_of(word) in self.sets[kind]:
            return None
        return row.whole(column) + self.offset(kind, instance)

    def labels(self, kind: Kind, row: Row, column: int, instance: str | None = None) -> Ints:
        """The labels that a cell stands for."""
        if (label := self.single(kind, row, column, instance)) is not None:
            return np.array([label])
        labels = self.find_set(kind, row.word(column), row.place, instance).labels
        self.spend(len(labels), row.place)
        return labels

    def read_nodes(self, keyword: Keyword) -> None:
        table = keyword.table(float)
        if table is None or not 3 <= table.shape[1] <= 4 or not _are_labels(table[:, 0]):
            table = np.array([_node(row) for row in keyword.filled_rows()]).reshape(-1, 4)
        points = np.pad(table[:, 1:], ((0, 0), (0, 4 - table.shape[1])))
        system = keyword.choice("SYSTEM", "R")
        if system not in ("R", "C"):
            raise keyword.place.fault("spherical coordinates are not read. Give the nodes in x and y.")
        if system == "C" and np.isfinite(points).all():
            angle = np.radians(points[:, 1])
            points = np.stack([points[:, 0] * np.cos(angle), points[:, 0] * np.sin(angle), points[:, 2]], axis=1)
        self.add_nodes(table[:, 0].astype(np.int64) + self.defining("node"), points, keyword)

    def read_elements(self, keyword: Keyword) -> None:
        kind = element_type(keyword)
        table = keyword.table(np.int64)
        if table is not None and table.shape[1] == 1 + kind.node_count and _are_labels(table):
            table[:, 1:] += self.offset("node")
        else:
            table = np.array(self._element_rows(keyword, kind), dtype=np.int64).reshape(-1, 1 + kind.node_count)
        self.add_elements(Elements(kind, table[:, 0] + self.defining("element"), table[:, 1:], keyword.place), keyword)

    def _element_rows(self, keyword: Keyword, kind: ElementType) -> list[list[int]]:
        found: list[list[int]] = []
        rows, goes_on = keyword.filled_rows(), False
        for row in rows:
            found += [] if goes_on else [[row.whole(0)]]
            for column in range(0 if goes_on else 1, len(row.cells)):
                label = self.single("node", row, column)
                found[-1].append(row.whole(column) if label is None else label)
            count = len(found[-1]) - 1
            goes_on = count < kind.node_count and row.open and row is not rows[-1]
            if count != kind.node_count and not goes_on:
                cause = f"element {found[-1][0]} has {count} nodes, and a {kind.name} has {kind.node_count}."
                raise row.place.fault(f"{cause} Correct the row or the type.")
        return found

    def read_set(self, keyword: Keyword) -> None:
        kind: Kind = "node" if keyword.name == "NSET" else "element"
        instance, pieces = keyword.option("INSTANCE"), []
        if instance and key_of(instance) not in self.offsets["node"]:
            raise keyword.place.fault(f"there is no instance '{excerpt(instance)}' with a mesh. Correct the name.")
        if kind == "node" and (source := keyword.option("ELSET")):
            wanted = self.find_set("element", source, keyword.place, instance).labels
            self.spend(sum(len(each.labels) + 100 for each in self.elements), keyword.place)
            pieces += [each.nodes[np.isin(each.labels, wanted)].ravel() for each in self.elements]
        generated = keyword.option("GENERATE") is not None
        # Row by row: with all the rows of a large set alive at once, collecting garbage stops the window.
        for row in (row for row in keyword.rows() if row.cells):
            if generated:
                pieces.append(self.range(row, row.whole(0), row.whole(1), row.step(2)) + self.offset(kind, instance))
            elif all(cell.isdecimal() and len(cell) < 10 for cell in row.cells):
                pieces.append(np.array(list(map(int, row.cells))) + self.offset(kind, instance))
            else:
                pieces += [self.labels(kind, row, column, instance) for column, cell in enumerate(row.cells) if cell]
        self._extend(kind, keyword.required(keyword.name), joined(pieces), keyword)

    def range(self, row: Row, first: int, last: int, step: int) -> Ints:
        if (last - first) * step < 0:
            raise row.place.fault(f"steps of {step} do not lead from {first} to {last}. Give first, last and step.")
        self.allot((last - first) // step + 1, row.place)
        return np.arange(first, last + np.sign(step), step)

    def read_surface(self, keyword: Keyword) -> None:
        """Surfaces of nodes or of segments serve only contact and couplings, so they are not kept."""
        if keyword.choice("TYPE", "ELEMENT") != "ELEMENT" or keyword.option("COMBINE") or "CROP" in keyword.options:
            return
        surface = self._own_set("surface", keyword.required("NAME"), keyword)
        for row in keyword.filled_rows():
            face = {"": 0, **{f"{side}{k}": k for side in "SE" for k in (1, 2, 3, 4)}}.get(key_of(row.word(1)))
            if face is not None:
                surface.faces.append((row, self.labels("element", row, 0), face))
            elif key_of(row.word(1)) not in ("SPOS", "SNEG", "SN", "SP", "END1", "END2"):
                raise row.place.fault(f"a plane element has no face '{excerpt(row.word(1))}'. Give S1, S2, S3 or S4.")


def _are_labels(values: Floats) -> bool:
    return bool(((values >= 0) & (values <= LARGEST_LABEL) & (values == np.round(values))).all())


def _node(row: Row) -> list[float]:
    if len(row.cells) > 4 and len(row.cells) != 7:
        raise row.place.fault("a node has a number and up to three coordinates. Write decimals with a point.")
    return [row.whole(0), *row.numbers(1, 3)]
