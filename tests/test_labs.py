"""Each number that a lab prints in bold is what theory or the book gives, and what the program gives."""

import re
from dataclasses import replace
from decimal import Decimal
from math import cos, log, pi, radians, sin, sqrt
from typing import NamedTuple

import numpy as np
import pytest

from blockfem.core import Load, Support, converge, refined, solve, with_element
from blockfem.core.edits.fineness import finer
from blockfem.core.labs import lab_model, labs
from blockfem.core.working import Subject, SystemWorking, element_working

_PLAIN = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")


class Number(NamedTuple):
    """The program must give the printed digits, unless the lab says that it is only `within` so much."""

    theory: float
    program: float
    within: float = 0.0


def entry(matrix, row, column=None):
    at = [[label.name for label in matrix.rows].index(row)]
    at += [[label.name for label in matrix.columns].index(column)] if column else []
    return matrix.values[tuple(at)]


def element(result, index, probes=None):
    return element_working(Subject.solved(result), index, probes).matrix


def system(result):
    return SystemWorking(Subject.solved(result)).working().matrix


def springs():
    result = solve(lab_model("1-springs"))
    shown, (B, C) = system(result), np.linalg.solve([[300, -200], [-200, 300]], [0, 500])
    yield Number(200, element(result, 1)("k_a").factor)
    yield Number(100 + 200, entry(shown("K"), "B x", "B x"))
    yield from (Number(B, entry(shown("Q"), "B x")), Number(C, entry(shown("Q"), "C x")))
    yield from (Number(-100 * B, entry(shown("R"), "A x")), Number(-100 * C, entry(shown("R"), "D x")))
    bar = lab_model("1-tapered-bar")
    yield Number(210e3 * 300 / 1000, element(solve(bar), 0)("k_a").factor)
    for count in (1, 2, 4):
        areas = 400 - 200 * (np.arange(count) + 0.5) / count
        yield Number(sum(20e3 * 1000 / count / (210e3 * areas)), solve(bar).probe(1000, 0)["ux"])
        bar = finer(bar)
    yield Number(20e3 * 1000 * log(2) / (210e3 * 200), solve(refined(bar, 32)).probe(1000, 0)["ux"])


def two_triangles():
    """Displacements, the reaction and stresses are the printed output of the book's program."""
    result = solve(lab_model("2-two-triangles"))
    own, whole = element(result, 0, [(2, 0.5)]), system(result)
    yield Number(3 * 2, own("det_J").values)
    yield Number(30e6 / (1 - 0.25**2), own("D").values[0, 0])
    yield Number(2, 6 * entry(own("B"), "εx", "B x"))
    yield Number(0.5 * 3 * (2**2 * 3.2e7 + 3**2 * 1.2e7) / 36, entry(own("k"), "B x", "B x"))
    yield from map(Number, np.linalg.solve([[1, 1, 1], [0, 3, 3], [0, 0, 2]], [1, 2, 0.5]), own("N").values)
    yield Number(1e4 * 0.5 * 3 * (3**2 * 3.2e7 + 2**2 * 1.2e7) / 36, whole("C").values)
    assert (whole("K_s").values > 1e11).sum() == 5
    yield from (Number(1.9076e-5, entry(whole("Q"), "B x")), Number(-7.416e-5, entry(whole("Q"), "C y")))
    yield Number(820.65, entry(whole("R"), "B y"))
    yield from map(Number, (-93.1224, -1135.59, -62.0816), own("sigma").values)


def hole():
    model, heywood = lab_model("3-hole"), 100 * (2 + 0.9**3) / 0.9
    assert abs(solve(model).probe(0, 10)["sx"] / heywood - 1) > 0.05
    study = converge(with_element(model, "T6"), 0, 10, "sx")
    yield Number(heywood, study.extrapolated, 3.03)
    yield Number(heywood, study.levels[-1].value, 3.03)
    result, heights = solve(finer(with_element(model, "T6"))), np.geomspace(10, 100, 100)
    yield Number(100 * 100, np.trapezoid([result.probe(0, y)["sx"] for y in heights], heights), 100)


