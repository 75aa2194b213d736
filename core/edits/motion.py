"""A shift or a reflection of the plane, and what it does to supports, ties and loads."""

import re
from cmath import phase
from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import degrees
from typing import Any

from ..model import Load, Support, Tie
from ..model.model import Pair
from ..problems import ModelError
from .points import tidy_point

_AXES: dict[str, complex] = {"x": 1, "y": 1j}


@dataclass(frozen=True)
class Motion:
    """z goes to z + `shift`; or with a `flip`, to `flip` times z's conjugate, plus `shift`."""

    shift: complex
    flip: complex | None = None

    @staticmethod
    def mirror(first: Pair, second: Pair) -> "Motion":
        """The reflection in the line through two places."""
        start, along = complex(*first), complex(*second) - complex(*first)
        if not along:
            raise ModelError("A mirror line needs two different places.")
        flip = along / along.conjugate()
        return Motion(start - flip * start.conjugate(), flip)

    def turned(self, vector: Any) -> Any:
        """A complex number, or an array of them."""
        return vector if self.flip is None else self.flip * vector.conjugate()

    def point(self, point: Pair) -> Pair:
        return tidy_point(self.turned(complex(*point)) + self.shift, max(abs(complex(*point)), abs(self.shift)))

    def _vectors(self, value: Any) -> Any:
        """One pair, two pairs or None."""
        if value is None:
            return None
        return (
            tuple(map(self._vectors, value))
            if isinstance(value[0], tuple)
            else tidy_point(self.turned(complex(*value)))
        )

    def load(self, load: Load) -> Load:
        """Gravity is the world's, and stays as it is."""
        rise = self._formula(load.temperature_rise) if isinstance(load.temperature_rise, str) else load.temperature_rise
        if self.flip is None:
            return replace(load, temperature_rise=rise)
        vectors = {key: self._vectors(getattr(load, key)) for key in ("force", "traction", "distributed", "body_force")}
        return replace(load, moment=load.moment and -load.moment, temperature_rise=rise, **vectors)

    def _formula(self, formula: str) -> str:
        """The same field, carried along."""
        origin = tidy_point(-self.turned(self.shift), abs(self.shift))
        columns = [tidy_point(self.turned(axis)) for axis in _AXES.values()]
        was = {}
        for index, name in enumerate(_AXES):
            terms = [f"{each[index]:+.14g} * {axis}" for each, axis in zip(columns, _AXES, strict=True) if each[index]]
            text = " ".join([*terms, f"{origin[index]:+.14g}"] if origin[index] else terms)
            text = re.sub(r"([-+])1 \* ", r"\1", text).removeprefix("+")
            was[name] = text if text == name else f"({text})"
        was["r"] = f"hypot({was['x']}, {was['y']})" if self.shift else "r"
        return re.sub(r"\b[xyr]\b", lambda match: was[match[0].lower()], formula, flags=re.IGNORECASE)

    def _components(self, values: Mapping[str, float]) -> dict[str, float]:
        """Of a displacement, or of a tie's coefficients at one point."""
        vector = self._vectors((values.get("x", 0.0), values.get("y", 0.0)))
        return {"x": vector[0], "y": vector[1], "rotation": -values.get("rotation", 0.0) + 0.0}

    def tie(self, tie: Tie) -> Tie:
        if self.flip is None:
            return tie
        terms = ((name, self._components({way: factor})) for name, way, factor in tie.terms)
        return replace(tie, terms=tuple((name, way, each) for name, own in terms for way, each in own.items() if each))

    def support(self, support: Support) -> Support:
        if self.flip is None:
            return support
        roller = support.roller
        if isinstance(roller, int | float):
            roller = self._surface(roller)
        held = {*support.fix, *support.displacement} & _AXES.keys()
        moved = self._components(support.displacement)
        if abs(self.flip.real * self.flip.imag) < 1e-12:
            image = {"x": "y", "y": "x"} if abs(self.flip.imag) > 0.5 else {}
            return replace(
                support,
                fix=tuple(sorted((image.get(way, way) for way in support.fix), key=lambda way: (len(way), way))),
                displacement={image.get(way, way): moved.get(image.get(way, way), 0.0) for way in support.displacement},
                spring={image.get(way, way): each for way, each in support.spring.items()},
                roller=roller,
            )
        slides = len(held) == 1
        if support.spring.get("x") != support.spring.get("y") or (
            slides and (moved["x"] or moved["y"] or roller is not None)
        ):
            raise ModelError(
                f"The support on {', '.join(support.on)} acts along x or y alone, which a sloping mirror line cannot "
                "keep. Mirror in a level, upright or 45° line, or delete that support first."
            )
        fix = tuple(way for way in support.fix if not (slides and way in _AXES))
        displacement = {
            way: each
            for way, each in moved.items()
            if each or (way in support.displacement and not (slides and way in _AXES))
        }
        roller = self._surface(90 * ("x" in held)) if slides else roller
        return replace(support, fix=fix, displacement=displacement, roller=roller)

    def _surface(self, angle: float) -> float:
        """The image of a roller's surface, in (-90, 90]."""
        return round(90 - (90 - round(degrees(phase(self.flip or 1)) - angle, 10)) % 180, 10) + 0.0
