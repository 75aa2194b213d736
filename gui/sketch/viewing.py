"""The commands of the View menu that belong to the drawing: fitting, zooming, and what is shown on request."""

from functools import partial

from PySide6.QtGui import QKeySequence

from ..actions import Command
from ..canvas.scene import View
from ..state.workspace import Workspace
from .drawings import Display

_ZOOM = 1.4
_SWITCHES: tuple[tuple[str, str, int, str, View | None], ...] = (
    ("grid", "&Grid", 200, "Ctrl+G", None),
    ("snap", "S&nap to the grid", 201, "Ctrl+Shift+G", None),
    ("names", "Names of &points and groups", 300, "", None),
    ("symbols", "Supports and &loads", 301, "", None),
    ("values", "&Values of supports and loads", 302, "", None),
    ("node_numbers", "N&ode numbers", 310, "N", "mesh"),
    ("element_numbers", "&Element numbers", 311, "E", "mesh"),
    ("poor_elements", "Mark poorly shaped elements", 312, "", "mesh"),
)
"""The field of Display, its text, order and key, and the view that is needed to see it."""


def add_view_commands(workspace: Workspace, display: Display) -> None:
    canvas, add, key = workspace.canvas, workspace.actions.add, QKeySequence.StandardKey
    add(Command("fit", "&Fit the model", canvas.fit, "View", 100, None, ("F", "Ctrl+0")))
    add(Command("zoom in", "Zoom &in", partial(canvas.zoom, _ZOOM), "View", 101, None, (key.ZoomIn, "Ctrl+=")))
    add(Command("zoom out", "Zoom o&ut", partial(canvas.zoom, 1 / _ZOOM), "View", 102, None, key.ZoomOut))

    units = workspace.document.model.units

    def follow_units() -> None:
        """In other units the model, or the empty sheet, is of quite another size."""
        nonlocal units
        if units != workspace.document.model.units:
            units = workspace.document.model.units
            canvas.fit()

    workspace.document.changed.connect(follow_units)

    def switch(field: str, view: View | None) -> None:
        setattr(display, field, on := not getattr(display, field))
        if on and view:
            workspace.show_view(view)
        canvas.update()

    for field, text, order, keys, view in _SWITCHES:
        name, run = field.replace("_", " "), partial(switch, field, view)
        add(Command(name, text, run, "View", order, None, keys, checked=getattr(display, field)))
