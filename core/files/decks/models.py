"""A deck's tables to a Model: a given mesh for CST and QUAD, points and members for the rest."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...arrays import Floats, Ints, cross, left_of, length, unit
from ...model import Analysis, Cells, GivenMesh, Load, Material, Member, Model, Region, Section
from ...model.checks import SMALLEST_SIZE
from ...model.names import node_name
from ...problems import Problem
from ..text import number_text
from .applied import Applied
from .deck import Deck
from .programs import HEAT, UNIFORM_LOAD

MAX_MEMBERS = 20_000

NO_PROPERTIES = Problem(
    "MESHGEN's files hold only a mesh. Give each material its E and nu, and add supports and loads.", "warning"
)


def material_name(number: int) -> str:
    return f"material {number}"


def meshgen_model(title: str, materials: Iterable[int]) -> Model:
    """A model whose materials are still to be filled in; until then it is refused rather than solved."""
    blank = {material_name(number): Material(0.0) for number in sorted(set(materials))}
    return Model(title, analysis=Analysis(constraints="textbook"), materials=blank)


def with_mesh(model: Model, mesh: GivenMesh, material: Ints, thickness: Floats | None = None) -> Model:
    """The model with a region for each pair of a `material` number and a `thickness`, both (cells,)."""
    thickness = np.ones(len(material)) if thickness is None else thickness
    parts = list(_groups(np.stack([material, thickness], axis=1)))
    several = len(parts) > len(np.unique(material))
    groups, regions = {}, {}
    for (number, size), cells in parts:
        name = material_name(int(number)) + (f", thickness {number_text(size)}" if several else "")
        groups[name], regions[name] = cells, Region(material_name(int(number)), size)
    return replace(model, mesh=replace(mesh, cell_groups={**groups, **mesh.cell_groups}), regions=regions)


def _groups(values: Floats) -> Iterator[tuple[list[float], Ints]]:
    """Each different row of `values` (n, k), in ascending order, with the positions that have it."""
    order = np.lexsort(values.T[::-1])
    starts = np.flatnonzero(np.diff(values[order], axis=0).any(axis=1)) + 1
    return ((values[rows[0]].tolist(), rows) for rows in np.split(order, starts))


def deck_model(deck: Deck) -> tuple[Model, list[Problem]]:
    _refuse_shapeless(deck)
    if deck.bare:
        model = meshgen_model(deck.title, np.unique(deck.material).tolist())
        return with_mesh(model, _mesh(deck), deck.material), [*deck.problems, NO_PROPERTIES]
    for name in ("thickness", "area", "inertia"):
        if name in deck.program.values:
            values = deck.value(name)
            deck.elements.refuse(values < SMALLEST_SIZE, f"the element's {name} is {{}}. Make it positive.", values)
    plane = deck.ends.shape[1] > 2
    applied = Applied(deck, node_name if plane else str)
    model = Model(
        deck.title,
        analysis=Analysis(constraints="textbook"),
        materials=_materials(deck),
        supports=applied.supports(_beam_anchors(deck, applied) if "x" not in deck.program.directions else ()),
        ties=applied.ties(),
        loads=applied.loads(),
    )
    return (_plane if plane else _members)(model, deck), [*deck.problems, *applied.problems]


def _refuse_shapeless(deck: Deck) -> None:
    xy = deck.nodes[deck.ends]
    sides = np.roll(xy, -1, axis=1) - xy
    if deck.ends.shape[1] == 2:
        deck.elements.refuse(length(sides[:, 0]) == 0, "the element's two nodes are at the same place. Correct one.")
        return
    area = cross(xy - xy[:, :1], sides).sum(axis=1)
    flat = np.abs(area) <= 1e-12 * length(sides).max(axis=1) ** 2
    deck.elements.refuse(flat, "the element has no area. List different nodes, in order round it.")


def _materials(deck: Deck) -> dict[str, Material]:
    """A material that no element uses may be a mere filler, such as a row of zeros, and is then dropped."""
    table, names = deck.materials, deck.program.properties
    used = np.bincount(deck.material - 1, minlength=len(table)) > 0
    modulus, nu = table.values[:, 0], table.values[:, 1] if "nu" in names else np.zeros(len(table))
    soft, impossible = modulus < SMALLEST_SIZE, (nu <= -1) | (nu > 0.5)
    table.refuse(used & soft, "Young's modulus E is {}. Make it positive.", modulus)
    table.refuse(used & impossible, "Poisson's ratio nu is {}. Give a value above -1 and up to 0.5.", nu)
    return {
        material_name(row + 1): Material(**dict(zip(names, table.values[row].tolist(), strict=True)))
        for row in np.flatnonzero(~soft & ~impossible).tolist()
    }


def _mesh(deck: Deck) -> GivenMesh:
    cells = Cells(deck.program.element, deck.ends, np.arange(1, len(deck.ends) + 1))
    return GivenMesh(deck.nodes, np.arange(1, len(deck.nodes) + 1), (cells,))


def _plane(model: Model, deck: Deck) -> Model:
    heated = {
        f"rise {number_text(rise)}": (rise, cells) for (rise,), cells in _groups(deck.value(HEAT)[:, None]) if rise
    }
    groups = {name: cells for name, (_, cells) in heated.items() if len(cells) < len(deck.ends)}
    loads = [Load((name,) if groups else (), temperature_rise=rise) for name, (rise, _) in heated.items()]
    mesh = replace(_mesh(deck), cell_groups=groups)
    return with_mesh(replace(model, loads=(*model.loads, *loads)), mesh, deck.material, deck.value("thickness"))


def _members(model: Model, deck: Deck) -> Model:
    """Points are named by their node numbers, and members E1, E2... by their element numbers."""
    cause = f"a deck of bars or beams is past the limit of {MAX_MEMBERS:,} elements. Use fewer."
    deck.elements.refuse(np.arange(len(deck.ends)) >= MAX_MEMBERS, cause)
    names = np.array([f"E{row + 1}" for row in range(len(deck.ends))])
    chords = np.diff(deck.nodes[deck.ends], axis=1)[:, 0]
    sections: dict[str, Section] = {}
    section_of: dict[str, str] = {}
    for (area, inertia), rows in _groups(np.stack([deck.value("area"), deck.value("inertia")], axis=1)):
        name = f"section {len(sections) + 1}" + ("" if area else " (area assumed)")
        sections[name] = Section(area or _idle_area(inertia, float(length(chords[rows]).max())), inertia or None)
        section_of |= dict.fromkeys(names[rows].tolist(), name)
    members = {
        name: Member(deck.program.element, (str(first), str(second)), material_name(material), section_of[name])
        for name, (first, second), material in zip(
            names.tolist(), (deck.ends + 1).tolist(), deck.material.tolist(), strict=True
        )
    }
    loads = list(model.loads)
    for (rise,), rows in _groups(deck.value(HEAT)[:, None]):
        loads += [Load(tuple(names[rows].tolist()), temperature_rise=rise)] if rise else []
    for (qx, qy), rows in _groups(deck.value(UNIFORM_LOAD)[:, None] * left_of(unit(chords)) + 0.0):
        loads += [Load(tuple(names[rows].tolist()), distributed=(qx, qy))] if qx or qy else []
    points = {str(row + 1): tuple(deck.nodes[row].tolist()) for row in np.unique(deck.ends).tolist()}
    return replace(model, points=points, sections=sections, members=members, loads=tuple(loads))


def _idle_area(inertia: float, longest: float) -> float:
    """An area for BEAM, which has none. EA/l stays below 12EI/l³, so that the penalty constant is the book's."""
    power = np.floor(np.log10(12 * inertia) - 2 * np.log10(longest))
    return float(f"1e{int(np.clip(power, -30, 30))}")


def _beam_anchors(deck: Deck, applied: Applied) -> list[int]:
    """BEAM has no freedom along the beam. Hold one node of each separate beam that way, at a support if it has one."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(deck.ends)), (deck.ends[:, 0], deck.ends[:, 1])), (len(deck.nodes),) * 2)
    piece = connected_components(links, directed=False)[1]
    nodes = np.array([*applied.held_nodes(), *(np.unique(deck.ends) + 1)])
    return [int(node) for node in nodes[np.unique(piece[nodes - 1], return_index=True)[1]]]
