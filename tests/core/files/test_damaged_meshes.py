"""Files damaged at random must open or be refused with a ModelError: no other exception, and no warning."""

import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

from blockfem.core import ModelError, export, load
from blockfem.core.meshing import build_mesh
from support import case

HERE = Path(__file__).parent
SAMPLES = sorted([*(HERE / "meshes" / "samples").iterdir(), *(HERE / "abaqus" / "jobs").iterdir()])
WORDS = (b"", b"0", b"-1", b"3", b"1.5", b"1e30", b"1e999", b"nan", b"999999999", b"9" * 30, b"x", b"\xff", b'"')


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        place, lines = chance.randrange(len(data) + 1), data.split(b"\n")
        line, other = chance.randrange(len(lines)), chance.randrange(len(lines))
        word = chance.choice(list(re.finditer(rb"[^\s,=<>\"]+|$", data)))
        data = chance.choice(
            [
                data[:place],
                data[:place] + chance.randbytes(1) + data[place + 1 :],
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join([*lines[:line], lines[other], *lines[line:]]),
                *[data[: word.start()] + chance.choice(WORDS) + data[word.end() :]] * 4,
            ]
        )
    return data


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("sample", [*SAMPLES, ".vtu", ".vtk"], ids=lambda sample: Path(sample).name)
def test_damage_is_refused_or_harmless(tmp_path, sample):
    if isinstance(sample, str):
        sample = tmp_path / f"own{sample}"
        export(case("patch_q4_q8_t10_t6_q9"), sample)
    chance, path, opened = random.Random(sample.name), tmp_path / f"damaged{sample.suffix}", 0
    for _ in range(60):
        path.write_bytes(damaged(sample.read_bytes(), chance))
        with suppress(ModelError):
            build_mesh(load(path))
            opened += 1
    assert opened < 60
