"""Homework: a lesson without its answers, the file that a student hands in, and the marking of a pile of those."""

from rpn.homework.setting import give_aways, without_answers

__all__ = ["give_aways", "without_answers"]
