"""Every function of every model, declared once. A model's specification says which it has, and on which keys."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from rpn.arithmetic.common import ONE, AngleMode, fractional_part, integer_part
from rpn.machine.instruction import Flow
from rpn.machine.operations import cards, entry, flow, maths, modes, stack, statistics, storage
from rpn.machine.spec import ModelSpec
from rpn.machine.state import Operation

Build = Callable[[ModelSpec, str], Operation]

_BY_ZERO = "division by zero"
_NOT_POSITIVE = "the logarithm of zero or a negative number"
_BEYOND_ONE = "X is outside −1 to 1"
_NO_MEAN = "there are no data: n is zero"
_NO_DEVIATION = "the sums give no deviation: n is below 2, or the variance is negative"


class Meaning(NamedTuple):
    """One function of the keyboard. With each of its operands, it makes one `Instruction` of a model."""

    text: str  # as a listing prints it
    summary: str  # for the instruction reference and the keypad's help
    build: Build  # makes the instruction's operation, from the model's specification and the operand
    formula: str = ""  # for the stack in symbols: the new X from the old {x} and {y}, and after a semicolon the new Y
    flow: Flow = Flow.NEXT
    name: str = ""  # its name in ASCII, if that is not its key in the catalogue
    legend: str | None = None  # what is printed on the keyboard, if that is not `text`
    in_number: bool = False  # It can be part of a number that is being keyed in.
    keeps_entry: bool = False  # It is no part of a number, yet a number can go on after it.
    error: str = ""  # why it shows Error, if it can fail in only one way


def _plain(operation: Operation) -> Build:
    """The builder for an operation that is the same on every model, and takes no operand."""
    return lambda _spec, _operand: operation


def _function(spec: ModelSpec, name: str) -> Any:
    """The function of this name in the model's `Arithmetic`."""
    function = getattr(spec.arithmetic, name)
    assert function is not None, f"the {spec.name} has a key for {name}, but its arithmetic lacks that function"
    return function


def _unary(name: str) -> Build:
    """The builder that applies the arithmetic's function of this name to X. The next four do likewise for theirs."""
    return lambda spec, _: maths.unary(spec, _function(spec, name))


def _binary(name: str) -> Build:
    return lambda spec, _: maths.binary(spec, _function(spec, name))


def _circular(name: str) -> Build:
    return lambda spec, _: maths.circular(spec, _function(spec, name))


def _percentage(name: str) -> Build:
    return lambda spec, _: maths.percentage(spec, _function(spec, name))


def _conversion(name: str) -> Build:
    return lambda spec, _: maths.conversion(_function(spec, name))


def _exact(function: Callable[[Decimal], Decimal]) -> Build:
    """The builder for a function of X that needs no rounding, and so is the same on every model."""
    return lambda spec, _: maths.unary(spec, function)


def _reciprocal(spec: ModelSpec, _: str) -> Operation:
    return maths.unary(spec, partial(spec.arithmetic.divide, ONE))


def _square(spec: ModelSpec, _: str) -> Operation:
    return maths.unary(spec, lambda x: spec.arithmetic.multiply(x, x))


def _round(spec: ModelSpec, _: str) -> Operation:
    round_significant = _function(spec, "round_significant")
    return maths.in_place(spec, lambda state: round_significant(state.x, maths.digits_shown(state)))


def _digit(typed: str) -> Meaning:
    return Meaning(typed, "Key in a digit", lambda spec, _: entry.digit(spec, typed), in_number=True)


def _store(sign: str, summary: str, function_name: str) -> Meaning:
    def build(spec: ModelSpec, operand: str) -> Operation:
        return storage.store_arithmetic(spec, operand, _function(spec, function_name))

    return Meaning(f"STO {sign}", summary, build, error=_BY_ZERO if function_name == "divide" else "")


def _test(text: str, holds: Callable[[Decimal, Decimal], bool]) -> Meaning:
    """A comparison. `holds` is given X and then Y."""
    return Meaning(text, "Skip the next step unless true", lambda spec, _: flow.test(spec, holds), flow=Flow.SKIP)


def _counter(text: str, summary: str, change: int, *, indirect: bool = False) -> Meaning:
    """ISZ or DSZ, on the index register or, if `indirect`, on the register that it points to."""

    def build(spec: ModelSpec, _: str) -> Operation:
        operand = "(i)" if indirect else spec.registers[spec.index_register]
        return storage.count(spec, operand, Decimal(change))

    return Meaning(text, summary, build, flow=Flow.SKIP)


