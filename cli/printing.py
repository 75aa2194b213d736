"""The command's JSON objects as text for people."""

from collections.abc import Iterator
from typing import Any

from ..core.model import Model
from ..core.model.units import Quantity, unit_label
from ..core.results.fields import FIELDS, PROBED
from ..core.results.peaks import peaks
from ..core.results.result import Result
from ..core.results.singularities import caution_at


def _amount(value: float, quantity: Quantity, model: Model) -> str:
    return f"{value + 0.0:.6g} {unit_label(quantity, model.units)}".rstrip()


def _row(label: str, text: str) -> str:
    return f"  {label:<24}{text}"


def _heading(found: dict[str, Any], model: Model) -> Iterator[str]:
    yield f"{found['file']}: {model.title}" if model.title else found["file"]
    if "nodes" in found:
        yield _row("Mesh", f"{found['nodes']:,} nodes, {found['elements']:,} elements, {found['unknowns']:,} unknowns")


def _warnings(found: dict[str, Any]) -> Iterator[str]:
    return (f"  Warning: {message}" for message in found["warnings"])


def mesh_text(found: dict[str, Any], model: Model) -> Iterator[str]:
    yield from _heading(found, model)
    yield _row("Elements", ", ".join(f"{count:,} {name}" for name, count in found["element_types"].items()))
    if quality := found.get("quality"):
        yield _row("Corner angles", f"{quality['smallest_angle']:.1f}° to {quality['largest_angle']:.1f}°")
        yield _row("Poorly shaped", f"{quality['poor_elements']:,} elements")
    yield from _warnings(found)


def solve_text(found: dict[str, Any], result: Result) -> Iterator[str]:
    model = result.model
    yield from _heading(found, model)
    state = [f"plane {model.plane}", f"smoothing {result.smoothing}"] if result.mesh.plane_count else []
    state += [f"case {result.case}"] if result.case else []
    state += [f"mode {result.mode + 1}, scaled to a largest displacement of 1"] if result.mode is not None else []
    yield _row("Analysis", ", ".join([model.analysis.type, *state]))
    if result.static:
        yield from _static(found, result)
    for number, frequency in enumerate(found.get("frequencies", ()), 1):
        yield _row(f"Frequency {number}", _amount(frequency, "frequency", model))
    for number, factor in enumerate(found.get("buckling_factors", ()), 1):
        yield _row(f"Buckling factor {number}", f"{factor:.6g}")
    for probe in found.get("probes", ()):
        member = f", on member {probe['member']}" if "member" in probe else ""
        yield f"  Probe at ({probe['x']:g}, {probe['y']:g}){member}"
        for name, field in PROBED.items():
            if name in probe:
                yield _row(f"  {name}", _amount(probe[name], field.quantity, model))
        if caution := caution_at(result, probe["x"], probe["y"]):
            yield _row("", caution)
    yield from _warnings(found)


def _static(found: dict[str, Any], result: Result) -> Iterator[str]:
    model, balance = result.model, found["equilibrium"]
    rows = {"Reactions": dict(zip(("fx", "fy"), result.total_reaction, strict=True))}
    if "tie_reaction" in found:
        rows = {"Reactions of supports": found["reaction"], "Reactions of ties": found["tie_reaction"]}
    for label, sums in rows.items():
        yield _row(label, ", ".join(f"{name} = {_amount(value, 'force', model)}" for name, value in sums.items()))
    yield _row("Equilibrium", f"{'ok' if balance['ok'] else 'NOT MET'} (imbalance {balance['imbalance']:.1g})")
    if "indeterminacy" in found:
        degree = found["indeterminacy"]
        yield _row("Statics", f"indeterminate to degree {degree}" if degree else "determinate")
    yield _row("Strain energy", _amount(found["strain_energy"], "energy", model))
    if "estimated_error" in found:
        yield _row("Estimated error", f"{100 * found['estimated_error']:.3g} % in the energy norm")
    for name, peak in peaks(result).items():
        where = f"{_amount(peak.value, FIELDS[name].quantity, model)} at ({peak.x:.6g}, {peak.y:.6g})"
        yield _row(f"Largest {name}", where)
        if peak.singularity:
            yield _row("", peak.singularity.message)


def study_text(found: dict[str, Any], model: Model) -> Iterator[str]:
    field = PROBED[found["field"]]
    yield from _heading(found, model)
    for study in found.get("studies", [found]):
        yield f"  {field.label} at ({study['x']:g}, {study['y']:g}), {study['element']}"
        yield f"  {'unknowns':>12}   value"
        for level in study["levels"]:
            yield f"  {level['unknowns']:>12,}   {_amount(level['value'], field.quantity, model)}"
        yield f"  {study['message']}"
    yield from _warnings(found)
