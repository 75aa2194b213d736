"""The model tree and the properties panel."""

from functools import cache

from PySide6.QtCore import QObject

from ...core.model.units import UNIT_SYSTEMS, size_in_si
from ..state.workspace import Panel, Workspace
from .commands import Commands
from .properties import Properties
from .tree import Tree


def install(workspace: Workspace) -> None:
    """Add this part's actions and panels to the window."""

    @cache
    def properties() -> Properties:
        return Properties(workspace)

    def edit_value(key: str) -> None:
        workspace.panel_wanted.emit("properties")
        properties().edit_value(key)

    commands = Commands(workspace, edit_value)
    commands.install()
    workspace.panels.append(Panel("model", "Model", "left", 10, lambda: Tree(workspace, commands)))
    workspace.panels.append(Panel("properties", "Properties", "right", 10, properties))
    _Rescaler(workspace)


class _Rescaler(QObject):
    """Keeps the probes on the model when a change of units, or its undoing, moves every point."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._model = workspace, workspace.document.model
        workspace.document.changed.connect(self._follow)

    def _follow(self) -> None:
        old, new = self._model, self._workspace.document.model
        self._model = new
        if old.units == new.units or old.units not in UNIT_SYSTEMS or new.units not in UNIT_SYSTEMS:
            return
        if old.points != new.points or old.mesh is not new.mesh:
            factor, outcome = size_in_si("length", old.units) / size_in_si("length", new.units), self._workspace.outcome
            outcome.pin(tuple((x * factor, y * factor) for x, y in outcome.probes))
