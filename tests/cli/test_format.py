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
