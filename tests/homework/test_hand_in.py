"""The hand-in's format: it holds the calculator, and outlasts mail and editors."""

import textwrap
import unicodedata
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn.file_kinds import FileKind, kind_by_signature
from rpn.homework.hand_in import HandInError, calculator_of, hand_in_text, read_hand_in
from rpn.machine import MODEL_NAMES, Machine, StepBudgetError, find_model
from tests.homework.helpers import LESSON, handed_in, marked, row_for, write_lesson

SAMPLES = Path(__file__).parent / "samples"
KEPT = ("stack", "last_x", "registers", "program", "notation", "places", "angle", "step", "editing", "message")


def read_back(machine):
    (answer,) = read_hand_in(hand_in_text("T", "N", machine.model, [("Q", machine.state)])).answers
    return calculator_of(answer, machine.model)


@pytest.mark.parametrize("name", MODEL_NAMES)
@settings(max_examples=40)
@given(data=st.data())
def test_any_keys_leave_a_calculator_that_reads_back(name, data):
    machine = Machine(find_model(name))
    for face in data.draw(
        st.lists(st.sampled_from([*machine.model.keys, "[PRGM]", "[RUN]"]), min_size=20, max_size=80)
    ):
        with suppress(StepBudgetError):
            machine.key(face)
            machine.finish(50)
    state = read_back(machine).state
    assert [getattr(state, field) for field in KEPT] == [getattr(machine.state, field) for field in KEPT]
    assert state.flags == machine.state.flags & set(machine.model.flags)


@pytest.mark.parametrize("name", MODEL_NAMES)
def test_every_instruction_reads_back_from_short_ascii_lines(name):
    machine = Machine(find_model(name))
    instructions, size = list(machine.model.instructions.values()), machine.model.steps
    for start in range(0, len(instructions), size):
        machine.load(instructions[start : start + size])
        assert read_back(machine).state.program == machine.state.program
        text = hand_in_text("T", "N", machine.model, [("Q", machine.state)])
        assert text.isascii()
        assert max(map(len, text.splitlines())) <= 64


def test_a_stored_hand_in_of_version_1_keeps_its_marks():
    path = SAMPLES / "version-1.txt"
    assert kind_by_signature(path.read_bytes()) is FileKind.HAND_IN
    (row,) = marked(SAMPLES / "version-1.lesson", path)
    assert (row["name"], row["reasons"]) == ("Zoë Ågren", [None, None, None, "not answered"])


SAVED_AGAIN = {
    "CRLF and a BOM": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": lambda text: text.replace("\n", "\r"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252, which lacks the minus": lambda text: text.encode("cp1252", "replace"),
    "Windows-1252 with its nearest sign": lambda text: text.replace("−", "-").encode("cp1252"),
    "UTF-8 taken for Windows-1252": lambda text: text.encode("utf-8-sig").decode("cp1252"),
    "blanks": lambda text: text.replace(" ", "\xa0 ").replace("\n", " \t\n\n  "),
    "in a mail": lambda text: f"Dear Dr Pope,\nname: see below\n\n{textwrap.indent(text, '> ')}\n-- \nZoë",
    "wrapped": lambda text: text.replace("é − pre", "é −\npre").replace("Half of", "Half\nof"),
    "no last line end": str.rstrip,
}


@pytest.mark.parametrize("change", SAVED_AGAIN)
def test_a_file_that_was_saved_again_is_marked_alike(key, change):
    row = row_for(key, SAVED_AGAIN[change](handed_in(key)))
    assert (row["name"], row["score"], row["notes"]) == ("Zoë Ågren", 2, [])


def test_titles_are_recognised_with_their_accents_apart_or_lost(key):
    assert row_for(key, unicodedata.normalize("NFD", handed_in(key)))["score"] == 2
    assert row_for(key, handed_in(key).encode("ascii", "replace"))["score"] == 2


def test_the_lessons_titles_settle_a_guessed_encoding(tmp_path):
    key = write_lesson(tmp_path, LESSON.replace("Mortalité − première", "Я").replace("Half of e^−Z", "Z"))
    row = row_for(key, handed_in(key, name="Ия").encode("cp1251"))
    assert (row["name"], row["score"]) == ("Ия", 2)


def test_titles_that_damage_has_made_alike_are_not_guessed(tmp_path):
    key = write_lesson(tmp_path, LESSON.replace("Half of e^−Z", "α").replace("question: A program", "question: β"))
    row = row_for(key, handed_in(key).encode("ascii", "replace"))
    assert row["reasons"] == ["not in the hand-in"] * 2
    assert "it answers '?', which the lesson does not ask" in row["notes"]


@settings(max_examples=150)
@given(data=st.data())
def test_damage_anywhere_gives_only_a_hand_in_error(data):
    text, model = (SAMPLES / "version-1.txt").read_text(encoding="utf-8"), find_model("HP-67")
    start = data.draw(st.integers(0, len(text)))
    damaged = (
        text[:start] + data.draw(st.text("09:,-e. \n²", max_size=4)) + text[start + data.draw(st.integers(0, 9)) :]
    )
    with suppress(HandInError):
        for answer in read_hand_in(damaged).answers:
            machine = calculator_of(answer, model)
            assert machine is None or machine.display


def test_a_title_of_endless_accents_is_not_normalised(key):
    row = row_for(key, handed_in(key).replace("Half of e^−Z", "e" + "\u0301\u0316" * 200_000))
    assert row["reasons"] == ["not in the hand-in", None]
