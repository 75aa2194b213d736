"""The example models that come with the program."""

from importlib.resources import files
from pathlib import Path


def example_files() -> list[Path]:
    """Their files, in order of name."""
    return sorted(Path(str(files("blockfem.resources") / "examples")).glob("*.toml"))
