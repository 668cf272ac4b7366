import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from rpn.cli import main
from rpn.reading import read_listing
from tests.tui.driving import keypad, piloted

SQUARE = "title: Square\nmodel: HP-25\n\n01 x^2  # the area\n02 GTO 00\n"


@pytest.fixture
def square():
    path = Path("square.rpn")
    path.write_text(SQUARE, encoding="utf-8")
    return path


def steps(path):
    return [(step.instruction.name, step.comment) for step in read_listing(path).steps]


def passes(path):
    return CliRunner().invoke(main, ["test", str(path)]).exit_code == 0


@piloted
async def test_the_picker_opens_bundled_listings_and_files_in_folders(square):
    Path("mine").mkdir()
    square.rename("mine/[b].rpn")
    async with keypad() as user:
        await user.press("ctrl+o")
        await user.write("mesnil-hp67")
        assert user.session.model.name == "HP-67"
        await user.press("ctrl+o")
        await user.write("mine/")
        assert "[b].rpn" in user.screen
        await user.press("enter 3 space")
        assert user.display == "9.00"


@piloted
async def test_a_bad_listing_shows_its_error_and_leaves_the_calculator_alone():
    Path("bad.rpn").write_text("model: HP-25\n01 sinn [/]\n", encoding="utf-8")
    async with keypad() as user:
        await user.press("n")
        before = user.state.copy()
        for name, error in (("bad.rpn", "bad.rpn:2:"), ("~nobody-at-all/x", "no such file")):
            await user.press("ctrl+o")
            await user.write(name)
            assert error in user.screen
            await user.press("enter")
        assert user.state == before


@piloted
async def test_a_changed_file_is_reloaded_and_a_broken_one_is_not(square):
    async with keypad(square) as user:
        await user.press("1 6 s 1")
        square.write_text(SQUARE.replace("x^2", "nonsense"), encoding="utf-8")
        await user.until(lambda: user.notices)
        assert "square.rpn:4:" in user.notices[0]
        assert user.state.program[0].name == "x^2"
        square.write_text(SQUARE.replace("x^2", "sqrt"), encoding="utf-8")
        await user.until(lambda: "Reloaded square.rpn." in user.notices)
        await user.press("space")
        assert (user.display, user.state.registers[1]) == ("4.00", 16)
        assert user.session.formulas[0] == "√16"


@piloted
async def test_keyed_steps_are_saved_under_the_old_comments(square):
    async with keypad(square) as user:
        await user.type("GTO 01 [PRGM] pi * [RUN]")
        assert "(unsaved)" in user.screen
        await user.press("ctrl+s")
        assert steps(square)[:3] == [("x^2", "the area"), ("pi", ""), ("*", "")]
        assert "(unsaved)" not in user.screen
        assert user.notices == ["Saved square.rpn."]


@piloted
async def test_a_save_says_when_the_new_steps_fail_a_test_even_on_leaving(square):
    square.write_text(SQUARE + "test three\n    3 R/S => 9.00\n", encoding="utf-8")
    async with keypad(square) as user:
        await user.type("GTO 01 [PRGM] ABS [RUN]")
        await user.press("ctrl+s")
        assert user.notices == ["Saved square.rpn."]
        await user.press("p c q right enter")
        assert "its test 'three' fails" in user.screen
        assert not passes(square)


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no such name")
@piloted
async def test_an_escape_code_in_a_file_name_shows_as_text_and_names_the_same_file(square):
    path = square.rename("魚\x1b[2J.rpn")
    async with keypad(path) as user:
        await user.press("p 7 S")
        assert user.app.focused.value == "魚\\x1b[2J.rpn"
        await user.press("enter")
    assert steps(path)[0] == ("7", "")


@piloted
async def test_another_file_is_replaced_only_with_consent(square):
    async with keypad() as user:
        for answer, count in (("Cancel", 2), ("Replace", 72)):
            await user.press("ctrl+s")
            await user.write("square")
            await user.answer(answer)
            assert len(steps(square)) == count


@piloted
async def test_a_change_on_disk_and_keyed_steps_do_not_overwrite_each_other(square):
    async with keypad(square) as user:
        await user.type("[PRGM] sin")
        square.write_text(SQUARE + "# theirs\n", encoding="utf-8")
        await user.until(lambda: "Reload?" in user.screen)
        await user.press("enter ctrl+s enter")
        assert "Replace the file?" in user.screen
        await user.press("escape")
        assert user.state.program[0].name == "sin"
        assert "theirs" in square.read_text(encoding="utf-8")


