"""Rules that few recordings reach, so that the sample may miss them. Each expected display is a recorded one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn import Calculator
from rpn.machine import MODEL_NAMES, Machine, StepBudgetError, find_model

RULES = {
    "an abandoned STO ends the number": ("HP-25", "0 STO 8", "8."),
    "EEX again resets the exponent": ("HP-25", "EEX 2 EEX", "1.        00"),
    "an exponent out of range ends the number": ("HP-25", "6 0 EEX 4 9 9", "9.9999999 99"),
    "so does an underflow": ("HP-29C", ". 2 EEX 9 CHS 9", "0.00"),
    "a mode key tidies minus zero": ("HP-25", "f 1 f . CHS g CLX", "0.00"),
    "a key after the last step is lost": ("HP-25", "GTO 49 [PRGM] g R/S", "00"),
    "and the second generation stays there": ("HP-29C", "[PRGM] g SST f 6", "98        74"),
    "a program's digits join the number being keyed": (
        "HP-25",
        "[PRGM] 18 6 2 4 g * * [RUN] GTO 0 0 3 ENTER 5 CHS STO 0 8 R/S",
        "-4093120.00",
    ),
    "an overflow leaves the program on its step": (
        "HP-25",
        "[PRGM] GTO 0 4 13 3 8 2 * GTO 0 3 [RUN] GTO 0 0 3 ENTER 3 STO 0 7.44856378 2 SST SST R/S 2 [PRGM]",
        "07        61",
    ),
    "g ENTER clears a prefix too": ("HP-25", "[PRGM] 6 STO STO 5 CHS . g ENTER", "04        73"),
    "clearing a prefix does not end the number": ("HP-29C", "3 5 ENTER 3 9 f ENTER", "39."),
    "the i key alone recalls": ("HP-29C", "2 2 g . 7 7 g RDN", "0.00"),
    "the i key may be shifted after STO": ("HP-29C", "5 STO g RDN", "5.00"),
    "a failed search leaves the top of memory": ("HP-67", "6 GTO 2 [PRGM]", "001         84"),
    "a shift survives an abandoned GTO": ("HP-67", "STO GTO f 5", "1.00"),
    "divide rejoins STO": ("HP-67", "STO - /", "0.00"),
    "a step past the end is no error": ("HP-67", "9 CHS R/S GTO . 9 2 6", "-9.00"),
    "SPACE does not end the number": ("HP-67", "+ 17 h R/S 3", "173."),
    "EEX after zeros lifts the stack": ("HP-67", "6 ENTER . . EEX 1 6 h 7", "0.00"),
    "a default function is stored as itself": ("HP-67", "9 [PRGM] E", "001      35 52"),
    "and only while memory is empty": ("HP-67", "[PRGM] E E", "002   31 22 15"),
    "clearing the program resets the display": ("HP-67", "4 DSP 0 [PRGM] f CLX [RUN]", "4.00"),
    "just under 1e100, as few more digits as needed": ("HP-67", "9.9999995 CHS EEX 99 h DSP DSP 3", "-9.9999995   99"),
    "just under 1e100, every digit": ("HP-29C", "230.2585092 g 7", "9.9999990 99"),
}


@pytest.mark.parametrize(("model", "keys", "display"), RULES.values(), ids=RULES)
def test_rule(model, keys, display):
    calc = Calculator(model)
    calc.press(keys)
    assert calc.display == display


@st.composite
def sessions(draw):
    """A model, and keys that reach whole instructions and extreme numbers as well as single faces."""
    model = find_model(draw(st.sampled_from(MODEL_NAMES)))
    keys = st.one_of(
        st.sampled_from([*model.keys, "[PRGM]", "[RUN]"]),
        st.sampled_from([" ".join(keys) for keys in (*model.sequences, *model.commands)]),
        st.sampled_from([" ".join(each.keys) for each in model.instructions.values() if not each.operand]),
        st.sampled_from(["9.999999999e99", "-9.999999999e99", "1e-99", "-1", "-999", "-1000", "25.9", "0 CHS", "1e50"]),
    )
    program, pressed = draw(st.lists(keys, max_size=20)), draw(st.lists(keys, min_size=10, max_size=60))
    return model, ["[PRGM]", *program, "[RUN]", *pressed]


@given(sessions())
def test_no_key_sequence_raises_or_outgrows_the_display(session):
    model, keys = session
    machine = Machine(model)
    for key in keys:
        try:
            machine.press(key, max_steps=300)
        except StepBudgetError:
            assert not machine.state.running
        assert 0 < len(machine.lit.replace(".", "")) <= 15
        assert machine.state.x.is_finite()
        assert machine.state.x.copy_abs() < 10**100


def test_a_negative_index_from_the_keyboard_counts_back_from_the_step_shown():
    calc = Calculator("HP-67")
    calc.press("-7 ST I GTO . 020 GTO (i) [PRGM]")
    assert calc.display.split()[0] == "013"
