"""A real launch that plays one scene, prints "ready" and waits to be killed: doomed_window.py SCENE HOME [FILE]."""

import os
import sys
import threading
import traceback
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer

from blockfem.core import refined
from blockfem.gui.app import launch
from blockfem.gui.window import MainWindow

scene, home, *file = sys.argv[1:]
write_bytes = Path.write_bytes


def stall_half_way(path, data):
    write_bytes(path, data[: len(data) // 2])
    print("ready", flush=True)
    threading.Event().wait()


def give_up(*fault):
    """The window would carry on after a fault, and the test would wait in vain."""
    traceback.print_exception(*fault)
    os._exit(1)


def play(window):
    """Yields until each thing it waits for has happened."""
    workspace, document = window.workspace, window.workspace.document
    while file and document.path is None:
        yield
    if scene == "closing":
        document.replace(refined(document.model, 400))
        while document.meshing:
            yield
        workspace.actions["solve"].trigger()
        while not any(task.stage != task.label for task in workspace.tasks.running):
            yield
        print("ready", flush=True)
        window.close()
        return
    document.edit("Change title", replace(document.model, title=scene))
    while not any(f'title = "{scene}"' in copy.read_text() for copy in Path(home).glob("recovery/[!.]*.toml")):
        yield
    if scene == "saving":
        Path.write_bytes = stall_half_way
        workspace.actions["save"].trigger()
    elif scene == "autosaving":
        Path.write_bytes = stall_half_way
        document.edit("Change title", replace(document.model, title="too late"))
    else:
        print("ready", flush=True)


def start_and_play(window, path, start=MainWindow.start):
    sys.excepthook = give_up
    start(window, path)
    steps, timer = play(window), QTimer(window, interval=10)
    timer.timeout.connect(lambda: next(steps, None))
    timer.start()


MainWindow.start = start_and_play
sys.exit(launch(Path(file[0]) if file else None, Path(home)))
