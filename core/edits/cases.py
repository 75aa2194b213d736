"""Starting a load case. A case has no value of its own: it is the loads that name it."""

from collections.abc import Sequence
from dataclasses import replace

from ..model import Model
from ..problems import Item, ModelError
from .items import add_item, get_item, replace_item
from .naming import free_name


def with_new_case(model: Model, items: Sequence[Item], copy: bool) -> tuple[Model, list[Item]]:
    """Put these loads, prescribed displacements and ties, or copies of them, in a case of their own."""
    name, after, members = free_name("case", {*model.cases, *model.combinations}), model, []
    for item in items:
        value = replace(get_item(model, item), case=name)
        after, member = add_item(after, item.kind, value) if copy else (replace_item(after, item, value), item)
        members.append(member)
    if name not in after.cases:
        raise ModelError("A load case needs a load. Add one, select it, and then make its case.")
    return after, members
