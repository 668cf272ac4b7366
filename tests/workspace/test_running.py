"""The debugger's commands, running in time, and the order of commands."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn import Calculator, read_listing
from rpn.machine import MODEL_NAMES, find_model
from rpn.plain_records import to_plain
from rpn.workspace.actions import ACTIONS, KEYBOARD
from rpn.workspace.commands import COMMANDS
from rpn.workspace.surroundings import Limits
from rpn.workspace.workspace import UnknownCommandError
from tests.workspace.driving import ENDLESS, User

CALLER = "model: HP-67\nGSB 1\n3\n×\nR/S\nLBL 1\nx^2\nRTN\n"


def test_every_action_is_a_command_unless_the_screen_does_it():
    assert {name for name, action in ACTIONS.items() if name not in COMMANDS} == {
        name for name, action in ACTIONS.items() if action.is_screens
    }


def test_no_key_of_the_computer_has_two_meanings():
    keys = [key for each in (*KEYBOARD.values(), *(action.keys for action in ACTIONS.values())) for key in each]
    assert len(keys) == len(set(keys))


@pytest.mark.parametrize("command", [["nonsense"], ["key"], ["next", "1"], ["answer"], [""]])
def test_a_wrong_command_is_refused_before_it_is_queued(command):
    with pytest.raises(UnknownCommandError):
        User("HP-25").send(*command)


@pytest.mark.parametrize("command", [("breakpoint", "abc"), ("breakpoint", "999"), ("speed", "warp"), ("page", "2")])
def test_an_argument_that_makes_no_sense_is_ignored(command):
    view = User(ENDLESS).do(command).view
    assert (view.marks.breakpoints, view.status.speed) == (set(), "full")


@pytest.mark.parametrize(("command", "panel"), [("breakpoint", "listing"), ("iterate", "equation"), ("next", "")])
def test_the_screen_is_told_which_panel_shows_a_commands_effect(command, panel):
    assert User().do(command).revealed == panel


@pytest.mark.parametrize("name", MODEL_NAMES)
def test_every_step_and_the_longest_numbers_fit_the_displays_positions(name):
    user = User(name)
    keyboard, steps = user.view.keyboard, [" ".join(each.keys) for each in find_model(name).instructions.values()]
    for keys in ("1.234567891 CHS", "EEX 99 CHS", "ENTER", "[PRGM]", *(f"{step} BST SST" for step in steps)):
        lit = user.type(keys).view.calculator.lit
        assert len(lit) - (0 if keyboard.point_has_position else lit.count(".")) <= keyboard.positions, keys
        if user.view.marks.current > 40:
            user.type("CLEAR PRGM")


def test_a_jump_is_listed_by_the_name_that_it_was_written_with():
    assert User("model: HP-25\nloop: x^2\nGTO loop\n").steps[1] == "GTO loop"


def test_at_step_20_x_reads_as_the_numerator_and_back_retraces():
    user = User().do("next").click("ENTER 2 5").do(("cursor", "21"), "run_to_cursor")
    assert (user.view.marks.current, user.view.stack[3].formula) == (21, "((r·F + Z)·F + M)·e^−Z")
    assert (user.do("back").view.marks.current, user.view.stack[3].formula) == (20, "e^−Z")


def test_back_takes_back_key_presses_and_says_when_there_are_none():
    user = User("HP-25").click("2 ENTER 3 +").do("back back").click("4 *")
    assert user.display == "8.00"
    assert user.do("back " * 5).notices == ["There is nothing further to take back."]


def test_a_breakpoint_halts_each_iteration_and_changes_are_marked():
    user = User().do("next", ("breakpoint", "36")).click("ENTER 2 5 R/S")
    changed = {row.label for row in user.view.registers.rows if row.is_changed}
    assert (user.view.status.doing, "R1" in changed, "R0" in changed) == ("break at 36", True, False)
    assert user.do("breakpoint").click("R/S").display == "0.69"


def test_a_breakpoint_cuts_typed_keys_short():
    user = User(ENDLESS).do(("breakpoint", "3")).type("R/S 55")
    assert (user.view.marks.current, user.notices) == (3, ["Halted with 2 keys not yet pressed."])


def test_step_goes_into_a_subroutine_and_step_over_does_not():
    user = User(CALLER).click("4 ENTER").do("step")
    assert user.view.marks.current == 5
    assert (user.do("back step_over").view.marks.current, user.x) == (2, 16)
    assert user.do("run").display == "48.00"


def test_breakpoints_follow_an_inserted_step():
    user = User("model: HP-29C\nsin\ncos\nR/S\n").do(("breakpoint", "2")).type("[PRGM] 7 [RUN]")
    assert user.view.marks.breakpoints == {3}


@pytest.mark.parametrize("command", [("key", "5"), ("stop",), ("mode",)])
def test_any_key_stops_an_endless_program_and_does_nothing_else(command):
    user = User(ENDLESS).send("key", "R/S")
    user.clock.advance(0.02)
    assert user.view.status.doing == "running"
    view = user.send(*command).view
    assert (view.status.tone, view.calculator.exact_x, view.calculator.is_editing) == ("halted", "1", False)


def test_a_key_stops_an_endless_program_during_its_pause():
    user = User("model: HP-25\n01 1\n02 PAUSE\n03 GTO 01\n").send("key", "R/S")
    assert user.view.status.doing == "pausing"
    assert (user.send("key", "5").display, user.view.status.tone) == ("1.00", "halted")


def test_a_pause_holds_its_display_for_the_real_machines_time():
    user = User("model: HP-25\n01 7\n02 PAUSE\n03 8\n04 PAUSE\n05 +\n").send("key", "R/S")
    seen = []
    for _ in range(3):  # An HP-25 pauses for 0.63 s.
        seen.append(user.display)
        user.clock.advance(0.6)
        seen.append(user.display)
        user.clock.advance(0.04)
    assert seen == ["7.00", "7.00", "8.00", "8.00", "15.00", "15.00"]


def test_keys_work_during_an_hp67s_pause_and_each_prolongs_it():
    user = User("model: HP-67\nLBL A\n5\nPAUSE\n+\nRTN\n").send("key", "A")
    for face in ("1", "2", "CHS"):
        user.clock.advance(0.8)
        assert user.view.status.doing == "keys work"
        user.send("key", face)
    assert user.settle().display == "-7.00"


def test_full_speed_does_not_wait_for_the_tape():
    view = User("triangle-hp67").send("keys", "3 ENTER 4 ENTER 5 A").view
    assert (view.calculator.display, view.panels.current) == ("6.00", "tape")
    assert {"36.87", "90.00"} <= {line.text for line in view.tape}


def test_a_slow_program_is_seen_a_step_at_a_time():
    user = User(ENDLESS).do(("speed", "slow")).send("key", "R/S")
    seen = []
    for _ in range(4):
        seen.append(user.view.marks.current)
        user.clock.advance(0.61)
    assert seen == [2, 3, 1, 2]


def test_the_original_speed_takes_the_real_machines_time_and_flickers():
    calculator = Calculator.from_listing(read_listing("mesnil"))
    calculator.press(".2 STO 0 .5 STO 1 1e-4 STO 5 8 GTO 55 R/S R/S")
    calculator.press("ENTER 25 R/S")
    user = User().do("next", ("speed", "original")).click("ENTER 2 5").send("key", "R/S")
    user.clock.advance(calculator.seconds_run * 0.98)
    assert user.view.calculator.is_flickering
    user.clock.advance(calculator.seconds_run * 0.03)
    assert (user.display, user.view.calculator.is_flickering) == ("0.69", False)


def test_a_capped_speed_is_kept_to():
    user = User(ENDLESS, limits=Limits(steps_per_second=2000)).send("key", "R/S")
    user.clock.advance(3)
    assert float(user.register("R0")) == pytest.approx(2000, rel=0.05)  # Three steps add 1.


def test_reset_keeps_the_program_and_can_be_taken_back():
    user = User("model: HP-25\n01 x^2\n").click("5 STO 1").do("reset").click("3 R/S")
    assert (user.display, user.view.registers.rows[0].label) == ("9.00", "R0 to R7")
    assert user.do("back " * 4).register("R1") == "5"


def test_typed_numbers_that_run_together_are_pressed_as_typed_with_a_warning():
    user = User("HP-25").type("100 7")
    assert user.display == "1007."
    assert "is ENTER missing?" in user.notices[0]


def test_a_line_with_an_unknown_key_presses_nothing():
    user = User("HP-25").type("5 sinn")
    assert (user.display, "sinn" in user.notices[0]) == ("0.00", True)


def test_a_computers_key_presses_the_function_on_a_model_without_that_key():
    assert User("HP-67").click("1 ENTER 2 X<>Y").x == 1


def test_a_program_that_needs_more_memory_than_the_real_calculator_says_so():
    assert "will not fit a real HP-25" in User().view.status.memory_note
    assert not User("mesnil-hp25").view.status.memory_note


def test_commands_wait_while_a_question_is_open():
    user = User("HP-25").send("new").send("key", "7")
    assert user.display == "0.00"
    assert (user.answer("HP-67").display, user.view.keyboard.model) == ("7.", "HP-67")


def test_escape_codes_in_a_listing_are_spelled_out():
    view = User("title: a\x1b[2J\nmodel: HP-25\nR1: \x1b]0\n\n# \x1b[1m\n01 RCL 1  # \x1b[2J\n").do("step").view
    assert view.status.title == "a\\x1b[2J"
    assert "\u001b" not in json.dumps(to_plain(view))


CLICKS = [*(face for face in find_model("HP-25").keys if face not in ("f", "GTO", "g")), "R/S", "R/S", "ENTER"]


@settings(max_examples=40)
@given(st.lists(st.sampled_from(CLICKS), max_size=14), st.sampled_from([None, 2000]))
def test_a_burst_of_clicks_equals_the_same_clicks_made_slowly(faces, steps_per_second):
    """The program runs for 800 steps, which is several slices where the speed is capped."""
    counting = "model: HP-25\nSTO + 1\n2\n0\n0\nloop: 1\n-\nx!=0\nGTO loop\nRCL 1\nGTO 00\n"
    slow, quick = (User(counting, limits=Limits(steps_per_second)) for _ in range(2))
    run_seconds = 0.5 if steps_per_second else 0.005
    for face in faces:
        slow.send("key", face)
        slow.clock.advance(run_seconds)
        if slow.view.status.doing == "running":  # These keys have led into an endless loop.
            return
        quick.send("key", face)
    quick.clock.advance(run_seconds * len(faces))
    assert quick.view == slow.view
