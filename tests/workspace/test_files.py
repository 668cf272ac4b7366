"""Opening, saving, cards and the editor. Nothing is lost unasked."""

import os
from base64 import b64encode
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rpn import parse_listing, read_listing
from rpn.cli import main
from rpn.listing import Listing
from rpn.machine import MODEL_NAMES, find_model
from rpn.testing.runner import to_the_end
from rpn.testing.slices import run_in_slices
from rpn.workspace.command_line import completion, is_listing
from rpn.workspace.disk_storage import DiskStorage
from rpn.workspace.document import Document
from rpn.workspace.storage import typed_path
from rpn.workspace.surroundings import Limits
from tests.importers.test_samples import SAMPLES
from tests.workspace.driving import SQUARE, Browser, User


def steps(path):
    return [(step.instruction.name, step.comment) for step in read_listing(path).steps]


def failures(listing):
    assert listing.tests
    return [each.failure for each in to_the_end(run_in_slices(listing)) if each.failure]


def test_a_bad_listing_shows_its_error_and_leaves_the_calculator_alone():
    Path("bad.rpn").write_text("model: HP-25\n01 sinn\n", encoding="utf-8")
    user = User().do("next")
    before = user.view
    for name, error in (("bad.rpn", "bad.rpn:2:"), ("nothing.rpn", "no such file")):
        assert error in user.do("open_listing").answer(name).question.message
        assert user.answer("OK").view == before


def test_a_changed_file_is_reloaded_and_a_broken_one_is_not(square):
    user = User("square.rpn").click("1 6 STO 1")
    square.write_text(SQUARE.replace("x^2", "nonsense"), encoding="utf-8")
    user.clock.advance(1)
    assert ("square.rpn:4:" in user.notices[0], user.steps[0]) == (True, "g x²")
    square.write_text(SQUARE.replace("x^2", "sqrt"), encoding="utf-8")
    user.clock.advance(1)
    assert (user.notices[1], user.click("R/S").display, user.register("R1")) == ("Reloaded square.rpn.", "4.00", "16")


