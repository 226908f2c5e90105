"""Exact, independently checkable proofs about semidefinite programs and inequalities.

>>> import sdpcert
>>> sdpcert.prove("psd X 2; maximise 2*x12; x11 = 1; x22 = 2", goal="optimum").value
2*sqrt(2)
"""

from ._api import check, inequality, prove
from ._errors import DataWarning, Error, InputError, NotSemidefinite, Rejected, Undecided
from ._proof import Proof
from ._sympy import expect

__all__ = [
    "DataWarning",
    "Error",
    "InputError",
    "NotSemidefinite",
    "Proof",
    "Rejected",
    "Undecided",
    "check",
    "expect",
    "inequality",
    "prove",
]
