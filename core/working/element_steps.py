"""The working of any one element."""

from .member_steps import member_working
from .plane_steps import plane_working
from .steps import Working
from .subject import Subject


def element_working(subject: Subject, element: int) -> Working:
    """The steps for the element of this index. Raises ModelError if a material or a section is not valid."""
    subject.require()
    return (plane_working if element < subject.mesh.plane_count else member_working)(subject, element)
