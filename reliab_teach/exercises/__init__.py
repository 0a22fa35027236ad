"""Questions with each student's own numbers: practice, and what the author of a question needs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .authoring import Mistake, Problem, choice, number, probability, require, whole_number
from .bank import File, find_questions
from .drawing import question

if TYPE_CHECKING:
    from .practice_widget import Practice

__all__ = [
    "Mistake",
    "Problem",
    "choice",
    "number",
    "practice",
    "probability",
    "question",
    "require",
    "whole_number",
]


def practice(lesson: int | None = None, *, file: File | None = None) -> Practice:
    """Questions on a lesson, marked as you type. `file` adds an instructor's own, or alone shows only them."""
    from .practice_widget import Practice  # ipywidgets loads only now, so marking a class never needs it

    files = [] if file is None else [file]
    try:
        return Practice(find_questions(lessons=[] if lesson is None else [lesson], files=files))
    except ValueError:
        if lesson in range(2, 10) and not files:
            return Practice(find_questions(lessons=[1]))
        raise
