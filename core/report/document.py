"""A whole report, and the page that shows it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from importlib.resources import files
from typing import NamedTuple
from unicodedata import bidirectional

from jinja2 import Environment, StrictUndefined

from ..model.model import Pair
from ..problems import ModelError, listing
from ..results.convergence import Study
from ..results.result import Result
from ..working.html import report_html
from .model_chapter import model_chapter
from .parts import Chapter, Figure
from .result_chapters import Findings


class Image(NamedTuple):
    """Where the page finds a drawn figure, and its size there."""

    address: str
    width: int
    height: int


@dataclass(frozen=True)
class Report:
    title: str
    author: str
    chapters: tuple[Chapter, ...]
    working: str
    """HTML, in which the user's text is already escaped; empty if the working was not asked for."""

    @property
    def figures(self) -> list[Figure]:
        return [part for chapter in self.chapters for part in chapter.parts if isinstance(part, Figure)]

    def html(self, images: Mapping[Figure, Image], paper: bool = False) -> str:
        """For a browser, or with `paper` for Qt's rich text, which knows few styles."""
        source = (files("blockfem.resources") / "report" / "report.html").read_text("utf-8")
        environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
        return environment.from_string(source).render(
            direction=_direction,
            report=self,
            images=images,
            paper=paper,
            day=date.today().isoformat(),
            version=version("blockfem"),
        )


def _direction(text: str) -> str:
    """That of the first letter. Qt's rich text does not know dir="auto"."""
    first = next((kind for kind in map(bidirectional, text) if kind in ("L", "R", "AL")), "L")
    return "ltr" if first == "L" else "rtl"


def report(
    result: Result,
    field: str | None = None,
    probes: Sequence[Pair] = (),
    studies: Sequence[Study] = (),
    working: bool = False,
) -> Report:
    """`field` is drawn beside the usual ones."""
    if field is not None and field not in result.field_names:
        raise ModelError(f"A report of this model cannot show '{field}'. Use {listing(result.field_names, 'or', 30)}.")
    model = result.model
    chapters = (model_chapter(model), *Findings(result).chapters(field, probes, studies))
    return Report(model.title or "Lab report", model.author, chapters, report_html(result) if working else "")
