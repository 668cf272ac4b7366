"""The HP-29C of 1977: 98 steps, ten labels, and thirty registers reached through R0."""

from rpn.arithmetic.hp67 import HP29C
from rpn.machine.behaviour import Behaviour
from rpn.machine.spec import (
    STORAGE_FUNCTIONS,
    Key,
    ModelSpec,
    Operand,
    PrintingTwin,
    Sums,
    Timing,
    digit_operands,
    storage_operands,
)

ROWS = (
    (
        Key("SST", "11", "black", "SST", "FIX n", "BST"),
        Key("GSB", "12", "black", "GSB", "SCI n", "RTN"),
        Key("GTO", "13", "black", "GTO", "ENG n", "LBL"),
        Key("f", "14", "gold"),
        Key("g", "15", "blue"),
    ),
    (
        Key("X<>Y", "21", "black", "x<>y", "mean", "%"),
        Key("RDN", "22", "black", "RDN", "s"),
        Key("STO", "23", "black", "STO", "", "DSZ"),
        Key("RCL", "24", "black", "RCL", "", "ISZ"),
        Key("S+", "25", "black", "S+", "S-", "DEL"),
    ),
    (
        Key("ENTER", "31", "black", "ENTER", "CLEAR PREFIX"),
        Key("CHS", "32", "black", "CHS", "CLEAR PRGM", "GRD"),
        Key("EEX", "33", "black", "EEX", "CLEAR REG", "RAD"),
        Key("CLX", "34", "black", "CLX", "CLEAR S", "DEG"),
    ),
    (
        Key("-", "41", "white", "-", "x<=y", "x<0"),
        Key("7", "42", "white", "7", "ln", "e^x"),
        Key("8", "43", "white", "8", "log", "10^x"),
        Key("9", "44", "white", "9", "->R", "->P"),
    ),
    (
        Key("+", "51", "white", "+", "x>y", "x>0"),
        Key("4", "52", "white", "4", "sin", "asin"),
        Key("5", "53", "white", "5", "cos", "acos"),
        Key("6", "54", "white", "6", "tan", "atan"),
    ),
    (
        Key("*", "61", "white", "*", "x!=y", "x!=0"),
        Key("1", "62", "white", "1", "INT", "FRAC"),
        Key("2", "63", "white", "2", "sqrt", "x^2"),
        Key("3", "64", "white", "3", "y^x", "ABS"),
    ),
    (
        Key("/", "71", "white", "/", "x=y", "x=0"),
        Key("0", "72", "white", "0", "->H.MS", "->H"),
        Key(".", "73", "white", ".", "LASTx", "pi"),
        Key("R/S", "74", "white", "R/S", "PAUSE", "1/x"),
    ),
)

INDIRECT = Operand("i", ("RDN",))
DOTTED = tuple(Operand(f".{digit}", keys=(".", str(digit)), keycodes=(f".{digit}",)) for digit in range(6))
REGISTER_OPERANDS = (*digit_operands(), *DOTTED, INDIRECT)

# fmt: off
TIMING = Timing(
    usual=30,
    functions={
        **dict.fromkeys("0123456789", 69), ".": 44, "EEX": 43, "CHS": 41, "pi": 46,
        "ENTER": 27, "x<>y": 43, "RDN": 42, "LASTx": 40, "RCL": 40, "CLEAR REG": 85,
        "+": 52, "-": 52, "*": 96, "/": 135, "STO +": 49, "STO -": 50, "STO *": 83, "STO /": 132,
        "1/x": 130, "x^2": 81, "sqrt": 128, "%": 88, "ABS": 33, "INT": 38, "FRAC": 42, "->H.MS": 59, "->H": 78,
        "ln": 468, "log": 561, "e^x": 334, "10^x": 376, "y^x": 816,
        "sin": 982, "cos": 1004, "tan": 718, "asin": 837, "acos": 848, "atan": 599, "->R": 1097, "->P": 916,
        "S+": 327, "S-": 336, "mean": 222, "s": 786,
        "FIX n": 47, "SCI n": 46, "ENG n": 45, "DEG": 37, "RAD": 35, "GRD": 34,
        "x<=y": 45, "x>y": 47, "ISZ": 50, "DSZ": 53,
        "GTO": 54, "GSB": 56, "LBL": 24, "RTN": 34, "R/S": 75, "PAUSE": 1621,
    },
    indirect=23,
    search_per_register=9,
    search_per_empty_register=3,
    search_per_label=3,
)
# fmt: on

SPEC = ModelSpec(
    name="HP-29C",
    arithmetic=HP29C,
    behaviour=Behaviour(
        change_sign_enables_lift=True,
        exponent_misplaces_tenth_digit=True,
        prefix_survives_switch=True,
        goes_to_step_by_point=True,
        key_only_clears_error=True,
        inserts_steps=True,
        moving_enables_lift=True,
        clearing_enables_lift=True,
        memory_is_circular=True,
        run_key_ends_entry=True,
        storing_enables_lift=True,
    ),
    timing=TIMING,
    rows=ROWS,
    operands={
        **storage_operands(REGISTER_OPERANDS),
        "RCL": (*REGISTER_OPERANDS, Operand("S+", ("S+",))),
        **dict.fromkeys(("FIX n", "SCI n", "ENG n", "LBL"), digit_operands()),
        **dict.fromkeys(("GTO", "GSB"), (*digit_operands(), INDIRECT)),
    },
    shortcuts={
        "g ENTER": "CLEAR PREFIX",
        "g RDN": "RCL i",
        **{f"{keys} g RDN": f"{keys} i" for keys in (*STORAGE_FUNCTIONS, "GTO", "GSB")},
    },
    steps=98,
    continuous_registers=16,
    filler="R/S",
    registers=(*"0123456789", *(operand.text for operand in DOTTED), *map(str, range(16, 30))),
    cleared_registers=tuple(range(30)),
    sums=Sums(n=10, x=11, xx=12, y=13, yy=14, xy=15),
    index_register=0,
    subroutine_depth=3,
    farthest_back=99,
    printing_twin=PrintingTwin("HP-19C", label_keycodes=("25", "14")),
)
