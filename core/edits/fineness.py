"""A finer or a coarser mesh for the whole model."""

from dataclasses import replace

from ..meshing.divisions import block_divisions, refined, refuse_too_large
from ..model import Model
from ..model.checks import check_geometry
from ..problems import ModelError, refuse_errors


def finer(model: Model) -> Model:
    """Twice the divisions, unless that passes the size limit."""
    doubled = refined(model, 2)
    refuse_too_large(doubled)
    return doubled


def coarser(model: Model) -> Model:
    """Half the divisions, rounded up. Members that are divided automatically stay so."""
    if model.mesh is not None:
        raise ModelError("A given mesh cannot be coarsened. Sketch the part as blocks, or import a coarser mesh.")
    refuse_errors(check_geometry(model))
    blocks = {
        name: replace(model.blocks[name], divisions=((first + 1) // 2, (second + 1) // 2))
        for name, (first, second) in block_divisions(model).items()
    }
    members = {
        name: replace(member, divisions=member.divisions and (member.divisions + 1) // 2)
        for name, member in model.members.items()
    }
    halved = replace(model, blocks=blocks, members=members)
    if halved == model:
        raise ModelError("The mesh is as coarse as it can be.")
    return halved
