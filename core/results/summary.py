"""A result or a mesh as the JSON object that the command prints."""

from collections.abc import Iterable
from typing import Any

from ..analysis.run import timed
from ..meshing import Mesh
from ..meshing.quality import quality
from ..model import Model
from ..model.model import Pair
from .result import Result


def summary(result: Result, probes: Iterable[Pair] = ()) -> dict[str, Any]:
    """Everything about a solve but the name of its file. A key that does not apply is absent."""
    mesh, seconds = result.mesh, dict(result.seconds)
    found: dict[str, Any] = {"nodes": len(mesh.nodes), "elements": mesh.element_count, "unknowns": result.unknowns}
    with timed(seconds, "recover"):
        if result.static:
            balance, (x, y) = result.static.equilibrium, result.static.levered
            found["reaction"] = {"fx": balance.reactions[0] - x, "fy": balance.reactions[1] - y}
            found["tie_reaction"] = {"fx": x, "fy": y} if x or y else None
            found["equilibrium"] = {"ok": balance.ok, "imbalance": balance.imbalance}
            found["strain_energy"] = result.strain_energy
            found["estimated_error"] = result.estimated_error
            found["indeterminacy"] = result.indeterminacy
        if result.modes:
            found["buckling_factors" if result.solution else "frequencies"] = result.modes.values.tolist()
        probed = [_probe(result, x, y) for x, y in probes]
    found |= {"warnings": list(result.warnings), "seconds": seconds, "probes": probed or None}
    return {key: value for key, value in found.items() if value is not None}


def _probe(result: Result, x: float, y: float) -> dict[str, Any]:
    found: dict[str, Any] = {"x": x, "y": y, **result.probe(x, y)}
    if on_member := result.members.find((x, y)):
        found["member"] = result.mesh.members.names[on_member[0]]
    return found


def mesh_summary(model: Model, mesh: Mesh) -> dict[str, Any]:
    """Counts and quality."""
    types: dict[str, int] = {}
    for each in mesh.sets:
        types[each.element.name] = types.get(each.element.name, 0) + len(each.index)
    turning: set[int] = set()
    hinges = inner = 0
    for index, member in enumerate(model.members.values()):
        count = int(mesh.members.first[index + 1] - mesh.members.first[index])
        types[member.type] = types.get(member.type, 0) + count
        if member.type == "beam":
            turning |= set(mesh.members.ends[index].tolist())
            hinges, inner = hinges + len(set(member.hinges) & set(member.ends)), inner + count - 1
    found: dict[str, Any] = {
        "nodes": len(mesh.nodes),
        "elements": mesh.element_count,
        "unknowns": 2 * len(mesh.nodes) + len(turning) + inner + hinges,
        "element_types": types,
    }
    if mesh.plane_count:
        shapes = quality(mesh)
        found["quality"] = {
            "smallest_angle": float(shapes.smallest.min()),
            "largest_angle": float(shapes.largest.max()),
            "poor_elements": int(shapes.poor.sum()),
        }
    return found | {"warnings": [problem.message for problem in mesh.problems]}
