"""A calculator of one's own: blank ones, pasted listings, cards, pauses, and what outlasts the keypad."""

import json
from pathlib import Path

import pytest

from rpn import parse_listing, read_listing
from rpn.cli.tui import _named
from rpn.lessons import read_lesson
from rpn.listing import standard_form
from tests.importers.test_samples import SAMPLES
from tests.tui.driving import LARGE, SMALL, keypad, piloted
from tui.pasting import is_listing
from tui.storage import DiskStorage


@pytest.fixture
def storage(tmp_path):
    return DiskStorage(tmp_path / "state")


def program(user):
    return [step.instruction.name for step in user.session.listing.steps]


@piloted
async def test_clearing_the_program_drops_its_title_names_and_tests_until_that_is_taken_back():
    async with keypad(size=LARGE) as user:
        await user.press("p f c r 0 p space")
        assert not any(old in user.screen for old in ("Mesnil", "tol", "Cohort", "n Next"))
        await user.press("ctrl+s enter")
        assert Path("program.rpn").read_text() == "model: HP-25\nsteps: 99\n\n01     24 00  RCL 0\n"
    async with keypad(size=LARGE) as user:
        await user.press("p f c left left")
        assert "Mesnil" in user.screen


@piloted
async def test_new_gives_a_blank_calculator_of_any_model():
    async with keypad() as user:
        await user.press("ctrl+n")
        await user.answer("HP-67")
        assert (user.session.model.name, program(user), any(user.state.registers)) == ("HP-67", [], False)
        assert "1/x √x yˣ R↓ x↔y" in user.screen


@piloted
async def test_a_name_that_is_not_there_yet_is_a_blank_calculator_that_saves_to_it():
    async with keypad(_named("mine", None)) as user:
        await user.press("m enter p 7 ctrl+s")
    assert [(read_listing("mine.rpn").model.name, each.name) for each in read_listing("mine.rpn").instructions] == [
        ("HP-29C", "7")
    ]


@piloted
async def test_a_pasted_listing_is_loaded_as_one_and_a_faulty_one_is_not_keyed_in():
    async with keypad() as user:
        await user.press("p")
        await user.paste("01     23 00  STO 0\n02     15 02  g x²\n04     61  ×\n")
        assert ("step 03 is missing" in user.screen, len(program(user))) == (True, 72)
        await user.press("enter")
        await user.paste("01     23 00  STO 0\n02     15 02  g x²\n")
        assert (program(user), user.session.unsaved) == (["STO 0", "x^2"], True)


@pytest.mark.parametrize("text", ["model: HP-25\n+", "1. x^2\n2. pi", "LBL A\nRTN", "01 15 02 g x²", "x^2 # a\npi"])
def test_what_is_taken_for_a_listing(text):
    assert is_listing(text)


@pytest.mark.parametrize("text", ["2 ENTER\n3 +", "1 STO 1\n2 STO 2", ".2 STO 0\n8 GTO 55 R/S", "0.5 ENTER 0 +"])
def test_what_is_taken_for_keys(text):
    assert not is_listing(text)


@piloted
async def test_a_long_command_line_stays_in_view():
    async with keypad() as user:
        await user.paste("1 ENTER " * 8 + "4242")
        assert "4242" in user.screen


@pytest.mark.parametrize("size", [SMALL, LARGE])
@piloted
async def test_a_card_has_its_captions_and_its_instructions_stay_in_view(size):
    async with keypad("loan-hp67", size) as user:
        await user.press("6 0 A")
        assert "n rate amount payment" in user.screen
        assert "Key in any three" in user.screen
        assert "Then press the" in user.screen


@pytest.mark.parametrize("name", ["x11-dump.dat", "teenix-card.hpp", "xml-card.hp67", "panamatik.hp25"])
@piloted
async def test_the_open_dialog_takes_other_emulators_files_and_saves_a_copy(name):
    Path(name).write_bytes((SAMPLES / name).read_bytes())
    async with keypad() as user:
        await user.press("ctrl+o")
        await user.write(name[:8])
        await user.press("ctrl+s enter")
    assert read_listing(Path(name).with_suffix(".rpn")) == read_listing(name)


@piloted
async def test_keys_work_during_an_hp67s_pause_and_each_prolongs_it(monkeypatch):
    monkeypatch.setattr("tui.run_controller.PAUSE_SECONDS", {"PAUSE": 1000})
    async with keypad("model: HP-67\nLBL A\n5\nPAUSE\n+\nRTN\n") as user:
        await user.press("A 1 2")
        assert (user.display, "keys work" in user.screen) == ("12.", True)
        monkeypatch.setattr("tui.run_controller.PAUSE_SECONDS", {"PAUSE": 0.01})
        await user.press("c")
        await user.until(lambda: not user.session.controller.busy)
        assert user.display == "-7.00"


