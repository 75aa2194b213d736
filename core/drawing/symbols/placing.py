"""Supports, ties and loads as textbook symbols that face away from the body and keep out of each other's way."""

from collections.abc import Mapping

from ...meshing import Mesh
from ..sketch.wireframe import Wireframe
from .loads import add_loads
from .plan import Plan
from .planner import Planner
from .supports import add_supports, add_ties


def plan_symbols(wireframe: Wireframe, mesh: Mesh | None, factors: Mapping[str, float] | None = None) -> Plan:
    """With `factors`, only the loads of those cases are shown, each times its factor."""
    planner = Planner(wireframe, mesh, factors)
    add_supports(planner)
    add_ties(planner)
    add_loads(planner)
    return planner.finished()
