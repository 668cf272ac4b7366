"""Other names for the functions: what people type in place of the legends."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rpn.machine.model import Faces, Model

_PLAIN = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑", "-"),
        **dict.fromkeys("×✕·∗", "*"),
        **dict.fromkeys("↔⇔⇄⇆⇌", "<>"),
        **dict.fromkeys("→⇒➔", "->"),
        **dict.fromkeys("σς∑", "s"),
        **{"←": "<-", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!=", "↓": "v", "↑": "^", "⬇": "v", "⬆": "^"},
        **{"²": "^2", "ˣ": "^x", "⁻": "-", "¹": "1", "√": "sqrt", "π": "pi"},
    }
)

# By the name that an instruction has without its operand. Folded, and separated by commas.
SPELLINGS = {
    "ENTER": "entr,ent,enter^,ent^",
    "CHS": "+/-",
    "CLX": "cl x",
    "+": "add,plus",
    "-": "subtract,minus",
    "*": "x,multiply,times",
    "/": "divide",
    "x<>y": "x<->y,x/y,x~y,x><y,swap",
    "RDN": "r v,roll,roll down,roldn,rdown,r down",
    "RUP": "r ^,rolup,roll up,r up",
    "STO +": "st+,sto+",
    "STO -": "st-,sto-",
    "STO *": "st*,sto*,stx,stox,sto x",
    "STO /": "st/,sto/",
    "x<>I": "x<->i,x~i,x><i",
    "x!=y": "xney,x#y,x=/=y,x/=y",
    "x!=0": "xne0,x#0,x=/=0,x/=0,x<>0",
    "x<=y": "x=<y",
    "x^2": "x2,xsqr,x**2",
    "sqrt": "sqr,sqrtx,sqrt(x)",
    "y^x": "ytox,yx,y**x",
    "e^x": "exp,ex,etox",
    "10^x": "10tox,10x",
    "asin": "sin-1,sin^-1,arcsin",
    "acos": "cos-1,cos^-1,arccos",
    "atan": "tan-1,tan^-1,arctan",
    "GRD": "grad",
    "->P": "r->p,>p,r>p,r-p",
    "->R": "p->r,>r,p>r,p-r,r<-",
    "D->R": "d>r,d-r,->rad",
    "R->D": "r>d,r-d,d<-,->d,->deg",
    "->H.MS": "h->hms,h->h.ms,>hms,>h.ms,->hms",
    "->H": ">h,hms->h,h.ms->h,hms->,h.ms->,h<-",
    "H.MS+": "hms+",
    "FRAC": "frc",
    "LASTx": "lstx,lst x",
    "S+": "e+,sigma+",
    "S-": "e-,sigma-",
    "mean": "xbar",
    "s": "sdev",
    "N!": "x!,fact",
    "PAUSE": "pse",
    "-x-": "prtx,print x,prt x",
    "SPACE": "prt spc,spc,print space",
    "STK": "prst,print stack",
    "REG": "preg,print reg",
    "W/DATA": "wdta,wdata",
    "MERGE": "mrg",
    "CLEAR REG": "reg,cl reg,clreg,clrg",
    "CL REG": "clear reg,clreg,clrg",
    "CLEAR STK": "stk,cl stk,clstk,clst",
    "CLEAR S": "cl s,cls",
    "CLEAR PRGM": "prgm,cl prgm,clprgm",
    "CLEAR PREFIX": "prefix",
    "ST I": "sti",
    "RC I": "rci",
    "P<>S": "p<->s,p~s,p><s",
    "RTN": "return",
}

# Where I and i are different words: the HP-67's register, and the register that it points to.
CASED_SPELLINGS = {
    "ST I": "STO I,STOI",
    "RC I": "RCL I,RCLI",
    "ISZ": "ISZ I,ISZI",
    "DSZ": "DSZ I,DSZI",
    "ISZ (i)": "ISZ i,ISZi,ISZ(i)",
    "DSZ (i)": "DSZ i,DSZi,DSZ(i)",
}


def fold(text: str) -> str:
    """A name in lower case and ASCII signs, so that `X≥Y` and `x>=y` are one."""
    return text.lower().translate(_PLAIN)


def fold_but_letter(text: str) -> str:
    """Folded, except for a last word of one letter: `LBL a` is not `LBL A`, and `STO I` is not `STO i`."""
    head, blank, last = text.rpartition(" ")
    return fold(head) + blank + (last if len(last) == 1 and last.isascii() else fold(last))


def spoken_names(model: Model) -> dict[str, Faces]:
    """Every name for a key or a function of this model, folded but for a letter whose case has a meaning."""
    names: dict[str, Faces] = {fold(face): (face,) for face in model.keys}
    for keys, command in reversed(model.commands.items()):  # the printed keys win over a shortcut
        names.update(dict.fromkeys(_spellings(command), keys))
    for each in model.instructions.values():
        head = each.head
        if not each.operand:
            names.update(dict.fromkeys((fold(each.text), *_spellings(head)), each.keys))
        elif each.operand.isalpha() and each.operand != "i":
            names[f"{fold(head)} {each.operand}"] = each.keys
            names.setdefault(fold(each.name), each.keys)
        elif each.indirect:
            names["i"] = names["(i)"] = each.keys[-1:]
            names[f"{fold(head)} i"] = each.keys
        elif fold(head) not in names:
            names.update(dict.fromkeys(_spellings(head), each.keys[: len(head.split()) + bool(each.shift)]))
    for keys, function in model.functions():
        if function.endswith(" f"):  # the legends LBL f and GSB f
            names[fold(function)] = keys
    for keys, each in model.sequences.items():
        if keys != each.keys and each.operand.islower() and not each.indirect:
            names[each.operand] = keys
    if "I" in model.design.registers:
        for name, spellings in CASED_SPELLINGS.items():
            spaced = (spelling for spelling in spellings.split(",") if " " in spelling)
            names.update(dict.fromkeys(map(fold_but_letter, spaced), model.instructions[name].keys))
    return names


def _spellings(name: str) -> list[str]:
    return [fold(name), *SPELLINGS.get(name, fold(name)).split(",")]
