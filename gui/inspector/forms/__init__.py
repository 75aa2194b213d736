"""The fields of each kind of item."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ....core.model import Model
from ....core.problems import Item, Kind, counted, listing
from ....core.progress import report
from ..fields import Button, Field, Form, shared
from . import geometry, loads, parts, settings, supports
from .applying import applying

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


class Sheet(NamedTuple):
    """What the panel shows. `main` is the key of the value that is most likely to be edited."""

    title: str
    fields: list[Field]
    main: str = ""


def title_of(model: Model, items: Sequence[Item]) -> str:
    """A group of cells is a region, with or without a material of its own."""
    cells = model.mesh.cell_groups if model.mesh else {}
    items = [Item("region", item.key) if item.kind == "group" and item.key in cells else item for item in items]
    if len(items) > 1:
        return listing(counted(count, kind) for kind, count in Counter(item.kind for item in items).items())
    kind, key = items[0]
    if isinstance(key, str) and key.lower().startswith(kind):
        return key
    return "Model" if kind == "analysis" else f"{kind.title()} {key + 1 if isinstance(key, int) else key}".strip()


def sheet_of(model: Model, items: Sequence[Item]) -> Sheet:
    """The fields that the items share. Among several kinds, a button with no change narrows to the kind it holds."""
    forms: list[Form] = []
    for item in items:
        report("Reading the selection", len(forms) / len(items))
        forms.append(form_of(model, item, len(items) == 1))
    buttons = Form(model, items[0])
    for label, run in applying(model, items).items():
        buttons.button(label.lower().replace(" ", "_"), label, run)
    kinds = Counter(item.kind for item in items)
    narrowing = [Field(f"only.{kind}", f"Only {counted(count, kind)}", Button(), kind) for kind, count in kinds.items()]
    fields = shared(forms) + (narrowing if len(kinds) > 1 else []) + buttons.fields
    return Sheet(title_of(model, items), fields, forms[0].main)
