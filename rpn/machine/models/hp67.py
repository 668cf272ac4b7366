"""The HP-67 of 1976: 224 steps, twenty labels, four flags, 26 registers and a card reader."""

from rpn.arithmetic.hp67 import HP67
from rpn.machine.behaviour import Behaviour
from rpn.machine.models.hp97 import HP97
from rpn.machine.spec import Key, ModelSpec, Operand, Sums, Timing, digit_operands, storage_operands

ROWS = (
    tuple(Key(letter, str(code), "olive") for code, letter in enumerate("ABCDE", 11)),
    (
        Key("S+", "21", "olive", "S+", "mean", "s", "S-"),
        Key("GTO", "22", "olive", "GTO", "GSB", "GSB f", "RTN"),
        Key("DSP", "23", "olive", "DSP", "FIX", "SCI", "ENG"),
        Key("(i)", "24", "olive", "", "RND", "", "x<>I"),
        Key("SST", "25", "olive", "SST", "LBL", "LBL f", "BST"),
    ),
    (
        Key("f", "31", "gold"),
        Key("g", "32", "blue"),
        Key("STO", "33", "olive", "STO", "DSZ", "DSZ (i)", "ST I"),
        Key("RCL", "34", "olive", "RCL", "ISZ", "ISZ (i)", "RC I"),
        Key("h", "35", "black"),
    ),
    (
        Key("ENTER", "41", "olive", "ENTER", "W/DATA", "MERGE", "DEG"),
        Key("CHS", "42", "olive", "CHS", "P<>S", "", "RAD"),
        Key("EEX", "43", "olive", "EEX", "CL REG", "", "GRD"),
        Key("CLX", "44", "olive", "CLX", "CLEAR PRGM", "", "DEL"),
    ),
    (
        Key("-", "51", "olive", "-", "x=0", "x=y", "SF"),
        Key("7", "52", "white", "7", "ln", "e^x", "x<>y"),
        Key("8", "53", "white", "8", "log", "10^x", "RDN"),
        Key("9", "54", "white", "9", "sqrt", "x^2", "RUP"),
    ),
    (
        Key("+", "61", "olive", "+", "x!=0", "x!=y", "CF"),
        Key("4", "62", "white", "4", "sin", "asin", "1/x"),
        Key("5", "63", "white", "5", "cos", "acos", "y^x"),
        Key("6", "64", "white", "6", "tan", "atan", "ABS"),
    ),
    (
        Key("*", "71", "olive", "*", "x<0", "x<=y", "F?"),
        Key("1", "72", "white", "1", "->R", "->P", "PAUSE"),
        Key("2", "73", "white", "2", "R->D", "D->R", "pi"),
        Key("3", "74", "white", "3", "->H", "->H.MS", "REG"),
    ),
    (
        Key("/", "81", "olive", "/", "x>0", "x>y", "N!"),
        Key("0", "82", "white", "0", "%", "%CH", "LASTx"),
        Key(".", "83", "white", ".", "INT", "FRAC", "H.MS+"),
        Key("R/S", "84", "white", "R/S", "-x-", "STK", "SPACE"),
    ),
)

INDIRECT = Operand("(i)", ("(i)",))
CAPITAL_LETTERS = tuple(Operand(letter, (letter,)) for letter in "ABCDE")
# The labels a to e are keyed without f after `GSB f` and `LBL f`, and with it after GTO.
SMALL_LETTERS = tuple(Operand(letter.lower(), (letter,)) for letter in "ABCDE")
SMALL_LETTERS_WITH_F = tuple(Operand(letter.lower(), ("f", letter)) for letter in "ABCDE")

