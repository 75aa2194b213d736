"""The format number, and the steps that bring a file of an older format up to date."""

from collections.abc import Callable
from typing import Any

from .values import Wrong, shown

Data = dict[str, Any]

UPGRADES: tuple[Callable[[Data], Data], ...] = ()
"""Entry k turns the data of format k + 1 into that of the next. Adding one makes a new format."""

FORMAT = len(UPGRADES) + 1


def upgraded(data: Data) -> Data:
    """The data of a file in the current format, less its `format` key. A file without that key is of format 1."""
    data = dict(data)
    number = data.pop("format", 1)
    if type(number) not in (int, float) or not number >= 1 or (number <= FORMAT and number % 1):
        raise Wrong(("format",), f"format is {shown(number)}, which is no format number. Write format = {FORMAT}.")
    if number > FORMAT:
        cause = f"this file has format {shown(number)}, which is newer than this Blockfem's format {FORMAT}."
        raise Wrong(("format",), f"{cause} Update Blockfem to open it.")
    for upgrade in UPGRADES[int(number) - 1 :]:
        data = upgrade(data)
    return data