def cylinder():
    model, a, b, p, E, nu, alpha = lab_model("4-cylinder"), 100, 200, 50, 210e3, 0.3, 12e-6
    result, angle, mean = solve(model), radians(60), p * a**2 / (b**2 - a**2)
    added = system(result)("dK_1")
    terms = sin(angle) ** 2, -sin(angle) * cos(angle), cos(angle) ** 2
    yield from map(Number, terms, added.values[[0, 0, 1], [0, 1, 1]] / added.factor)

    def heated(rise):
        hot = solve(replace(model, loads=(*model.loads, Load("wall", temperature_rise=rise))))
        return hot.probe(a, 0), hot.probe(b, 0)

    hoop = {r: mean * (1 + b**2 / r**2) for r in (a, b)}
    growth = (1 + nu) / E * mean * ((1 - 2 * nu) * a + b**2 / a)
    bore, outside = result.probe(a, 0), result.probe(b, 0)
    yield from (Number(hoop[a], bore["sy"], 1), Number(-p, bore["sx"], 1), Number(hoop[b], outside["sy"], 1))
    yield Number(growth, bore["ux"])
    bore, _ = heated(100)
    yield from (Number(hoop[a], bore["sy"], 1), Number(growth + (1 + nu) * alpha * 100 * a, bore["ux"]))
    yield Number(2 * nu * mean - E * alpha * 100, bore["sz"], 1)
    (formula,) = re.findall(r"`(100\*.*?)`", labs()[3].text)
    for found, r, c in zip(heated(formula), (a, b), (b, a), strict=True):
        thermal = E * alpha * 100 * (1 - 2 * c**2 * log(2) / (b**2 - a**2)) / (2 * (1 - nu) * log(2))
        yield Number(hoop[r] + thermal, found["sy"], 1)


def superposition():
    model, q, L, EI = lab_model("5-superposition"), 10, 8, 2e4
    sag, lift = -5 * q * L**4 / (384 * EI), L**3 / (48 * EI)
    dead, unit, guess = (solve(model, case=case).probe(4, 0)["uy"] for case in ("dead", "unit", "propped"))
    yield from (Number(sag, dead), Number(lift, unit), Number(-sag / lift, -dead / unit))
    yield Number(sag + 20 * lift, guess)
    total = solve(replace(model, combinations={"propped": {"dead": 1, "unit": 50}}), case="propped")
    yield Number(0, total.probe(4, 0)["uy"], 1e-12)
    yield Number(3 * q * L / 16, total.probe(0, 0)["ry"])
    yield Number(-q * (L / 2) ** 2 / 8, total.probe(4, 0)["moment"])
    yield Number(9 * q * (L / 2) ** 2 / 128, total.members.stations().values["moment"].max())
    real = solve(replace(model, supports=(*model.supports, Support("B", ("y",)))), case="dead")
    yield from (Number(4 - 3, real.indeterminacy), Number(5 * q * L / 8, real.probe(4, 0)["ry"]))


def deep_beam():
    slender, L, A, inertia, E, rho = lab_model("6-deep-beam"), 1000, 50 * 200, 50 * 200**3 / 12, 210e3, 7.85e-9
    deep = replace(slender, sections={"deep": replace(slender.sections["deep"], shear=True)})
    euler, GAs = pi**2 * E * inertia / L**2, E / 2.6 * A * 5 / 6
    yield Number(euler / 1e6, solve(slender).buckling_factors[0])
    yield Number(euler / (1 + euler / GAs) / 1e6, (result := solve(deep)).buckling_factors[0])
    yield Number(E * inertia / GAs, element(result, 0)("lam").values)

    def timoshenko(n):
        k, mass, rotary = n * pi / L, rho * A, rho * inertia
        middle = mass + k**2 * (rotary + mass * E * inertia / GAs)
        return sqrt(np.roots([mass * rotary / GAs, -middle, E * inertia * k**4]).min()) / (2 * pi)

    (first, rod, second), thin = (
        solve(replace(each, analysis=replace(each.analysis, type="vibration"))).frequencies for each in (deep, slender)
    )
    yield from (Number(timoshenko(1), first), Number(timoshenko(2), second), Number(sqrt(E / rho) / (4 * L), rod))
    for n, found in ((1, thin[0]), (2, thin[2])):
        yield Number(n**2 * pi * sqrt(E * inertia / (rho * A)) / (2 * L**2), found)


CHECKS = (springs, two_triangles, hole, cylinder, superposition, deep_beam)


@pytest.mark.parametrize(("lab", "numbers"), list(zip(labs(), CHECKS, strict=True)), ids=[c.__name__ for c in CHECKS])
def test_the_numbers_in_bold(lab, numbers):
    for text, number in zip(re.findall(r"\*\*(.+?)\*\*", lab.text), numbers(), strict=True):
        printed = Decimal(text.replace("×10", "e").translate(_PLAIN))
        half_digit = 0.5 * 10.0 ** printed.as_tuple().exponent
        assert number.theory == pytest.approx(float(printed), abs=half_digit), text
        assert number.program == pytest.approx(float(printed), abs=number.within or half_digit), text


@pytest.mark.parametrize("lab", labs(), ids=lambda lab: lab.name)
def test_a_starting_model_solves_without_a_warning(lab):
    for name in (lab.name, *re.findall(r"\(model:(.+?)\)", lab.text)):
        assert solve(lab_model(name)).warnings == ()
