import pytest

from rpn.debugger import RecordingError, recorded_test
from tests.debugger.helpers import debugger_with, press


def recorded(debugger, since=0):
    return recorded_test(debugger, debugger.state.program, since)


def test_each_line_ends_with_a_result():
    debugger = debugger_with("*")
    press(debugger, "1.5 STO 1 2 ENTER 3 R/S g 2 4 CHS")
    assert recorded(debugger) == [("1.5 STO 1", "1.50"), ("2 ENTER 3 R/S", "6.00"), ("g x²", "36.00"), ("4 CHS", "-4.")]


def test_keys_that_were_taken_back_are_left_out():
    debugger = debugger_with()
    press(debugger, "2 ENTER 3 +")
    debugger.back()
    press(debugger, "*")
    assert recorded(debugger) == [("2 ENTER 3 ×", "6.00")]


def test_keying_in_the_program_is_no_part_of_its_test():
    debugger = debugger_with()
    press(debugger, "99 ENTER [PRGM] x^2 [RUN] GTO 00 5 R/S")
    assert recorded(debugger) == [("GTO 00 5 R/S", "25.00")]


def test_earlier_keys_are_kept_only_where_the_displays_need_them():
    debugger = debugger_with("RCL 1, *")
    press(debugger, "3 STO 1")
    since = debugger.presses
    press(debugger, "1 ENTER 1 +")
    assert recorded(debugger, since) == [("1 ENTER 1 +", "2.00")]
    press(debugger, "R/S")
    assert recorded(debugger, since) == [("3 STO 1", "3.00"), ("1 ENTER 1 +", "2.00"), ("R/S", "6.00")]


def test_a_run_with_breakpoints_and_steps_is_one_key():
    debugger = debugger_with("x^2, 1, +")
    debugger.breakpoints.add(2)
    press(debugger, "3 R/S")
    debugger.step()
    with pytest.raises(RecordingError, match="part-way"):
        recorded(debugger)
    press(debugger, "R/S")
    assert recorded(debugger) == [("3 R/S", "10.00")]


def test_displays_that_depend_on_stopping_by_hand_are_refused():
    debugger = debugger_with("1, STO + 0, GTO 01")
    press(debugger, "R/S 0 RCL 0")
    with pytest.raises(RecordingError, match="other displays"):
        recorded(debugger)


def test_no_keys_are_no_test():
    with pytest.raises(RecordingError, match="no new keys"):
        recorded(debugger_with())


def test_an_eleventh_digit_is_written_apart_since_the_calculator_ignores_it():
    debugger = debugger_with("x^2")
    press(debugger, "1 2 3 4 5 6 7 8 9 0 1 R/S")
    assert recorded(debugger) == [("1234567890 1 R/S", "1.5241579 18")]
