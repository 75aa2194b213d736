"""What the symbols of supports and of loads share while they are placed."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...arrays import Ints
from ...meshing import Mesh
from ...model.checks import LARGEST_NUMBER
from ...model.model import DEFAULT_CASE, Pair
from ...model.numbers import format_number
from ...model.units import Quantity, unit_label
from ...problems import Item
from ..sight import Complexes
from ..sketch.wireframe import Wireframe
from .glyphs import GLYPHS
from .plan import Note, Plan
from .sites import Line, Sites

Wishes = tuple[tuple[str, complex], ...]
"""Glyphs and their unit directions, of which the first that finds room is taken."""

_FEW = 24
"""More symbols of one kind than this, as a deck has, are drawn smaller."""


def drawable(*values: Any) -> bool:
    """Whether numbers, and pairs of them, are finite."""
    return all(
        drawable(*value)
        if isinstance(value, tuple)
        else not isinstance(value, int | float) or abs(value) <= LARGEST_NUMBER
        for value in values
    )


def _lane(row: int, towards: complex) -> tuple[int, float, float]:
    return row, round(towards.real, 1), round(towards.imag, 1)


class Planner:
    def __init__(self, wireframe: Wireframe, mesh: Mesh | None, factors: Mapping[str, float] | None) -> None:
        self.model = model = wireframe.model
        names = [name for each in (*model.supports, *model.loads) for name in each.on]  # type: ignore[attr-defined]
        self.sites = Sites(wireframe, mesh, [*names, *(term[0] for tie in model.ties for term in tie.terms)])
        self.spots, self.plan = self.sites.spots, Plan()
        self.lift: dict[object, float] = defaultdict(float)
        """The pixels already taken beside each line, or at each centre."""
        self.spans: dict[object, list[Pair | None]] = {}
        """The spans of the loads on each side of each member."""
        self.meeting: dict[str, list[str]] = defaultdict(list)
        """The members that end at each point."""
        for name, member in wireframe.members.items():
            for end in member.ends:
                self.meeting[end].append(name)
        self._factors = factors
        self._name_cases = len(model.cases if factors is None else factors) > 1
        self._waiting: dict[tuple[Wishes, complex], list[tuple[Ints, int, str]]] = {}

    def own(self, item: Item, role: str) -> int:
        self.plan.items.append(item)
        self.plan.roles.append(role)
        return len(self.plan.items) - 1

    def factor(self, case: str | None) -> float:
        return 1.0 if self._factors is None else self._factors.get(case or DEFAULT_CASE, 0.0)

    def words(self, value: float, quantity: Quantity, case: str | None = None) -> str:
        number = format_number(value, 4).replace("-", "−")
        return self.in_case(f"{number} {unit_label(quantity, self.model.units)}".strip(), case)

    def in_case(self, text: str, case: str | None) -> str:
        return f"{text} ({case})" if case and self._name_cases else text

    def stand(self, rows: Ints, wishes: Wishes, owner: int, text: str = "", aside: complex = 0) -> None:
        """Put a glyph on spots. Those with the same wishes wait, to be placed together by `settle`."""
        if len(rows):
            self._waiting.setdefault((wishes, aside), []).append((rows, owner, text))

    def raise_arrows(self, row: int, towards: complex, height: float) -> None:
        """Arrows that stand on a spot in this direction start at least so many pixels from it."""
        key = _lane(row, towards)
        self.lift[key] = max(self.lift[key], height)

    def settle(self) -> None:
        for (wishes, aside), waiting in self._waiting.items():
            counts = [len(rows) for rows, _, _ in waiting]
            rows = np.concatenate([rows for rows, _, _ in waiting])
            owners = np.repeat([owner for _, owner, _ in waiting], counts)
            size = 1.0 if len(rows) <= _FEW else 0.6
            turn = self._turns(rows, wishes)
            glyphs = np.full(len(rows), wishes[0][0], object)
            for glyph, wish in wishes[1:]:
                glyphs[turn == wish] = glyph
            offset = aside * turn + self._stacked(rows, turn, glyphs)
            at = self.spots.at[rows]
            for glyph in dict(wishes):
                same = glyphs == glyph
                for across in (1j, -1j) if glyph in ("clamp", "guide") else ():
                    self.spots.occupy(rows[same], across * turn[same])
                self.plan.stamp(glyph, at[same], size * turn[same], owners[same], offset[same])
            for (_, owner, text), middle in zip(waiting, np.cumsum(counts) - np.add(counts, 1) // 2, strict=True):
                if text:
                    beyond = offset[middle] + turn[middle] * size * GLYPHS[glyphs[middle]].reach
                    self.plan.notes.append(Note(at[middle], beyond, turn[middle], text, owner))
        self._waiting = {}

    def _turns(self, rows: Ints, wishes: Wishes) -> Complexes:
        """A wish for the direction 0 takes whichever is freest."""
        if wishes[0][1]:
            return self.spots.choose(rows, [wish for _, wish in wishes])
        turn = self.spots.freest(rows, 1j)
        self.spots.occupy(rows, turn)
        return turn

    def _stacked(self, rows: Ints, turn: Complexes, glyphs: Any) -> Complexes:
        """An arrow that finds its direction taken by another symbol stands beyond that one."""
        offset = np.zeros(len(rows), complex)
        if len(rows) <= _FEW:
            for index, (row, towards, glyph) in enumerate(zip(rows.tolist(), turn.tolist(), glyphs, strict=True)):
                key = _lane(row, towards)
                offset[index] = towards * self.lift[key] * (glyph in ("push", "pull"))
                self.lift[key] += GLYPHS[glyph].reach + (18 if glyph in ("push", "pull") else 2)
        return offset

    def note_beside(self, line: Line, fraction: float, height: float, text: str, owner: int) -> None:
        place = line.nearest(fraction)
        self.plan.notes.append(Note(line.at[place], line.outward[place] * height, line.outward[place], text, owner))

    def crowd_ends(self, line: Line, towards: Complexes) -> None:
        """Keep names and arrows at the ends of a side out of what is drawn along it."""
        ends = [(line.at[0, 0], line.at[0, 1], towards[0, 0]), (line.at[-1, 1], line.at[-1, 0], towards[-1, 1])]
        for end, onward, out in ends:
            rows = np.flatnonzero(self.spots.at == end)
            self.spots.occupy(rows, np.full(len(rows), out + 0.7 * (onward - end) / (abs(onward - end) or 1)))

    def finished(self) -> Plan:
        self.plan.name_directions = self.spots.freest(np.arange(len(self.spots.row)), 1j - 1)
        return self.plan
