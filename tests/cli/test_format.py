import pytest

from tests.cli.test_keys_and_run import rpn
from tests.importers.test_samples import SAMPLES

PASTED = "HP-25\nMy area\n1. x^2   squared\n2. PI\n3. x\ntest two\n  2 R/S=>12.57 ; by hand\n"
STANDARD = """\
model: HP-25

# My area
01     15 02  g x²  # squared
02     15 73  g π
03        61  ×

test two
    2 R/S  => 12.57  # by hand
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "a.rpn").write_text(PASTED)
    return tmp_path / "a.rpn"


def test_it_keeps_comments_and_tests_and_leaves_nothing_to_guess(path):
    assert rpn("test", path, "--strict").exit_code == 1
    assert rpn("format", path.parent).exit_code == 0
    assert path.read_text(encoding="utf-8") == STANDARD
    assert rpn("test", path, "--strict").exit_code == rpn("format", "--check", path).exit_code == 0


def test_each_flag_on_a_numbered_file(path):
    path.write_text(STANDARD.replace("03 ", "    ABS\n03 "), encoding="utf-8")
    assert "--renumber" in rpn("format", path).stderr
    assert rpn("format", "--renumber", path).exit_code == 0
    numbered = path.read_text(encoding="utf-8")
    assert "03     15 03  g ABS\n04        61  ×" in numbered
    assert rpn("format", "--unnumbered", path).exit_code == rpn("format", "--check", path).exit_code == 0
    assert "# My area\ng x²   # squared\ng π\ng ABS\n×\n" in path.read_text(encoding="utf-8")
    assert rpn("format", "--numbered", path).exit_code == 0
    assert path.read_text(encoding="utf-8") == numbered
    assert rpn("format", "--numbered", "--unnumbered", path).exit_code == 2


def test_a_file_whose_doubt_would_be_hidden_is_left_with_the_reason(path):
    path.write_text("model: HP-25\nRCL 0  2 *\n")
    result = rpn("format", path)
    assert (result.exit_code, path.read_text()) == (2, "model: HP-25\nRCL 0  2 *\n")
    assert "a.rpn:2:8: warning: these keys are read as a comment" in result.stderr


def test_a_guessed_code_page_is_named_when_the_file_becomes_utf8(path):
    path.write_bytes("model: HP-25\nx^2  # carré\n".encode("cp1252"))
    assert "Windows-1252" in rpn("format", path).stderr
    assert path.read_text(encoding="utf-8") == "model: HP-25\nx²   # carré\n"


def test_check_changes_nothing(path):
    assert (rpn("format", "--check", path).exit_code, path.read_text()) == (1, PASTED)


def test_line_ends_and_a_byte_order_mark_stay(path):
    path.write_bytes(PASTED.replace("\n", "\r\n").encode("utf-8-sig"))
    rpn("format", path)
    assert path.read_bytes() == STANDARD.replace("\n", "\r\n").encode("utf-8-sig")


@pytest.mark.parametrize("data", [b"model: HP-25\nSQRTT", (SAMPLES / "x11-dump.dat").read_bytes(), b"year,age\n1,2\n"])
def test_what_is_no_sound_listing_is_left_as_it_is(path, data):
    path.write_bytes(data)
    assert (rpn("format", path).exit_code, path.read_bytes()) == (2, data)
