"""Drawing and editing on the canvas."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ..state.workspace import Workspace
from .drawings import Display, Drawings
from .layers import layers_of
from .viewing import add_view_commands


def install(workspace: Workspace) -> None:
    """Add this part's actions, layers and tools to the window."""
    canvas, drawings = workspace.canvas, Drawings(Display(), partial(_later, workspace))
    canvas.layers += layers_of(drawings)
    canvas.refused.connect(lambda reason: workspace.told.emit(reason, "warning"))
    workspace.document.replaced.connect(drawings.forget)
    workspace.document.replaced.connect(canvas.fit)
    add_view_commands(workspace, drawings.display)


def _later(workspace: Workspace, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
    def deliver(value: Any) -> None:
        done(value)
        workspace.canvas.update()

    workspace.tasks.start("Drawing", work, deliver, lambda _: done(None), lambda: done(None), quiet=True)
