import pytest

from rpn import Calculator
from rpn.machine import find_model
from rpn.typed_keys import key_warnings
from tests.cli.test_keys_and_run import rpn


@pytest.mark.parametrize(
    ("model", "keys", "words"),
    [
        ("HP-25", "100 7 /", "'100' and '7' run together as one number: is ENTER missing?"),
        ("HP-25", "2 3 +", "is ENTER missing?"),
        ("HP-25", "1,5 -2 +", "is ENTER missing?"),
        ("HP-25", "STO 1 2 3", "'2' and '3'"),
        ("HP-25", "1 EEX 1 2 3", "'2' and '3'"),
        ("HP-25", "3.14159265358979", "gives 3.141592653 on the HP-25, which takes no more digits"),
        ("HP-25", "STO 12", "'12' ends STO 1, and then 2 is keyed in"),
        ("HP-25", "GTO 5 R/S", "write GTO 05"),
        ("HP-67", "2 sqrt FIX 4", "write FIX DSP 4"),
        ("HP-67", "g SCI 2", "write SCI DSP 2"),
    ],
)
def test_a_doubt(model, keys, words):
    (warning,) = key_warnings(keys, find_model(model))
    assert words in warning


@pytest.mark.parametrize(
    ("model", "keys"),
    [
        ("HP-25", "100 ENTER 7 /"),
        ("HP-25", "GTO 0 2 5 R/S"),
        ("HP-25", "GTO 02 5 STO + 1 2 FIX 4 3 f FIX 2 7"),
        ("HP-25", "2 . 5 EEX 1 2 ENTER 15000000000 ENTER -2.5e-3"),
        ("HP-25", "1 2 nonsense"),
        ("HP-29C", "STO . 1 2 GSB 3 4"),
        ("HP-67", "GTO . 0 1 2 3 A FIX DSP 4 5 GTO .012 6"),
    ],
)
def test_no_doubt(model, keys):
    assert key_warnings(keys, find_model(model)) == []


def test_the_command_warns_and_the_keys_stay_faithful(capsys):
    result = rpn("keys", "2 3 +")
    assert (result.exit_code, result.stdout, "ENTER" in result.stderr) == (0, "23.00\n", True)
    Calculator().press("2 3 +")
    assert capsys.readouterr() == ("", "")
