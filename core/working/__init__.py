"""The working of an analysis as plain data: steps with a formula, a sentence and labelled matrices.

Every number comes from the function that the solver itself calls.
"""

from .element_steps import element_working
from .html import report_html, working_html
from .steps import Label, Matrix, Pattern, Picture, Step, Working
from .subject import Subject
from .system_steps import SystemWorking

__all__ = [
    "Label",
    "Matrix",
    "Pattern",
    "Picture",
    "Step",
    "Subject",
    "SystemWorking",
    "Working",
    "element_working",
    "report_html",
    "working_html",
]
