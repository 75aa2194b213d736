"""The working of an element and of the system, the tables, and the labs."""

from functools import cache, partial

from PySide6.QtWidgets import QMenu, QWidget

from ...core.labs import Lab, labs
from ..actions import Command
from ..canvas.tool import Pointer
from ..canvas.tool_command import add_tool
from ..state.workspace import Panel, Workspace
from .following import Shared
from .lab_panel import LabPanel
from .tool import WorkingTool


def install(workspace: Workspace) -> None:
    """Add this part's actions, tool and panels to the window. Panels are imported when first shown."""
    shared = Shared(workspace)
    tool, lab_panel = WorkingTool(shared), cache(partial(LabPanel, workspace))

    def tables() -> QWidget:
        from .tables_panel import TablesPanel

        return TablesPanel(shared)

    def steps(of_system: bool) -> QWidget:
        from .step_panels import SystemPanel, WorkingPanel

        return (SystemPanel if of_system else WorkingPanel)(shared)

    def begin(lab: Lab) -> None:
        workspace.panel_wanted.emit("lab")
        lab_panel().begin(lab)

    def offer(menu: QMenu, pointer: Pointer) -> None:
        def show() -> None:
            workspace.panel_wanted.emit("working")
            workspace.canvas.attempt(partial(tool.take, pointer.point, reach))

        reach = tool.reach
        if workspace.document.mesh and workspace.document.mesh.element_count:
            menu.addAction("Show the working here", show)

    workspace.panels += [
        Panel("tables", "Tables", "bottom", 20, tables),
        Panel("working", "Working", "bottom", 30, partial(steps, False)),
        Panel("system", "System", "bottom", 40, partial(steps, True)),
        Panel("lab", "Lab", "left", 30, lab_panel, width=290),
    ]
    add_tool(
        workspace, tool, "working", "&Working", menu="Analyse", order=600, toolbar=600, shortcut="W", icon="working",
        tip="Click an element to see its matrices, step by step",
    )  # fmt: skip
    workspace.canvas.menu_wanted.connect(offer)
    for number, lab in enumerate(labs(), 1):
        workspace.actions.add(
            Command(f"lab {number}", f"Lab &{number}: {lab.title}", partial(begin, lab), "Help", number)
        )
