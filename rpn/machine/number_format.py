"""Numbers as text: in the display's FIX, SCI and ENG, or with every digit."""

from decimal import Decimal

from rpn.machine.spec import ModelSpec

_LARGEST_EXPONENT = 99


def number_text(value: Decimal, notation: str, places: int, spec: ModelSpec, *, carry_widens: bool = False) -> str:
    """A number as the display shows it, from the sign's position on. `carry_widens` is the field of `State`."""
    sign = "-" if value.is_signed() else " "
    digits = "".join(map(str, value.as_tuple().digits)).ljust(10, "0")[:10]
    exponent = value.adjusted() if value else 0
    if notation == "FIX":
        if fixed := _fixed(digits, exponent, places):
            return sign + fixed
        if spec.behaviour.fix_overflows_in_full:
            places = spec.mantissa_digits - 1
    elif carry_widens:
        shown, shown_exponent = _rounded(digits, exponent, _digit_count(places, notation == "ENG", spec))
        if exponent < shown_exponent <= _LARGEST_EXPONENT:
            digits, exponent, places = shown, shown_exponent, places + 1
    return sign + _floating(digits, exponent, places, notation == "ENG", spec)


def exact_text(value: Decimal) -> str:
    """Every digit of a number and no more, as a person would type it: `0.2`, `1500`, `1.5e-12`."""
    mantissa, _, exponent = f"{value:.9e}".partition("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    if value and not -5 <= int(exponent) <= 9:
        return f"{mantissa}e{int(exponent)}"
    trimmed = Decimal(f"{mantissa}e{exponent}" if value else mantissa)
    return f"{trimmed:f}"


def _rounded(digits: str, exponent: int, count: int) -> tuple[str, int]:
    """The first `count` digits, rounded half up and filled out with zeros, and the exponent after any carry."""
    if count >= len(digits) or digits[count] < "5":
        return digits[:count].ljust(10, "0"), exponent
    kept = str(int(digits[:count] or "0") + 1)
    has_carried = len(kept) > count
    return kept.ljust(10, "0"), (exponent + 1 if has_carried else exponent)


def _fixed(digits: str, exponent: int, places: int) -> str | None:
    """The digits in FIX notation, or None if the number is too large or too small for it."""
    count = exponent + 1 + places
    if exponent > 9 or count < 0:
        return None
    shown, exponent = _rounded(digits, exponent, count)
    if not int(shown) and int(digits):  # It is not zero, but would show as zero.
        return None
    if exponent < 0:
        shown, exponent = "0" * -exponent + shown, 0
    return f"{shown[: exponent + 1]}.{shown[exponent + 1 : min(exponent + 1 + places, 10)]}"


def _digit_count(places: int, engineering: bool, spec: ModelSpec) -> int:
    return places + 1 + (spec.eng_extra_digits if engineering else 0)


def _floating(digits: str, exponent: int, places: int, engineering: bool, spec: ModelSpec) -> str:
    """The digits in SCI or ENG notation."""
    count = _digit_count(places, engineering, spec)
    shown, shown_exponent = _rounded(digits, exponent, count)
    while shown_exponent > _LARGEST_EXPONENT:  # Rounding up would leave the range, so more digits are shown.
        count = count + 1 if spec.behaviour.widens_by_one else 10
        shown, shown_exponent = _rounded(digits, exponent, count)
    whole_digits = 1 + (shown_exponent % 3 if engineering else 0)
    shown_exponent -= whole_digits - 1
    return beside_exponent(
        f"{shown[:whole_digits]}.{shown[whole_digits:count]}", shown_exponent < 0, f"{abs(shown_exponent):02}", spec
    )


def beside_exponent(mantissa: str, negative: bool, exponent: str, spec: ModelSpec) -> str:
    """A mantissa, cut or padded to its place, and the exponent's sign and two digits."""
    width = spec.mantissa_digits + 1
    return f"{mantissa[:width]:{width}}{'-' if negative else ' '}{exponent}"
