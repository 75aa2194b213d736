"""The working of any one element."""

from collections.abc import Sequence
from dataclasses import replace

from ..model.model import Pair
from .member_steps import member_working
from .plane_steps import plane_working
from .shapes import member_shapes, plane_shapes
from .steps import Working
from .subject import Subject


def element_working(subject: Subject, element: int, probes: Sequence[Pair] | None = None) -> Working:
    """The steps for the element of this index. Raises ModelError if a material or a section is not valid.

    Given `probes`, even none, there is a step for the shape functions, with their values at the first probe inside.
    """
    subject.require()
    flat = element < subject.mesh.plane_count
    working = (plane_working if flat else member_working)(subject, element)
    if probes is None:
        return working
    shapes = (plane_shapes if flat else member_shapes)(subject, element, probes)
    return replace(working, steps=(working.steps[0], shapes, *working.steps[1:]))
