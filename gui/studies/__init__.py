"""How far to trust a number, and a closer look at it: convergence studies, plots along cuts, Mohr's circle."""

from PySide6.QtWidgets import QWidget

from ..canvas.tool_command import add_tool
from ..state.workspace import Panel, Workspace
from .cutting import CutLayer, Cutting, CutTool
from .studying import Studying, StudyLayer, StudyTool


def install(workspace: Workspace) -> None:
    """The panels are imported when first shown, since pyqtgraph is slow to load."""
    cutting, studying = Cutting(workspace), Studying(workspace)

    def convergence() -> QWidget:
        from .convergence_panel import ConvergencePanel

        return ConvergencePanel(workspace, studying)

    def plots() -> QWidget:
        from .plots_panel import PlotsPanel

        return PlotsPanel(workspace, cutting)

    workspace.panels += [
        Panel("convergence", "Convergence", "bottom", 60, convergence),
        Panel("plots", "Plots", "bottom", 70, plots),
    ]
    workspace.canvas.layers += [CutLayer(cutting), StudyLayer(studying)]
    add_tool(
        workspace, CutTool(workspace, cutting), "cut", "C&ut", menu="Analyse", order=510, toolbar=510, shortcut="G",
        icon="cut", label="Cut",
        tip="Plot a field along a side or a line, with the force and moment across it",
    )  # fmt: skip
    add_tool(
        workspace, StudyTool(workspace, studying), "converge", "&Converge", menu="Analyse", order=520, toolbar=520,
        shortcut="C", icon="converge", label="Converge",
        tip="Click a point to see whether its value settles as the mesh is refined",
    )  # fmt: skip
