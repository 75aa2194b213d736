import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from blockfem.core import Load, ModelError, Support, solve
from blockfem.gui.pictures import compose
from blockfem.gui.results.options import Lock, Options
from support.models import CLAMP, plate, span

pytestmark = pytest.mark.usefixtures("qapp")
BAR = plate(
    supports=[Support("A-D", ("x",)), Support("A", ("y",))], loads=[Load("B-C", traction=(200, 0))], units="N-mm"
)
"""Its ux is x / 1000."""


def texts(path):
    return ["".join(each.itertext()).strip() for each in ElementTree.parse(path).iterfind(".//{*}text")]


def colours_at(picture, image, xs):
    return [image.pixelColor(picture.viewport.pixel((x, 0.9)).toPoint()).name() for x in xs]


def test_png_and_svg_give_each_value_the_colour_of_its_band(tmp_path):
    options = Options(bands=2, colour_map="viridis", lock=Lock("ux", 0.001, 0.003), scale=0)
    picture = compose(BAR, field="ux", options=options)
    picture.save(tmp_path / "bar.svg")
    from_svg = QImage(1000, 700, QImage.Format.Format_RGB32)
    with QPainter(from_svg) as painter:
        QSvgRenderer(str(tmp_path / "bar.svg")).render(painter)
    for image in (picture.image(), from_svg):
        below, *bands, above = colours_at(picture, image, (0.95, 1.05, 1.95, 2.05, 2.95, 3.05))
        assert bands == ["#440154", "#440154", "#fde725", "#fde725"]
        assert QColor(below).lightness() > QColor(above).lightness()
        assert QColor(below).saturation() < 40 > QColor(above).saturation()
    assert {"Displacement ux", "mm (locked)", "0.001", "0.002", "0.003", "max 0.004"} <= set(
        texts(tmp_path / "bar.svg")
    )


@pytest.mark.parametrize("colour_map", ["viridis", "cividis", "grey"])
def test_a_map_keeps_its_order_in_grey(colour_map):
    picture = compose(BAR, field="ux", options=Options(bands=8, colour_map=colour_map, scale=0))
    colours = map(QColor, colours_at(picture, picture.image(), [0.25 + step / 2 for step in range(8)]))
    greys = [0.2126 * each.redF() + 0.7152 * each.greenF() + 0.0722 * each.blueF() for each in colours]
    assert sorted(set(greys), reverse=colour_map == "grey") == greys


def test_a_diagram_carries_its_values_reactions_and_the_title_as_text(tmp_path):
    model = span({"A": CLAMP, "B": ("y",)}, [Load("ab", distributed=(0, -10))], units="kN-m", title="<b>A & B")
    compose(solve(model)).save(tmp_path / "beam.svg")
    written = texts(tmp_path / "beam.svg")
    assert {"<b>A & B: Bending moment (kN·m)", "−80", "45", "30 kN", "50 kN", "80 kN·m"} <= set(written)
    assert any("indeterminate to degree 1" in each for each in written)


def test_an_unsolvable_model_still_has_a_picture_of_its_mesh(tmp_path):
    loose = replace(BAR, supports=())
    compose(loose).save(tmp_path / "mesh.svg")
    assert "16 elements, 15 nodes" in texts(tmp_path / "mesh.svg")
    with pytest.raises(ModelError, match="mechanism"):
        compose(loose, "results")
    with pytest.raises(ModelError, match=r"End it with \.png or \.svg"):
        compose(loose).save(tmp_path / "mesh.jpg")


def test_the_command_draws_with_no_display(tmp_path):
    environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    model, code = Path(__file__).parents[1] / "cases" / "hole.toml", "from blockfem.cli.main import main; exit(main())"
    subprocess.run(
        [sys.executable, "-c", code, "solve", model, "--out", tmp_path / "a.png"], env=environment, check=True
    )
    image = QImage(str(tmp_path / "a.png"))
    assert sum(image.pixelColor(x, image.height() // 4).saturation() > 100 for x in range(image.width())) > 100
