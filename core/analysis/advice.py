"""Warnings about a model that solves, but whose answer is probably not what the user wants."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import cross, length
from ..meshing.divisions import TAPER_DIVISIONS
from ..model import Model
from ..model.model import DEFAULT_CASE
from ..model.names import blocks_by_side
from ..model.sections import SHAPES, properties
from ..problems import Item, Problem, listing, warning
from .static import Solution
from .structure import Structure

_TROUBLESOME_NU = {1: 0.45, 2: 0.495, 3: 0.49995}
"""By order of element: about where false stresses begin to show in a thick cylinder of 8 x 8 cells."""
_SMALL_TURN = 0.2
_ROUGH_TAPER = 0.06


def advice_on_structure(structure: Structure) -> Iterator[Problem]:
    model, mesh = structure.model, structure.mesh
    for each in mesh.sets if model.plane == "strain" else ():
        parts, order = np.flatnonzero(np.bincount(structure.part_of(each))), each.element.order
        parts = parts[structure.parts.nu[parts] >= _TROUBLESOME_NU[order]]
        items = [mesh.parts[part] for part in parts]
        if items and order == 1:
            cause = f"{each.element.name} elements lock in plane strain when nu is near 0.5: they come out far too"
            yield warning(items[0], f"{cause} stiff, with false stresses. Use T10, Q9, T6 or Q8.", *items[1:])
        elif items:
            cause = "in plane strain with nu so near 0.5, sx, sy, sz, s1 and s2 can be far out even where the"
            remedy = "Use T10, a finer mesh" if order == 2 else "Use a finer mesh"
            material = Item("material", structure.part_definitions[parts[0]].material)
            yield warning(material, f"{cause} displacements and von Mises are good. {remedy} or a lower nu.", *items)
    corners = {corner for block in model.blocks.values() for corner in block.corners}
    sides = blocks_by_side(model) if model.members else {}
    along = (each.ends for each in model.members.values() if each.type == "beam" and frozenset(each.ends) in sides)
    corners -= {end for ends in along for end in ends}
    for name, member in model.members.items():
        for end in set(member.ends) & corners - set(member.hinges) if member.type == "beam" else ():
            cause = f"it meets a block at {end}, where it is only pinned: plane elements have no rotation. To clamp it,"
            yield warning(Item("member", name), f"{cause} run a beam along the block's side; else put a hinge there.")
    yield from _tapers(model)
    if model.analysis.type != "vibration":
        yield from _idle_loads(model)


def _tapers(model: Model) -> Iterator[Problem]:
    for name, member in model.members.items():
        if member.type != "bar" or not member.end_section:
            continue
        first, last = model.sections[member.section], model.sections[member.end_section]
        small, large = sorted(properties(each).area for each in (first, last))
        if member.divisions is None and (step := (large - small) / (2 * TAPER_DIVISIONS * small)) > _ROUGH_TAPER:
            cause = f"its thinnest element has {100 * step:.0f} % more area than its thin end, so the stress there is"
            yield warning(Item("member", name), f"{cause} too low. Give it more than {TAPER_DIVISIONS} divisions.")
        if first.shape and first.shape == last.shape:
            between: dict[str, Any] = {
                key: (getattr(first, key) + getattr(last, key)) / 2 for key in SHAPES[first.shape]
            }
            excess = (small + large) / 2 / properties(replace(first, **between)).area - 1
            if abs(excess) > 0.01:
                cause = f"its area is taken as linear, so in the middle it is {100 * abs(excess):.0f} % from that of a"
                yield warning(Item("member", name), f"{cause} straight-sided taper. For a cone, use several bars.")


def _idle_loads(model: Model) -> Iterator[Problem]:
    owners = {
        name: part.material for kind in (model.blocks, model.regions, model.members) for name, part in kind.items()
    }
    for index, load in enumerate(model.loads):
        names = load.on if load.on and all(name in owners for name in load.on) else owners
        materials = [name for name in dict.fromkeys(owners[each] for each in names) if name in model.materials]
        for kind, key, word in (
            ("gravity", "density", "weighs nothing"),
            ("temperature_rise", "alpha", "does not expand"),
        ):
            idle = [Item("material", name) for name in materials if not getattr(model.materials[name], key)]
            if getattr(load, kind) is not None and idle:
                cause = f"{listing(idle)} has no {key}, so it {word}. Give it one if that is not meant."
                yield warning(Item("load", index), cause, *idle)


def advice_on_solution(solution: Solution) -> Iterator[Problem]:
    structure = solution.system.structure
    model, mesh = structure.model, structure.mesh
    if DEFAULT_CASE in model.cases and DEFAULT_CASE not in solution.factors:
        cause = f"Loads and prescribed displacements that name no case are in the case '{DEFAULT_CASE}'"
        yield Problem(f"{cause}, which is left out here.", "warning")
    if not solution.loads.any() and not solution.q.any():
        yield Problem("Nothing loads the model, so all results are zero. Add a load.", "warning")
    largest = length(solution.q[structure.freedoms.of_node[:, :2]]).max()
    turns = np.abs(structure.freedoms.by_member(solution.q)[:, [2, 5]]).max(axis=1)
    largest = max(largest, (turns * structure.beams.length).max(initial=0.0) / 4)  # a beam also bends between nodes
    solid = mesh.plane_count or structure.beams.bends.any()
    if solid and largest > mesh.size and model.analysis.type == "static":
        cause = "The largest displacement is more than the model's size, and the theory holds only for"
        yield Problem(f"{cause} small ones. Check the units, and look for a near mechanism.", "warning")
    elif model.analysis.type == "static":
        yield from _swinging_bars(solution)


def _swinging_bars(solution: Solution) -> Iterator[Problem]:
    """Bars that are nearly in line carry a load across them only by turning, which the theory leaves out."""
    structure = solution.system.structure
    beams, members = structure.beams, structure.mesh.members
    moved = structure.freedoms.by_member(solution.q)
    apart = moved[:, 3:5] - moved[:, :2]
    across, stretch = np.abs(cross(beams.direction, apart)), np.abs((beams.direction * apart).sum(axis=1))
    # A spring is drawn at any length, so its turn counts only where it dwarfs every stretch.
    judged = (beams.area > 0) | (across > 100 * stretch.max(initial=0.0))
    turns = across / beams.length * (~beams.bends & judged)
    if turns.max(initial=0.0) > _SMALL_TURN:
        cause = f"it turns by {turns.max():.2g} radians, and the theory holds only for small rotations."
        item = Item("member", members.names[members.member[turns.argmax()]])
        yield warning(item, f"{cause} Check the units, and look for bars that are nearly in line.")
