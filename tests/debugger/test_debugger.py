import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn.debugger import HISTORY, Pause
from rpn.debugger.symbols import Symbols
from rpn.machine import MODEL_NAMES, find_model
from tests.debugger.helpers import debugger_with, press

COUNTER = "1, STO + 0, GTO 01"
CALLER = "GSB 1, 3, *, R/S, LBL 1, GSB 2, 1, +, RTN, LBL 2, x^2, RTN"


def test_a_program_runs_only_as_far_as_it_is_advanced():
    debugger = debugger_with(COUNTER)
    debugger.key("R/S")
    assert debugger.advance(30) == 30
    assert debugger.running
    assert debugger.state.registers[0] == 10


def test_any_key_stops_a_program_and_does_nothing_else():
    debugger = debugger_with(COUNTER)
    debugger.key("R/S")
    debugger.advance(5)
    debugger.key("7")
    assert (debugger.running, debugger.halted, debugger.state.x) == (False, True, 1)


def test_back_undoes_ten_thousand_steps_and_the_keys_before_them():
    debugger = debugger_with(COUNTER)
    start = debugger.state.copy()
    press(debugger, "42 STO 1")
    debugger.key("R/S")
    debugger.advance(10_000)
    for _ in range(3000):
        debugger.back()
    assert debugger.state.registers[0] == 2333  # 7,000 steps, three to a lap
    assert all(debugger.back() for _ in range(7000 + 4))
    assert debugger.state == start
    assert not debugger.back()


def test_history_is_bounded():
    debugger = debugger_with("GTO 01")
    debugger.key("R/S")
    debugger.advance(HISTORY + 50)
    assert sum(1 for _ in iter(debugger.back, False)) == HISTORY


def test_followers_go_back_with_the_machine():
    debugger = debugger_with("RCL 1, RCL 2, +, x^2")
    for _ in range(4):
        debugger.step()
    debugger.back()
    assert debugger.follower(Symbols).formulas(debugger.state)[0] == "R1 + R2"


def test_a_breakpoint_halts_before_its_step_on_every_lap():
    debugger = debugger_with(COUNTER)
    debugger.breakpoints.add(2)
    for lap in range(3):
        press(debugger, "R/S")
        assert debugger.at_breakpoint
        assert (debugger.state.next_step, debugger.state.registers[0]) == (2, lap)


def test_a_breakpoint_on_the_first_step_halts_before_anything_runs():
    debugger = debugger_with("x^2")
    debugger.breakpoints.add(1)
    press(debugger, "3 R/S")
    assert (debugger.at_breakpoint, debugger.state.x) == (True, 3)
    press(debugger, "R/S")
    assert (debugger.halted, debugger.state.x) == (False, 9)


def test_halting_inside_a_number_does_not_split_it():
    debugger = debugger_with("1, 2, 3, R/S")
    debugger.breakpoints.add(3)
    press(debugger, "R/S R/S")
    assert debugger.state.x == 123


@pytest.mark.parametrize("model", ["HP-29C", "HP-67"])
def test_step_goes_into_a_subroutine_and_step_over_runs_it_whole(model):
    debugger = debugger_with(CALLER, model)
    press(debugger, "4 ENTER")
    debugger.step()
    assert debugger.state.next_step == 5
    debugger.back()
    debugger.step(over=True)
    debugger.finish(100)
    assert (debugger.state.next_step, debugger.state.x) == (2, 17)


def test_step_over_halts_at_a_breakpoint_in_the_subroutine():
    debugger = debugger_with(CALLER, "HP-67")
    debugger.breakpoints.add(11)
    debugger.step(over=True)
    debugger.finish(100)
    assert debugger.state.next_step == 11


def test_run_to_stops_once():
    debugger = debugger_with("1, +, 2, *, 5, -")
    debugger.run_to(5)
    debugger.finish(100)
    assert (debugger.state.next_step, debugger.state.x) == (5, 2)
    debugger.resume()
    debugger.finish(100)
    assert debugger.state.x == -3


def test_a_step_is_not_taken_for_the_end_of_a_prefix():
    debugger = debugger_with("x^2, R/S")
    press(debugger, "3 f")
    debugger.step()
    assert debugger.state.x == 9


def test_a_pause_holds_the_program_until_it_has_been_shown():
    debugger = debugger_with("7, PAUSE, 8")
    debugger.key("R/S")
    assert (debugger.advance(100), debugger.advance(100)) == (2, 0)
    assert debugger.pauses.popleft() == Pause("7.00", "PAUSE")
    debugger.advance(100)
    assert debugger.state.x == 8


def test_a_step_keyed_in_prgm_mode_can_be_taken_back():
    debugger = debugger_with("x^2")
    program = debugger.state.program
    press(debugger, "[PRGM] +")
    assert debugger.state.program != program
    debugger.back()
    assert debugger.state.program == program


@given(st.sampled_from(MODEL_NAMES), st.data())
def test_whatever_is_done_back_returns_to_the_start(model, data):
    debugger = debugger_with("1, +, STO 1, x^2, R/S, 1/x", model)
    start = debugger.state.copy()
    commands = [debugger.step, debugger.back, debugger.resume, debugger.stop, lambda: debugger.finish(7)]
    for move in data.draw(st.lists(st.sampled_from([*find_model(model).keys, "[PRGM]", "[RUN]", *commands * 3]))):
        move() if callable(move) else debugger.key(move)
    while debugger.back():
        pass
    assert debugger.state == start
