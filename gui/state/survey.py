"""What can be known of a model without solving it."""

from typing import NamedTuple

from ...core.meshing import MAX_UNKNOWNS, Mesh, build_mesh
from ...core.meshing.build import same_mesh
from ...core.meshing.divisions import unknowns_by_item
from ...core.model import Model
from ...core.model.checks import check, check_geometry
from ...core.model.names import blocks_by_side, find, side_ends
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
        problems += mesh.problems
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
    if item.kind in ("model", "analysis"):
        return True
    if isinstance(item.key, int):
        return item.key < len(getattr(model, f"{item.kind}s"))
    if item.kind == "side":
        ends = side_ends(model, item.key)
        on_a_block = ends and (model.mesh is not None or frozenset(ends) in blocks_by_side(model))
        return item.key in model.sides or bool(on_a_block)
    if item.kind in ("group", "region") and model.mesh is not None and find(model, item.key):
        return True
    return item.kind != "group" and item.key in getattr(model, f"{item.kind}s")