@piloted
async def test_keyed_steps_are_never_dropped_unasked():
    async with keypad() as user:
        await user.press("p 7 p")
        for keys in ("q", "ctrl+q", "ctrl+c", "ctrl+o enter", "l enter", "m enter", "n", "N", "ctrl+o ctrl+c ctrl+c"):
            await user.press(keys)
            assert "Save first?" in user.screen, keys
            await user.press("enter")
            assert user.session.unsaved


@piloted
async def test_opening_the_file_that_is_saved_on_the_way_shows_what_was_saved(square):
    async with keypad(square) as user:
        await user.press("p 7 ctrl+o s q u a r e full_stop enter right enter")
        assert (user.state.program[0].name, user.session.unsaved) == ("7", False)
        assert steps(square)[0] == ("7", "")


@piloted
async def test_a_failed_save_does_not_quit():
    async with keypad(SQUARE) as user:
        await user.press("p 7 q")
        await user.answer("Save")
        await user.write("no/such/folder.rpn")
        assert "cannot be saved" in user.screen
        await user.press("enter q")
        await user.answer("Save")
        await user.write("square")
    assert steps("square.rpn")[0] == ("7", "")
    assert user.app.return_code == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@piloted
async def test_keys_are_added_as_a_test_and_the_rest_of_the_file_stays(square, encoding):
    original = SQUARE.replace("\n", "\r\n").encode(encoding)
    square.write_bytes(original)
    async with keypad(square) as user:
        for keys, name in (("3 space", "three"), ("4 c space", "minus four")):
            await user.press(f"{keys} ctrl+t")
            await user.write(name)
    assert square.read_bytes().startswith(original)
    assert [(test.name, test.lines[0].keys) for test in read_listing(square).tests] == [
        ("three", "3 R/S"),
        ("minus four", "4 CHS R/S"),
    ]
    assert passes(square)


@piloted
async def test_a_test_of_a_bundled_listing_goes_into_a_copy():
    async with keypad() as user:
        await user.press("n n ctrl+t enter enter")
    assert str(read_listing("mesnil.rpn").tests[-1].lines[-1].expectations[0]) == "0.69"
    assert passes("mesnil.rpn")


@piloted
async def test_changing_model_takes_the_program_along_and_back(square):
    async with keypad(square) as user:
        await user.press("m")
        await user.answer("HP-67")
        await user.click("3 R/S")
        assert user.display == "9.00"
        await user.press("ctrl+s enter m")
        assert read_listing("square-hp67.rpn").model.name == "HP-67"
        assert square.read_text(encoding="utf-8") == SQUARE


@piloted
async def test_mesnil_has_its_own_version_on_each_model():
    async with keypad() as user:
        for model, name in (("HP-29C", "mesnil-hp29c"), ("HP-67", "mesnil-hp67"), ("HP-25", "mesnil")):
            await user.press("m")
            await user.answer(model)
            await user.press("n")
            assert (user.session.document.name, user.display) == (name, "22.25")


@piloted
async def test_a_program_that_cannot_move_says_why():
    async with keypad("model: HP-67\nLBL A\nN!\nRTN\n") as user:
        await user.press("m enter")
        assert "cannot go to an HP-25" in user.screen
        await user.answer("Go without it")
        assert (user.session.model.name, user.state.programmed) == ("HP-25", False)


@piloted
async def test_a_program_waits_for_its_data_card_which_reads_back():
    async with keypad("model: HP-67\nSTO 3\nW/DATA\nCL REG\n") as user:
        await user.press("4 2 space")
        assert user.display == "Crd"
        await user.press("ctrl+w enter")
        assert user.state.registers[3] == 0
        await user.press("ctrl+l")
        await user.write("data.card")
        assert user.state.registers[3] == 42


@piloted
async def test_a_program_card_keeps_the_registers_or_merges():
    Path("more.rpn").write_text("model: HP-67\nx^2\n", encoding="utf-8")
    async with keypad("model: HP-67\nsin\ncos\n") as user:
        await user.type("7 STO 1 GTO .001 MERGE")
        await user.press("ctrl+l")
        await user.write("more.rpn")
        assert [each.name for each in user.state.program[:3]] == ["sin", "x^2", "R/S"]
        await user.press("ctrl+l")
        await user.write("more.rpn")
        await user.answer("Discard")
        assert (user.state.program[0].name, user.state.registers[1]) == ("x^2", 7)
