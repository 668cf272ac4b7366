"""The recordings, replayed through the public interface."""

import csv
import json
import lzma
from decimal import Decimal
from pathlib import Path

import pytest

from rpn import Calculator
from rpn.machine import Machine, find_model

RECORDINGS = Path(__file__).parent.parent / "recordings"
# These are all the models but any invented one, which has nothing to be compared with.
RECORDED_MODELS = [find_model(folder.name).name for folder in sorted(RECORDINGS.iterdir()) if folder.is_dir()]


def table(model, name="instructions"):
    folder = model.lower().replace("-", "")
    with (RECORDINGS / folder / f"{name}.tsv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def cases(path):
    return map(json.loads, lzma.decompress(path.read_bytes()).splitlines())


def act(calc, keys, folder):
    """Press keys; or, for a chunk such as `@save p`, call that method with a card of that name."""
    if keys.startswith("@"):
        method, card = keys[1:].split()
        getattr(calc, method)(folder / f"{card}.{'card' if 'card' in method else 'rpn'}")
    else:
        calc.press(keys)


def case_id(path):
    return f"{path.parent.name}-{path.name.split('.')[0]}"


@pytest.mark.parametrize("path", sorted(RECORDINGS.glob("*/*.jsonl.xz")), ids=case_id)
def test_recorded_cases(path, tmp_path):
    for number, case in enumerate(cases(path), 1):
        calc = Calculator(path.parent.name)
        for keys, display, *shown in case["steps"]:
            act(calc, keys, tmp_path)
            assert calc.display == display, f"line {number}, after {keys}"
            assert not shown or list(calc.shown) == shown[0], f"line {number}, after {keys}"
        assert [*calc.stack, calc.last_x] == [*map(Decimal, case["stack"]), Decimal(case["last_x"])], f"line {number}"
        registers = {str(address): value for address, value in enumerate(calc.registers) if value}
        assert registers == {address: Decimal(value) for address, value in case["registers"].items()}, f"line {number}"


@pytest.mark.parametrize("model", RECORDED_MODELS)
def test_the_model_has_exactly_the_recorded_instructions(model):
    ours = {
        each.name: (" ".join(each.keycodes), " ".join(each.keys)) for each in find_model(model).instructions.values()
    }
    assert ours == {row["name"]: (row["keycodes"], row["keys"]) for row in table(model)}


@pytest.mark.parametrize("model", RECORDED_MODELS)
def test_every_instruction_is_stored_by_its_keys_and_by_each_of_its_names(model):
    for row in table(model):
        instruction = find_model(model).instructions[row["name"]]
        for keys in (row["keys"], row["name"], instruction.text, instruction.keyed_text):
            calc = Calculator(model)
            calc.press(f"[PRGM] {keys}")
            assert calc.display == row["display_at_step_1"], keys


@pytest.mark.parametrize(
    "path",
    [path for group in ("programs", "neighbours", "corners-2") for path in sorted(RECORDINGS.glob(f"*/{group}.*"))],
    ids=case_id,
)
def test_a_watched_program_runs_just_as_an_unwatched_one_does(path):
    # With a watcher, as in the debugger and in tests, programs go by another loop.
    watched, steps_run = [], 0
    for number, case in enumerate(cases(path), 1):
        machine, unwatched = (Machine(find_model(path.parent.name)) for _ in range(2))
        for keys, *_ in case["steps"]:
            machine.press(keys, watcher=lambda step, *_: watched.append(step))
            unwatched.press(keys)
            outcomes = [(each.state, each.steps_run, each.milliseconds_run) for each in (machine, unwatched)]
            assert outcomes[0] == outcomes[1], f"line {number}, after {keys}"
            steps_run += machine.steps_run
    assert sum(step > 0 for step in watched) == steps_run
