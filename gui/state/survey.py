"""What can be known of a model without solving it."""

from typing import NamedTuple

from ...core.edits.items import get_item, has_item
from ...core.meshing import MAX_UNKNOWNS, Mesh, build_mesh
from ...core.meshing.build import same_mesh
from ...core.meshing.divisions import unknowns_by_item
from ...core.meshing.places import without_material
from ...core.model import Model
from ...core.model.checks import check, check_geometry
from ...core.model.names import blocks_by_side, side_ends
from ...core.problems import Item, ModelError, Problem

QUICK_UNKNOWNS = 40_000
"""Up to here meshing takes less time than a frame or two, and is done on the window's thread."""
_UNKNOWNS_PER_BLOCK = 500
_UNKNOWNS_PER_ITEM = 30


class Survey(NamedTuple):
    model: Model
    mesh: Mesh | None
    problems: tuple[Problem, ...]


def survey(model: Model, previous: Survey | None) -> Survey:
    """Check and mesh the model, taking over the `previous` mesh if the geometry is the same."""
    problems, mesh = [] if is_empty(model) else check(model), None
    try:
        reusable = previous and not (problems and check_geometry(model)) and same_mesh(model, previous.model)
        mesh = previous.mesh if previous and previous.mesh and reusable else build_mesh(model)
        problems += [*mesh.problems, *without_material(mesh)]
    except ModelError as failure:
        problems += failure.problems
    return Survey(model, mesh, tuple(dict.fromkeys(problems)))


def is_quick(model: Model, previous: Survey | None) -> bool:
    """Whether `survey` is quick enough for the window's thread. Blocks and other items count for their overheads."""
    overhead = _UNKNOWNS_PER_ITEM * sum(map(len, (model.points, model.members, model.supports, model.loads)))
    if overhead > QUICK_UNKNOWNS:
        return False
    try:
        if check_geometry(model) or (previous and same_mesh(model, previous.model)):
            return True
        unknowns = sum(unknowns_by_item(model).values())
    except ModelError:
        return True
    return unknowns > MAX_UNKNOWNS or unknowns + overhead + _UNKNOWNS_PER_BLOCK * len(model.blocks) <= QUICK_UNKNOWNS


def is_empty(model: Model) -> bool:
    return not (model.blocks or model.members or model.mesh)


def exists(model: Model, item: Item) -> bool:
    """Whether the item can be selected. A straight side goes with its last block, even if its points stay."""
    if item.kind == "side" and model.mesh is None and get_item(model, item) is None:
        return frozenset(side_ends(model, str(item.key)) or ()) in blocks_by_side(model)
    return has_item(model, item)
