"""A lab report as a file."""

from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QImage

from ...core.files.atomic import replacing
from ...core.model.model import Pair
from ...core.problems import ModelError
from ...core.progress import report as progress
from ...core.report.document import Image, report
from ...core.report.parts import Figure
from ...core.results.convergence import Study
from ...core.results.result import Result
from ..app import application
from ..pictures import SHARPNESS, Picture, compose
from .paper import pdf

ENDINGS = (".pdf", ".html")
_WIDTH = 680
"""Of a figure, in the pixels of a page: 180 mm."""


def save_report(
    result: Result,
    path: Path | str,
    *,
    field: str | None = None,
    probes: Sequence[Pair] = (),
    studies: Sequence[Study] = (),
    working: bool = False,
) -> tuple[str, ...]:
    """Write a PDF or a self-contained HTML page, by the ending. Returns warnings."""
    application()
    return write_report(result, Path(path), field, probes, studies, working, study_image(studies))


def study_image(studies: Sequence[Study]) -> QImage | None:
    """Only on the window's thread."""
    if not studies:
        return None
    from ..studies.plot import study_picture

    return _image(study_picture(studies, (_WIDTH, 320)))


def write_report(
    result: Result,
    path: Path,
    field: str | None,
    probes: Sequence[Pair],
    studies: Sequence[Study],
    working: bool,
    plot: QImage | None,
) -> tuple[str, ...]:
    """As `save_report`, on any thread, given the `plot` of the studies."""
    if path.suffix.lower() not in ENDINGS:
        raise ModelError(f"'{path.name}' is not the name of a report. End it with {' or '.join(ENDINGS)}.")
    written, paper = report(result, field, probes, studies, working), path.suffix.lower() == ".pdf"
    drawn, images = {}, {}
    for index, figure in enumerate(written.figures):
        progress("Drawing the figures", index / len(written.figures))
        image = plot if plot is not None and figure.view == "study" else _draw(result, figure, probes)
        address = f"figure{index}" if paper else _embedded(image)
        drawn[address], images[figure] = image, Image(address, _WIDTH, image.height() * _WIDTH // image.width())
    html = written.html(images, paper)
    content, warnings = (
        pdf(html, drawn, written.title, written.author) if paper else (html.encode(errors="replace"), ())
    )
    with replacing(path) as temporary:
        temporary.write_bytes(content)
    return warnings


def _draw(result: Result, figure: Figure, probes: Sequence[Pair]) -> QImage:
    """A long, low model gets a low figure."""
    (left, bottom), (right, top) = result.mesh.bounds
    least = 300 if result.mesh.plane_count else 240
    height = round(min(max(130 + 480 * (top - bottom) / max(right - left, 1e-300), least), 420))
    shown = result if figure.mode is None else result.for_mode(figure.mode)
    view = "results" if figure.view == "study" else figure.view
    picture = compose(shown, view, figure.field, (_WIDTH, height), probes=probes if shown.mode == result.mode else ())
    return _image(picture)


def _image(picture: Picture) -> QImage:
    image = picture.image(SHARPNESS)
    image.setDevicePixelRatio(1)
    return image


def _embedded(image: QImage) -> str:
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(content, "PNG")  # type: ignore[call-overload]
    return f"data:image/png;base64,{b64encode(content.data().data()).decode()}"
