"""The model's own settings, shown when nothing is selected."""

from dataclasses import replace
from functools import partial

from ....core.edits import add_load, delete, new_model
from ....core.edits.items import add_combination, rename_case, replace_item
from ....core.edits.units import convert_units, relabel_units
from ....core.model import Model
from ....core.model.checks import MAX_MODES
from ....core.model.units import UNIT_SYSTEMS
from ....core.problems import Item, listing
from ..fields import COUNT, POSITIVE, Choice, Form, Number, Question, Switch, Text, choice

_UNITS = Choice((*((name, f"{each.force}, {each.length}, {each.stress}") for name, each in UNIT_SYSTEMS.items()),
                 (None, "None stated")))  # fmt: skip
_PLANES = {"stress": "Plane stress", "strain": "Plane strain"}
ANALYSES = {"static": "Static", "vibration": "Vibration", "buckling": "Buckling"}
_CONSTRAINTS = {"penalty": "Penalty", "exact": "Exact", "textbook": "Textbook penalty"}


def model(form: Form) -> None:
    shown, form.main = form.model, "title"
    form.put("title", "Title", Text())
    form.put("author", "Author", Text(), "For the report.")
    form.add("units", "Units", _UNITS, shown.units, _change_units)
    form.heading("Analysis")
    form.put("type", "Kind", choice(ANALYSES), path=("analysis", "type"), undo="Change analysis")
    if shown.analysis.type != "static" or not 1 <= shown.analysis.modes <= MAX_MODES:
        form.put("modes", "Modes", Number(limits=COUNT._replace(maximum=MAX_MODES)), path=("analysis", "modes"))
    tip = "Plane stress is for a thin plate, and plane strain for a slice of a long body. Members are not affected."
    if shown.blocks or shown.mesh or not shown.members or shown.plane not in _PLANES:
        form.put("plane", "Plane", choice(_PLANES), tip, undo="Change plane state")
    _loading(form)
    if shown.mesh is not None or shown.numbering is not None:
        form.heading("Mesh")
    if shown.mesh is not None:
        cells = listing(f"{len(each.nodes):,} {each.element}" for each in shown.mesh.cells)
        form.note("mesh", "Imported", f"{len(shown.mesh.nodes):,} nodes, {cells}")
    if shown.numbering is not None:
        form.note("numbering.note", "Numbering", "As in the textbook's MESHGEN")
        form.button("numbering", "Drop numbering", lambda model: replace(model, numbering=None))
    form.heading("Solver")
    tip = "How supports enter the equations: as very stiff springs, by elimination, or as the textbook's programs do."
    form.put("constraints", "Constraints", choice(_CONSTRAINTS), tip, ("analysis", "constraints"))
    penalised = shown.analysis.constraints != "exact" and (shown.supports or shown.ties)
    if penalised or shown.analysis.penalty_factor <= 0:
        tip = "The penalty constant is this many times the largest stiffness."
        form.put("penalty_factor", "Penalty factor", Number(limits=POSITIVE), tip, ("analysis", "penalty_factor"))


def _loading(form: Form) -> None:
    shown, weights = form.model, _weights(form.model)
    form.heading("Loading")
    tip = "Gravity on everything that has a density."
    form.add("gravity", "Self weight", Switch(), bool(weights), _switch_gravity, tip)
    if len(weights) == 1:
        for axis, name in enumerate("xy"):
            editor = Number("acceleration", typical=max(map(abs, shown.loads[weights[0]].gravity or (0,))))
            form.put(f"gravity.{name}", f"Gravity {name}", editor, path=("loads", weights[0], "gravity", axis))
    cases = shown.cases if shown.loads else ()
    for index, case in enumerate(cases[:20]):
        label = f"Load case {index + 1}" if len(cases) > 1 else "Load case"
        form.add(f"case.{index}", label, Text(), case, partial(_rename_case, case), undo="Rename load case")
    if shown.combinations:
        form.note("combinations", "Combinations", listing(shown.combinations))
    if len(cases) > 1:
        form.button("add_combination", "Add combination", add_combination)


def _rename_case(old: str, model: Model, name: str) -> Model:
    return rename_case(model, old, name)


def _weights(model: Model) -> list[int]:
    return [index for index, load in enumerate(model.loads) if load.gravity is not None and not load.on]


def _switch_gravity(model: Model, on: bool) -> Model:
    if on:
        return add_load(model, None, "gravity")[0]
    alone = [Item("load", index) for index in _weights(model) if len(model.loads[index].kinds) == 1]
    for index in _weights(model):
        if Item("load", index) not in alone:
            model = replace_item(model, Item("load", index), replace(model.loads[index], gravity=None))
    return delete(model, alone)


def _untouched(model: Model) -> bool:
    drawn = model.points or model.mesh or model.sections or model.loads
    return not drawn and model.materials == new_model(model.units).materials


def _change_units(model: Model, units: str | None) -> Model:
    if model.units not in UNIT_SYSTEMS or units is None or units == model.units or _untouched(model):
        return relabel_units(model, units)
    old, new = UNIT_SYSTEMS[model.units], UNIT_SYSTEMS[units]
    example = f"1 {old.length} into 1 {new.length}" if old.length != new.length else f"1 {old.force} into 1 {new.force}"
    raise Question(
        f"Converting keeps the same structure. Keeping the numbers turns {example}.",
        {"Convert": partial(convert_units, units=units), "Keep numbers": partial(relabel_units, units=units)},
    )
