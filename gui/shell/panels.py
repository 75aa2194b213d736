"""Panels as tabs at a side of the canvas, and in the bar above it. Each is made when it is first seen."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QStackedWidget, QVBoxLayout, QWidget

from ..canvas.scene import View
from ..state.workspace import Panel, Workspace
from ..widgets.parts import flat_tabs, restyle, tight

VIEWS: tuple[View, ...] = ("sketch", "mesh", "results")


class Slot(QWidget):
    """Stands in for a panel until it is shown."""

    def __init__(self, panel: Panel) -> None:
        super().__init__()
        self.panel = panel
        self._widget: QWidget | None = None
        self._box = tight(QVBoxLayout(self))
        self.setAccessibleName(panel.title)

    def widget(self) -> QWidget:
        if self._widget is None:
            self._widget = self.panel.make()
            self._box.addWidget(self._widget)
            self._widget.show()
        return self._widget

    def showEvent(self, event: QShowEvent) -> None:
        self.widget()

    def take_focus(self) -> bool:
        """Give the keyboard to the panel's first control, if it has one."""
        for each in (self.widget(), *self.findChildren(QWidget)):
            if each.isVisible() and each.isEnabled() and each.focusPolicy() & Qt.FocusPolicy.TabFocus:
                each.setFocus(Qt.FocusReason.ShortcutFocusReason)
                return True
        return False


class _Pages(QStackedWidget):
    """Keeps its size whichever panel is in front, so that the canvas does not move under the pointer."""

    def minimumSizeHint(self) -> QSize:
        return QSize(170, 60)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()


class PanelGroup(QWidget):
    """The panels at one side. A folded group shows its tabs only."""

    clicked = Signal(str)

    def __init__(self, panels: list[Panel]) -> None:
        super().__init__()
        self.slots = {panel.name: Slot(panel) for panel in panels}
        self.tabs, self._pages, self._bar = flat_tabs(), _Pages(), QFrame()
        self._bar.setObjectName("bar")
        self.row = tight(QHBoxLayout(self._bar))
        self.row.setContentsMargins(0, 0, 4, 0)
        self.row.addWidget(self.tabs)
        self.row.addStretch()
        column = tight(QVBoxLayout(self))
        column.addWidget(self._bar)
        column.addWidget(self._pages, 1)
        for slot in self.slots.values():
            self.tabs.addTab(slot.panel.title)
            self._pages.addWidget(slot)
        self.tabs.currentChanged.connect(self._pages.setCurrentIndex)
        self.tabs.tabBarClicked.connect(
            lambda index: self.clicked.emit(list(self.slots)[index]) if index >= 0 else None
        )

    @property
    def front(self) -> str:
        return list(self.slots)[self.tabs.currentIndex()] if self.slots else ""

    @property
    def folded(self) -> bool:
        return self._pages.isHidden()

    def bring_forward(self, name: str) -> None:
        self.tabs.setCurrentIndex(list(self.slots).index(name))

    def retitle(self, name: str, title: str, icon: QIcon) -> None:
        index = list(self.slots).index(name)
        if (title, icon.cacheKey()) != (self.tabs.tabText(index), self.tabs.tabIcon(index).cacheKey()):
            self.tabs.setTabText(index, title)
            self.tabs.setTabIcon(index, icon)

    def fold(self, folded: bool) -> None:
        self._pages.setHidden(folded)
        self.setMaximumHeight(self._bar.sizeHint().height() if folded else 1 << 20)
        self.tabs.setProperty("open", not folded)
        restyle(self.tabs)

    def take_focus(self) -> None:
        if self.folded or not self.slots[self.front].take_focus():
            self.tabs.setFocus(Qt.FocusReason.ShortcutFocusReason)


class ViewBar(QFrame):
    """Sketch | Mesh | Results, and the controls of the view in front."""

    def __init__(self, workspace: Workspace, panels: list[Panel]) -> None:
        super().__init__()
        self._workspace = workspace
        self.setObjectName("bar")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.tabs, self.slots = flat_tabs(), {panel.name: Slot(panel) for panel in panels}
        self.tabs.setObjectName("views")
        self.tabs.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 6, 0)
        row.addWidget(self.tabs, 0, Qt.AlignmentFlag.AlignBottom)
        row.addStretch()
        for slot in self.slots.values():
            row.addWidget(slot)
        for view in VIEWS:
            self.tabs.setTabToolTip(self.tabs.addTab(view.title()), workspace.actions[f"view {view}"].toolTip())
        self.tabs.currentChanged.connect(lambda index: workspace.show_view(VIEWS[index]))
        workspace.view_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        view = self._workspace.view
        self.tabs.setCurrentIndex(VIEWS.index(view))
        self._workspace.actions[f"view {view}"].setChecked(True)
        for slot in self.slots.values():
            slot.setVisible(view in slot.panel.views)
