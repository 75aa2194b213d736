"""What must hold for any deck, model file, Abaqus job, mesh file or formula. Seeded tests and fuzzers call these."""

import json
import re
from contextlib import suppress

import numpy as np

from blockfem.core import ModelError, solve
from blockfem.core.files.abaqus import read_abaqus, write_abaqus
from blockfem.core.files.decks import find_start, read_deck, write_deck, write_listing
from blockfem.core.files.model_file import is_model_file, model_text, read_model
from blockfem.core.files.opening import open_file
from blockfem.core.files.text import decode
from blockfem.core.meshing import build_mesh
from blockfem.core.meshing.divisions import unknowns_by_item
from blockfem.core.model.checks import check_geometry
from blockfem.core.model.formula import FormulaError, check_formula, evaluate, rescaled
from blockfem.core.results.summary import summary

NUMBERS = [*"0123457", "-1", ".5", "-0.0", "1e-30", "1e30", "1e-300", "1e300", "1e999", "nan", "-inf", "999999999"]
NUMBERS += ["1e-9", "1e9", "9" * 19, "9" * 400, "۳", "−2", "1D3"]
SIGNS = [*"[]{}=,;\"'“#!\\\n \t\0", "'''", "[[", "true", '""', "[]", "{}", "9**9**9"]
FORMULA_PIECES = [
    *"xyre()+-*/^,. 0129π−۵_[]'\\:=<",
    "**",
    "1e308",
    "sqrt(",
    "min(",
    "log(",
    "9**9**9",
    "0x",
    "1j",
    " if ",
]
_WORD = re.compile(r"[-+.\w]+|.", re.DOTALL)


def mutated(text, random):
    """The text after a few slips: a word changed, lost or moved, a line lost or repeated, the end cut off."""
    for _ in range(random.choice([1, 1, 2, 4])):
        slip = random.choices(["number", "word", "sign", "line", "cut"], [10, 4, 2, 4, 0.5])[0]
        parts = (text.splitlines(keepends=True) if slip == "line" else _WORD.findall(text)) or [""]
        wanted = {"number": r"[-.]?\d", "word": r"\w"}.get(slip, "")
        at = random.choice([k for k, part in enumerate(parts) if re.match(wanted, part)] or [0])
        if slip == "cut":
            del parts[at:]
        elif slip == "line":
            parts[at] = random.choice(["", random.choice(parts), parts[at] + random.choice(parts)])
        else:
            words = [part for part in parts if re.match(r"\w", part)] or [""]
            parts[at] = random.choice({"number": NUMBERS, "word": words, "sign": SIGNS}[slip])
        text = "".join(parts)
    return text


def damaged(data, random):
    """The bytes after slips of the pen, or with one byte changed."""
    if data and random.random() < 0.2:
        at = random.randrange(len(data))
        return data[:at] + random.randbytes(1) + data[at + 1 :]
    return mutated(data.decode(errors="surrogateescape"), random).encode(errors="surrogateescape")


def _no_mesh_file(name):
    raise ModelError("There is no such file.")


def examine_deck(data, folder):
    """Says how far the input came: "refused", "read" or "solved"."""
    try:
        text = decode(data)
        start = find_start(text)
        if start is None:
            return "refused"
        model, _ = read_deck(text, start)
    except ModelError as failure:
        assert re.match(r"Line \d+: |This is a binary|Block ", str(failure))
        return "refused"
    return _examine_model(model, folder)


def examine_model_file(data, folder):
    try:
        is_model_file(text := decode(data))
        model, _ = read_model(text, _no_mesh_file)
    except ModelError as failure:
        assert re.match(r"Line \d+[:,] |This is a binary", str(failure))
        return "refused"
    return _examine_model(model, folder)


def examine_abaqus(data, folder):
    try:
        model, _ = read_abaqus(decode(data), None)
    except ModelError as failure:
        assert str(failure).endswith((".", "?"))
        return "refused"
    return _examine_model(model, folder)


def examine_mesh(data, folder):
    (folder / "mesh").write_bytes(data)
    try:
        model = open_file(folder / "mesh").model
    except ModelError as failure:
        assert str(failure).endswith((".", "?"))
        return "refused"
    return _examine_model(model, folder)


def _examine_model(model, folder):
    saved = model_text(model)
    assert model_text(read_model(saved, _no_mesh_file)[0]) == saved
    try:
        if not check_geometry(model) and 1500 < sum(unknowns_by_item(model).values()) <= 2_500_000:
            return "read"
        build_mesh(model)
        result = solve(model)
    except ModelError:
        return "read"
    with suppress(ModelError):
        json.dumps(summary(result, [tuple(result.nodes[-1])]), allow_nan=False)
    for write in (write_listing, write_deck, write_abaqus):
        with suppress(ModelError):
            write(result, folder / "written")
    return "solved"


def examine_formula(text):
    points = np.array([(0.0, 0.0), (1.5, -2.0), (3.0, 4.0)])
    try:
        check_formula(text)
        values = evaluate(text, points)
    except FormulaError as failure:
        assert str(failure).endswith(".")
        return "refused"
    assert values.shape == (3,) and np.isfinite(values).all()
    if len(text) < 60 and np.abs(values).max() < 1e300:
        assert np.array_equal(evaluate(rescaled(text, 4.0, 2.0), 4 * points), 2 * values)
    return "read"
