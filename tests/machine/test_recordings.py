"""The sample of recordings, replayed through the public interface."""

import csv
import json
from decimal import Decimal
from pathlib import Path

import pytest

from rpn import Calculator
from rpn.machine import MODEL_NAMES, find_model

RECORDINGS = Path(__file__).parent.parent / "recordings"


def table(model):
    folder = model.lower().replace("-", "")
    with (RECORDINGS / folder / "instructions.tsv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize(
    "path", sorted(RECORDINGS.glob("*/*.jsonl")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_recorded_cases(path):
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        case, calc = json.loads(line), Calculator(path.parent.name)
        for keys, display, *shown in case["steps"]:
            calc.press(keys)
            assert calc.display == display, f"line {number}, after {keys}"
            assert not shown or list(calc.shown) == shown[0], f"line {number}, after {keys}"
        assert [*calc.stack, calc.last_x] == [*map(Decimal, case["stack"]), Decimal(case["last_x"])], f"line {number}"
        registers = {str(address): value for address, value in enumerate(calc.registers) if value}
        assert registers == {address: Decimal(value) for address, value in case["registers"].items()}, f"line {number}"


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_the_model_has_exactly_the_recorded_instructions(model):
    ours = {
        each.name: (" ".join(each.keycodes), " ".join(each.keys)) for each in find_model(model).instructions.values()
    }
    assert ours == {row["name"]: (row["keycodes"], row["keys"]) for row in table(model)}


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_every_instruction_is_stored_by_its_keys_and_by_each_of_its_names(model):
    for row in table(model):
        instruction = find_model(model).instructions[row["name"]]
        for keys in (row["keys"], row["name"], instruction.text, instruction.keyed_text):
            calc = Calculator(model)
            calc.press(f"[PRGM] {keys}")
            assert calc.display == row["display_at_step_1"], keys
