"""Fuzz one parser under a 4 GB cap, starting from the tests' files. Needs Linux and `pip install atheris`.

    python scripts/fuzz.py deck -max_total_time=600

It stops at the first input that breaks a promise in tests/support, and saves that as crash-* in the current folder.
"""

import os
import random
import resource
import sys
import tempfile
from pathlib import Path

import atheris

TESTS = Path(__file__).resolve().parent.parent / "tests"
SEEDS = {
    "deck": ("cases/*.txt", "cases/*.inp"),
    "model_file": ("cases/*.toml", "core/files/model_file/format_1/*.toml"),
    "abaqus": ("core/files/abaqus/jobs/*",),
    "mesh": ("core/files/meshes/samples/*",),
    "formula": (),
    "number": (),
}


def main(parser: str, options: list[str]) -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.path.insert(0, str(TESTS))
    numerics = [f"blockfem.core.{name}" for name in ("analysis", "results", "elements", "meshing")]
    with atheris.instrument_imports(include=["blockfem"], exclude=numerics):
        import blockfem.core.files.meshes  # noqa: F401
        from support import fuzzing, number_fuzzing
    pieces = {"formula": fuzzing.FORMULA_PIECES, "number": number_fuzzing.PIECES}.get(parser)
    corpus, scratch = Path(tempfile.mkdtemp()), Path(tempfile.mkdtemp())
    for path in (path for pattern in SEEDS[parser] for path in TESTS.glob(pattern)):
        (corpus / path.name).write_bytes(path.read_bytes())

    def examine(data: bytes) -> None:
        if parser == "number":
            quantities = number_fuzzing.QUANTITIES
            number_fuzzing.examine(data.decode(errors="replace"), quantities[len(data) % len(quantities)], "N-mm")
        elif parser == "formula":
            fuzzing.examine_formula(data.decode(errors="replace"))
        else:
            getattr(fuzzing, f"examine_{parser}")(data, scratch)

    def mutate(data: bytes, most: int, seed: int) -> bytes:
        chance = random.Random(seed)
        if chance.random() < 0.3:
            return atheris.Mutate(data, most)
        if pieces is None:
            return fuzzing.damaged(data, chance)[:most]
        at = chance.randint(0, len(data))
        return (data[:at] + chance.choice(pieces).encode() + data[at:])[:most]

    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
    atheris.Setup([sys.argv[0], str(corpus), "-max_len=8000", *options], examine, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in SEEDS:
        sys.exit(f"Name a parser: {', '.join(SEEDS)}.")
    main(sys.argv[1], sys.argv[2:])
