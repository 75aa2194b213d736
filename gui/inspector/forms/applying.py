"""Putting a support, a load or heat on the selection, without going to the canvas."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ....core.edits.applying import Place, add_support
from ....core.edits.items import add_item
from ....core.edits.retyping import load_kinds_for, usual_load
from ....core.model import Model, Support
from ....core.model.checks_applied import roles
from ....core.model.names import targets
from ....core.problems import Item
from ..fields import Edited

_PLACES = ("point", "side", "block", "member", "group", "region")
_MOST = 200


def applying(model: Model, items: Sequence[Item]) -> dict[str, Callable[[Model], Edited]]:
    """The edits that suit all the items, by their labels. Each adds one thing that is on them all."""
    names = tuple(str(item.key) for item in items[:_MOST] if item.kind in _PLACES)
    found = targets(model, names)
    springs = any(name in model.members and model.members[name].type == "spring" for name in names)
    if not items or len(found) < len(items) or springs:
        return {}
    kinds, edits = load_kinds_for(model, names), dict[str, Callable[[Model], Edited]]()
    if all(roles(model, target) & {"point", "side"} for target in found):
        edits["Add support"] = partial(_held, names)
    if usual := [kind for kind in ("distributed", "pressure", "force", "body_force") if kind in kinds]:
        edits["Add load"] = partial(_loaded, names, usual[0])
    if "temperature_rise" in kinds:
        edits["Add heat"] = partial(_loaded, names, "temperature_rise")
    return edits


def _loaded(names: tuple[str, ...], kind: str, model: Model) -> Edited:
    case = model.loads[-1].case if model.loads else None
    return add_item(model, "load", replace(usual_load(model, names[0], kind), on=names, case=case))


def _held(names: tuple[str, ...], model: Model) -> Edited:
    """One fixed support in the place of those that were there."""
    fix: tuple[str, ...] = ()
    for name in names:
        model, _ = add_support(model, Place(name, "point"))
        fix = max(fix, model.supports[-1].fix, key=len)
        model = replace(model, supports=model.supports[:-1])
    return add_item(model, "support", Support(names, fix))
