import pytest

from rpn.debugger import Script, ScriptError
from tests.debugger.helpers import debugger_with, press


@pytest.fixture
def debugger():
    return debugger_with("x^2, 1, +")


def test_rehearsing_leaves_the_machine_alone(debugger):
    start = debugger.state.copy()
    script = Script(debugger, ["12 R/S", "sqrt"])
    assert debugger.state == start
    assert (script.faces, script.starts) == (["1", "2", "R/S", "f", "2"], [0, 3, 5])


def test_the_place_follows_keys_and_back(debugger):
    script = Script(debugger, ["12 R/S", "sqrt"])
    press(debugger, "12 R/S f")
    script.locate()
    assert (script.line, script.rest_of_line) == (1, ["2"])
    debugger.back()
    script.locate()
    assert script.rest_of_line == ["f", "2"]


def test_keys_that_change_nothing_still_count(debugger):
    script = Script(debugger, ["CLX CLX CLX"])
    press(debugger, "CLX CLX")
    script.locate()
    assert script.rest_of_line == ["CLX"]


def test_a_wrong_key_leaves_the_track_and_go_to_returns(debugger):
    script = Script(debugger, ["12 R/S"])
    press(debugger, "13")
    script.locate()
    assert not script.on_track
    script.go_to(3)
    assert debugger.machine.display == "145.00"


def test_stepping_through_a_run_counts_as_its_key(debugger):
    script = Script(debugger, ["3 R/S"])
    press(debugger, "3")
    script.locate()
    debugger.step()
    assert script.is_part_way()
    for _ in range(3):
        debugger.step()
    script.locate()
    assert script.finished


def test_the_display_format_can_be_left_to_the_learner(debugger):
    script = Script(debugger, ["3 R/S", "R/S"], any_format=True)
    press(debugger, "3 R/S FIX 4")
    script.locate()
    assert (script.on_track, script.line) == (True, 1)
    script.go_to(3)
    assert debugger.machine.display == "101.0000"


def test_an_endless_script_is_refused(monkeypatch):
    monkeypatch.setattr("rpn.debugger.script.REHEARSAL_STEPS", 500)
    with pytest.raises(ScriptError, match="still running after 500 steps, at '1 R/S'"):
        Script(debugger_with("GTO 01"), ["1 R/S"])
