"""The start of the `blockfem` process. `python -m blockfem.cli` does the same."""

import gc
import sys


def run() -> int:
    """Modules make no garbage, and searching them for it as they load and unload is a sixth of a small solve."""
    gc.disable()
    from .main import main

    gc.freeze()
    gc.enable()
    try:
        return main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    sys.exit(run())
