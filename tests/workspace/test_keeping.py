"""The record of a workspace, and all else that outlasts one."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rpn import parse_listing
from rpn.plain_records import to_plain
from rpn.workspace import versions
from rpn.workspace.browser_storage import SET_ASIDE
from rpn.workspace.surroundings import Limits
from tests.workspace.driving import ENDLESS, SQUARE, WORK, Browser, User

RELEASED = Path(__file__).parents[1] / "released/5de1ae6"
STARTS = ["mesnil", "mesnil-hp67", "triangle-hp67", "docking-hp67", "factors-hp29c", "HP-29C"]
SLOW = Limits(steps_per_second=2000)  # Endless programs then cost little.
LESSONS = ["lesson first-program", "lesson absurd-root"]
# `back` is left out, since it reaches into the history, which is not saved.
GUIDING = ["next", "next", "next", "previous", "iterate", "hint", "reveal", "check"]
DEBUGGING = ["step", "step_over", "run", "stop", "cursor_down", "breakpoint", "run_to_cursor", "speed"]
COMMANDS = [*GUIDING, *DEBUGGING, "mode", "reset", "next_panel", "projector", "open_editor"]


def events(user):
    """Things that this user might do: a command, or waiting for so many seconds."""
    faces = [key.face for row in user.view.keyboard.rows for key in row]
    return st.lists(
        st.sampled_from(COMMANDS).map(lambda name: (name,))
        | st.sampled_from([*faces, "R/S", "A"]).map(lambda face: ("key", face))
        | st.sampled_from([("keys", "3 ENTER 4 ENTER 5 R/S"), ("page", "4"), ("page", "11")])
        | st.sampled_from([0.011, 0.21, 1.3]),
        max_size=14,
    )


def play(user, happenings):
    for each in happenings:
        if isinstance(each, float):
            user.clock.advance(each)
        else:
            user.send(*each)
        while not user.workspace.is_settled:
            if user.question:
                user.send("answer", user.question.answers[-1])
            else:
                user.clock.advance(0.005)


@pytest.mark.parametrize("start", [*STARTS, *LESSONS])
@settings(max_examples=20, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_a_workspace_saved_and_restored_at_any_point_goes_on_as_one_that_was_not(start, data):
    kept = Browser().open(start, limits=SLOW)
    play(kept, data.draw(events(kept)))
    restored = Browser(records={WORK: kept.record}).open("HP-25", limits=SLOW)
    assert (restored.notices, restored.view) == ([], kept.view)
    # The record holds the length of a wait, and not how much of it has passed. So that wait starts again in both.
    runner = kept.workspace.desk.runner
    runner.wait(runner.waiting_seconds)
    later = data.draw(events(kept))
    for user in (kept, restored):
        user.workspace._head_start_ends = 0
        play(user, later)
    assert restored.view == kept.view
    assert json.loads(restored.record)["work"] == json.loads(kept.record)["work"]


def test_a_run_under_way_goes_on_after_a_reload():
    browser = Browser()
    first = browser.open().do("next", ("speed", "original")).send("next")
    first.clock.advance(2)
    first.crash()
    user = browser.open()
    assert user.view.status.doing == "running"
    assert user.settle().display == "0.69"


def places(value, path=()):
    """The path to every part of a JSON value, taking only the first two items of each list."""
    yield path
    parts = value.items() if isinstance(value, dict) else enumerate(value[:2]) if isinstance(value, list) else ()
    for key, part in parts:
        yield from places(part, (*path, key))


def with_value(record, path, value):
    if not path:
        return value
    changed = record.copy()
    changed[path[0]] = with_value(record[path[0]], path[1:], value)
    return changed


@pytest.mark.parametrize("start", ["mesnil-hp67", "lesson first-program"])
def test_no_damage_to_any_field_of_a_record_breaks_a_workspace(start):
    user = User(start).do("next next", ("page", "11")).type("1 STO 1 [PRGM] 7 [RUN] 2 EEX").do(("page", "4"))
    record = json.loads(user.do("breakpoint open_editor").record)
    wrong_values = [None, -1, 999, "", "9e99", [], [1], "\x1b", True]
    refused = 0
    for count, path in enumerate(places(record)):
        for value in wrong_values[count % 3 :: 3]:
            browser = Browser(records={WORK: (text := json.dumps(with_value(record, path, value)))})
            damaged = browser.open("HP-25")
            play(damaged, [("key", "1"), ("key", "+"), ("step",), ("hint",), ("mode",), ("key", "SST"), 0.2])
            assert "\\u001b" not in json.dumps(to_plain(damaged.view._replace(editor=None)), allow_nan=False), path
            if any("cannot be used" in notice for notice in damaged.notices):
                refused += 1
                assert browser.records[SET_ASIDE + WORK] == text
    assert refused > 200


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (("work", "now", "state", "x"), "1e100", "work.now.state.x"),
        (("work", "now", "state", "step"), 500, "work.now.state.step is not possible on an HP-25"),
        (("work", "now", "state", "program", 0), "N!", "work.now.state.program[0] is no HP-25 instruction"),
        (("work", "run", "speed"), "warp", "work.run.speed should be one of"),
        (("rpn workspace",), 2, "a later version of rpn wrote it"),
    ],
)
def test_a_record_that_is_refused_is_told_why(path, value, cause):
    record = with_value(json.loads(User(SQUARE).record), path, value)
    assert cause in Browser(records={WORK: json.dumps(record)}).open().notices[0]


def test_a_corrected_handout_replaces_the_old_one_unless_the_student_has_changed_that():
    old, new = (replace(parse_listing(text), name="a.rpn") for text in (SQUARE, SQUARE.replace("x^2", "sqrt")))
    for keys, steps in (("9 STO 1", ["f √x", "GTO 00"]), ("9 STO 1 GTO 01 [PRGM] CHS", ["g x²", "CHS"])):
        browser = Browser(old)
        browser.open(old).type(keys).crash()
        user = Browser(new, records=browser.records).open(new)
        assert (user.steps[:2], user.register("R1"), "has changed" in user.notices[0]) == (steps, "9", True)


def test_unsaved_steps_are_offered_back_with_all_else_until_they_are_settled(disk, state_folder):
    first = User("gcd-hp25", disk).type("5 STO 3 [PRGM] 7").do("breakpoint")
    first.crash()
    User("mesnil", disk).answer("Later").do("quit")
    user = User("mesnil", disk).answer("Recover")
    assert user.view == first.view
    user.do("quit").answer("Discard")
    assert list(state_folder.iterdir()) == []


def test_steps_whose_file_has_changed_come_back_as_a_copy(disk, square):
    User("square.rpn", disk).type("[PRGM] 7").crash()
    square.write_text(ENDLESS, encoding="utf-8")
    user = User("HP-25", disk).answer("Recover").do("save")
    assert (user.steps[0], user.question.kind) == ("7", "text")


def test_an_hp29c_keeps_its_memory_but_a_lesson_and_a_new_calculator_start_fresh(disk):
    User("factors-hp29c", disk).click("4 2 STO 5").do("quit")
    Path("a.lesson").write_text("title: A\nmodel: HP-29C\npage: B\n    1 STO 5\n", encoding="utf-8")
    assert User("lesson a.lesson", disk).do("next quit").view.stack[2].value == "0"
    assert User("HP-25", disk).do("new").answer("HP-29C").do("quit").display == "0.00"
    user = User("mesnil-hp29c", disk, begin={"resume": True})
    assert (user.view.status.name, user.register("R5"), user.display) == ("factors-hp29c", "42", "42.00")


def test_steps_that_continuous_memory_brings_back_are_not_offered_again(disk):
    User("HP-29C", disk).type("[PRGM] 7").crash()
    user = User("mesnil-hp29c", disk, begin={"resume": True})
    assert (user.steps, user.question) == (["7"], None)


def test_two_keypads_keep_their_work_apart(disk):
    users = []
    for digit in "12":
        users.append(User("HP-25", disk).type(f"[PRGM] {digit}"))
        users[-1].clock.advance(1)
        assert users[-1].question is None
    for user in users:
        user.crash()
    recovering = [User("HP-25", disk).answer("Recover") for _ in users]
    assert sorted(user.steps for user in recovering) == [["1"], ["2"]]


def test_continuous_memory_from_the_last_release_opens(disk, state_folder):
    state_folder.mkdir()
    shutil.copy(next(RELEASED.glob("memory-*.json")), state_folder)
    user = User("mesnil-hp29c", disk, begin={"resume": True})
    assert (user.view.status.name, user.register("R5"), user.register("R.3")) == ("factors-hp29c", "42", "-1.5e-12")
    assert (user.display.split(), user.view.status.is_unsaved) == (["7.2500", "00"], False)


def test_unsaved_steps_from_the_last_release_open_and_move_to_the_new_record(disk, state_folder):
    state_folder.mkdir()
    shutil.copy(next(RELEASED.glob("steps-*.json")), state_folder)
    for _ in range(2):
        user = User("mesnil", disk).answer("Recover")
        assert (user.view.status.name, user.steps[:2], user.view.status.is_unsaved) == (
            "gcd-hp25",
            ["7", "STO 2"],
            True,
        )
        user.crash()
    assert [path.name.partition("-")[0] for path in state_folder.glob("*.json")] == ["unsaved"]


@pytest.mark.parametrize("kind", ["memory", "unsaved", "steps"])
@pytest.mark.parametrize("text", ["", "[1]", '{"rpn keypad state": 1, "listing": "model: HP-29C", "x": "z"}'])
def test_a_damaged_file_is_set_aside(disk, state_folder, kind, text):
    state_folder.mkdir()
    (state_folder / f"{kind}-1.json").write_text(text, encoding="utf-8")
    user = User("factors-hp29c", disk)
    assert (user.click("5").display, f"{kind}-1.damaged" in user.notices[0]) == ("5.", True)
    assert (state_folder / f"{kind}-1.damaged").read_text(encoding="utf-8") == text


def test_a_file_from_a_later_version_is_left_where_it_is(disk, state_folder):
    state_folder.mkdir()
    (state_folder / "memory-2.json").write_text(later := '{"rpn keypad state": 2}', encoding="utf-8")
    user = User("factors-hp29c", disk).click("5").do("quit")
    assert "a later version of rpn" in user.notices[0]
    assert (state_folder / "memory-2.json").read_text(encoding="utf-8") == later


def test_a_folder_that_cannot_be_written_is_told_of_once_and_a_lesson_then_asks_before_it_is_left(disk, state_folder):
    state_folder.write_text("a file is in the way", encoding="utf-8")
    user = User("lesson stack", disk).do("next next next next quit")
    assert (len(user.notices), user.question.heading) == (1, "Leave the lesson?")


def test_no_flipped_bit_in_the_cached_start_listing_changes_it(monkeypatch, tmp_path):
    cache = tmp_path / "cache"
    monkeypatch.setattr("rpn.cache.cache_file", lambda _name: cache)
    listing, content = versions.mesnil_for("HP-25"), cache.read_bytes()
    for at in range(0, len(content), 211):
        cache.write_bytes(content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :])
        assert versions.mesnil_for("HP-25") == listing
        assert cache.read_bytes() != content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]


def stored(name):
    """A user who comes back to a record that was written in version 1 of the format."""
    text = (RELEASED.with_name("workspace-1") / f"{name}.json").read_text(encoding="utf-8")
    return Browser(records={WORK: text}).open("HP-25")


def test_version_1_of_the_example_in_mid_solve_opens_whole():
    user = stored("example")
    view = user.view
    assert (user.notices, view.marks.breakpoints, view.stack[3].formula) == ([], {36}, "F")
    assert ([row.label for row in view.cohort.rows], len(view.equation.guesses)) == (["6", "5", "4"], 2)
    assert user.do("breakpoint next").x == 0.7564556041  # from the HP-25's microcode


def test_version_1_of_a_lesson_opens_whole():
    user = stored("lesson")
    assert (user.view.lesson.title, ("Five years", "done") in user.view.lesson.contents) == ("Change a step", True)
    assert (user.turn_to("A program of your own").steps, len(user.view.lesson.hints)) == (["ENTER", "3"], 1)


def test_version_1_of_a_paused_run_with_a_tape_and_a_faulty_edit_opens_whole():
    user = stored("paused")
    assert (user.display, user.view.tape[0].text, user.view.editor.remarks[0].line) == ("9.00", "3.00", 3)
    assert user.settle().display == "-9.00"
