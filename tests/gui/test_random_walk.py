from dataclasses import replace

from blockfem.gui.canvas.scene import Layer
from support.walking import Walk


def test_a_random_walk_raises_nothing_and_can_be_undone(window, tmp_path):
    walk = Walk(window, 1, tmp_path).run(150)
    assert not walk.faults, "\n\n".join(walk.faults.values())
    assert walk.seen["undone and redone"] and walk.seen["with a result"]


def test_the_walk_notices_a_fault_in_painting_and_an_edit_that_bypasses_undo(window, tmp_path):
    class Faulty(Layer):
        def paint(self, painter, viewport, scene):
            window.workspace.canvas.layers.remove(self)
            raise KeyError("in painting")

    walk, document = Walk(window, 1, tmp_path), window.workspace.document
    window.workspace.canvas.layers.append(Faulty())
    window.workspace.canvas.update()
    document.settle(replace(document.model, title="Unrecorded"))
    found = "".join(walk.run(2).faults.values())
    assert "in painting" in found and "did not restore the first model" in found
