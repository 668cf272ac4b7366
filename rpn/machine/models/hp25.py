"""The HP-25 of 1975: 49 steps, jumps to step numbers, eight registers."""

from rpn.arithmetic.hp25 import HP25
from rpn.machine.behaviour import Behaviour
from rpn.machine.catalogue import PASSIVE
from rpn.machine.spec import Key, ModelSpec, Sums, Timing, digit_operands, storage_operands

ROWS = (
    (
        Key("SST", "11", "olive", "SST", "FIX n"),
        Key("BST", "12", "olive", "BST", "SCI n"),
        Key("GTO", "13", "olive", "GTO nn", "ENG n"),
        Key("f", "14", "gold"),
        Key("g", "15", "blue"),
    ),
    (
        Key("X<>Y", "21", "olive", "x<>y", "mean x", "%"),
        Key("RDN", "22", "olive", "RDN", "s x", "1/x"),
        Key("STO", "23", "olive", "STO"),
        Key("RCL", "24", "olive", "RCL"),
        Key("S+", "25", "olive", "S+", "S-", "NOP (unlabelled)"),
    ),
    (
        Key("ENTER", "31", "olive", "ENTER", "CLEAR PREFIX"),
        Key("CHS", "32", "olive", "CHS", "CLEAR PRGM", "DEG"),
        Key("EEX", "33", "olive", "EEX", "CLEAR REG", "RAD"),
        Key("CLX", "34", "olive", "CLX", "CLEAR STK", "GRD"),
    ),
    (
        Key("-", "41", "tan", "-", "x<y", "x<0"),
        Key("7", "07", "tan", "7", "ln", "e^x"),
        Key("8", "08", "tan", "8", "log", "10^x"),
        Key("9", "09", "tan", "9", "->R", "->P"),
    ),
    (
        Key("+", "51", "tan", "+", "x>=y", "x>=0"),
        Key("4", "04", "tan", "4", "sin", "asin"),
        Key("5", "05", "tan", "5", "cos", "acos"),
        Key("6", "06", "tan", "6", "tan", "atan"),
    ),
    (
        Key("*", "61", "tan", "*", "x!=y", "x!=0"),
        Key("1", "01", "tan", "1", "INT", "FRAC"),
        Key("2", "02", "tan", "2", "sqrt", "x^2"),
        Key("3", "03", "tan", "3", "y^x", "ABS"),
    ),
    (
        Key("/", "71", "tan", "/", "x=y", "x=0"),
        Key("0", "00", "tan", "0", "->H.MS", "->H"),
        Key(".", "73", "tan", ".", "LASTx", "pi"),
        Key("R/S", "74", "tan", "R/S", "PAUSE", "NOP"),
    ),
)

# fmt: off
TIMING = Timing(
    usual=1,
    functions={
        **dict.fromkeys("0123456789", 30), ".": 10, "EEX": 27, "CHS": 0, "pi": 8,
        "+": 20, "-": 20, "*": 62, "/": 83, "STO +": 28, "STO -": 28, "STO *": 59, "STO /": 90,
        "1/x": 81, "x^2": 56, "sqrt": 100, "%": 52, "INT": 7, "FRAC": 14, "->H.MS": 41, "->H": 114,
        "ln": 280, "log": 370, "e^x": 230, "10^x": 320, "y^x": 574,
        "sin": 788, "cos": 786, "tan": 504, "asin": 776, "acos": 804, "atan": 576, "->R": 1085, "->P": 855,
        "S+": 240, "S-": 232, "mean x": 80, "s x": 422,
        "x<y": 22, "x>=y": 22, "x=y": 22, "x!=y": 22, "x<0": 2, "x>=0": 2, "x=0": 2, "x!=0": 2,
        "FIX n": 3, "SCI n": 3, "ENG n": 2, "CLEAR REG": 4, "GTO nn": 3, "R/S": 27, "PAUSE": 630,
    },
    fetch_by_place=(49, 44, 40, 35, 31, 26, 21),
    fetch_per_register=2,
)
# fmt: on

SPEC = ModelSpec(
    name="HP-25",
    arithmetic=HP25,
    behaviour=Behaviour(
        has_negative_zero=True,
        point_after_exponent_restarts=True,
        second_eex_clears_exponent=True,
        eex_checks_shown_digits=True,
        range_stops_exponent_entry=True,
        prefix_ends_entry=True,
        error_clears_x=True,
        register_overflow_shows_of=True,
        overflow_stays_on_step=True,
        single_step_passes_error=True,
        shows_pending_keys=True,
        clearing_in_run_mode_rewinds=True,
        fix_overflows_in_full=True,
        carry_widens_after_8_or_9=True,
    ),
    timing=TIMING,
    rows=ROWS,
    operands={**storage_operands(digit_operands(8)), **dict.fromkeys(("FIX n", "SCI n", "ENG n"), digit_operands())},
    shortcuts={"g ENTER": "CLEAR PREFIX"},
    steps=49,
    most_steps=99,  # GTO takes two digits, so no listing can reach further.
    filler="GTO 00",
    registers=tuple("01234567"),
    cleared_registers=tuple(range(8)),
    sums=Sums(n=3, y=4, xy=5, xx=6, x=7),
    neutral=frozenset(PASSIVE),
    eng_extra_digits=2,
)
