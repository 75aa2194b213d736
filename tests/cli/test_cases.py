"""Every case in tests/cases/expected.toml, through the command."""

import json
import re
import tomllib

import pytest

from blockfem.cli.main import main
from support import CASES

LISTED = tomllib.loads((CASES / "expected.toml").read_text(encoding="utf-8"))["case"]


@pytest.mark.parametrize("case", LISTED, ids=lambda case: f"{case['file']} {case.get('args', '')}".strip())
def test_case(case, capsys):
    expect, path = case.get("expect", {}), CASES / case["file"]
    points = list(dict.fromkeys(key.split(" @ ")[1] for key in expect if " @ " in key))
    words = [case.get("verb", "solve"), str(path), "--json", *case.get("args", "").split()]
    status = main(words + [f"--probe={point}" for point in points])
    printed = capsys.readouterr()
    if "refuse" in case:
        assert (status, printed.out) == (1, "")
        assert re.search(case["refuse"], printed.err.replace(str(path), ""), re.IGNORECASE)
        return
    assert status == 0, printed.err
    for key, wanted in expect.items():
        field, _, point = key.partition(" @ ")
        got = json.loads(printed.out)
        for step in ["probes", points.index(point), field] if point else key.split("."):
            got = got[int(step) if isinstance(got, list) else step]
        value, slack = wanted if isinstance(wanted, list) else (wanted, abs(wanted) * case["tolerance"])
        assert abs(got - value) <= slack, key
