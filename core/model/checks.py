"""Everything that can be found wrong with a model without meshing it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import is_dataclass
from itertools import chain, combinations
from math import dist
from typing import Any
from weakref import ref

from ..problems import Item, Kind, Problem, error, listing, suggestion, warning
from .checks_applied import check_applied
from .model import ANALYSIS_TYPES, CONSTRAINT_MODES, ELEMENT_NAMES, MEMBER_TYPES, PLANES, Member, Model, Section
from .names import blocks_by_side, side_ends
from .sections import SHAPES
from .units import UNIT_SYSTEMS

LARGEST_NUMBER = 1e30
SMALLEST_SIZE = 1e-30
MAX_MODES = 200

_sound: list[ref[Model]] = []
"""The last model whose geometry had no error: each step of a drag is asked about four times."""


def check(model: Model) -> list[Problem]:
    """Errors and warnings about values and names."""
    unusable = list(_numbers(entries(model)))
    if unusable:
        return unusable
    found = [*check_geometry(model), *_settings(model), *_materials(model), *_parts(model), *check_applied(model)]
    for name, section in model.sections.items():
        found += _section(Item("section", name), section)
    for name, member in model.members.items():
        found += _member(model, Item("member", name), member)
    return found


def check_geometry(model: Model) -> list[Problem]:
    """The errors that stop a model from being meshed."""
    if any(known() is model for known in tuple(_sound)):
        return []
    shapes = ((item, value) for item, value in entries(model) if item.kind in ("point", "side"))
    found = list(chain(_numbers(shapes), _names(model), _blocks(model), _sides(model), _member_ends(model)))
    if not found:
        _sound[:] = [ref(model)]
    return found


def entries(model: Model) -> Iterator[tuple[Item, Any]]:
    """Every item of the model, with its value."""
    yield Item("analysis"), model.analysis
    named: tuple[Kind, ...] = ("material", "section", "point", "side", "block", "member", "region", "combination")
    for kind in named:
        yield from ((Item(kind, name), value) for name, value in getattr(model, f"{kind}s").items())
    numbered: tuple[Kind, ...] = ("support", "tie", "load")
    for kind in numbered:
        yield from ((Item(kind, index), value) for index, value in enumerate(getattr(model, f"{kind}s")))


def _usable(value: Any) -> bool:
    if isinstance(value, int | float):
        return abs(value) <= LARGEST_NUMBER
    if value is None or isinstance(value, str):
        return True
    if is_dataclass(value):
        value = vars(value)
    return all(map(_usable, value.values() if isinstance(value, Mapping) else value))


def _numbers(values: Iterable[tuple[Item, Any]]) -> Iterator[Problem]:
    for item, value in values:
        if not _usable(value):
            yield error(item, f"a number is nan, infinite or past the limit of {LARGEST_NUMBER:g}. Correct it.")


def _one_of(item: Item, key: str, value: str, known: Iterable[str]) -> Iterator[Problem]:
    if value not in known:
        cause = f"there is no {key} '{value}'" if value else f"no {key} is given"
        yield error(item, f"{cause}. {suggestion(value, known)}")


def _positive(item: Item, key: str, value: float | None) -> Iterator[Problem]:
    if value is None:
        yield error(item, f"{key} is missing. Give it a positive value.")
    elif value < SMALLEST_SIZE:
        yield error(item, f"{key} is {value:g}. Make it positive (at least {SMALLEST_SIZE:g}).")


def _settings(model: Model) -> Iterator[Problem]:
    analysis, item = model.analysis, Item("analysis")
    yield from _one_of(Item("model"), "plane state", model.plane, PLANES)
    if model.units is not None:
        yield from _one_of(Item("model"), "unit system", model.units, UNIT_SYSTEMS)
    yield from _one_of(item, "type", analysis.type, ANALYSIS_TYPES)
    yield from _one_of(item, "constraints mode", analysis.constraints, CONSTRAINT_MODES)
    yield from _positive(item, "penalty_factor", analysis.penalty_factor)
    if not 1 <= analysis.modes <= MAX_MODES:
        yield error(item, f"modes is {analysis.modes}. Ask for at least 1, up to the limit of {MAX_MODES}.")
    if analysis.type == "buckling" and (model.blocks or model.mesh):
        cause = "buckling is computed for frames of members only, and this model has blocks or a plane mesh."
        blocks = [Item("block", name) for name in model.blocks]
        yield error(item, f"{cause} Remove them, or choose a static or vibration analysis.", *blocks)
    if not (model.blocks or model.members or model.mesh):
        yield error(Item("model"), "there is nothing to analyse. Add a block, a member or a mesh.")


def _materials(model: Model) -> Iterator[Problem]:
    in_plane = {part.material for item, part in entries(model) if item.kind in ("block", "region")}
    used = in_plane | {member.material for member in model.members.values() if member.type != "spring"}
    for name, material in model.materials.items():
        item = Item("material", name)
        yield from _positive(item, "Young's modulus E", material.E)
        if not -1 < material.nu <= 0.5:
            yield error(item, f"Poisson's ratio nu is {material.nu:g}. Give a value above -1 and up to 0.5.")
        elif material.nu == 0.5 and model.plane == "strain" and name in in_plane:
            yield error(item, "Poisson's ratio nu = 0.5 is infinitely stiff in plane strain. Use 0.499 or less.")
        if material.density < 0:
            yield error(item, f"the density is {material.density:g}. It cannot be negative; correct it.")
        elif material.density == 0 and model.analysis.type == "vibration" and name in used:
            yield error(item, "it has no density, and vibration needs mass. Give it a density.")
    if model.analysis.type == "vibration" and model.members and not used:
        yield error(Item("analysis"), "springs have no mass. Add a bar, a beam or a block that has a density.")


def _section(item: Item, section: Section) -> Iterator[Problem]:
    given = [key for key, value in vars(section).items() if value is not None and key not in ("shape", "shear")]
    if section.shape is not None and section.shape not in SHAPES:
        yield from _one_of(item, "shape", section.shape, SHAPES)
        return
    allowed = SHAPES[section.shape] if section.shape else ("area", "inertia", "shear_area")
    stray = [key for key in given if key not in allowed]
    if stray:
        kind = f"the shape '{section.shape}'" if section.shape else "a section with no shape"
        yield error(item, f"{kind} takes {listing(allowed)}. Remove {listing(stray)}.")
    for key in allowed:
        if section.shape or key == "area" or (key in given and getattr(section, key) != 0):
            yield from _positive(item, key, getattr(section, key))
    if not section.shape and not section.shear and section.shear_area:
        yield error(item, "it has a shear_area and also shear = false. Remove one of them.")
    for part, times, whole in (("wall", 2, "diameter"), ("flange", 2, "depth"), ("web", 1, "width")):
        if part in given and whole in given and times * getattr(section, part) > getattr(section, whole):
            yield error(item, f"the {part} is too thick for the {whole}. Make it thinner.")


def _parts(model: Model) -> Iterator[Problem]:
    for item, part in entries(model):
        if item.kind in ("block", "region"):
            yield from _one_of(item, "material", part.material, model.materials)
            yield from _positive(item, "thickness", part.thickness)
    if model.mesh is not None:
        for name in model.regions:
            yield from _one_of(Item("region", name), "cell group", name, ["all", *model.mesh.cell_groups])
    elif model.regions:
        yield error(Item("model"), "it has regions but no mesh. Name a mesh file, or remove the regions.")


def _member(model: Model, item: Item, member: Member) -> Iterator[Problem]:
    if member.type == "spring":
        yield from _positive(item, "stiffness", member.stiffness)
    else:
        yield from _one_of(item, "material", member.material, model.materials)
        yield from _one_of(item, "section", member.section, model.sections)
        if member.stiffness is not None:
            yield error(item, "only a spring takes a stiffness. Remove it, or make the member a spring.")
    if member.end_section and member.type != "bar":
        yield error(item, "only a bar can taper. Remove end_section; model a tapered beam as several beams.")
    elif member.end_section:
        yield from _one_of(item, "section", member.end_section, model.sections)
    section = model.sections.get(member.section)
    if member.type == "beam" and section and not section.shape and not section.inertia:
        cause = f"a beam needs an inertia, and section '{member.section}' has none. Add it, or use a bar."
        yield error(item, cause, Item("section", member.section))
    for hinge in member.hinges:
        if hinge not in member.ends:
            yield error(item, f"the hinge '{hinge}' is not one of its ends. Use {listing(member.ends, 'or')}.")
    if member.hinges and member.type != "beam":
        yield warning(item, f"a {member.type} carries no moment, so its hinges change nothing. Remove them.")


def _names(model: Model) -> Iterator[Problem]:
    names = Counter([*model.points, *model.blocks, *model.members, *(model.mesh.group_names if model.mesh else ())])
    for name, count in names.items():
        if count > 1:
            kind: Kind = "block" if name in model.blocks else "member" if name in model.members else "point"
            yield error(Item(kind, name), "points, blocks, members and groups share their names. Rename this one.")
    if model.mesh is not None and model.blocks:
        yield error(Item("model"), "it has both blocks and a given mesh. Keep one of them.")


def _points(model: Model, item: Item, names: tuple[str, ...]) -> Iterator[Problem]:
    unknown = [problem for name in names for problem in _one_of(item, "point", name, model.points)]
    yield from unknown
    places = [] if unknown else [model.points[name] for name in names[:4]]
    if any(dist(*pair) < SMALLEST_SIZE for pair in combinations(places, 2)):
        yield error(item, f"two of its points ({listing(names)}) are at the same place. Move or replace one.")


def _blocks(model: Model) -> Iterator[Problem]:
    for name, block in model.blocks.items():
        item = Item("block", name)
        if len(block.corners) not in (3, 4):
            yield error(item, f"it has {len(block.corners)} corners. Give three or four.")
        yield from _points(model, item, block.corners)
        yield from _one_of(item, "element", block.element, ELEMENT_NAMES)
        if block.divisions is not None and (len(block.divisions) != 2 or not all(map(_count, block.divisions))):
            yield error(item, f"divisions is {list(block.divisions)}. Give two whole numbers of at least 1.")


def _count(value: object) -> bool:
    return isinstance(value, int) and value >= 1


def _sides(model: Model) -> Iterator[Problem]:
    owners = blocks_by_side(model)
    seen = set()
    for name in model.sides:
        item, ends = Item("side", name), side_ends(model, name)
        if ends is None:
            yield error(item, f"this is not two points joined by '-'. The points are {listing(model.points)}.")
        elif frozenset(ends) not in owners:
            yield error(item, "no block has this side. Name two neighbouring corners of a block, or remove it.")
        elif frozenset(ends) in seen:
            yield error(item, "this side is described twice. Remove one of the two.")
        else:
            seen.add(frozenset(ends))
    for corners, names in owners.items():
        if len(names) > 2:
            cause = f"blocks {listing(names)} all have this side, so they overlap. Remove one."
            yield error(Item("side", "-".join(sorted(corners))), cause, *(Item("block", name) for name in names))


def _member_ends(model: Model) -> Iterator[Problem]:
    for name, member in model.members.items():
        item = Item("member", name)
        yield from _one_of(item, "member type", member.type, MEMBER_TYPES)
        if len(member.ends) != 2:
            yield error(item, f"it has {len(member.ends)} ends. Give two.")
        yield from _points(model, item, member.ends)
        if member.divisions is not None and not _count(member.divisions):
            yield error(item, f"divisions is {member.divisions}. Give a whole number of at least 1.")
