"""What the tests share."""

from pathlib import Path

from blockfem.core import load

CASES = Path(__file__).parent.parent / "cases"


def case(name):
    """The model in tests/cases; `name` may leave out ".toml"."""
    return load(CASES / (name if "." in name else f"{name}.toml"))