# fmt: off
TIMING = Timing(
    usual=31,
    functions={
        **dict.fromkeys("0123456789", 69), ".": 34, "EEX": 35, "CHS": 34, "pi": 39,
        "RCL": 34, "RC I": 34, "P<>S": 86, "CL REG": 60,
        "+": 49, "-": 48, "*": 97, "/": 133, "STO +": 54, "STO -": 54, "STO *": 86, "STO /": 137,
        "1/x": 130, "x^2": 81, "sqrt": 125, "%": 82, "%CH": 152, "N!": 104, "INT": 38, "FRAC": 42, "RND": 70,
        "ln": 461, "log": 570, "e^x": 333, "10^x": 384, "y^x": 820,
        "sin": 984, "cos": 994, "tan": 703, "asin": 821, "acos": 826, "atan": 604, "->R": 1066, "->P": 894,
        "D->R": 238, "R->D": 180, "->H.MS": 59, "->H": 78, "H.MS+": 166,
        "S+": 318, "S-": 326, "mean": 224, "s": 784,
        "DSP": 37, "DEG": 28, "RAD": 28, "GRD": 28, "SF": 37, "CF": 37, "F?": 36,
        "x=0": 35, "x<0": 36, "x=y": 35, "x<=y": 51, "x>y": 52, "ISZ": 54, "DSZ": 55, "ISZ (i)": 85, "DSZ (i)": 89,
        "GTO": 71, "GSB": 74, "GSB f": 78, "LBL": 25, "RTN": 33, "R/S": 95,
        "PAUSE": 1284, "-x-": 4896, "STK": 12690, "REG": 27496, "SPACE": 27, "W/DATA": 22, "MERGE": 26,
    },
    indirect=27,
    search_per_register=9,
    search_per_empty_register=3,
    search_per_label=5,
)
# fmt: on

SPEC = ModelSpec(
    name="HP-67",
    arithmetic=HP67,
    behaviour=Behaviour(
        change_sign_enables_lift=True,
        omits_leading_zero=True,
        eex_restarts_on_zero=True,
        prefix_survives_switch=True,
        goes_to_step_by_point=True,
        label_can_follow_point=True,
        divide_rejoins_store=True,
        key_only_clears_error=True,
        inserts_steps=True,
        moving_enables_lift=True,
        clearing_enables_lift=True,
        memory_is_circular=True,
        run_key_ends_entry=True,
        takes_keys_in_pause=True,
        clearing_resets_modes=True,
        widens_by_one=True,
        fix_overflows_in_full=True,
    ),
    timing=TIMING,
    rows=ROWS,
    operands={
        **storage_operands((*digit_operands(), INDIRECT)),
        "STO": (*digit_operands(), *CAPITAL_LETTERS, INDIRECT),
        "RCL": (*digit_operands(), *CAPITAL_LETTERS, INDIRECT, Operand("S+", ("S+",))),
        "DSP": (*digit_operands(), INDIRECT),
        "GTO": (*digit_operands(), *CAPITAL_LETTERS, *SMALL_LETTERS_WITH_F, INDIRECT),
        "GSB": (*digit_operands(), *CAPITAL_LETTERS, INDIRECT),
        "LBL": (*digit_operands(), *CAPITAL_LETTERS),
        **dict.fromkeys(("GSB f", "LBL f"), SMALL_LETTERS),
        **dict.fromkeys(("SF", "CF", "F?"), digit_operands(4)),
    },
    shortcuts={
        "(i)": "RCL (i)",
        **{letter: f"GSB {letter}" for letter in "ABCDE"},
        **{f"f {letter}": f"GSB {letter.lower()}" for letter in "ABCDE"},
    },
    steps=224,
    filler="R/S",
    registers=(*"0123456789", *(f"S{digit}" for digit in range(10)), *"ABCDE", "I"),
    cleared_registers=(*range(10), *range(20, 26)),
    sums=Sums(x=14, xx=15, y=16, yy=17, xy=18, n=19),
    neutral=frozenset({"FIX", "SCI", "ENG", "DSP", "-x-", "STK", "REG", "SPACE", "MERGE"}),
    index_register=25,
    defaults={"A": "1/x", "B": "sqrt", "C": "y^x", "D": "RDN", "E": "x<>y"},
    mantissa_digits=10,
    subroutine_depth=3,
    farthest_back=999,
    printing_twin=HP97,
)
