"""The HP-97's keycodes. It is an HP-67 with a printer and other keys, and most published programs are its printouts."""

from rpn.machine.instruction import Instruction
from rpn.machine.spec import PrintingTwin

# These are the keycodes of each function, by its name in the catalogue.
# A dash marks a key on the right-hand pad, and takes the place of the blank before it.
_FUNCTIONS = {
    **{digit: f"0{digit}" for digit in "0123456789"},
    **{"FIX": "-11", "SCI": "-12", "ENG": "-13", "-x-": "-14", "SPACE": "16-11", "REG": "16-13", "STK": "16-14"},
    **{"ENTER": "-21", "CHS": "-22", "EEX": "-23", "/": "-24", "DEG": "16-21", "RAD": "16-22", "GRD": "16-23"},
    **{"pi": "16-24", "RDN": "-31", "*": "-35", "RUP": "16-31", "x!=y": "16-32", "x=y": "16-33", "x>y": "16-34"},
    **{"x<=y": "16-35", "x<>y": "-41", "-": "-45", "x<>I": "16-41", "x!=0": "16-42", "x=0": "16-43", "x>0": "16-44"},
    **{"x<0": "16-45", "CLX": "-51", "+": "-55", "P<>S": "16-51", "CL REG": "16-53", "H.MS+": "16-55", ".": "-62"},
    **{"DSP": "-63", "W/DATA": "16-61", "MERGE": "16-62", "LASTx": "16-63"},
    **{"LBL": "21", "LBL f": "21", "GTO": "22", "GSB": "23", "GSB f": "23", "RTN": "24", "R/S": "51"},
    **{"SF": "16 21", "CF": "16 22", "F?": "16 23", "RND": "16 24", "PAUSE": "16 51"},
    **{"DSZ": "16 25 46", "ISZ": "16 26 46", "DSZ (i)": "16 25 45", "ISZ (i)": "16 26 45"},
    **{"STO": "35", "RCL": "36", "ST I": "35 46", "RC I": "36 46"},
    **{"STO +": "35-55", "STO -": "35-45", "STO *": "35-35", "STO /": "35-24"},
    **{"y^x": "31", "ln": "32", "e^x": "33", "->P": "34", "sin": "41", "cos": "42", "tan": "43", "->R": "44"},
    **{"ABS": "16 31", "log": "16 32", "10^x": "16 33", "INT": "16 34", "->H.MS": "16 35", "->H": "16 36"},
    **{"asin": "16 41", "acos": "16 42", "atan": "16 43", "FRAC": "16 44", "D->R": "16 45", "R->D": "16 46"},
    **{"1/x": "52", "x^2": "53", "sqrt": "54", "%": "55", "S+": "56"},
    **{"N!": "16 52", "mean": "16 53", "s": "16 54", "%CH": "16 55", "S-": "16 56"},
}
_OPERANDS = {
    **{digit: f"0{digit}" for digit in "0123456789"},
    **{letter: str(code) for code, letter in enumerate("ABCDE", 11)},
    **{letter: f"16 {code}" for code, letter in enumerate("abcde", 11)},
    **{"(i)": "45", "S+": "56", "": ""},
}


def _keycodes(instruction: Instruction) -> tuple[str, ...]:
    return (*_FUNCTIONS[instruction.function].split(), *_OPERANDS[instruction.operand].split())


HP97 = PrintingTwin("HP-97", keycodes=_keycodes)
