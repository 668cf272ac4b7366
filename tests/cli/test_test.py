import os

import pytest

from tests.cli.test_keys_and_run import rpn

AREA = "model: HP-25\nx^2\npi\n*\nGTO 00\n\ntest two\n    2 R/S => 12.57\n"
CUBE = "model: HP-25\nENTER\n3\ny^x\nGTO 00\ntest\n    f FIX 9 2 R/S => 8.000000002\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "area.rpn").write_text(AREA)
    return tmp_path


def outcome(*arguments):
    result = rpn("test", *arguments)
    return result.exit_code, result.stdout.splitlines()[-1] if result.stdout else result.stderr.strip()


def test_folders_are_searched_and_each_file_runs_once(folder):
    for name in ("deep/er/b.RPN", ".hidden/c.rpn", "._area.rpn", "env/d.rpn", "env/pyvenv.cfg", "notes.txt"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(AREA)
    assert outcome(".", "area.rpn") == (0, "2 passed")
    assert outcome("notes.txt") == (0, "1 passed")


def test_a_failure_exits_1(folder):
    (folder / "bad.rpn").write_text(AREA.replace("12.57", "12.58"))
    assert outcome(".") == (1, "1 failed, 1 passed")
    assert rpn("test", ".").stdout.startswith("bad.rpn:8: test two: expected 12.58, got 12.57\n")


def test_an_unusable_file_exits_2_and_does_not_stop_the_rest(folder):
    (folder / "a.rpn").write_text("model: HP-25\nSQRTT")
    assert outcome(".") == (2, "1 passed, 1 unusable file")
    assert rpn("test", ".").stderr.startswith("a.rpn:2:1: ")


def test_finding_no_tests_is_not_a_pass(folder):
    (folder / "sub").mkdir()
    assert outcome("sub") == (2, "no tests found in sub")
    (folder / "sub/a.rpn").write_text("model: HP-25\n+")
    assert outcome("sub")[0] == outcome("area.rpn", "sub/a.rpn")[0] == 2
    assert outcome(".") == (0, "1 passed")


def test_the_step_budget_can_be_set(folder):
    assert outcome("area.rpn", "--max-steps", 2) == (1, "1 failed, 0 passed")


def test_the_same_tests_run_on_another_calculator(folder):
    (folder / "cube.rpn").write_text(CUBE)
    assert outcome(".") == (0, "2 passed")
    assert outcome(".", "--model", "hp67") == (1, "1 failed, 1 passed")
    assert "expected 8.000000002, got 8.000000000" in rpn("test", ".", "--model", "HP-29C").stdout
    assert outcome("cube.rpn", "--model", "HP-67", "--update")[0] == 2
    assert (folder / "cube.rpn").read_text() == CUBE


def test_the_model_serves_a_file_that_names_none(folder):
    (folder / "a.rpn").write_text("x^2\ntest\n  3 R/S => 9.00")
    assert "which calculator?" in outcome("a.rpn")[1]
    assert outcome("a.rpn", "--model", "HP-67") == outcome("a.rpn", "--model", "HP-97") == (0, "1 passed")
    status, message = outcome(".", "--model", "HP-41")
    assert status == 2
    assert message.startswith("unknown model 'HP-41': choose from HP-25, HP-29C, HP-67")


def test_every_bundled_step_is_reached():
    from rpn.reading import bundled_listings

    result = rpn("test", *bundled_listings(), "--coverage")
    assert result.stdout.count(" reached\n") == len(bundled_listings())
    assert "never" not in result.stdout


def test_a_lesson_is_tested_but_has_no_coverage():
    assert rpn("test", "stack", "--coverage").stdout == "7 passed\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_update_changes_the_expectations_and_no_other_byte(folder, encoding):
    text = "model: HP-25 \r\nx²\xa0 ; é\r\nPAUSE\n\ntest\r\n"
    text += "\t2  R/S=>{},X={} ,\xa0shown = {}  # 9\r\n  3 R/S =>{}\n  =>  9 ± 1"
    path = folder / "a.rpn"
    path.write_bytes(text.format("1.00", "?", "nothing", "").encode(encoding))
    assert outcome(path, "--update") == (0, "1 passed, 4 expectations updated")
    assert path.read_bytes() == text.format("4.00", "4", "4.00", " 9.00").encode(encoding)
    assert outcome(path) == (0, "1 passed")


def test_update_finds_its_place_past_unseen_characters(folder):
    (folder / "area.rpn").write_text(AREA.replace("2 R/S => 12.57", "2\u200b R/S => 1\u200b"), encoding="utf-8")
    rpn("test", "area.rpn", "--update")
    assert (folder / "area.rpn").read_text(encoding="utf-8").endswith("2\u200b R/S => 12.57\u200b\n")


def test_update_leaves_a_value_that_has_a_tolerance(folder):
    (folder / "area.rpn").write_text(text := AREA.replace("12.57", "13 ± 0.1"), encoding="utf-8")
    assert outcome("area.rpn", "--update") == (1, "1 failed, 0 passed, 0 expectations updated")
    assert (folder / "area.rpn").read_text(encoding="utf-8") == text


def test_tests_whose_update_cannot_be_saved_have_not_passed(folder, monkeypatch):
    (folder / "area.rpn").write_text(text := AREA.replace("12.57", "?"))
    monkeypatch.setattr("os.access", lambda *_: False)  # permissions do not stop the superuser
    assert outcome("area.rpn", "--update") == (2, "area.rpn: cannot be saved: the file is read-only")
    assert (folder / "area.rpn").read_text() == text


TABLE = "model: HP-25\nx^2\nPAUSE\nPAUSE\ntest squares\n    {x} R/S => {square}, LASTx = {x}\n    | x | square |\n"


def test_a_table_runs_once_for_each_row_and_fails_at_the_row(folder):
    (folder / "a.rpn").write_text(TABLE + "    |---|---|\n    | 2 | 4.00 |\n    | 3 | 8.00 |\n")
    assert outcome("a.rpn") == (1, "1 failed, 1 passed")
    assert rpn("test", "a.rpn").stdout.startswith("a.rpn:10: test squares (x = 3): expected 8.00, got 9.00")
    assert outcome("a.rpn", "--update") == (0, "2 passed, 1 expectation updated")
    assert (folder / "a.rpn").read_text().endswith("| 3 | 9.00 |\n")


def test_update_never_splits_a_cell(folder):
    (folder / "a.rpn").write_text(text := TABLE.replace("=> ", "=> shown = ") + "    | 2 | ? |\n")
    assert outcome("a.rpn", "--update")[0] == 1
    assert (folder / "a.rpn").read_text() == text


@pytest.mark.parametrize(
    ("rows", "cause"), [("", "no rows"), ("    | 2 |\n", "this row has 1 value"), ("    | 2 | x |\n", "no display")]
)
def test_a_table_that_does_not_fit_is_refused(folder, rows, cause):
    (folder / "a.rpn").write_text(TABLE + rows)
    status, message = outcome("a.rpn")
    assert (status, cause in message) == (2, True)


@pytest.mark.parametrize(
    ("line", "words"), [("0 R/S => X = 0", "Error"), ("2 R/S => 0.50; R1 = 99", "'R1 = 99' is in a comment")]
)
def test_a_warning_fails_only_under_strict(folder, line, words):
    (folder / "a.rpn").write_text(f"model: HP-25\n1/x\ntest\n    {line}")
    result = rpn("test", "a.rpn")
    assert (result.exit_code, words in result.stderr) == (0, True)
    assert outcome("a.rpn", "--strict")[0] == 1


def test_the_default_path_a_pattern_and_choosing_by_name(folder):
    assert outcome() == outcome("*.rpn") == outcome("-k", "TWO") == (0, "1 passed")
    assert outcome("-k", "three") == (2, "no test has 'three' in its name")
    assert rpn("test", "-v").stdout.startswith("area.rpn:7: test two: passed")


def test_a_bare_number_that_is_right_but_for_its_format_gets_a_hint(folder):
    (folder / "a.rpn").write_text("model: HP-25\nx^2\ntest\n    1 R/S => 1")
    assert "X = 1" in rpn("test", "a.rpn").stdout


@pytest.mark.parametrize(("least", "status"), [("100", 1), ("60.1", 1), ("60", 0), ("60%", 0), ("101", 2), ("nan", 2)])
def test_min_coverage_counts_steps_and_branches_together(folder, least, status):
    (folder / "root.rpn").write_text("model: HP-25\nx<0\nCHS\nsqrt\ntest\n  16 R/S => 4.00")  # 2 of 3, and 1 of 2
    result = rpn("test", "--min-coverage", least)
    assert result.exit_code == status
    assert ("root.rpn: 60% reached" in result.stdout) == ("step 02 never ran" in result.stdout) == (status == 1)


ONE_ROW = "model: HP-25\n01 x^2\ntest a\n    {a} R/S => {b}\n    | a | b |\n    | 2 | 4.00 |\n"


@pytest.mark.parametrize(("row", "cause"), [("| -3 | 99.00 |", "indent it"), ("    | 3 |  | 9.00 |", "cell is empty")])
def test_a_row_that_would_be_skipped_or_shifted_is_refused(folder, row, cause):
    (folder / "a.rpn").write_text(ONE_ROW + row)
    result = rpn("test", "a.rpn")
    assert (result.exit_code, cause in result.stderr) == (2, True)


def test_a_line_of_blanks_between_tests_draws_no_warning(folder):
    (folder / "area.rpn").write_text(f"{AREA}    \ntest three\n    3 R/S => 28.27\n")
    assert outcome("--strict") == (0, "2 passed")


def test_a_folder_that_cannot_be_searched_is_reported_and_the_rest_still_run(folder, monkeypatch):
    def scandir(path):
        if str(path).endswith("a-locked"):
            raise PermissionError(13, "Permission denied", path)
        return real_scandir(path)

    (folder / "a-locked").mkdir()
    real_scandir = os.scandir
    monkeypatch.setattr(os, "scandir", scandir)  # The tests may run as root, whom no folder refuses.
    result = rpn("test")
    assert (result.exit_code, result.stdout) == (2, "1 passed, 1 unusable file\n")
    assert "a-locked: this folder cannot be searched: Permission denied" in result.stderr
