"""A lab's text, beside the canvas."""

import re
from typing import cast

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextBlockFormat, QTextCharFormat, QTextCursor, QTextFormat
from PySide6.QtWidgets import QFrame, QTextBrowser

from ...core.edits.items import has_item
from ...core.labs import Lab, lab_model, labs
from ...core.model import Model
from ...core.problems import Item, Kind
from ..state.workspace import Workspace

_INTRODUCTION = "# Labs\n\nEach opens with its own model. Numbers in bold are the ones you should get.\n\n"
_UNBROKEN = re.compile(r"\([^()]{1,24}\)|\*\*[^*]+\*\* (?=\w{1,3}\b)|\d (?=%|mm|MPa|kN)|`\d+, |ln 2")
"""A short bracket, a point to type or a number with its unit stays on one line."""


class LabPanel(QTextBrowser):
    """Links in a lab are `lab:NAME`, `model:NAME`, `panel:NAME`, `do:ACTION` and `edit:KIND/KEY`."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(openLinks=False)
        self._workspace = workspace
        self.lab: Lab | None = None
        self._offered: Model | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Lab")
        self.document().setIndentWidth(20)
        self.document().setDocumentMargin(10)
        self.anchorClicked.connect(self._follow)
        workspace.theme_changed.connect(self._write)
        workspace.document.replaced.connect(self._give_way)
        self._write()

    def begin(self, lab: Lab | None) -> None:
        """Show the lab and offer its model; or show the list of labs."""
        self.lab = lab
        self._write()
        self.verticalScrollBar().setValue(0)
        if lab:
            self._offer(lab.name)

    def _offer(self, name: str) -> None:
        self._offered = lab_model(name)
        self._workspace.model_offered.emit(self._offered)

    def _give_way(self) -> None:
        """A model that is not the lab's comes with the model tree."""
        if self.isVisible() and self._workspace.document.model is not self._offered:
            self._workspace.panel_wanted.emit("model")

    def _write(self) -> None:
        scrolled = self.verticalScrollBar().value()
        listed = "".join(f"{number}. [{each.title}](lab:{each.name})\n" for number, each in enumerate(labs(), 1))
        lab = self.lab
        text = f"{lab.text}\n[Start again](lab:{lab.name}) · [All labs](lab:)" if lab else _INTRODUCTION + listed
        self.setMarkdown(_UNBROKEN.sub(lambda found: found[0].replace(" ", "\N{NO-BREAK SPACE}"), text))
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
            self._offer(name)
        elif kind == "panel":
            workspace.panel_wanted.emit(name)
        elif kind == "edit":
            self._edit(*name.partition("/")[::2])
        else:
            workspace.actions[name].trigger()

    def _edit(self, kind: str, key: str) -> None:
        """Show an item's properties, as a click in the model tree does, which this text hides."""
        item, document = Item(cast(Kind, kind), int(key) - 1 if key.isdecimal() else key), self._workspace.document
        if has_item(document.model, item):
            document.select(() if kind == "model" else (item,))
            self._workspace.panel_wanted.emit("properties")
        else:
            self._workspace.told.emit(f"This model has no {item}. Follow the lab's earlier steps first.", "warning")
