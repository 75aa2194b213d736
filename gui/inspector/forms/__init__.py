"""The fields of each kind of item."""

from collections.abc import Callable

from ....core.model import Model
from ....core.problems import Item, Kind
from ..fields import Form
from . import geometry, loads, parts, settings, supports

_FILLERS: dict[Kind, Callable[[Form], None]] = {
    "model": settings.model, "point": geometry.point, "side": geometry.side, "block": geometry.block,
    "member": geometry.member, "material": parts.material, "section": parts.section, "region": parts.group,
    "group": parts.group, "support": supports.support, "tie": supports.tie, "load": loads.load,
    "combination": loads.combination,
}  # fmt: skip


def form_of(model: Model, item: Item, alone: bool = True) -> Form:
    """The analysis has no form of its own: it is part of the model's."""
    form = Form(model, Item("model") if item.kind == "analysis" else item, alone)
    _FILLERS[form.item.kind](form)
    return form
