def test_a_new_window_is_unmodified(window):
    assert window.windowTitle() == "Untitled[*] – Blockfem"
    assert not window.isWindowModified()
