"""The tables of an analysis deck, read and checked against each other."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ...problems import ModelError, Problem, listing
from ..text import caution, excerpt, refusal
from .programs import HEAT, UNIFORM_LOAD, Program, program_of
from .rows import MAX_COLUMNS, Rows, Table
from .start import Start

_LAYOUTS = {
    (6, 5): ("NN NE NM NDIM NEN NDN", "ND NL NCH NPR NMPC"),
    (6, 3): ("NN NE NM NDIM NEN NDN", "ND NL NMPC"),
    (7, 3): ("NN NE NM ND NL NMPC NPR", "NDIM NEN NDN"),
}
_OPTIONAL = (HEAT, UNIFORM_LOAD, "alpha")


@dataclass(frozen=True)
class Deck:
    """`nodes` (n, 2), `elements` and `materials` are in the order of their numbers, which run from 1.

    An element has its `ends` (rows of `nodes`), its `material` number, and the program's `values`. The rows of
    `materials` hold just the program's properties. MESHGEN's `bare` output has neither of those.
    """

    title: str
    program: Program
    bare: bool
    nodes: Floats
    elements: Table
    ends: Ints
    material: Ints
    values: Floats
    materials: Table
    displacements: Table
    loads: Table
    ties: Table
    problems: tuple[Problem, ...]

    def value(self, name: str) -> Floats:
        """One of the elements' values (elements,); zero if this program has none of that name."""
        names = self.program.values
        return self.values[:, names.index(name)] if name in names else np.zeros(len(self.values))


def read_tables(text: str, start: Start) -> Deck:
    """A deck whose headings are blank or missing is taken too, if its rows then come out exactly."""
    try:
        return _read(Rows(text), start, exact=False)
    except ModelError as failure:
        try:
            return _read(Rows(text, headings=False), start, exact=True)
        except ModelError:
            raise failure from None


def _read(rows: Rows, start: Start, exact: bool) -> Deck:
    rows.position = start.position
    counts, program = _counts(rows)
    nodes = rows.table(counts["NN"], "NN", "nodes", ["the node's number", *"xy"[: counts["NDIM"]]])
    nodes = nodes.in_order("node", counts["NN"])
    corners = counts["NEN"]
    columns = ["the element's number", *(f"node {k + 1}" for k in range(corners)), "its material"]
    elements = rows.table(counts["NE"], "NE", "elements", columns, MAX_COLUMNS).in_order("element", counts["NE"])
    ends = elements.labels(slice(1, corners + 1), "node", counts["NN"]) - 1
    given = elements.widths - len(columns)
    bare = corners > 2 and not given.any() and rows.next_row() is None
    if corners > 2 and (given == 1).all():
        name = "AXISYM" if corners == 3 else "AXIQUAD"
        cause = f"the elements have one value each, so this is an axisymmetric deck, for {name}, which Blockfem does"
        remedy = f"If it is meant for {program.name}, give each element a thickness and a temperature rise."
        raise refusal(int(elements.lines.min()), f"{cause} not solve. {remedy}")
    if bare:
        counts |= {"NM": 0, "ND": 0, "NL": 0, "NMPC": 0}
    material = elements.labels(corners + 1, "material", 10**6 if bare else counts["NM"])
    values = _named(rows, elements, len(columns), () if bare else program.values, counts.get("NCH"), "element")
    displacements = rows.table(counts["ND"], "ND", "displacements", ["the freedom", "its displacement"])
    loads = rows.table(counts["NL"], "NL", "loads", ["the freedom", "its load"])
    materials = rows.table(counts["NM"], "NM", "materials", ["the material's number", "E"], MAX_COLUMNS)
    materials = materials.in_order("material", counts["NM"])
    properties = _named(rows, materials, 1, program.properties, counts.get("NPR"), "material")
    ties = rows.table(counts["NMPC"], "NMPC", "ties", ["B1", "i", "B2", "j", "B3"])
    if left := rows.next_row():
        cause = f"'{excerpt(left.text)}' and all after it is left out, since the counts announce no more rows."
        if exact:
            raise refusal(left.number, cause)
        rows.problems.append(caution(left.number, f"{cause} Raise NM or NMPC if it belongs to the model."))
    xy = np.zeros((len(nodes), 2))
    xy[:, : counts["NDIM"]] = nodes.values[:, 1:]
    tables = Table(properties, materials.lines), displacements, loads, ties
    return Deck(start.title, program, bare, xy, elements, ends, material, values, *tables, tuple(rows.problems))


def _counts(rows: Rows) -> tuple[dict[str, int], Program]:
    first = rows.ahead()
    assert first is not None
    second = next(
        (line for line in rows.remaining() if line != first and len(line.values) > 2 * bool(line.remark)), None
    )
    layout = _LAYOUTS.get((len(first.values), len(second.values) if second else 0))
    if layout is None or second is None:
        fitting = [names[1] for sizes, names in _LAYOUTS.items() if sizes[0] == len(first.values)]
        wrong, wanted = (second, fitting) if fitting else (first, ["NN NE NM NDIM NEN NDN"])
        if wrong is None:
            last = max(line.number for line in rows.remaining())
            raise refusal(last, "the file ends here with no second row of counts; it may be cut short. Add the rest.")
        raise refusal(wrong.number, f"'{excerpt(wrong.text)}' is not a deck's counts. Give {listing(wanted, 'or')}.")
    counts: dict[str, int] = {}
    for names in map(str.split, layout):
        counts |= dict(zip(names, rows.counts(names), strict=True))
    line = first.number if "NDIM" in layout[0] else second.number
    program = program_of(counts["NDIM"], counts["NEN"], counts["NDN"], line)
    if not (counts["NN"] and counts["NE"]):
        raise refusal(first.number, "NN or NE is 0, so there is nothing to analyse. Give the nodes and elements.")
    return counts, program


def _named(rows: Rows, table: Table, first: int, names: tuple[str, ...], announced: int | None, noun: str) -> Floats:
    """The values (rows, names) from column `first` on. Optional ones that every row leaves out are zero."""
    given = table.widths - first
    needed = sum(name not in _OPTIONAL for name in names)
    if announced == 1 and "nu" in names and len(table) and given.max() == 1:
        rows.problems.append(caution(int(table.lines.min()), "no Poisson's ratio is given, so it is 0. Add it."))
        needed = 1
    expected = min(max(needed, announced or 0, given.max(initial=0)), len(names))
    cause = f"this {noun} has {{}} of its {expected} values. Give its {listing(names[:expected])}."
    table.refuse(given < expected, cause, given.astype(float))
    values = np.nan_to_num(table.values[:, first:])
    if (unused := values[:, len(names) :].any(axis=1)).any():
        cause = f"of each {noun}'s values, those after its {listing(names)} are left out."
        remedy = "Check that the deck is not meant for another program, such as one for vibration."
        rows.problems.append(caution(int(table.lines[unused].min()), f"{cause} {remedy}"))
    return np.pad(values[:, :expected], ((0, 0), (0, len(names) - expected)))