def test_a_file_replaced_by_one_of_the_same_size_and_time_has_changed(square):
    document, before = Document(read_listing(square), DiskStorage()), square.stat()
    square.write_text(SQUARE.replace("x^2", "cos"), encoding="utf-8")
    os.utime(square, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert [document.holds(square), document.newly_changed(), document.newly_changed()] == [False, True, False]


def test_a_file_that_goes_and_comes_back_the_same_has_not_changed(square):
    document, content = Document(read_listing(square), DiskStorage()), square.read_bytes()
    square.unlink()
    assert not document.newly_changed()
    square.write_bytes(content)
    assert (document.newly_changed(), document.holds(square)) == (False, True)


def test_saving_changes_only_the_lines_whose_steps_changed():
    lines = ["model: HP-25", "", "x^2    # the area", "", "# Then", "pi", "*  ; at last", ""]
    Path("area.rpn").write_bytes("\r\n".join(lines).encode())
    user = User("area.rpn").type("GTO 01 [PRGM] 3 [RUN]")
    assert user.view.status.is_unsaved
    assert (user.do("save").notices, user.view.status.is_unsaved) == (["Saved area.rpn."], False)
    assert Path("area.rpn").read_bytes().decode().split("\r\n") == [line.replace("pi", "3") for line in lines]


def test_a_save_says_when_the_new_steps_fail_a_test_even_on_leaving(square):
    square.write_text(SQUARE + "test three\n    3 R/S => 9.00\n", encoding="utf-8")
    user = User("square.rpn").type("[PRGM] CHS").do("quit").answer("Save")
    assert ("its test 'three' fails" in user.question.message, user.has_quit) == (True, False)
    assert user.answer("OK").has_quit


@pytest.mark.parametrize(("answer", "count"), [("Cancel", 2), ("Replace", 72)])
def test_another_file_is_replaced_only_with_consent(square, answer, count):
    User().do("save").answer("square", answer)
    assert len(steps(square)) == count


def test_a_change_on_disk_and_keyed_steps_do_not_overwrite_each_other(square):
    user = User("square.rpn").type("[PRGM] sin")
    square.write_text(SQUARE + "# theirs\n", encoding="utf-8")
    user.clock.advance(1)
    assert user.question.heading == "Reload?"
    assert user.answer("Cancel").do("save").answer("square.rpn").question.heading == "Replace the file?"
    assert (user.do("cancel").steps[0], "theirs" in square.read_text(encoding="utf-8")) == ("f sin", True)


@pytest.mark.parametrize(
    ("command", "answers"),
    [
        ("quit", []),
        ("new", ["HP-67"]),
        ("change_model", ["HP-67"]),
        ("open_listing", ["bundled:gcd-hp25"]),
        ("open_lesson", ["bundled:stack"]),
        (("paste", SQUARE), []),
        ("next", []),
        ("previous", []),
    ],
)
def test_keyed_steps_are_never_dropped_unasked(command, answers):
    user = User().type("[PRGM] 7 [RUN]").do(command).answer(*answers)
    assert user.question.answers[0] == "Cancel"
    assert (user.answer("Cancel").steps[55], user.has_quit) == ("7", False)


def test_quitting_within_a_question_only_backs_out_while_steps_are_unsaved():
    user = User("HP-25").type("[PRGM] 7").do("new quit")
    assert (user.question, user.has_quit) == (None, False)
    assert User("HP-25").do("new quit").has_quit


def test_opening_the_file_that_is_saved_on_the_way_shows_what_was_saved(square):
    user = User("square.rpn").type("[PRGM] 7").do("open_listing").answer("square.rpn", "Save")
    assert (user.steps[0], user.view.status.is_unsaved, steps(square)[0][0]) == ("7", False, "7")


def test_a_failed_save_does_not_quit():
    user = User(SQUARE).type("[PRGM] 7").do("quit").answer("Save", "no/such/folder.rpn")
    assert "cannot be saved" in user.question.message
    assert not user.answer("OK").has_quit
    assert user.do("quit").answer("Save", "mine").has_quit
    assert steps("mine.rpn")[0][0] == "7"


def test_clearing_the_program_drops_its_title_names_and_tests_until_that_is_taken_back():
    user = User().type("[PRGM] f PRGM")
    assert (user.view.status.title, user.view.example, user.view.cohort) == ("", None, None)
    assert "Mesnil" in user.do("back back").view.status.title
    user.type("f PRGM RCL 0").do("save").answer("program")
    assert steps("program.rpn") == [("RCL 0", "")]


def test_a_name_that_is_not_there_yet_is_a_blank_calculator_that_saves_to_it():
    user = User(Listing(find_model("HP-25"), name="mine.rpn", path=Path("mine.rpn")))
    user.do("change_model").answer("HP-29C").type("[PRGM] 7").do("save")
    assert (read_listing("mine.rpn").model.name, steps("mine.rpn")) == ("HP-29C", [("7", "")])


@pytest.mark.parametrize("name", MODEL_NAMES)
@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_whatever_is_keyed_in_is_saved_step_for_step(name, data):
    model = find_model(name)
    keyed = data.draw(st.lists(st.sampled_from(list(model.instructions.values())), max_size=30))
    program = (*keyed, *model.empty_program[len(keyed) :])
    assert not Document(Listing(model), DiskStorage()).save(Path("keyed.rpn"), program).differs(program)


@pytest.mark.skipif(os.name == "nt", reason="a backslash separates folders there")
@pytest.mark.parametrize(
    "typed", [r"my\ file\ \(1\).rpn ", "'my file (1).rpn'", '"my file (1).rpn"', "my file (1).rpn"]
)
def test_a_path_that_is_dropped_into_a_terminal_names_its_file(typed):
    assert typed_path(typed) == Path("my file (1).rpn")


# Tests that are recorded from the keys


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_keys_are_added_as_a_test_and_the_rest_of_the_file_stays(square, encoding):
    original = SQUARE.replace("\n", "\r\n").encode(encoding)
    square.write_bytes(original)
    user = User("square.rpn")
    for faces, name in (("3 R/S", "three"), ("4 CHS R/S", "minus four")):
        user.click(faces).do("save_test").answer(name)
    listing = read_listing(square)
    assert square.read_bytes().startswith(original)
    assert [(test.name, test.lines[0].keys) for test in listing.tests] == [
        ("three", "3 R/S"),
        ("minus four", "4 CHS R/S"),
    ]
    assert not failures(listing)


@pytest.mark.parametrize(("keys", "is_edited"), [("3 R/S", False), ("[PRGM] CHS [RUN] GTO 00 3 R/S", True)])
def test_saving_a_test_says_first_that_changed_steps_are_saved_with_it(square, keys, is_edited):
    assert ("will be saved too" in User("square.rpn").type(keys).do("save_test").question.message) == is_edited


def test_a_test_of_a_listing_with_presets_goes_into_a_copy():
    User("docking-hp67").do("reset").click("2 ENTER 3 +").do("save_test").answer("sum", "copy")
    listing = read_listing("copy.rpn")
    assert (listing.tests[-1].name, failures(listing)) == ("sum", [])


PROGRAMS = ["model: HP-25\nx^2\n", "model: HP-29C\nSTO + 1\nRCL 1\nPAUSE\nRTN\n", "docking-hp67", "gcd-hp25"]


@pytest.mark.parametrize("start", PROGRAMS)
@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_every_test_that_is_recorded_passes(start, data):
    browser = Browser()
    user = browser.open(start)
    faces = [key.face for row in user.view.keyboard.rows for key in row]
    long_number = st.text("0123456789.", min_size=9, max_size=13).map(" ".join)
    for keys in data.draw(st.lists(st.sampled_from([*faces, "R/S", "ENTER", "mode"]) | long_number, min_size=1)):
        for face in keys.split():
            user.send(*(["mode"] if face == "mode" else ["key", face])).settle(0.05 if start == "gcd-hp25" else 3)
    if user.do("stop save_test").question.kind == "text":
        user.answer("recorded", "copy")
        verdicts = to_the_end(run_in_slices(parse_listing(browser.downloads["copy.rpn"].decode())))
        assert (verdicts[-1].name, verdicts[-1].failure) == ("recorded", "")
    else:
        assert "would not pass" not in user.question.message


def test_an_eleventh_digit_is_recorded_as_the_calculator_took_it():
    User("model: HP-25\nx^2\n").click("1 2 3 4 5 6 7 8 9 0 1 R/S").do("save_test").answer("long", "long")
    assert not failures(read_listing("long.rpn"))


# Other models, and cards


def test_changing_model_takes_the_program_along_and_back(square):
    user = User("square.rpn").do("change_model").answer("HP-67")
    assert user.click("3 R/S").display == "9.00"
    assert user.do("change_model").answer("HP-25").view.status.name == "square.rpn"
    user.do("change_model").answer("HP-67").do("save")
    user.answer(user.question.suggestion)
    assert (read_listing("square-hp67.rpn").model.name, square.read_text(encoding="utf-8")) == ("HP-67", SQUARE)


def test_mesnil_has_its_own_version_on_each_model():
    user = User()
    for model, name in (("HP-29C", "mesnil-hp29c"), ("HP-67", "mesnil-hp67"), ("HP-25", "mesnil")):
        user.do("change_model").answer(model).do("next")
        assert (user.view.status.name, user.display) == (name, "22.25")


def test_a_program_that_cannot_move_says_why():
    user = User("model: HP-67\nLBL A\nN!\nRTN\n").do("change_model").answer("HP-25")
    assert "cannot go to an HP-25" in user.question.heading
    assert (user.answer("Go without it").view.keyboard.model, user.steps) == ("HP-25", [])


def test_a_program_waits_for_its_data_card_which_reads_back():
    user = User("model: HP-67\nSTO 3\nW/DATA\nCL REG\n").click("4 2 R/S")
    assert user.display == "Crd"
    assert user.do("write_card").answer("data").view.registers.rows[1].value == "0"
    assert user.do("read_card").answer("data.card").register("R3") == "42"


def test_a_program_card_keeps_the_registers_or_merges():
    Path("more.rpn").write_text("model: HP-67\nx^2\n", encoding="utf-8")
    user = User("model: HP-67\nsin\ncos\n").type("7 STO 1 GTO .001 MERGE").do("read_card").answer("more.rpn")
    assert user.steps == ["f sin", "g x²"]
    user.do("read_card").answer("more.rpn", "Discard")
    assert (user.steps, user.register("R1")) == (["g x²"], "7")


@pytest.mark.parametrize("name", ["x11-dump.dat", "teenix-card.hpp", "xml-card.hp67", "panamatik.hp25"])
def test_other_emulators_files_open_from_a_folder_or_an_upload_and_are_saved_as_copies(name):
    Path(name).write_bytes(data := (SAMPLES / name).read_bytes())
    user = User().do("open_listing").answer(name).do("save")
    user.answer(user.question.suggestion)
    assert read_listing(Path(name).with_suffix(".rpn")) == read_listing(name)
    assert Browser().open().upload(name, data).view.program == user.view.program


# Pasting


def test_a_pasted_listing_is_loaded_as_one_and_a_faulty_one_is_not_keyed_in():
    user = User().do(("paste", "01     23 00  STO 0\n02     15 02  g x²\n04     61  ×\n"))
    assert ("step 03 is missing" in user.question.message, len(user.steps)) == (True, 72)
    user.answer("OK").do(("paste", "01     23 00  STO 0\n02     15 02  g x²\n"))
    assert (user.steps, user.view.status.is_unsaved) == (["STO 0", "g x²"], True)


def test_pasted_keys_are_offered_before_they_are_pressed():
    user = User("HP-25").do(("paste", "2 ENTER\n3 +"))
    assert user.answer(user.question.suggestion).display == "5.00"


@pytest.mark.parametrize("text", ["model: HP-25\n+", "1. x^2\n2. pi", "LBL A\nRTN", "01 15 02 g x²", "x^2 # a\npi"])
def test_what_is_taken_for_a_listing(text):
    assert is_listing(text)


@pytest.mark.parametrize("text", ["2 ENTER\n3 +", "1 STO 1\n2 STO 2", ".2 STO 0\n8 GTO 55 R/S", "0.5 ENTER 0 +"])
def test_what_is_taken_for_keys(text):
    assert not is_listing(text)


@pytest.mark.parametrize(("typed", "completed"), [("2 EN", "2 ENG"), ("2 ente", "2 enter"), ("2", None), ("sin", None)])
def test_a_typed_name_is_completed_to_the_shortest_that_fits(typed, completed):
    assert completion(typed, find_model("HP-25")) == completed


# In a browser


@pytest.mark.parametrize("source", ["square.rpn", "bundled:../square", "handout:square.rpn", "square.lesson", "-"])
def test_a_browsers_workspace_can_open_no_file(square, source):
    user = Browser().open().do("open_listing").answer(source)
    assert (user.question.message, len(user.steps)) == ("Only the files that are offered can be opened here.", 72)


def test_a_browsers_workspace_saves_only_by_download(square):
    browser = Browser()
    browser.open().do("save").answer(str(square.absolute()))
    assert browser.downloads["square.rpn"] == read_listing("mesnil").path.read_bytes()
    assert square.read_text(encoding="utf-8") == SQUARE


def test_a_data_card_is_downloaded_and_uploaded():
    browser = Browser()
    browser.open("HP-67").click("4 2 STO 3").do("write_card").answer("mine")
    assert Browser().open("HP-67").upload("mine.card", browser.downloads["mine.card"]).register("R3") == "42"
    assert "no card reader" in Browser().open().upload("mine.card", browser.downloads["mine.card"]).question.message


def test_both_sides_of_an_uploaded_card_go_into_the_reader_and_the_registers_stay():
    CliRunner().invoke(main, ["export", "loan-hp67", "-o", "loan.crd"])
    sides = [
        each for path in sorted(Path().glob("*.crd")) for each in (path.name, b64encode(path.read_bytes()).decode())
    ]
    user = Browser().open("HP-67").click("7 STO 9").do(("upload_card", *sides))
    assert (len(sides), user.register("R9"), user.type("60 A .5 B 20000 C D").display) == (4, "7", "386.66")


def test_a_large_upload_is_refused_unread():
    user = Browser().open(limits=Limits(upload_bytes=100)).upload("big.rpn", b"model: HP-25\n" + b"1\n" * 49)
    assert user.question.message == "big.rpn is larger than the limit of 100 bytes."


def test_the_editor_applies_a_sound_text_and_keeps_a_faulty_one():
    browser = Browser()
    user = browser.open(SQUARE).click("9").do("open_editor")
    assert user.view.editor.text == SQUARE
    assert user.do(("edit", SQUARE.replace("x^2", "sqrt"))).click("R/S").display == "3.00"
    faulty = SQUARE.replace("x^2", "sqqrt")
    (remark,) = user.do(("edit", faulty)).view.editor.remarks
    assert (remark.line, remark.kind, user.steps[0]) == (4, "error", "f √x")
    user.crash()
    user = browser.open().do("new").answer("HP-25", "Save", "draft")
    assert browser.downloads["draft.rpn"].decode() == faulty


def test_the_editor_is_given_steps_that_are_keyed_in():
    user = Browser().open(SQUARE).do("open_editor").type("GTO 01 [PRGM] pi")
    assert user.view.editor is None
    assert user.do("open_editor").view.editor.text.startswith(SQUARE.partition("02")[0] + "02 π")


def test_each_tests_result_stands_at_its_line():
    text = SQUARE + "test good\n    3 R/S => 9.00\ntest bad\n    3 R/S => 8.00\n"
    user = Browser().open().do(("edit", text), "run_tests")
    assert [(each.line, each.kind) for each in user.view.editor.remarks] == [(9, "failed"), (6, "passed")]
    assert user.notices == ["1 of 2 tests failed."]
    assert User(text).do("run_tests").question.heading == "1 of 2 tests failed."
