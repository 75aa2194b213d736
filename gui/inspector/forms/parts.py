"""Materials, sections, and the groups, regions and nodes of an imported mesh."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from ....core.edits.items import add_region, get_item, move_node, rename_item, replace_item, with_thickness
from ....core.edits.retyping import reshaped
from ....core.edits.units import QUANTITIES
from ....core.model import GivenMesh, Model, Section
from ....core.model.checks import entries
from ....core.model.library import library, library_material
from ....core.model.names import node_row
from ....core.model.sections import SHAPES, properties
from ....core.problems import Item, ModelError, counted, listing
from ...widgets.number_edit import Limits
from ..fields import POSITIVE, Choice, Edited, Form, Number, Switch, choice
from .common import coordinate, having_material, in_known_units, material_options, measured

SECTION_SHAPES = {None: "By numbers", "rectangle": "Rectangle", "circle": "Circle", "tube": "Tube", "I": "I-section"}
_DIMENSIONS = {
    "area": ("Area", ""),
    "inertia": ("Inertia", "The second moment of area. A beam needs it; a bar does not."),
    "shear_area": ("Shear area", "Left empty, a beam is rigid in shear (Euler-Bernoulli)."),
    "width": ("Width", "Out of the plane."),
    "depth": ("Depth", "In the plane of bending."),
    "diameter": ("Diameter", "The outer diameter."),
    "wall": ("Wall", "The wall's thickness."),
    "flange": ("Flange", "The thickness of each flange."),
    "web": ("Web", "The web's thickness."),
}


def material(form: Form) -> None:
    model, item, form.main = form.model, form.item, "E"

    def copied(listed: str, model: Model) -> Edited:
        model = replace_item(model, item, library_material(listed, model.units))
        # Aluminium's numbers must not go on under the name of steel.
        if item.key in library():
            with suppress(ModelError):
                return rename_item(model, item, listed), Item("material", listed)
        return model

    def chosen(model: Model, listed: str) -> Edited:
        return in_known_units(model, partial(copied, listed))

    form.name()
    listed = next((name for name in library() if library_material(name, model.units) == form.part), None)
    if form.alone:
        options = choice({name: each.label for name, each in library().items()})
        tip = "Take the typical values of a common material."
        form.add("library", "Library", options, listed or "Own values", chosen, tip, "Change material")
    steel = library_material("steel", model.units)
    form.put("E", "Modulus E", Number("stress", POSITIVE), "Young's modulus.", undo="Change Young's modulus")
    form.put("nu", "Poisson's ν", Number(limits=Limits(-0.999, 0.5), typical=0.2), undo="Change Poisson's ratio")
    tip = "The coefficient of thermal expansion."
    form.put("alpha", "Expansion α", Number("expansion", typical=steel.alpha), tip, undo="Change thermal expansion")
    tip = "Mass per volume, for self weight and vibration. You can type it with its unit, as in 7850 kg/m3."
    form.put("density", "Density", Number("density", Limits(minimum=0), typical=steel.density / 10), tip)
    _used_by(form, ("material",))
    if listed:
        scale = "" if model.units else " They are in N, m and kg, as the model states no units."
        form.note("note", "", f"Typical values, not for design.{scale} {library()[listed].note}")


def _used_by(form: Form, keys: tuple[str, ...]) -> None:
    if form.alone:
        users = [
            item.key for item, part in entries(form.model) if any(getattr(part, k, None) == form.item.key for k in keys)
        ]
        form.note("users", "Used by", listing(users, most=5) or "nothing yet")


def section(form: Form) -> None:
    model, part = form.model, form.part

    def sized(key: str, old: Section, value: float | None) -> Section:
        return replace(old, **{key: value}, shear=old.shear or (key == "shear_area" and bool(value)))  # type: ignore[arg-type]

    form.name()
    form.own("shape", "Shape", choice(SECTION_SHAPES), part.shape, reshaped)
    needed = SHAPES.get(part.shape, ("area",))
    form.main = "depth" if "depth" in needed else needed[0]
    for key, (label, tip) in _DIMENSIONS.items():
        if key in needed or getattr(part, key) is not None or (not part.shape and key in ("inertia", "shear_area")):
            optional = key not in needed
            editor = Number(QUANTITIES[Section][key], POSITIVE._replace(optional=optional), "none" if optional else "")
            form.own(key, label, editor, getattr(part, key), partial(sized, key), tip)
    if part.shape:
        tip = "Ticked, a beam follows Timoshenko's theory; otherwise Euler and Bernoulli's."
        form.put("shear", "Deforms in shear", Switch(), tip, undo="Change shear deformation")
    if part.shape in SHAPES and all(getattr(part, key) for key in needed):
        for key, value in properties(part)._asdict().items():
            if value:
                form.note(f"computed.{key}", _DIMENSIONS[key][0], measured(model, value, QUANTITIES[Section][key]))
    _used_by(form, ("section", "end_section"))


def contents(mesh: GivenMesh, name: str) -> str:
    """What a group holds, as in "12 edges"."""
    groups = {"cell": mesh.cell_groups, "edge": mesh.edge_groups, "node": mesh.node_groups}
    counts = {word: len(each[name]) for word, each in groups.items() if name in each}
    counts = counts or ({"cell": mesh.cell_count} if name == "all" else {})
    return listing(counted(count, word) for word, count in counts.items())


def group(form: Form) -> None:
    model, name, mesh = form.model, str(form.item.key), form.model.mesh
    if mesh is None:
        return
    if mesh.has_group(name):
        form.name()
    elif (row := node_row(model, name)) is not None:
        form.main = "x"
        for axis, key in enumerate("xy"):
            change = partial(_move_node, row, axis)
            form.add(key, key, coordinate(model), float(mesh.nodes[row, axis]), change, undo="Move node")
    if holds := contents(mesh, name):
        form.note("contents", "Holds", holds)
    if name == "all" or name in mesh.cell_groups:
        _region(form, name)


def _move_node(row: int, axis: int, model: Model, value: float) -> Model:
    return move_node(model, row, axis, value)


def _region(form: Form, name: str) -> None:
    def made_of(model: Model, material: str) -> Model:
        if not material:
            return replace_item(model, form.item, None)
        model, item = add_region(having_material(model, material), name)
        return replace_item(model, item, replace(get_item(model, item), material=material))

    def chosen(model: Model, material: str) -> Edited:
        if not material or material in model.materials:
            return made_of(model, material)
        return in_known_units(model, partial(made_of, material=material))

    rest = name != "all" and "all" in form.model.regions
    options = (("", "As the rest" if rest else "None"), *material_options(form.model))
    form.main = "material"
    form.add("material", "Material", Choice(options), form.part.material if form.part else "", chosen)
    if form.part and name == "all":
        tip = "Groups that are as thick as the rest change with it."
        form.add("thickness", "Thickness", Number("length", POSITIVE), form.part.thickness, with_thickness, tip)
    elif form.part:
        form.put("thickness", "Thickness", Number("length", POSITIVE))
    if name == "all" and set(form.model.regions) - {"all"}:
        form.note("note", "", "For the cells that are in no group with a material of its own.")