def _notation(name: str, summary: str) -> Meaning:
    return Meaning(name, summary, partial(modes.notation, name=name), name=name)


def _angle(mode: AngleMode, unit: str) -> Meaning:
    return Meaning(mode, f"Measure angles in {unit}", _plain(modes.angle(mode)))


# The operations of these functions set `state.lift` themselves. Those that `maths.py` builds always do.
_ACTIVE: dict[str, Meaning] = {
    # Numbers
    **{typed: _digit(typed) for typed in "0123456789"},
    ".": Meaning(".", "Key in the decimal point", entry.point, in_number=True),
    "EEX": Meaning("EEX", "Start the exponent", entry.exponent, in_number=True),
    "CHS": Meaning("CHS", "Change the sign of X or of its exponent", entry.change_sign, "−{x}", in_number=True),
    "pi": Meaning("π", "Enter 3.141592654", _plain(stack.pi), "π"),
    # The stack
    "ENTER": Meaning("ENTER", "Copy X into Y; the next number overwrites X", _plain(stack.enter), legend="ENTER↑"),
    "CLX": Meaning("CLx", "Clear X; the next number overwrites it", _plain(stack.clear_x)),
    "x<>y": Meaning("x↔y", "Exchange X and Y", _plain(stack.exchange)),
    "RDN": Meaning("R↓", "Roll the stack down", _plain(stack.roll_down)),
    "RUP": Meaning("R↑", "Roll the stack up", _plain(stack.roll_up)),
    "LASTx": Meaning("LAST x", "Recall X as it was before the last calculation", _plain(stack.last_x), legend="LSTx"),
    # Arithmetic
    "+": Meaning("+", "Add", _binary("add"), "{y} + {x}"),
    "-": Meaning("−", "Subtract X from Y", _binary("subtract"), "{y} − {x}"),
    "*": Meaning("×", "Multiply", _binary("multiply"), "{y} × {x}"),
    "/": Meaning("÷", "Divide Y by X", _binary("divide"), "{y} ÷ {x}", error=_BY_ZERO),
    "1/x": Meaning("1/x", "Reciprocal", _reciprocal, "1 ÷ {x}", error=_BY_ZERO),
    "x^2": Meaning("x²", "Square", _square, "{x}²"),
    "sqrt": Meaning("√x", "Square root", _unary("square_root"), "√{x}", error="the root of a negative number"),
    "%": Meaning("%", "X per cent of Y; Y stays", _percentage("percent"), "percent({y}, {x})"),
    "%CH": Meaning(
        "%CH", "Per cent change from Y to X", _percentage("percent_change"), "change({y}, {x})", error=_BY_ZERO
    ),
    "N!": Meaning("N!", "Factorial", _unary("factorial"), "{x}!", error="X is negative or not whole"),
    "ABS": Meaning("ABS", "Absolute value", _exact(Decimal.copy_abs), "|{x}|"),
    "INT": Meaning("INT", "Whole part", _exact(integer_part), "int({x})"),
    "FRAC": Meaning("FRAC", "Fractional part", _exact(fractional_part), "frac({x})"),
    "RND": Meaning("RND", "Round X as displayed", _round, "round({x})"),
    # Logarithms and powers
    "ln": Meaning("ln", "Natural logarithm", _unary("ln"), "ln({x})", error=_NOT_POSITIVE),
    "log": Meaning("log", "Common logarithm", _unary("log"), "log({x})", error=_NOT_POSITIVE),
    "e^x": Meaning("e^x", "Natural antilogarithm", _unary("exp"), "e ^ {x}", legend="eˣ"),
    "10^x": Meaning("10^x", "Common antilogarithm", _unary("exp10"), "10 ^ {x}", legend="10ˣ"),
    "y^x": Meaning(
        "y^x",
        "Y to the power X",
        _binary("power"),
        "{y} ^ {x}",
        legend="yˣ",
        error="Y is zero or negative, and the calculator has no such power",
    ),
    # Angles and hours
    "sin": Meaning("sin", "Sine", _circular("sin"), "sin({x})"),
    "cos": Meaning("cos", "Cosine", _circular("cos"), "cos({x})"),
    "tan": Meaning("tan", "Tangent", _circular("tan"), "tan({x})"),
    "asin": Meaning("sin⁻¹", "Arc sine", _circular("asin"), "asin({x})", error=_BEYOND_ONE),
    "acos": Meaning("cos⁻¹", "Arc cosine", _circular("acos"), "acos({x})", error=_BEYOND_ONE),
    "atan": Meaning("tan⁻¹", "Arc tangent", _circular("atan"), "atan({x})"),
    "->R": Meaning(
        "→R", "Radius X and angle Y to x and y", _conversion("to_rectangular"), "{x} × cos({y}); {x} × sin({y})"
    ),
    "->P": Meaning(
        "→P", "x and y to radius X and angle Y", _conversion("to_polar"), "radius({x}, {y}); angle({x}, {y})"
    ),
    "D->R": Meaning("D→R", "Degrees to radians", _unary("to_radians"), "radians({x})"),
    "R->D": Meaning("R→D", "Radians to degrees", _unary("to_degrees"), "degrees({x})"),
    "->H.MS": Meaning("→H.MS", "Hours to hours, minutes and seconds", _unary("to_hms"), "hms({x})"),
    "->H": Meaning("→H", "Hours, minutes and seconds to hours", _unary("to_hours"), "hours({x})"),
    "H.MS+": Meaning("H.MS+", "Add hours, minutes and seconds", _binary("add_hms"), "hms_sum({y}, {x})"),
    # Registers
    "STO": Meaning("STO", "Store X in a register", storage.store),
    "RCL": Meaning("RCL", "Recall a register", storage.recall),
    "STO +": _store("+", "Add X to a register", "add"),
    "STO -": _store("−", "Subtract X from a register", "subtract"),
    "STO *": _store("×", "Multiply a register by X", "multiply"),
    "STO /": _store("÷", "Divide a register by X", "divide"),
    "ST I": Meaning("ST I", "Store X in I", lambda spec, _: storage.store(spec, "I")),
    "RC I": Meaning("RC I", "Recall I", lambda spec, _: storage.recall(spec, "I")),
    "x<>I": Meaning("x↔I", "Exchange X and I", storage.exchange_index),
    # Statistics. "s" is the standard deviation. The HP-25 has "mean x" and "s x", and the later models "mean" and "s".
    "S+": Meaning("Σ+", "Add X and Y to the sums", lambda spec, _: statistics.accumulate(spec, removing=False), "n"),
    "S-": Meaning("Σ−", "Take X and Y from the sums", lambda spec, _: statistics.accumulate(spec, removing=True), "n"),
    "mean x": Meaning(
        "x̄", "Mean of x", lambda spec, _: statistics.of_x(spec, statistics.mean), "x̄", name="mean", error=_NO_MEAN
    ),
    "s x": Meaning(
        "s",
        "Standard deviation of x",
        lambda spec, _: statistics.of_x(spec, statistics.deviation),
        "s",
        name="s",
        error=_NO_DEVIATION,
    ),
    "mean": Meaning(
        "x̄",
        "Means of x and y",
        lambda spec, _: statistics.of_x_and_y(spec, statistics.mean, limits_y=False),
        "x̄; ȳ",
        error=_NO_MEAN,
    ),
    "s": Meaning(
        "s",
        "Standard deviations of x and y",
        lambda spec, _: statistics.of_x_and_y(spec, statistics.deviation),
        "sx; sy",
        error=_NO_DEVIATION,
    ),
}

