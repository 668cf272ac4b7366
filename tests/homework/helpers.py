"""A small lesson, and students who answer it."""

import csv
import io
import json

from rpn.homework.hand_in import hand_in_text
from rpn.lessons import read_lesson
from tests.cli.test_keys_and_run import rpn

LESSON = """\
title: Mortalité − première
format: 2
model: HP-25

question: Half of e^−Z
At what Z does half of a stock survive?
hint: A logarithm.
answer:
    2 ln  => 0.69

page: A rate
    .2 STO 0

question: A program
Turn F into the share that survives, with M in R0.
hint: Add M first.
answer:
    [PRGM] RCL 0 + CHS e^x [RUN]
check:
    .8 R/S  => 0.37
    0 R/S   => 0.82
"""
RIGHT = ("2 ln", ".2 STO 0 [PRGM] RCL 0 + CHS e^x [RUN]")


def write_lesson(folder, text=LESSON):
    path = folder / "key.lesson"
    path.write_text(text, encoding="utf-8")
    return path


def handed_in(key, answers=RIGHT, name="Zoë Ågren"):
    """The hand-in of a student who pressed these keys at the lesson's questions, each on a fresh calculator."""
    lesson, states = read_lesson(key), []
    for keys in answers:
        machine = lesson.listing.loaded()
        machine.press(keys or "")
        states.append(machine.state if keys else None)
    titles = [page.title for page in lesson.pages if page.question]
    return hand_in_text(lesson.title, name, lesson.listing.model, list(zip(titles, states, strict=True)))


def marked(key, *files):
    """The rows of `rpn mark` as JSON, each with its `reasons` in a list."""
    result = rpn("mark", key, *files, "--format", "json")
    assert result.exit_code == 0, result.stderr
    return [{**row, "reasons": [mark["reason"] for mark in row["marks"]]} for row in json.loads(result.stdout)]


def row_for(key, content, name="student.txt"):
    path = key.parent / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    (row,) = marked(key, path)
    return row


def csv_rows(key, *files):
    return list(csv.reader(io.StringIO(rpn("mark", key, *files, "--format", "csv").stdout)))
