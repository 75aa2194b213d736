"""A lab's text, beside the canvas."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextBlockFormat, QTextCharFormat, QTextCursor, QTextFormat
from PySide6.QtWidgets import QFrame, QTextBrowser

from ...core.labs import Lab, lab_model, labs
from ..state.workspace import Workspace

_INTRODUCTION = "# Labs\n\nEach opens with its own model. Numbers in bold are the ones you should get.\n\n"


class LabPanel(QTextBrowser):
    """Links in a lab are `lab:NAME`, `model:NAME`, `panel:NAME` and `do:ACTION`."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(openLinks=False)
        self._workspace = workspace
        self.lab: Lab | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Lab")
        self.document().setIndentWidth(20)
        self.document().setDocumentMargin(10)
        self.anchorClicked.connect(self._follow)
        workspace.theme_changed.connect(self._write)
        self._write()

    def begin(self, lab: Lab | None) -> None:
        """Show the lab and offer its model; or show the list of labs."""
        self.lab = lab
        self._write()
        self.verticalScrollBar().setValue(0)
        if lab:
            self._workspace.model_offered.emit(lab_model(lab.name))

    def _write(self) -> None:
        scrolled = self.verticalScrollBar().value()
        listed = "".join(f"{number}. [{each.title}](lab:{each.name})\n" for number, each in enumerate(labs(), 1))
        lab = self.lab
        self.setMarkdown(
            f"{lab.text}\n[Start again](lab:{lab.name}) · [All labs](lab:)" if lab else _INTRODUCTION + listed
        )
        block = self.document().begin()
        while block.isValid():
            cursor, level = QTextCursor(block), block.blockFormat().headingLevel()
            spacing, size = QTextBlockFormat(), QTextCharFormat()
            spacing.setTopMargin(12 if level > 1 else 0)
            spacing.setBottomMargin(6)
            cursor.mergeBlockFormat(spacing)
            if level:
                size.setProperty(QTextFormat.Property.FontSizeAdjustment, 2 - level)
                cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(size)
            block = block.next()
        self.verticalScrollBar().setValue(scrolled)

    def _follow(self, link: QUrl) -> None:
        kind, name, workspace = link.scheme(), link.path().replace("_", " "), self._workspace
        if kind == "lab":
            self.begin(next((each for each in labs() if each.name == name), None))
        elif kind == "model":
            workspace.model_offered.emit(lab_model(name))
        elif kind == "panel":
            workspace.panel_wanted.emit(name)
        else:
            workspace.actions[name].trigger()
