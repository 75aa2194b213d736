"""The view on the canvas as a picture, in a file or on the clipboard."""

from dataclasses import replace

from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QMenu

from ...core.problems import ModelError
from ..actions import Command
from ..canvas.tool import Pointer
from ..pictures import SHARPNESS, Picture, picture_layers
from ..shell.dialogs import ask_save_path
from ..sketch.layers import Display
from ..sketch.layers.base import ModelLayer
from ..state.survey import is_empty
from ..state.workspace import Workspace
from ..theme import LIGHT
from .stage import Looks

_FILTERS = ("PNG picture (*.png)", "SVG drawing (*.svg)")


def install(workspace: Workspace, looks: Looks) -> None:
    def refused(failure: ModelError) -> None:
        workspace.told.emit(f"No picture was made. {failure}", "error")

    def export() -> None:
        picture = _picture(workspace, looks)
        if picture and (path := ask_save_path(workspace, "Export: Picture", _FILTERS, ".png")):
            workspace.tasks.start(
                f"Exporting {path.name}",
                lambda: picture.save(path),
                lambda _: workspace.told.emit(f"Exported {path}", "note"),
                refused,
            )

    def copied(image: QImage) -> None:
        QGuiApplication.clipboard().setImage(image)
        workspace.told.emit("The picture is on the clipboard.", "note")

    def copy() -> None:
        if picture := _picture(workspace, looks):
            workspace.tasks.start("Copying the picture", lambda: picture.image(SHARPNESS), copied, refused)

    add = workspace.actions.add
    actions = [
        add(Command("copy_picture", "Copy &picture", copy, "Edit", 800, None, "Ctrl+Shift+C")),
        add(Command("export_picture", "Picture (.png, .svg)…", export, "File/Export", -200, None, "Ctrl+Shift+E")),
    ]

    def offer(menu: QMenu, _: Pointer) -> None:
        menu.addSeparator()
        menu.addAction(actions[0])
        menu.addAction("Export picture…", actions[1].trigger)

    workspace.canvas.menu_wanted.connect(offer)


def _picture(workspace: Workspace, looks: Looks) -> Picture | None:
    """What the canvas shows, on white and without handles or selection. It shares nothing that the window changes."""
    canvas, scene = workspace.canvas, workspace.scene()
    showing = looks.still if scene.view == "results" else None
    if is_empty(scene.model):
        workspace.told.emit("There is nothing to make a picture of yet. Draw a block or a member first.", "note")
        return None
    if scene.view == "results" and (showing is None or showing.behind):
        workspace.told.emit("There are no results for the model as it is now. Solve it first.", "warning")
        return None
    display = next((replace(each.display) for each in canvas.layers if isinstance(each, ModelLayer)), Display())
    plain = replace(scene, colours=LIGHT, selection=(), highlighted=(), element=None, node=None, interactive=False)
    return Picture(plain, picture_layers(display, showing), canvas.viewport)
