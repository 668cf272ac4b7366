import pytest

from rpn.machine import MODEL_NAMES, find_model
from tests.listing.helpers import mistakes, names, warnings

# Case is ignored in these; a comma separates spellings.
COMMON = {
    "ENTER": "ENTR,ENT,ENTER^,ENTER↑,ENT↑",
    "CHS": "+/-",
    "CLX": "CL x",
    "+": "ADD",
    "-": "SUBTRACT,−",
    "*": "x,×,MULTIPLY",
    "/": "÷,DIVIDE",
    "x<>y": "X <> Y,X<->Y,X/Y,x⇔y,X~Y,x↔y,X⇄Y,x><y,SWAP",
    "RDN": "Rv,ROLL,ROLL DOWN,ROLDN,R v,R↓",
    "STO 2": "sto2",
    "STO + 2": "STO+ 2,STO+2,ST+ 2,ST+2",
    "STO * 3": "STO* 3,ST×3,STO x 3",
    "x=0": "X=0?,X = 0 ?",
    "x!=y": "xNEy,x≠y,x#y,X<>Y?",
    "x!=0": "x!=0?,x<>0,x#0",
    "x^2": "x2,X²,Xsqr",
    "sqrt": "sqrtX,SQR,√x,√",
    "y^x": "YtoX,yx,yˣ",
    "e^x": "EXP,ex",
    "10^x": "10toX",
    "asin": "SIN-1,SIN⁻¹,ARCSIN",
    "pi": "π",
    "->P": "R->P,>P,→P",
    "->R": "P->R,>R,P→R",
    "->H.MS": "H->HMS,>HMS,>H.MS",
    "->H": ">H,HMS->H,HMS->,H<-",
    "FRAC": "FRC",
    "LASTx": "LAST x,LSTX",
    "S+": "E+,Σ+",
    "S-": "E-,Σ-",
    "mean": "x̄",
    "s": "SDEV",
    "PAUSE": "PSE",
}
OWN = {
    "HP-25": {"GTO 07": "GTO 7", "CLEAR REG": "f REG,CL REG,CLRG", "CLEAR STK": "STK", "x>=y": "x≥y", "FIX 4": "fFIX4"},
    "HP-29C": {
        "STO + .0": "STO+.0",
        "STO i": "STO I,STO (i),STOi",
        "GTO i": "GTOi,GTO (i),GTO I",
        "ISZ": "ISZ I",
        "CLEAR REG": "REG",
        "CLEAR S": "f Σ,CLΣ",
        "LBL 1": "*LBL 1,*LBL1",
    },
    "HP-67": {
        "ST I": "STO I,STOI,h ST I",
        "RC I": "RCL I,RCLI",
        "STO (i)": "STO i,STOi,STO (I)",
        "RCL (i)": "(i)",
        "ISZ": "ISZ I,ISZI",
        "ISZ (i)": "ISZ(i),ISZ i,ISZ  (i)",
        "DSP (i)": "DSPi",
        "STO A": "STOA,sto a",
        "RCL E": "RCL e",
        "RCL S+": "RCL Σ+",
        "LBL A": "*LBLA,lbl A,f LBL A",
        "LBL a": "LBL f A,g LBL f a,g LBL a",
        "GSB a": "GSBa,f A",
        "GSB B": "B",
        "GTO 0": "GTO0",
        "F? 2": "F2?,F2set?,h F? 2",
        "RUP": "ROLUP,R^,R↑",
        "x!=y": "g X<>Y",
        "x<>y": "h X<>Y",
        "D->R": "D→R,g ->R",
        "-x-": "PRTX,PRINT X",
        "SPACE": "PRT SPC,SPC",
        "CL REG": "CLREG,CLEAR REG",
        "REG": "h REG",
        "P<>S": "P<->S,P~S,P⇄S",
    },
}


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_the_usual_spellings(model):
    for name, spellings in COMMON.items():
        for spelling in spellings.split(","):
            assert names(f"{spelling}\n{spelling.upper()}\n{spelling.lower()}", model) == f"{name}, {name}, {name}"
    for name, spellings in OWN.get(model, {}).items():
        for spelling in spellings.split(","):
            assert names(spelling, model) == names(f"01 {spelling}", model) == name, spelling


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_every_instruction_is_read_by_its_name_its_text_and_its_keycodes(model):
    for each in find_model(model).instructions.values():
        assert names(f"{each.name}\n{each.keyed_text}", model) == f"{each.name}, {each.name}"
        assert names(f"01: {' '.join(each.keycodes)}", model) == each.name


@pytest.mark.parametrize(
    ("text", "model", "program"),
    [
        ("01 14 61 f X<>Y", "HP-25", "x!=y"),
        ("01 14 61 X<>Y", "HP-29C", "x!=y"),
        ("01 14 21 f X<>Y", "HP-25", "mean"),
        ("01 32 73 ->R", "HP-67", "D->R"),
        ("01 43 E", "HP-67", "EEX"),
        ("01 73 ·", "HP-25", "."),
    ],
)
def test_keycodes_settle_a_name_with_two_meanings(text, model, program):
    assert names(text, model) == program


@pytest.mark.parametrize(
    ("text", "model", "words"),
    [
        ("f X<>Y", "HP-25", "could be f x≠y or f x̄"),
        ("E", "HP-67", "could be EEX or f GSB E"),
        ("e", "HP-25", "could be EEX"),
        ("·", "HP-25", "could be . or ×"),
        ("f x^2", "HP-25", "x² takes the prefix g, not f"),
        ("g ENTER", "HP-25", "ENTER takes no prefix"),
        ("FIX 4", "HP-67", "two steps on the HP-67: FIX, then DSP 4"),
        ("GTO 07", "HP-29C", "it jumps to labels"),
        ("GTO 55", "HP-25", "jumps past the end of memory"),
        ("LBL 1", "HP-25", "it has no labels"),
        ("LBL A", "HP-29C", "its labels are the digits"),
        ("x>=y", "HP-67", "the nearest is x>y, which is false when they are equal"),
        ("x>0", "HP-25", "the nearest is x≥0"),
        ("STO 8", "HP-25", "has no 'STO 8'; the nearest is STO with 0, 1, 2, 3, 4, 5, 6, 7"),
        ("STO+ I", "HP-67", "has no"),
        ("N!", "HP-25", "and nothing like it"),
    ],
)
def test_nothing_is_substituted(text, model, words):
    (mistake,) = mistakes(text, model)
    assert words in mistake


def test_lower_case_throughout_is_taken_as_written_with_a_warning():
    assert names("lbl a\nsto i\nrtn", "HP-67") == "LBL a, STO (i), RTN"
    assert "read as LBL a, not LBL A" in warnings("lbl a\nsto i\nrtn", "HP-67")[0]
    assert not warnings("LBL a\nrtn", "HP-67")
