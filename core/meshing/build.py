"""Model -> Mesh."""

from dataclasses import replace
from typing import Any
from weakref import ref

import numpy as np

from ..model import Model
from ..model.checks import check_geometry
from ..problems import refuse_errors
from .blocks import mesh_blocks
from .conformity import misfit_problems
from .contacts import contact_problems
from .divisions import member_divisions, refuse_too_large
from .given import mesh_given
from .members import with_members
from .mesh import Mesh
from .quality import fold_problems

_NONE = np.zeros(0, int)
_EMPTY = Mesh(np.zeros((0, 2)), _NONE, (), _NONE, (), _NONE)
_latest: list[tuple[ref[Model], ref[Mesh]]] = []
"""The last model meshed, while it and its mesh are in use: the window meshes a step of a drag, then solves it."""


def build_mesh(model: Model) -> Mesh:
    """Mesh the model; only its geometry has to be valid.

    Raises ModelError when there can be no mesh. A folded block still gives one, to be looked at, with an error
    among its `problems`.
    """
    for known, built in tuple(_latest):
        if known() is model and (mesh := built()) is not None:
            return mesh
    mesh = _built(model)
    _latest[:] = [(ref(model), ref(mesh))]
    return mesh


def _built(model: Model) -> Mesh:
    refuse_errors(check_geometry(model))
    refuse_too_large(model)
    mesh = mesh_blocks(model) if model.blocks else _EMPTY if model.mesh is None else mesh_given(model, model.mesh)
    mesh = with_members(model, mesh)
    folded, problems = fold_problems(mesh)
    if not len(folded):
        problems += contact_problems(model, mesh)
        problems += misfit_problems(mesh) if model.mesh is not None else ()
    return replace(mesh, folded=folded, problems=(*mesh.problems, *problems))


def same_mesh(model: Model, other: Model) -> bool:
    """Whether two models that can be meshed have the same mesh."""
    return _geometry(model) == _geometry(other)


def _geometry(model: Model) -> tuple[Any, ...]:
    blocks = [(name, block.corners, block.divisions, block.element) for name, block in model.blocks.items()]
    members = [member.ends for member in model.members.values()], list(member_divisions(model).items())
    given = model.mesh, list(model.regions.items())
    return list(model.points.items()), model.sides, blocks, model.numbering, members, given
