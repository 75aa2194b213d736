"""Drawing and editing on the canvas."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPainter

from ..canvas.canvas import Canvas
from ..canvas.scene import Layer, Scene
from ..canvas.tool_command import add_tool
from ..canvas.viewport import Viewport
from ..state.workspace import Workspace
from .drawings import Display, Drawings
from .editing import Editing
from .layers import layers_of
from .tools.applying import HeatTool, LoadTool, SupportTool
from .tools.arranging import CopyTool, MirrorTool, MoveTool, SplitTool
from .tools.base import SketchTool
from .tools.select import SelectTool
from .tools.shapes import BlockTool, HoleTool, MemberTool, RectangleTool, RingTool
from .viewing import add_view_commands

_TOOLBAR: tuple[tuple[type[SketchTool], str, str, int, str, str], ...] = (
    (SelectTool, "select", "&Select", 200, "S", "Select, and drag points, handles, loads and rollers"),
    (BlockTool, "block", "&Block by corners", 300, "B", "Draw a block by its three or four corners"),
    (RectangleTool, "rectangle", "&Rectangle", 301, "R", "Draw a rectangle"),
    (RingTool, "ring", "Rin&g or sector", 302, "O", "Draw a ring, a sector of one, or a disc"),
    (HoleTool, "hole", "Plate with a &hole", 303, "H", "Draw a plate with a round hole, or make a hole in a block"),
    (MemberTool, "member", "&Member", 304, "M", "Draw beams, bars and springs"),
    (SupportTool, "support", "S&upport", 400, "U", "Add supports and ties"),
    (LoadTool, "load", "&Load", 401, "L", "Add forces, moments, pressures and other loads"),
    (HeatTool, "heat", "H&eat", 402, "T", "Add a rise in temperature"),
)
_ARRANGING: tuple[tuple[type[SketchTool], str, str, str], ...] = (
    (MoveTool, "move", "&Move", "V"),
    (CopyTool, "copy", "C&opy to…", "Ctrl+D"),
    (MirrorTool, "mirror", "M&irror", "I"),
    (SplitTool, "split", "Spli&t", "K"),
)


class _StripRoom(Layer):
    """A sketch always has room for a tool's strip, so that it does not jump as tools change."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        """The strip is a widget."""

    def margins(self, scene: Scene) -> QMarginsF:
        wanted = scene.interactive and (scene.view != "results" or self._canvas.strip is not None)
        return QMarginsF(0, 32 if wanted else 0, 0, 0)


def install(workspace: Workspace) -> None:
    """Add this part's actions, layers and tools to the window."""
    canvas, drawings = workspace.canvas, Drawings(Display(), partial(_later, workspace))
    canvas.layers += [*layers_of(drawings), _StripRoom(canvas)]
    canvas.refused.connect(lambda reason: workspace.told.emit(reason, "warning"))
    workspace.document.replaced.connect(drawings.forget)
    workspace.document.replaced.connect(canvas.fit)
    add_view_commands(workspace, drawings.display)
    select = canvas.tool = canvas.default_tool = SelectTool(workspace, drawings)
    tools: dict[str, Any] = {}
    for kind, name, text, order, keys, tip in _TOOLBAR:
        tools[name] = select if kind is SelectTool else kind(workspace, drawings)
        declared = {"shortcut": keys, "icon": name, "tip": tip, "label": name.title()}
        add_tool(workspace, tools[name], name, text, menu="Model", order=order - 500, toolbar=order, **declared)
    for order, (kind, name, text, keys) in enumerate(_ARRANGING, 200):
        add_tool(workspace, kind(workspace, drawings), name, text, menu="Edit", order=order, shortcut=keys)
    Editing(
        workspace, select, {"Add &support": tools["support"], "Add &load": tools["load"], "Add &heat": tools["heat"]}
    )

    def show_handles() -> None:
        drawings.display.handles = canvas.tool is select

    canvas.tool_changed.connect(show_handles)
    show_handles()

    def start_afresh() -> None:
        canvas.use(select)
        for choice in filter(None, (tool.choice for tool in tools.values())):
            choice.current = next(iter(choice.kinds))

    def say_what_is_next() -> None:
        if not workspace.document.previewing:
            canvas.hint_changed.emit(canvas.tool.hint())

    workspace.document.replaced.connect(start_afresh)
    workspace.document.meshed.connect(say_what_is_next)
    workspace.view_changed.connect(lambda: canvas.put_down() if workspace.view == "results" else None)
    workspace.document.selection_changed.connect(canvas.refresh)
    workspace.view_changed.connect(canvas.refresh)


def _later(workspace: Workspace, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
    def deliver(value: Any) -> None:
        done(value)
        workspace.canvas.update()

    workspace.tasks.start("Drawing", work, deliver, lambda _: done(None), lambda: done(None), quiet=True)
