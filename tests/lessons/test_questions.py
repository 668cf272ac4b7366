import pytest

from rpn.lessons import LessonError, read_lesson
from rpn.testing.marking import mistake_in
from tests.cli.test_keys_and_run import rpn

TEXT = """title: Roots
format: 2
model: HP-29C

page: Start
    7 ENTER

question: A root
What is the root of 2?
hint: It is f and
then a key.
answer:
    2 sqrt => 1.41

question: A program
Double X.
hint: Add it to itself.
answer:
    [PRGM] ENTER + R/S [RUN]
check:
    2 R/S => 4.00
    5 R/S => 10.00
"""


@pytest.fixture
def write(tmp_path):
    def write(text=TEXT):
        (tmp_path / "a.lesson").write_text(text, encoding="utf-8")
        return tmp_path / "a.lesson"

    return write


@pytest.mark.parametrize(
    ("page", "keys", "mistake"),
    [
        (1, "2 sqrt FIX 6", ""),
        (1, "1.41", ""),
        (1, "1.42", "that is not the answer"),
        (1, "1.41 ENTER 0 /", "that is not the answer"),
        (2, "[PRGM] 2 *", ""),
        (2, "[PRGM] x^2", "given the keys 5 R/S, your program shows 25.00"),
        (2, "[PRGM] LBL 1 GTO 1", "given the keys 2 R/S, your program does not stop"),
    ],
)
def test_an_answer_is_marked_by_its_value_on_a_copy(write, page, keys, mistake):
    lesson = read_lesson(write())
    machine = lesson.listing.loaded()
    machine.press(keys)
    before = machine.state.copy()
    assert (mistake_in(lesson.pages[page].question, machine), machine.state) == (mistake, before)


def test_rpn_test_proves_the_worked_answer_and_that_there_is_something_to_do(write):
    assert rpn("test", write()).stdout == "4 passed\n"
    assert "expected 10.00, got 25.00" in rpn("test", write(TEXT.replace("ENTER + R/S", "x^2"))).stdout
    idle = rpn("test", write(TEXT.replace("7 ENTER", "1.412")))
    assert (idle.exit_code, "a.lesson:8: test A root: an untouched calculator" in idle.stdout) == (1, True)


def test_update_fills_in_an_answer(write):
    path = write(TEXT.replace("1.41", "?").replace("10.00", "?"))
    assert (rpn("test", path, "--update").exit_code, path.read_text()) == (0, TEXT)


def test_without_the_format_key_such_lines_are_text_and_draw_a_warning(write):
    lesson = read_lesson(write(TEXT.replace("format: 2\n", "")))
    assert [page.question for page in lesson.pages] == [None]
    assert "add 'format: 2'" in lesson.warnings[0].message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format: 2", "format: 3", "formats 1 to 2"),
        ("hint: Add it to itself.\n", "", "needs a 'hint:'"),
        (" => 1.41", "", "needs '=>'"),
        ("answer:\n    2", "answer: 1.41\n    2", "stands alone"),
        ("Double X.", "    2 ENTER", "go below 'answer:'"),
        ("question: A root", "page: A root", "starts with 'question:'"),
    ],
)
def test_a_mistake_in_a_question_is_named(write, old, new, cause):
    with pytest.raises(LessonError, match=cause):
        read_lesson(write(TEXT.replace(old, new)))


QUESTION = "title: A\nformat: 2\nmodel: HP-25\n\nquestion: q\nDo it.\nhint: h\nanswer:\n    "


def test_a_step_on_the_display_is_not_marked_as_a_number(write):
    lesson = read_lesson(write(f"{QUESTION}[PRGM] ENTER => 01 31"))
    machine = lesson.listing.loaded()
    machine.press("[PRGM] ENTER")
    assert mistake_in(lesson.pages[0].question, machine) == ""
    assert rpn("test", lesson.path).exit_code == 0


def test_a_worked_answer_that_would_be_marked_wrong_fails_its_test(write):
    result = rpn("test", write(f"{QUESTION}[PRGM] NOP 1 − x≠0 GTO 01 [RUN]\ncheck:\n    5000 R/S => 0.00"))
    assert result.exit_code == 1
    assert "does not stop (marking gives each check 20,000 steps)" in result.stdout


def test_an_updated_answer_that_asks_nothing_fails_at_once(write):
    result = rpn("test", "--update", write(f"{QUESTION}5 ENTER 5 - => ?"))
    assert (result.exit_code, "asks nothing" in result.stdout) == (1, True)