@piloted
async def test_full_speed_does_not_wait_for_the_tape():
    async with keypad("triangle-hp67") as user:
        await user.press("3 enter 4 enter 5 A")
        assert (user.display, "36.87" in user.screen, "90.00" in user.screen) == ("6.00", True, True)


@piloted
async def test_breakpoints_and_the_step_numbers_of_tests_follow_an_inserted_step():
    async with keypad("model: HP-29C\nsin\ncos\nR/S\ntest\n    GTO . 02 R/S => 1.00\n") as user:
        await user.press("down b p 7 p")
        assert user.session.debugger.breakpoints == {3}
        assert user.session.listing.tests[0].lines[0].keys == "GTO . 03 R/S"


@piloted
async def test_a_program_that_cannot_change_model_can_be_left_behind():
    async with keypad("triangle-hp67") as user:
        await user.press("m enter")
        assert "Go without it" in user.screen
        await user.press("right enter")
        assert "CLEAR" in user.screen


@pytest.mark.parametrize("name", ["gcd-hp25", "loan-hp67"])
@piloted
async def test_a_large_terminal_is_filled_by_the_keys(name):
    async with keypad(name, (200, 55)) as user:
        assert user.app.screen.query_one("#nameplate").size.height < 8


@piloted
async def test_an_hp29c_keeps_its_memory_but_a_lesson_starts_fresh(storage):
    async with keypad("factors-hp29c", storage=storage) as user:
        await user.press("4 2 s 5 q")
    Path("a.lesson").write_text("title: A\nmodel: HP-29C\npage: B\n    1 STO 5\n")
    async with keypad(read_lesson("a.lesson"), storage=storage) as user:
        assert user.state.registers[5] == 0
        await user.press("n q")
    async with keypad("mesnil-hp29c", storage=storage, resume=True) as user:
        assert (user.session.document.name, user.state.registers[5], user.display) == ("factors-hp29c", 42, "42.00")


@piloted
async def test_unsaved_steps_are_written_soon_and_offered_back_until_they_are_settled(storage):
    async with keypad("gcd-hp25", storage=storage) as user:
        await user.press("p 7")
        await user.until(lambda: list(storage.state_folder.glob("steps-*.json")))
    async with keypad(storage=storage) as user:
        await user.answer("Later")
    async with keypad(storage=storage) as user:
        await user.answer("Recover")
        assert (user.session.document.name, program(user)[:2], user.session.unsaved) == (
            "gcd-hp25",
            ["7", "STO 1"],
            True,
        )
        await user.press("q right right enter")
    assert list(storage.state_folder.iterdir()) == []


@piloted
async def test_two_keypads_keep_their_work_apart(storage):
    async with keypad("factors-hp29c", storage=storage) as first:
        await first.press("1 s 5 p 1")
        first.app.keypad.files.autosave.save()
        async with keypad("factors-hp29c", storage=storage) as second:
            assert "Unsaved steps" not in second.screen
            await second.press("2 s 5 p 2")
    kept = [json.loads(path.read_text()) for path in storage.state_folder.glob("*.json")]
    assert sorted(parse_listing(each["listing"]).instructions[0].name for each in kept) == ["1", "1", "2", "2"]
    assert sorted(each["registers"][5] for each in kept if each["registers"]) == ["1", "2"]


@pytest.mark.parametrize("text", ["", "[1]", '{"rpn keypad state": 1, "listing": "model: HP-29C", "x": "z"}'])
@piloted
async def test_a_damaged_file_is_set_aside(storage, text):
    storage.state_folder.mkdir()
    (storage.state_folder / "memory-1.json").write_text(text)
    async with keypad("factors-hp29c", storage=storage) as user:
        await user.press("5")
        assert user.display == "5."
    assert (storage.state_folder / "memory-1.damaged").read_text() == text


@piloted
async def test_version_1_of_the_file_opens_and_a_later_one_is_left_alone(storage):
    storage.state_folder.mkdir()
    first = {"rpn keypad state": 1, "listing": standard_form(parse_listing("model: HP-29C\npi")), "registers": ["3"]}
    (storage.state_folder / "memory-1.json").write_text(json.dumps(first))
    (storage.state_folder / "memory-2.json").write_text(later := '{"rpn keypad state": 2}')
    async with keypad("mesnil-hp29c", storage=storage, resume=True) as user:
        assert (program(user), user.state.registers[0]) == (["pi"], 3)
        await user.press("5")
    assert (storage.state_folder / "memory-2.json").read_text() == later


@piloted
async def test_a_folder_that_cannot_be_written_is_told_of_once(storage):
    storage.state_folder.write_text("a file is in the way")
    async with keypad("factors-hp29c", storage=storage) as user:
        await user.press("p 5")
        await user.until(lambda: user.notices)
        await user.press("6")
        user.app.keypad.files.autosave.save()
        assert (len(user.notices), program(user)[:2]) == (1, ["5", "6"])
