"""Adding, renaming, duplicating and deleting what the canvas has no tool for, and the Model menu's entries."""

from collections.abc import Callable
from functools import partial

from ...core.edits import fineness, items
from ...core.edits.cases import with_new_case
from ...core.model import Model
from ...core.model.overrides import with_element
from ...core.problems import Item, ModelError, counted
from ..actions import Command
from ..state.workspace import Workspace
from .fields import Edited
from .forms.geometry import ELEMENTS
from .outline import Case, Entry

_DUPLICATED = ("material", "section", "support", "tie", "load", "combination")
_COPIED = ("block", "member")
"""These need a place, so the canvas's copy tool takes over."""


class Commands:
    """`edit_value` shows the properties panel with the keyboard in a field, or else in the main one."""

    def __init__(self, workspace: Workspace, edit_value: Callable[[str], None]) -> None:
        self._workspace, self._document, self._edit_value = workspace, workspace.document, edit_value

    def install(self) -> None:
        def entry(name: str, text: str, run: Callable[[], object], order: int, keys: str = "", tip: str = "") -> None:
            self._workspace.actions.add(Command(name, text, run, "Model", order, None, keys, tip=tip))

        add = self._workspace.actions.add
        add(Command("edit_value", "Edit &value", self.edit_value, "Edit", 400, None, "F2"))
        add(Command("rename", "Rename", self._rename_selected, "Edit", 401, None, "Shift+F2"))
        entry("new material", "New material", partial(self.add, "Add material", _new_material, "library"), 500)
        entry("new section", "New section", partial(self.add, "Add section", items.add_section, "shape"), 501)
        entry("new tie", "New tie", partial(self.add, "Add tie", self._new_tie), 502)
        entry("new case", "New load case", self._new_case, 503)
        entry("new combination", "New combination", partial(self.add, "Add combination", items.add_combination), 504)
        for order, (name, text) in enumerate(ELEMENTS.items(), 600):
            run = partial(self._remesh, f"Use {name} in all blocks", partial(with_element, element=name))
            add(Command(f"element {name}", text, run, "Model/Element for all blocks", order))
        entry("refine", "Refine mesh", partial(self._remesh, "Refine mesh", fineness.finer), 610, "Ctrl+]")
        entry("coarsen", "Coarsen mesh", partial(self._remesh, "Coarsen mesh", fineness.coarser), 611, "Ctrl+[")
        entry("settings", "Units and analysis", self._settings, 700, "Ctrl+,")

    def edit_value(self) -> None:
        self._edit_value("")

    def run(self, label: str, change: Callable[[Model], Edited]) -> bool:
        """Make the edit and select what it names, or say why it cannot be made."""
        document = self._document
        document.interrupted.emit()
        try:
            edited = change(document.settled)
        except ModelError as failure:
            self._workspace.told.emit(str(failure), "warning")
            return False
        document.edit(label, edited if isinstance(edited, Model) else edited[0])
        if not isinstance(edited, Model):
            document.select((edited[1],))
        return True

    def add(self, label: str, change: Callable[[Model], Edited], key: str = "") -> None:
        if self.run(label, change):
            self._edit_value(key)

    def rename(self, entry: Entry, name: str) -> None:
        if isinstance(entry, Case):
            self.run("Rename load case", lambda model: items.rename_case(model, entry.key, name))
        else:
            named = entry._replace(key=name.strip())
            self.run(f"Rename {entry.kind}", lambda model: (items.rename_item(model, entry, name), named))

    def delete(self) -> None:
        self._workspace.actions["delete"].trigger()

    def can_duplicate(self) -> bool:
        return any(item.kind in (*_DUPLICATED, *_COPIED) for item in self._document.selection)

    def duplicate(self) -> None:
        chosen, copies = [item for item in self._document.selection if item.kind in _DUPLICATED], list[Item]()

        def doubled(model: Model) -> Model:
            for item in chosen:
                model, copy = items.duplicate_item(model, item)
                copies.append(copy)
            return model

        if any(item.kind in _COPIED for item in self._document.selection):
            self._workspace.actions["copy"].trigger()
        elif chosen and self.run(f"Duplicate {_named(tuple(chosen))}", doubled):
            self._document.select(tuple(copies))

    def duplicate_case(self) -> None:
        self._make_case("Duplicate load case", [item for item in self._document.selection if item.kind == "load"], True)

    def _new_case(self) -> None:
        """A case is the loads that name it, so it starts with the selected ones, or else a copy of the last."""
        loads = self._document.model.loads
        if chosen := [item for item in self._document.selection if item.kind in ("load", "support", "tie")]:
            self._make_case("Add load case", chosen, False)
        elif self._make_case("Add load case", [Item("load", len(loads) - 1)] if loads else [], True):
            self._workspace.told.emit("The new case starts with a copy of the last load. New loads join it.", "note")

    def _make_case(self, label: str, chosen: list[Item], copy: bool) -> bool:
        made: list[Item] = []

        def change(model: Model) -> Model:
            model, made[:] = with_new_case(model, chosen, copy)
            return model

        if self.run(label, change):
            self._document.select(tuple(made))
            self._edit_value("case")
        return bool(made)

    def _new_tie(self, model: Model) -> Edited:
        return items.add_tie(model, tuple(str(item.key) for item in self._document.selection if item.kind == "point"))

    def _remesh(self, label: str, change: Callable[[Model], Model]) -> None:
        model = self._document.model
        if model.blocks or model.mesh or (model.members and not label.startswith("Use")):
            self.run(label, change)
        else:
            self._workspace.told.emit("There are no blocks to mesh. Draw one first.", "warning")

    def _rename_selected(self) -> None:
        chosen = self._document.selection
        if len(chosen) == 1 and items.can_rename(self._document.model, chosen[0]):
            self._edit_value("name")
        else:
            self._workspace.told.emit("Select one thing that has a name, such as a point or a material.", "note")

    def _settings(self) -> None:
        self._document.select(())
        self._edit_value("units")


def _new_material(model: Model) -> Edited:
    return items.add_material(model, "steel", "material" if "steel" in model.materials else "")


def _named(chosen: tuple[Item, ...]) -> str:
    kind = chosen[0].kind if len({item.kind for item in chosen}) == 1 else "item"
    return kind if len(chosen) == 1 else counted(len(chosen), kind)
