"""The labs that come with the program: a text in Markdown, and a starting model of the same name."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

from .files.opening import load
from .model import Model


@dataclass(frozen=True)
class Lab:
    name: str
    text: str

    @property
    def title(self) -> str:
        return self.text.partition("\n")[0].removeprefix("# ")


def _folder() -> Path:
    return Path(str(files("blockfem.resources") / "labs"))


@cache
def labs() -> tuple[Lab, ...]:
    return tuple(Lab(path.stem, path.read_text(encoding="utf-8")) for path in sorted(_folder().glob("*.md")))


def lab_model(name: str) -> Model:
    return load(_folder() / f"{name}.toml")
