"""Graded assignments for a class. Every issued notebook imports `AnswerSheet` from here, so it stays here."""

from .sheet import AnswerSheet

__all__ = ["AnswerSheet"]
