"""The canvas with its panels round it, their keys, and the layout that is remembered between runs."""

import json
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QActionGroup, QShowEvent
from PySide6.QtWidgets import QApplication, QSplitter, QVBoxLayout, QWidget

from .. import theme
from ..actions import Command
from ..state.workspace import Panel, Place, Workspace
from ..widgets.parts import flat_button, tight
from .panels import VIEWS, PanelGroup, Slot, ViewBar

_SIDES: tuple[Place, ...] = ("left", "right", "bottom")
_LARGE = 0.72
"""The share of the height that the enlarged bottom panel takes."""
_HEIGHTS = {"problems": 0.2}
_USUAL_HEIGHT = 0.42


class _Widths(NamedTuple):
    left: int = 220
    right: int = 290


def panels_at(workspace: Workspace, place: Place) -> list[Panel]:
    return sorted((panel for panel in workspace.panels if panel.place == place), key=lambda panel: panel.order)


class Frame(QSplitter):
    """The bottom panels stay folded until one is wanted, and each keeps the height it was given."""

    def __init__(self, workspace: Workspace, banner: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self._workspace, self._settings, self._banner = workspace, workspace.settings, banner
        self.groups = {side: PanelGroup(panels_at(workspace, side)) for side in _SIDES}
        self._bottom = self.groups["bottom"]
        self._widths, self._heights = _Widths(), dict(_HEIGHTS)
        self._add_commands()
        self.view_bar, centre = ViewBar(workspace, panels_at(workspace, "view bar")), QWidget()
        column = tight(QVBoxLayout(centre))
        column.addWidget(self.view_bar)
        column.addWidget(workspace.canvas, 1)
        centre.setMinimumSize(320, 120)
        self._across = QSplitter(handleWidth=1, childrenCollapsible=False)
        for widget in (self.groups["left"], centre, self.groups["right"]):
            self._across.addWidget(widget)
        self._across.setStretchFactor(1, 1)
        self.addWidget(self._across)
        self.addWidget(self._bottom)
        self.setStretchFactor(0, 1)
        grow, fold = workspace.actions["enlarge panel"], workspace.actions["bottom panels"]
        self._grow = flat_button("panel-grow", grow.toolTip(), grow.trigger)
        self._grow.setCheckable(True)
        self._fold = flat_button("panel-up", fold.toolTip(), fold.trigger)
        self._bottom.row.addWidget(self._grow)
        self._bottom.row.addWidget(self._fold)
        self._bottom.clicked.connect(self._bottom_clicked)
        self._bottom.tabs.currentChanged.connect(self._arrange)
        self._across.splitterMoved.connect(self._widths_dragged)
        self.splitterMoved.connect(self._height_dragged)
        workspace.panel_wanted.connect(self.bring_forward)
        workspace.view_changed.connect(self._offer_properties)
        workspace.document.selection_changed.connect(self._selected)
        self._recall()

    def _add_commands(self) -> None:
        workspace, add, views = self._workspace, self._workspace.actions.add, QActionGroup(self)
        for index, view in enumerate(VIEWS):
            show, keys = partial(workspace.show_view, view), f"Ctrl+{index + 1}"
            command = Command(f"view {view}", f"&{view.title()}", show, "View", index - 100, None, keys, checked=False)
            views.addAction(add(command))
        panels = [slot.panel for group in self.groups.values() for slot in group.slots.values()]
        for number, panel in enumerate(panels, 1):
            keys, go = f"Alt+{number % 10}" if number <= 10 else "", partial(self.go_to, panel.name)
            add(Command(f"panel {panel.name}", panel.title, go, "View/Go to panel", 900 + number, None, keys))
        add(Command("next panel", "Next panel", partial(self._cycle, 1), "View/Go to panel", 1000, None, "F6"))
        back = partial(self._cycle, -1)
        add(Command("previous panel", "Previous panel", back, "View/Go to panel", 1001, None, "Shift+F6"))
        for order, (name, text, keys, on) in enumerate(
            (
                ("left panels", "Show the left panel", "F7", True),
                ("right panels", "Show the right panels", "F8", True),
                ("bottom panels", "Show the bottom panels", "F9", False),
            )
        ):
            add(Command(name, text, self._arrange, "View", 920 + order, None, keys, checked=on))
        text = "Enlarge the bottom panel"
        add(Command("enlarge panel", text, self._enlarge, "View", 925, None, "Shift+F9", checked=False))
        add(Command("reset layout", "Reset layout", self.reset, "View", 930))

    def panel(self, name: str) -> QWidget:
        """The widget of the panel, which is brought forward."""
        self.bring_forward(name)
        return next(slot for slot in self.findChildren(Slot) if slot.panel.name == name).widget()

    def bring_forward(self, name: str) -> None:
        for side, group in self.groups.items():
            if name in group.slots:
                group.bring_forward(name)
                if (width := group.slots[name].panel.width) > getattr(self._widths, side, width):
                    self._widths = self._widths._replace(**{side: width})
                self._workspace.actions[f"{side} panels"].setChecked(True)
                self._arrange()

    def go_to(self, name: str) -> None:
        """Bring the panel forward and give it the keyboard."""
        self.bring_forward(name)
        next(group for group in self.groups.values() if name in group.slots).take_focus()

    def _offer_properties(self) -> None:
        """Show the result's options or else the properties, but never push aside a third panel."""
        right, workspace = self.groups["right"], self._workspace
        options = workspace.view == "results" and not workspace.document.selection
        wanted = "result options" if options else "properties"
        if right.front in ("properties", "result options") and wanted in right.slots:
            right.bring_forward(wanted)

    def _selected(self) -> None:
        if self._workspace.document.selection:
            self._offer_properties()

    def _cycle(self, step: int) -> None:
        stops = [self.groups["left"], self._workspace.canvas, self._banner, self.groups["right"], self._bottom]
        stops, focus = [stop for stop in stops if stop.isVisible()], QApplication.focusWidget()
        here = next((index for index, stop in enumerate(stops) if focus and stop.isAncestorOf(focus)), -step)
        if stops:
            stop = stops[(here + step) % len(stops)]
            stop.take_focus() if isinstance(stop, PanelGroup) else stop.setFocus()

    def _bottom_clicked(self, name: str) -> None:
        """A click on the tab in front folds the panel away."""
        self._workspace.actions["bottom panels"].setChecked(self._bottom.folded or name != self._bottom.front)
        self._bottom.bring_forward(name)
        self._arrange()

    def _enlarge(self) -> None:
        self._workspace.actions["bottom panels"].setChecked(True)
        self._arrange()

    def _widths_dragged(self) -> None:
        left, _, right = self._across.sizes()
        self._widths = _Widths(left or self._widths.left, right or self._widths.right)

    def _height_dragged(self) -> None:
        if not self._bottom.folded:
            self._heights[self._bottom.front] = self.sizes()[1] / self.height()
            self._workspace.actions["enlarge panel"].setChecked(False)
            self._grow.setChecked(False)

    def _arrange(self) -> None:
        actions = self._workspace.actions
        for side in _SIDES[:2]:
            self.groups[side].setVisible(actions[f"{side} panels"].isChecked() and bool(self.groups[side].slots))
        shown = actions["bottom panels"].isChecked()
        large = shown and actions["enlarge panel"].isChecked()
        actions["enlarge panel"].setChecked(large)
        self._grow.setChecked(large)
        self._fold.setIcon(theme.icon("panel-down" if shown else "panel-up"))
        self._bottom.fold(not shown)
        share = _LARGE if large else self._heights.get(self._bottom.front, _USUAL_HEIGHT)
        height = round(share * self.height()) if shown else self._bottom.maximumHeight()
        self.setSizes([self.height() - height - 1, height])
        left, right = (
            0 if self.groups[side].isHidden() else size for side, size in zip(_SIDES, self._widths, strict=False)
        )
        self._across.setSizes([left, self.width() - left - right - bool(left) - bool(right), right])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._arrange()

    def reset(self) -> None:
        self._widths, self._heights = _Widths(), dict(_HEIGHTS)
        for side, group in self.groups.items():
            group.tabs.setCurrentIndex(0)
            self._workspace.actions[f"{side} panels"].setChecked(side != "bottom")
        self._arrange()

    def remember(self) -> None:
        shown = [side for side in _SIDES if self._workspace.actions[f"{side} panels"].isChecked()]
        layout = {"widths": self._widths, "heights": self._heights, "shown": shown, "front": self._bottom.front}
        self._settings.setValue("layout", json.dumps(layout))

    def _recall(self) -> None:
        with suppress(ValueError, TypeError, KeyError, AttributeError, OverflowError):
            layout = json.loads(str(self._settings.value("layout")))
            self._widths = _Widths(*(min(max(int(width), 100), 900) for width in layout["widths"]))
            self._heights |= {name: max(0.1, min(0.9, float(share))) for name, share in layout["heights"].items()}
            for side in _SIDES:
                self._workspace.actions[f"{side} panels"].setChecked(side in layout["shown"])
            self._bottom.bring_forward(layout["front"])
        self._arrange()
