"""Questions with each student's own numbers: practice, and what the author of a question needs."""

from __future__ import annotations

from .authoring import Mistake, Problem, choice, number, probability, require, whole_number
from .drawing import question

__all__ = [
    "Mistake",
    "Problem",
    "choice",
    "number",
    "probability",
    "question",
    "require",
    "whole_number",
]
