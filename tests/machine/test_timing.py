"""The estimate of real time, against times counted in a simulator of the microcode."""

import json
import pickle

import pytest

from rpn import Calculator
from rpn.machine import Flow, Machine, find_model, pause_milliseconds, step_milliseconds
from rpn.machine.timing import duration_text
from tests.machine.test_recordings import RECORDED_MODELS, RECORDINGS, table

PROGRAMS = [json.loads(line) for line in (RECORDINGS / "timed-programs.jsonl").read_text(encoding="utf-8").splitlines()]


def times_by_step(model, program, keys="R/S"):
    """The time of each step that runs, the last time that it does."""
    machine, times = Machine(find_model(model)), {}
    machine.load([machine.model.instructions[name] for name in program])

    def watch(step, _, state):
        if step:
            times[step] = step_milliseconds(machine.model, step, state)

    machine.press(keys, watcher=watch)
    return times


@pytest.mark.parametrize("case", PROGRAMS, ids=lambda case: f"{case['model']} {case['name']}")
def test_a_whole_program_is_timed_to_five_per_cent(case):
    calc, seconds = Calculator(case["model"]), 0
    calc.press(f"{case['program']} {case['setup']}")
    for keys in case["run"]:
        calc.press(keys)
        seconds += calc.seconds_run
    assert seconds == pytest.approx(case["seconds"], rel=0.05)


@pytest.mark.parametrize("model", RECORDED_MODELS)
def test_each_instruction_takes_a_time_within_its_measured_range(model):
    for row in table(model, "times"):
        instruction = find_model(model).instructions[row["name"]]
        if instruction.flow in (Flow.JUMP, Flow.CALL) or row["name"] in ("GTO 00", "W/DATA"):
            continue
        # Step 3 has the middle time of the seven places in an HP-25's register.
        times = times_by_step(model, ["ABS", "ABS", row["name"]], "2 S+ 3 S+ .5 ENTER ENTER SST SST SST")
        assert float(row["min_ms"]) - 2 <= times[3] <= float(row["max_ms"]) + 2, row["name"]


def test_an_hp25s_jump_depends_on_where_it_lands():
    for row in table("HP-25", "times"):
        if row["name"].startswith("GTO") and row["name"] != "GTO 00":
            time = times_by_step("HP-25", [row["name"]], "SST")[1]
            assert time == pytest.approx(float(row["median_ms"]), abs=2), row["name"]


@pytest.mark.parametrize(("model", "next_step", "loop"), [("HP-29C", 54, 98), ("HP-67", 71, 179)])
def test_a_label_search_goes_forward_and_round_the_end_of_memory(model, next_step, loop):
    assert times_by_step(model, ["GTO 1", "LBL 1"])[1] == next_step
    countdown = ["LBL 1", "1", "-", "x!=0", "GTO 1"]
    assert times_by_step(model, countdown, "2 R/S")[5] == pytest.approx(loop, rel=0.05)


def test_each_register_and_label_that_a_search_passes_adds_to_it():
    assert times_by_step("HP-67", ["GTO 1", *["ABS"] * 13, "LBL 2", "LBL 1"])[1] == 71 + 2 * 9 + 5


def test_radians_save_time():
    degrees, radians = (times_by_step("HP-67", [mode, "sin"])[2] for mode in ("DEG", "RAD"))
    assert degrees - radians == 130


@pytest.mark.parametrize(("function", "seconds"), [("PAUSE", 1.28), ("-x-", 4.9), ("STK", 12.7), ("REG", 27.5)])
def test_the_displays_of_a_pause_share_its_time(function, seconds):
    calc = Calculator("HP-67")
    calc.press(f"[PRGM] {function} [RUN] RTN SST")
    assert calc.seconds_run == pytest.approx(seconds, rel=0.01)
    assert len(calc.shown) * pause_milliseconds(find_model("HP-67"), function) == pytest.approx(
        1000 * seconds, rel=0.01
    )


def test_only_the_program_steps_of_the_last_press_are_timed():
    calc = Calculator.from_listing("gcd-hp25")
    calc.press("12 ENTER 18 R/S")
    assert pickle.loads(pickle.dumps(calc)).seconds_run == calc.seconds_run > 0
    calc.press("30 sin")
    assert calc.seconds_run == 0


@pytest.mark.parametrize(
    ("milliseconds", "text"),
    [
        (0, "0.00 s"),
        (347, "0.35 s"),
        (996, "1.0 s"),
        (11_468, "11.5 s"),
        (59_960, "1 min 00 s"),
        (125_000, "2 min 05 s"),
        (3_599_700, "1 h 00 min"),
        (12_000_000, "3 h 20 min"),
    ],
)
def test_a_time_is_written_in_units_that_suit_it(milliseconds, text):
    assert duration_text(milliseconds) == text
