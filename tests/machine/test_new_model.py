"""A new model runs, and changes how no existing file is read."""

import json
import subprocess
import sys
from pathlib import Path

# In a process of its own, so that nothing has been cached before the model is there.
SCRIPT = """
import json, sys
from rpn.machine import models
from rpn.machine.models import hp25, hp67
if sys.argv[1] == "with":
    spec = hp25.SPEC._replace(name="HP-1", steps=80, most_steps=None, arithmetic=hp67.SPEC.arithmetic)
    models.REGISTRY.insert(0, models.Registration("HP-1", lambda: spec))
from rpn import Calculator, RpnError, parse_listing
from rpn.listing import standard_form

def read(text):
    try:
        return standard_form(parse_listing(text))
    except RpnError as error:
        return str(error)

print(json.dumps([read(text) for text in json.load(sys.stdin)]))
if sys.argv[1] == "with":
    calc = Calculator.from_listing(parse_listing("model: HP-1\\n01 y^x"))
    calc.press("FIX 9 2 ENTER 3 R/S")
    print(calc.model, calc.display)
"""
ROOT = Path(__file__).parents[2]
TEXTS = [
    "again:\n  2 ÷ PAUSE\n  INT x≠0\n  GTO again",
    "001 21 11 *LBLA\n002 -21 ENT↑\n003 24 RTN",
    "x>=y",
    "+",
    "+\n" * 60,
    *(path.read_text(encoding="utf-8") for path in (ROOT / "tests/importers/samples").glob("*.txt")),
    *(path.read_text(encoding="utf-8") for path in (ROOT / "programs").glob("*.rpn")),
]


def run(choice):
    command = [sys.executable, "-c", SCRIPT, choice]
    return subprocess.check_output(command, input=json.dumps(TEXTS), text=True).splitlines()


def test_a_fourth_model_runs_and_changes_no_reading():
    assert run("with") == [*run("without"), "HP-1 8.000000000"]


WITH_A_CUBE = """
from rpn.machine import catalogue, models
from rpn.machine.models import hp29c
catalogue.CATALOGUE["x^3"] = catalogue.Meaning("x³", "Cube", catalogue._exact(lambda x: x * x * x))
rows = tuple(tuple(key._replace(f="x^3") if key.face == "STO" else key for key in row) for row in hp29c.ROWS)
spec = hp29c.SPEC._replace(name="HP-29X", rows=rows, printing_twin=None)
models.REGISTRY.append(models.Registration("HP-29X", lambda: spec))
import rpn.machine
rpn.machine.MODEL_NAMES += ("HP-29X",)
from rpn import Calculator, parse_listing
calc = Calculator.from_listing(parse_listing("f x^3", model="HP-29X"))
calc.press("2 R/S")
print(calc.display)
"""


def test_a_new_models_own_instruction_is_read_in_a_listing_with_no_header():
    assert subprocess.check_output([sys.executable, "-"], input=WITH_A_CUBE.encode()).split() == [b"8.00"]
