"""Edits: pure functions from a model to a changed model. One that cannot be made raises ModelError."""

from .adding import add_block, add_member, add_patches
from .applying import Place, add_heat, add_load, add_support
from .copying import add_copy, transform
from .defaults import new_model
from .deleting import delete
from .holes import move_hole
from .motion import Motion
from .moving import join_dropped, join_points, move_points, set_mid, shift_points
from .punching import punch_hole
from .shapes import plate_with_hole, rectangle, ring
from .splitting import split_member, split_side

__all__ = [
    "Motion", "Place", "add_block", "add_copy", "add_heat", "add_load", "add_member", "add_patches", "add_support",
    "delete", "join_dropped", "join_points", "move_hole", "move_points", "new_model", "plate_with_hole",
    "punch_hole", "rectangle", "ring", "set_mid", "shift_points", "split_member", "split_side",
    "transform",
]  # fmt: skip
