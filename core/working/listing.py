"""A table in the order and with the digits that it is shown in."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Ints
from ..drawing.results.round_off import RoundOff
from ..files.tables import Column, Table, element_table, member_table, node_table, reaction_table
from ..problems import ModelError
from ..results.fields import PROBED
from .subject import Subject
from .typeset import number_text

Kind = Literal["Nodes", "Elements", "Reactions", "Members"]
KINDS: tuple[Kind, ...] = ("Nodes", "Elements", "Reactions", "Members")
Sorting = tuple[str, bool]
"""The name of a column, and whether it falls."""


@dataclass(frozen=True, eq=False)
class Listing:
    """Line k shows row `order[k]` of the table. In each column, numbers within its `noise` are round-off."""

    table: Table
    order: Ints
    noise: tuple[float, ...]

    def sorted(self, sorting: Sorting | None) -> "Listing":
        """Empty cells go last, and equal ones keep the table's order."""
        column = next((each for each in self.table.columns if sorting and each.name == sorting[0]), None)
        if sorting is None or column is None:
            return Listing(self.table, np.arange(len(self.table)), self.noise)
        keys = column.values
        if column.is_text:
            ranks = {text: rank if text else np.nan for rank, text in enumerate(sorted(set(keys), key=str.casefold))}
            keys = np.fromiter((ranks[text] for text in keys), float, len(keys))
        return Listing(self.table, np.argsort(-keys if sorting[1] else keys, kind="stable"), self.noise)

    def text(self, line: int, place: int, in_full: bool = False) -> str:
        column = self.table.columns[place]
        value = column.values[self.order[line]]
        if column.is_text or np.isnan(value):
            return str(value) if column.is_text else ""
        if column.whole:
            return str(int(value))
        if in_full:
            return number_text(value, 15)
        return "0" if abs(value) <= self.noise[place] else number_text(value, 6)

    def line_of(self, index: int) -> int | None:
        """The line about the node, element or member with this index in the mesh."""
        lines = np.flatnonzero(self.table.index[self.order] == index)
        return int(lines[0]) if len(lines) else None


def listing(subject: Subject, kind: Kind) -> Listing:
    """Raises ModelError, saying why, if there is nothing to list."""
    result, mesh = subject.result, subject.mesh
    if kind == "Reactions":
        if result is None:
            raise ModelError("Solve the model to see its reactions.")
        if result.static is None:
            raise ModelError("A mode has no reactions.")
        table = reaction_table(result)
    elif kind == "Members" and not subject.model.members:
        raise ModelError("The model has no members.")
    elif kind == "Elements" and not mesh.plane_count:
        raise ModelError("The model has no plane elements. Its beams, bars and springs are under Members.")
    else:
        table = {"Nodes": node_table, "Elements": element_table, "Members": member_table}[kind](
            result or subject.structure
        )
    round_off = result and RoundOff(result, result.members.stations() if subject.model.members else None)

    def noise(column: Column) -> float:
        name = column.name if table.kind != "member" else column.name.partition("_")[0]
        if name in ("x", "y"):
            return 1e-13 * mesh.size
        return round_off.of(name) if round_off and name in PROBED and name != "error" else 0.0

    return Listing(table, np.arange(len(table)), tuple(map(noise, table.columns)))


def meaning(column: Column) -> str:
    """What a column of results holds, in words; "" if its name says it all."""
    name, _, ending = column.name.rpartition("_")
    places = {"start": "at the start", "end": "at the end", "min": "lowest along it", "max": "highest along it"}
    if name in PROBED and ending in places:
        return f"{PROBED[name].label}, {places[ending]}"
    return PROBED[column.name].label if column.name in PROBED else ""
