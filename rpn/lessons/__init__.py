"""Lessons: pages of text with keys to press, in a plain file whose displays `rpn test` checks."""

from rpn.lessons.sources import SUFFIX, bundled_lessons, read_lesson
from rpn.lessons.structure import Lesson, LessonError, Page, Question

__all__ = ["SUFFIX", "Lesson", "LessonError", "Page", "Question", "bundled_lessons", "read_lesson"]
