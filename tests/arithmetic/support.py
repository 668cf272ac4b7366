"""Arguments and calls for the arithmetic tests."""

from decimal import Decimal

from hypothesis import strategies as st

from rpn.arithmetic.common import limit
from rpn.arithmetic.hp25 import HP25
from rpn.arithmetic.hp67 import HP29C, HP67

MODELS = {"HP-25": HP25, "HP-29C": HP29C, "HP-67": HP67}
MODES = ("DEG", "RAD", "GRD")


def call(functions, text):
    """The result of a call such as `sin 30 DEG`, as it comes from the function."""
    name, *words = text.split()
    return getattr(functions, name)(*(word if word in MODES else Decimal(word) for word in words))


def held(functions, text):
    """The results of a call, as registers would hold them."""
    result = call(functions, text)
    return [limit(value) for value in (result if isinstance(result, tuple) else [result])]


def decimals(text):
    return [Decimal(word) for word in text.split()]


def numbers(lowest=-99, highest=99, signs="+-"):
    """Ten-digit numbers other than zero, with exponents in this range."""
    return st.builds(
        lambda sign, mantissa, exponent: Decimal(f"{sign}{mantissa}e{exponent - 9}"),
        st.sampled_from(signs),
        st.integers(10**9, 10**10 - 1),
        st.integers(lowest, highest),
    )
