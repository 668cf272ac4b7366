"""Other names for the functions: what people type in place of the legends."""

import unicodedata

_PLAIN = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑", "-"),
        **dict.fromkeys("×✕·∗", "*"),
        **dict.fromkeys("↔⇔⇄⇆⇌≷≶«", "<>"),
        **dict.fromkeys("→⇒➔", "->"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("σς∑", "s"),
        **{"←": "<-", "≤": "<=", "≥": ">=", "≠": "!=", "↓": "v", "↑": "^", "⬇": "v", "⬆": "^"},
        **{"²": "^2", "ˣ": "^x", "⁻": "-", "¹": "1", "√": "sqrt", "π": "pi"},
    }
)

# Each key is an instruction's name without its operand. Its spellings are separated by commas, in `fold`'s form.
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
    "mean": "xbar,xmean",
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

# In these spellings case matters: on the HP-67, I is the index register and i is the register that it points to.
CASED_SPELLINGS = {
    "ST I": "STO I,STOI",
    "RC I": "RCL I,RCLI",
    "ISZ": "ISZ I,ISZI",
    "DSZ": "DSZ I,DSZI",
    "ISZ (i)": "ISZ i,ISZi,ISZ(i)",
    "DSZ (i)": "DSZ i,DSZi,DSZ(i)",
}

_LONGEST_FOLDED = 200  # characters


def fold(text: str) -> str:
    """A name in lower case and ASCII signs, so that `X≥Y` and `x>=y` are one."""
    # No name is this long, and normalising a long run of accents takes time that grows with its square.
    if text.isascii() or len(text) > _LONGEST_FOLDED:
        return text.lower()
    # Typeset text has ligatures and mathematical letters. Superscripts go first, or x² would become x2.
    return unicodedata.normalize("NFKC", text.translate(_PLAIN)).lower().translate(_PLAIN)


def fold_but_letter(text: str) -> str:
    """Like `fold`, but a last word of one letter keeps its case: `LBL a` is not `LBL A`."""
    head, blank, last = text.rpartition(" ")
    return fold(head) + blank + (last if len(last) == 1 and last.isascii() else fold(last))