# The operations of these functions never touch `state.lift`. `Model` wraps each in `stack.passive`, which enables stack
# lift afterwards, unless the model lists the function as `neutral`.
PASSIVE: dict[str, Meaning] = {
    # Whole banks of registers
    "CLEAR STK": Meaning("CLEAR STK", "Clear the stack", _plain(stack.clear), legend="STK"),
    "P<>S": Meaning("P↔S", "Exchange the primary and secondary registers", _plain(storage.exchange_secondary)),
    "CLEAR REG": Meaning(
        "CLEAR REG", "Clear the registers", lambda spec, _: storage.clear(spec.cleared_registers), legend="REG"
    ),
    "CL REG": Meaning("CL REG", "Clear the primary registers", lambda spec, _: storage.clear(spec.cleared_registers)),
    "CLEAR S": Meaning(
        "CLEAR Σ",
        "Clear the statistics registers",
        lambda spec, _: storage.clear(tuple(address for address in spec.sums if address is not None)),
        legend="Σ",
    ),
    # Modes and the display. "FIX n" takes a number of places, and the HP-67's "FIX" leaves that to DSP.
    "DEG": _angle("DEG", "degrees"),
    "RAD": _angle("RAD", "radians"),
    "GRD": _angle("GRD", "grads"),
    "FIX n": _notation("FIX", "Show this many decimal places"),
    "SCI n": _notation("SCI", "Show this many places and an exponent"),
    "ENG n": _notation("ENG", "Show an exponent that is a multiple of three"),
    "FIX": _notation("FIX", "Show no exponent"),
    "SCI": _notation("SCI", "Show an exponent"),
    "ENG": _notation("ENG", "Show an exponent that is a multiple of three"),
    "DSP": Meaning("DSP", "Set the number of places shown", modes.places),
    "PAUSE": Meaning("PAUSE", "Show X for a second", modes.pause),
    "-x-": Meaning("-x-", "Show X for five seconds", lambda spec, _: modes.show(spec, lambda state: [state.x])),
    "STK": Meaning("STK", "Show T, Z, Y and X", lambda spec, _: modes.show(spec, lambda state: state.stack[::-1])),
    "REG": Meaning("REG", "Show each primary register after its address", modes.register_review),
    # Tests and flags. The sign is tested, not the value, so an HP-25 takes −0 for negative.
    "x=0": _test("x=0", lambda x, _: not x),
    "x!=0": _test("x≠0", lambda x, _: bool(x)),
    "x<0": _test("x<0", lambda x, _: x.is_signed()),
    "x>=0": _test("x≥0", lambda x, _: not x.is_signed()),
    "x>0": _test("x>0", lambda x, _: x > 0),
    "x=y": _test("x=y", Decimal.__eq__),
    "x!=y": _test("x≠y", Decimal.__ne__),
    "x<y": _test("x<y", Decimal.__lt__),
    "x<=y": _test("x≤y", Decimal.__le__),
    "x>y": _test("x>y", Decimal.__gt__),
    "x>=y": _test("x≥y", Decimal.__ge__),
    "ISZ": _counter("ISZ", "Add 1 to the index register; skip at zero", 1),
    "DSZ": _counter("DSZ", "Take 1 from the index register; skip at zero", -1),
    "ISZ (i)": _counter("ISZ (i)", "Add 1 to the register that I points to; skip at zero", 1, indirect=True),
    "DSZ (i)": _counter("DSZ (i)", "Take 1 from the register that I points to; skip at zero", -1, indirect=True),
    "SF": Meaning("SF", "Set a flag", flow.set_flag),
    "CF": Meaning("CF", "Clear a flag", flow.clear_flag),
    "F?": Meaning("F?", "Skip the next step unless a flag is set; clears 2 and 3", flow.test_flag, flow=Flow.SKIP),
    # Jumps and stops. "GTO nn" is the HP-25's. "GSB f" and "LBL f" are the HP-67's keys for the labels a to e.
    "GTO nn": Meaning("GTO", "Go to a step; 00 stops", flow.go_to_step, flow=Flow.JUMP, name="GTO"),
    "GTO": Meaning("GTO", "Go to a label", flow.go_to, flow=Flow.JUMP),
    "GSB": Meaning("GSB", "Call a subroutine", flow.call, flow=Flow.CALL),
    "GSB f": Meaning("GSB", "Call a subroutine", flow.call, flow=Flow.CALL, name="GSB", legend="GSB f"),
    "LBL": Meaning("LBL", "Mark a place", _plain(modes.nothing), flow=Flow.LABEL),
    "LBL f": Meaning("LBL", "Mark a place", _plain(modes.nothing), flow=Flow.LABEL, name="LBL", legend="LBL f"),
    "RTN": Meaning("RTN", "Return from a subroutine, or stop", _plain(flow.return_), flow=Flow.RETURN),
    "R/S": Meaning("R/S", "Run or stop", _plain(flow.stop), flow=Flow.STOP),
    "NOP": Meaning("NOP", "Do nothing", _plain(modes.nothing)),
    "NOP (unlabelled)": Meaning("NOP (unlabelled)", "Do nothing", _plain(modes.nothing), legend=""),
    "SPACE": Meaning("SPACE", "Do nothing; an HP-97 feeds its paper", _plain(modes.nothing), keeps_entry=True),
    # Cards
    "W/DATA": Meaning("W/DATA", "Ask for a card to save the registers on", _plain(cards.ask_for_card)),
    "MERGE": Meaning("MERGE", "Merge the next card with what is in memory", _plain(cards.merge), keeps_entry=True),
}

CATALOGUE = _ACTIVE | PASSIVE

# These keys act at once and cannot be stored. Each name is given with its legend.
IMMEDIATE_KEYS = {"SST": "SST", "BST": "BST", "DEL": "DEL", "CLEAR PRGM": "PRGM", "CLEAR PREFIX": "PREFIX"}
