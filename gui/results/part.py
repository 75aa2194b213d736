"""The actions, layers, tool and panels of the results view."""

from functools import partial

from ..actions import Command
from ..canvas.tool_command import add_tool
from ..state.workspace import Panel, Workspace
from . import exporting
from .bar import ResultBar
from .layers import result_layers
from .layers.notice import Mechanism, Notice
from .layers.readout import Readout
from .panel import options_panel
from .probing import ProbeTool
from .solver import Solver
from .stage import CanvasStage, Clock, Looks


def add_to(workspace: Workspace) -> None:
    solver, clock, canvas = Solver(workspace), Clock(workspace), workspace.canvas
    looks = Looks(workspace, solver)
    stage = CanvasStage(workspace, looks, clock)
    canvas.layers += [
        *result_layers(stage),
        Mechanism(workspace, clock.angle),
        Notice(stage, solver),
        Readout(stage, canvas),
    ]
    workspace.panels += [
        Panel("result bar", "Results", "view bar", 10, partial(ResultBar, workspace, solver, looks), ("results",)),
        Panel("result options", "Result options", "right", 20, partial(options_panel, workspace, solver, looks)),
    ]
    _add_commands(workspace, solver, looks)
    add_tool(
        workspace, ProbeTool(workspace, solver, stage), "probe", "&Probe", menu="Analyse", order=505, toolbar=505,
        shortcut="P", icon="probe", tip="Pin a point, to read every value there",
    )  # fmt: skip
    exporting.install(workspace, looks)


def _add_commands(workspace: Workspace, solver: Solver, looks: Looks) -> None:
    add, outcome = workspace.actions.add, workspace.outcome

    def follow() -> None:
        solver.set_live(live.isChecked())

    def swing() -> None:
        looks.set(animate=not looks.moving)

    def step(by: int) -> None:
        if solver.plot:
            names = solver.plot.result.field_names
            shown = solver.choice.field if solver.choice.field in names else solver.plot.field.name
            solver.choose(field=names[(names.index(shown) + by) % len(names)], superposed=False)

    def enable() -> None:
        for action in (animate, *steps):
            action.setEnabled(workspace.view == "results" and solver.plot is not None)
        animate.setChecked(looks.moving)
        clear.setEnabled(bool(outcome.probes))

    add(Command("solve", "&Solve", solver.solve, "Analyse", 500, 500, "F5", "solve", "Solve, and show the results"))
    tip = "Solve again after every edit, and while you drag"
    live = add(Command("live", "&Live", follow, "Analyse", 502, 502, "Ctrl+L", "live", tip, checked=True))
    clear = add(Command("clear probes", "Remove all probes", lambda: outcome.pin(()), "Analyse", 506))
    steps = [
        add(Command("next field", "&Next field", partial(step, 1), "Analyse", 550, None, "]")),
        add(Command("previous field", "Pre&vious field", partial(step, -1), "Analyse", 551, None, "[")),
    ]
    tip = "Animate the deformation"
    animate = add(Command("animate", "&Animate", swing, "Analyse", 552, None, "Shift+A", "animate", tip, checked=False))
    looks.changed.connect(enable)
    enable()
