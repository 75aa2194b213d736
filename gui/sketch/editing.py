"""The commands that act on the selection, and the canvas's context menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from ...core.edits import delete
from ...core.edits.references import points_of
from ...core.edits.retyping import with_side_shape
from ...core.model import Side
from ...core.model.names import Ends, curved_sides, side_ends
from ...core.problems import ModelError
from ..actions import Command
from ..canvas.tool import Pointer
from ..state.workspace import Workspace
from .tools.arranging import all_parts
from .tools.placing import ApplyTool
from .tools.select import SelectTool


class Editing:
    def __init__(self, workspace: Workspace, select: SelectTool, appliers: dict[str, ApplyTool]) -> None:
        self._workspace, self._select, self._appliers = workspace, select, appliers
        self._document, self._canvas, key = workspace.document, workspace.canvas, QKeySequence.StandardKey
        for name, text, run, order, keys in (
            ("delete", "&Delete", self._delete, 100, ("Del",)),
            ("select all", "Select &all", self._select_all, 101, (key.SelectAll,)),
            ("arc", "Make side a true ar&c", partial(self._shape_sides, "Make arc", "arc"), 300, ("A",)),
            ("parabola", "Make side a para&bola", partial(self._shape_sides, "Make parabola", "mid"), 301, ()),
            (
                "straighten",
                "Strai&ghten side",
                partial(self._shape_sides, "Straighten side", "straight"),
                302,
                ("Shift+S",),
            ),
        ):
            workspace.actions.add(Command(name, text, partial(self._run, run), "Edit", order, None, keys))
        # Lists and tables keep this key for their own rows.
        workspace.actions["select all"].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._canvas.addAction(workspace.actions["select all"])
        self._canvas.menu_wanted.connect(lambda menu, pointer: self._fill(menu, pointer))
        for signal in (self._document.selection_changed, self._document.changed):
            signal.connect(lambda: self._enable())
        self._enable()

    def _run(self, command: Callable[[], None]) -> None:
        self._document.interrupted.emit()
        self._canvas.attempt(command)

    def _sides(self) -> dict[Ends, Side | None]:
        """The selected sides, each with its curve."""
        model = self._document.model
        named = [side_ends(model, str(item.key)) for item in self._document.selection if item.kind == "side"]
        curved = curved_sides(model) if named else {}
        return {ends: curved.get(frozenset(ends)) for ends in named if ends and model.mesh is None}

    def _enable(self) -> None:
        model, actions, sides = self._document.model, self._workspace.actions, self._sides().values()
        actions["delete"].setEnabled(any(item.kind not in ("model", "analysis") for item in self._document.selection))
        actions["arc"].setEnabled(any(not (side and side.arc) for side in sides))
        actions["parabola"].setEnabled(any(side and side.arc for side in sides))
        actions["straighten"].setEnabled(any(sides))
        for name in ("select all", "move", "copy", "mirror", "split"):
            actions[name].setEnabled(bool(model.blocks or model.members))

    def _delete(self) -> None:
        selection = self._document.selection
        model = delete(self._document.model, selection)
        if model == self._document.model and any(item.kind == "side" for item in selection):
            raise ModelError("A side goes only with its block. Select the block to delete that.")
        # First, since the supports and loads that follow a deleted one take over its number.
        self._document.select(())
        self._document.edit(f"Delete {selection[0].kind}" if len(selection) == 1 else "Delete", model)

    def _select_all(self) -> None:
        self._document.select(all_parts(self._document.model))

    def _shape_sides(self, label: str, shape: str) -> None:
        model = self._document.model
        for ends, side in self._sides().items():
            model = with_side_shape(model, ends, shape) if side or shape == "arc" else model
        self._document.edit(label, model)

    def _fill(self, menu: QMenu, pointer: Pointer) -> None:
        """A right click selects what it is on, unless that is part of the selection."""
        under, actions = self._select.under(pointer), self._workspace.actions
        if under and not set(under.items) <= set(self._document.selection):
            self._document.select(under.items)
        selection = self._document.selection
        if selection:
            menu.addAction("&Properties", self._select.edit_value)
        for title, tool in self._appliers.items():
            if kinds := tool.kinds_at(pointer):
                submenu = menu.addMenu(title)
                for kind in kinds:
                    submenu.addAction(tool.kinds[kind].text, partial(self._apply, tool, kind, pointer))
        groups = [("arc", "parabola", "straighten"), ("delete",), ("select all", "fit")]
        if points_of(self._document.model, selection):
            groups.insert(1, ("move", "copy", "mirror", "split"))
        for group in groups if selection else [("rectangle", "hole", "block", "ring", "member"), groups[-1]]:
            menu.addSeparator()
            menu.addActions([actions[name] for name in group if actions[name].isEnabled()])
        menu.addSeparator()

    def _apply(self, tool: ApplyTool, kind: str, pointer: Pointer) -> None:
        tool.choice.current = kind
        self._canvas.use(tool)
        self._canvas.attempt(lambda: tool.click(pointer))
