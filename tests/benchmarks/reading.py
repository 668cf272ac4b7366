"""How the time to read a file grows with its size, for the shapes that are hardest on a reader.

Run `python -m tests.benchmarks.reading` to see each shape's figure.
"""

import time
from pathlib import Path

from rpn.checking.check import check_reading
from rpn.lessons.parser import parse_lesson
from rpn.listing.sources import split_lines
from rpn.reading import read_text
from tests.importers.test_emulator_files import XML

TEST = "model: HP-25\n01 x^2\ntest a\n"
LESSON = "title: A\nformat: 2\nmodel: HP-25\n"
QUESTION = "page: p\n    1 +\nquestion: q\nDo it.\nhint: h\nanswer:\n    CHS => X = -1\n"


def card_with_title(title):
    return XML.replace("<Engine>", f"<CardSlot><RTFTitle>{title}</RTFTitle></CardSlot><Engine>")


def table(columns, rows):
    names = [f"c{column}" for column in range(columns)]
    keys = " ENTER ".join(f"{{{name}}}" for name in names)
    return f"{TEST}    {keys} => 1.00\n    | {' | '.join(names)} |\n" + f"    |{' 2 |' * columns}\n" * rows


# Each gives the text of a given size, and the smaller of the two sizes that are compared.
SHAPES = {
    "blanks in a test's comment": (lambda n: f"{TEST}    2 R/S => 4.00  # a{' ' * n}b\n", 100_000),
    "arrows in a test's comment": (lambda n: f"{TEST}    2 R/S => 4.00  # {'=>' * n}\n", 50_000),
    "words in a test's comment": (lambda n: f"{TEST}    2 R/S => 4.00  # X = {'1 ' * n}b\n", 50_000),
    "blanks among a test's keys": (lambda n: f"{TEST}    2{' ' * n}R/S{' ' * n}=> X ={' ' * n}4{' ' * n}\n", 20_000),
    "keys on a test's line": (lambda n: f"{TEST}    {'2 + ' * n}=> 4.00\n", 2000),
    "claims on a test's line": (lambda n: f"{TEST}    2 => {'X = 2, ' * n}2.\n", 1000),
    "digits in a claim": (lambda n: f"{TEST}    2 => X = {'1' * n}x\n", 20_000),
    "lines of a test with no keys": (lambda n: f"{TEST}    2\n" + "    => 2.\n" * n, 1000),
    "rows of a table": (lambda n: table(2, n), 1000),
    "columns of a table": (lambda n: table(n, 1), 1000),
    "tests": (lambda n: TEST + "    2 => 2.\ntest\n" * n + "    2 => 2.", 1000),
    "blanks in a step's comment": (lambda n: f"model: HP-25\n01 x^2  # a{' ' * n}b\n", 100_000),
    "blanks in a header line": (lambda n: f"model: HP-25\nR0: a  # b{' ' * n}c\n01 x^2\n", 100_000),
    "blank lines": (lambda n: "model: HP-25\n01 x^2\n" + " \n" * n + "02 +", 10_000),
    "lines of prose": (lambda n: "A line of prose.\n" * n + "01 +\n02 -\nmodel: HP-25", 900),
    "indented lines of prose": (lambda n: "model: HP-25\n01 +\n02 -\n" + "test it\n    and more.\n" * n, 400),
    "fonts with no semicolons in a card's title": (
        lambda n: card_with_title(r"{\rtf1{\fonttbl" + r"{\f0\fnil\fcharset0 Arial}" * n + "}A}"),
        1000,
    ),
    "questions of a lesson": (lambda n: LESSON + QUESTION * n, 130),
}


def seconds_to_read(text):
    best = float("inf")
    for attempt in range(3):
        start = time.perf_counter()
        if text.startswith(LESSON):
            parse_lesson(split_lines(text), "a.lesson", Path("a.lesson")).as_listing()
        else:
            check_reading(read_text(text, f"attempt {attempt}"))  # The name keeps it from being found in the cache.
        best = min(best, time.perf_counter() - start)
    return best


def growth_of(shape):
    """The time for ten times the size, over the time for the size."""
    text_of, size = SHAPES[shape]
    return seconds_to_read(text_of(10 * size)) / seconds_to_read(text_of(size))


def reading_growth(_):
    return max(map(growth_of, SHAPES))


if __name__ == "__main__":
    for name in SHAPES:
        print(f"{name:45}{growth_of(name):6.1f}", flush=True)
