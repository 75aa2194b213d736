"""A deck's prescribed displacements, loads and ties, from numbered freedoms to the model's own terms."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ...model import Load, Support, Tie
from ...problems import Problem, listing
from ..text import caution, refusal
from .deck import Deck
from .rows import Table

MAX_LONE_TIES = 1000


@dataclass
class _Equation:
    """The sum of coefficient times displacement over `terms`, by freedom, is `value`."""

    terms: dict[int, float]
    value: float
    line: int

    def substitute(self, freedom: int, other: "_Equation") -> None:
        """Take `freedom` out by means of the `other` equation."""
        share = self.terms.pop(freedom) / other.terms[freedom]
        self.value -= share * other.value
        for each, coefficient in other.terms.items():
            if each != freedom:
                self.terms[each] = self.terms.get(each, 0.0) - share * coefficient
                if abs(self.terms[each]) <= 1e-12 * abs(share * coefficient):
                    del self.terms[each]


class Applied:
    """Freedoms count from 1, as in the deck. `name` gives the model's name for a node's number."""

    def __init__(self, deck: Deck, name: Callable[[int], str]) -> None:
        self._directions, self._name = deck.program.directions, name
        self._count = len(deck.nodes) * len(self._directions)
        self._used = np.bincount(deck.ends.ravel(), minlength=len(deck.nodes)) > 0
        self.problems: list[Problem] = []
        self._held = self._read_displacements(deck.displacements)
        self._forces, self._force_lines = self._read_loads(deck.loads)
        self._equations = self._read_ties(deck.ties)
        if not self._used.all():
            self._drop_lone_nodes()

    def _place(self, freedom: int) -> tuple[int, str]:
        node, direction = divmod(freedom - 1, len(self._directions))
        return node + 1, self._directions[direction]

    def _entries(self, table: Table) -> Iterable[tuple[int, float, int]]:
        freedoms = table.labels(0, "freedom", self._count)
        return zip(freedoms.tolist(), table.values[:, 1].tolist(), table.lines.tolist(), strict=True)

    def _read_displacements(self, table: Table) -> dict[int, float]:
        held: dict[int, float] = {}
        for freedom, value, line in self._entries(table):
            if held.setdefault(freedom, value) != value:
                raise refusal(line, f"freedom {freedom} already has the displacement {held[freedom]:g}. Keep one.")
        return held

    def _read_loads(self, table: Table) -> tuple[dict[int, float], dict[int, int]]:
        forces: dict[int, float] = {}
        lines: dict[int, int] = {}
        for freedom, value, line in self._entries(table):
            if freedom in forces and len(self.problems) < 10:
                cause = f"freedom {freedom} is loaded twice, and this load overwrites that of line {lines[freedom]},"
                self.problems.append(caution(line, f"{cause} as in the book's programs. For both, give their sum."))
            forces[freedom], lines[freedom] = value, line
        return forces, lines

    def _read_ties(self, table: Table) -> list[_Equation]:
        for column in (0, 2):
            table[table.values[:, column] != 0].labels(column + 1, "freedom", self._count)
        equations = []
        for (first, i, second, j, value), line in zip(table.values.tolist(), table.lines.tolist(), strict=True):
            terms = [(i, first + second)] if i == j else [(i, first), (j, second)]
            equations.append(_Equation({int(freedom): factor for freedom, factor in terms if factor}, value, line))
            if not equations[-1].terms:
                raise refusal(line, "this tie holds nothing. Give it a coefficient that is not zero.")
        return equations

    def _is_lone(self, freedom: int) -> bool:
        return not self._used[self._place(freedom)[0] - 1]

    def _drop_lone_nodes(self) -> None:
        """A node that no element uses may still stand for a rigid part. Its ties then pass its load on."""
        tied = [each for each in self._equations if any(map(self._is_lone, each.terms))]
        if len(tied) > MAX_LONE_TIES:
            cause = f"more than the limit of {MAX_LONE_TIES} ties hold nodes that no element uses."
            raise refusal(tied[MAX_LONE_TIES].line, f"{cause} Tie the elements' own nodes.")
        formulas = []
        for freedom in dict.fromkeys(each for equation in tied for each in equation.terms if self._is_lone(each)):
            having = [each for each in tied if freedom in each.terms]
            if freedom in self._held:
                pivot = _Equation({freedom: 1.0}, self._held[freedom], 0)
            elif having:
                pivot = having.pop(0)
                formulas.append(self._pass_on(freedom, pivot))
            else:
                continue
            for each in having:
                each.substitute(freedom, pivot)
            pivot.terms, pivot.value = {}, 0.0
        for each in tied:
            if not each.terms and each.value:
                raise refusal(each.line, "this tie conflicts with the others. Make their values agree, or remove one.")
        for freedom, force in self._forces.items():
            if force and self._is_lone(freedom) and freedom not in self._held:
                cause = f"freedom {freedom} is at node {self._place(freedom)[0]}, which no element uses or tie holds."
                raise refusal(self._force_lines[freedom], f"{cause} Load another freedom, or add the element.")
        cause = f"These nodes belong to no element and are left out: {listing(np.flatnonzero(~self._used) + 1)}."
        passed = f" Their ties and loads are passed on to the others, with {listing(formulas)}." if formulas else ""
        self.problems.append(Problem(cause + passed, "warning"))

    def _pass_on(self, freedom: int, pivot: _Equation) -> str:
        """Move the load on `freedom` to the freedoms it follows, and say how it follows them."""
        own, force = pivot.terms[freedom], self._forces.pop(freedom, 0.0)
        parts = [f"{pivot.value / own:g}"] if pivot.value else []
        for other, coefficient in pivot.terms.items():
            if other != freedom:
                self._forces[other] = self._forces.get(other, 0.0) - force * coefficient / own
                self._force_lines.setdefault(other, pivot.line)
                parts.append(f"{-coefficient / own:g} Q{other}")
        return f"Q{freedom} = {' + '.join(parts) or 0}"

    def _by_node(self, values: dict[int, float]) -> dict[int, dict[str, float]]:
        found: dict[int, dict[str, float]] = {}
        for freedom in sorted(values):
            if not self._is_lone(freedom):
                node, direction = self._place(freedom)
                found.setdefault(node, {})[direction] = values[freedom]
        return found

    def _alike(self, by_node: dict[int, dict[str, float]]) -> list[tuple[tuple[str, ...], dict[str, float]]]:
        """The names of the nodes that have the same values, with those values."""
        groups: dict[tuple[tuple[str, float], ...], list[str]] = {}
        for node, values in sorted(by_node.items()):
            groups.setdefault(tuple(values.items()), []).append(self._name(node))
        return [(tuple(names), dict(values)) for values, names in groups.items()]

    def held_nodes(self) -> list[int]:
        return list(self._by_node(self._held))

    def supports(self, fixed_in_x: Iterable[int] = ()) -> tuple[Support, ...]:
        held = self._by_node(self._held)
        held |= {node: {"x": 0.0} | held.get(node, {}) for node in fixed_in_x}
        return tuple(
            Support(
                names,
                fix=tuple(direction for direction, value in values.items() if not value),
                displacement={direction: value for direction, value in values.items() if value},
            )
            for names, values in self._alike(held)
        )

    def loads(self) -> tuple[Load, ...]:
        forces = self._by_node({freedom: force for freedom, force in self._forces.items() if force})
        return tuple(
            Load(names, force=force if any(force) else None, moment=values.get("rotation"))
            for names, values in self._alike(forces)
            for force in [(values.get("x", 0.0), values.get("y", 0.0))]
        )

    def ties(self) -> tuple[Tie, ...]:
        def term(freedom: int, coefficient: float) -> tuple[str, str, float]:
            node, direction = self._place(freedom)
            return self._name(node), direction, coefficient

        kept = (each for each in self._equations if each.terms)
        return tuple(Tie(tuple(term(*pair) for pair in each.terms.items()), each.value) for each in kept)
