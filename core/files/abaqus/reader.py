"""An input file as a Model, with a warning for everything left out or treated differently."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from ...model import Model
from ...problems import Problem, listing
from . import heat, properties, supports
from .assembly import Scoped, build_geometry
from .job_mesh import JobMesh
from .keywords import Keyword, Unsupported, read_keywords
from .loads import Loads
from .steps import CONDITIONS, PROCEDURES, History, split_steps

_OF_STEPS = {*CONDITIONS, *PROCEDURES, "AMPLITUDE"}
_OF_MODEL = {*properties.KEYWORDS, *supports.KEYWORDS, *heat.KEYWORDS, "BOUNDARY", "AMPLITUDE", "HEADING", ""}
_NO_EFFECT = {
    "PREPRINT", "RESTART", "OUTPUT", "NODEOUTPUT", "ELEMENTOUTPUT", "CONTACTOUTPUT", "ENERGYOUTPUT", "NODEPRINT",
    "ELPRINT", "NODEFILE", "ELFILE", "ENERGYPRINT", "ENERGYFILE", "CONTACTPRINT", "CONTACTFILE", "SECTIONPRINT",
    "SECTIONFILE", "INTEGRATEDOUTPUT", "INTEGRATEDOUTPUTSECTION", "INCREMENTATIONOUTPUT", "MODALOUTPUT", "PRINT",
    "MONITOR", "FILEFORMAT", "FILEOUTPUT", "TIMEPOINTS", "CONTROLS", "SOLUTIONTECHNIQUE", "SOLVERCONTROLS",
    "SECTIONCONTROLS", "HOURGLASSSTIFFNESS", "ORIENTATION", "CONDUCTIVITY", "SPECIFICHEAT", "DAMPING", "DEPVAR",
    "PHYSICALCONSTANTS", "SURFACEINTERACTION", "SURFACEBEHAVIOR", "FRICTION", "ELEMENTMATRIXOUTPUT",
    "CONTOURINTEGRAL", "UNITSYSTEM", "LATENTHEAT", "INELASTICHEATFRACTION", "ELECTRICALCONDUCTIVITY",
}  # fmt: skip
_INELASTIC = {
    "PLASTIC", "CREEP", "VISCOELASTIC", "RATEDEPENDENT", "CYCLICHARDENING", "POTENTIAL", "DAMAGEINITIATION",
    "DAMAGEEVOLUTION", "DAMAGESTABILIZATION", "MOHRCOULOMB", "MOHRCOULOMBHARDENING", "DRUCKERPRAGER",
    "DRUCKERPRAGERHARDENING", "CONCRETEDAMAGEDPLASTICITY", "CONCRETECOMPRESSIONHARDENING",
    "CONCRETETENSIONSTIFFENING", "CONCRETECOMPRESSIONDAMAGE", "CONCRETETENSIONDAMAGE",
}  # fmt: skip
_MOST_NOTES = 20


def read_abaqus(text: str, folder: Path | None, mesh_only: bool = False) -> tuple[Model, list[Problem]]:
    """The job in `text`, whose included files are in `folder`.

    A job that needs what Blockfem lacks gives its mesh alone, which cannot be solved until it has a material.
    """
    keywords = read_keywords(text, folder)
    geometry, rest = build_geometry(keywords)
    mesh = JobMesh(geometry)
    model, notes = Model(title=_title(keywords)), list[str]()
    if not mesh_only:
        try:
            model, notes = _job(model, mesh, rest)
        except Unsupported as failure:
            strain = {each.type.plane for each in geometry.elements} - {""} == {"strain"}
            model = replace(model, plane="strain" if strain else "stress")
            remedy = "Give it materials, supports and loads here, or take that out of the file."
            notes = [f"{failure} The answer depends on it, so only the mesh was read and the rest left out. {remedy}"]
    notes = list(dict.fromkeys([*notes, *mesh.remarks()]))
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [f"There are {len(notes) - _MOST_NOTES:,} more remarks on this file."]
    return replace(model, mesh=mesh.given()), [Problem(note, "warning") for note in notes]


def _title(keywords: list[Keyword]) -> str:
    texts = (text for keyword in keywords if keyword.name == "HEADING" for _, text in keyword.body)
    return next(texts, "").strip().partition("\n")[0].strip()[:200]


def _job(model: Model, mesh: JobMesh, keywords: list[Scoped]) -> tuple[Model, list[str]]:
    outside, steps = split_steps(keywords)
    history = History([keyword for keyword, _ in outside], steps)
    unread = [keyword for keyword, _ in outside if keyword.name not in _OF_MODEL]
    unread += [keyword for step in history.taken for keyword in step.keywords if keyword.name not in _OF_STEPS]
    notes = list(_left_out(unread))
    if any(keyword.name == "BOUNDARY" and instance for keyword, instance in outside):
        raise Unsupported("Blockfem cannot take *Boundary inside a part or an instance.")
    solid, axes = properties.Properties(mesh, outside), supports.local_axes(mesh, outside)
    held = supports.Supports(mesh, axes, history.applied["BOUNDARY"], outside)
    loads = Loads(mesh, solid, axes, history.applied)
    heating, of_heat = heat.heat_loads(mesh, outside, history.applied["TEMPERATURE"])
    remarks = properties.element_remarks(mesh) if solid.regions else ()
    model = replace(
        model,
        plane=solid.plane,
        analysis=history.analysis,
        materials=solid.materials,
        regions=solid.regions,
        supports=tuple(held.supports),
        ties=tuple(held.ties),
        loads=(*loads.loads, *heating),
    )
    return model, [*history.notes, *notes, *solid.notes, *remarks, *of_heat, *loads.notes, *held.notes]


def _left_out(keywords: list[Keyword]) -> Iterator[str]:
    for keyword in keywords:
        if keyword.name not in _NO_EFFECT | _INELASTIC:
            raise keyword.place.lacking(f"the keyword {keyword.title}")

    def titles(names: Iterable[str]) -> str:
        return listing({each.name: each.title for each in keywords if each.name in names}.values(), most=20)

    if inelastic := titles(_INELASTIC):
        yield f"Left out: {inelastic}. The material stays elastic, so past yield the answer is not Abaqus's."
    if harmless := titles(_NO_EFFECT):
        yield f"Left out, with no effect on the answer: {harmless}."
