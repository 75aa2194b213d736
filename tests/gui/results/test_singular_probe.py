from blockfem.core import Load, Support
from blockfem.gui.results.probe_table import ProbeTable
from support.models import plate
from support.mouse import Mouse
from support.windows import settle


def test_a_probe_at_a_singular_point_says_so(window):
    window.workspace.document.replace(plate(supports=[Support("A-D", ["x", "y"])], loads=[Load("C", force=(0, -10))]))
    mouse = Mouse(window)
    mouse.key("P")
    settle(window)
    table = window.frame.panel("result options").findChild(ProbeTable)
    mouse.type("4, 2")
    settle(window)
    assert table.caution.isVisible()
    assert "a point load" in table.caution.text()
    mouse.type("2, 1")
    settle(window)
    assert not table.caution.isVisible()
