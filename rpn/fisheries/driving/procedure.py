"""How a listing is operated on a cohort, as its own header says under the keys that start `cohort-`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TYPE_CHECKING

from rpn.errors import RpnError
from rpn.machine.keystrokes import UnknownKeyError, read_keys
from rpn.text import quoted

if TYPE_CHECKING:
    from rpn.listing import Listing

# These are the header's key sequences, each with the placeholders whose numbers are known when it is pressed.
_SEQUENCES = {
    # From the terminal F, give N in a cohort's last period. "complete" does so where no fish survive that period.
    "start": ("catch", "f", "m", "tolerance"),
    "complete": ("catch", "f", "m", "tolerance"),
    # Give F for the period before, and then its N.
    "f": ("catch", "n", "f", "m", "tolerance"),
    "n": ("catch", "n", "f", "m", "tolerance"),
    # Set up a calculator that has just been loaded, so that it can go on from a known N.
    "resume": ("n", "f", "m", "tolerance"),
    # Give N for a period with no catch.
    "zero": ("n", "f", "m", "tolerance"),
}
_REQUIRED = ("start", "f", "n")
_STEP_KEYS = ("estimate", "restart")  # These header keys name a step, and not a key sequence.
_PLACEHOLDER = re.compile(r"\{(?P<name>[^{}]*)\}")


class ProcedureError(RpnError):
    """A listing does not say how to run a cohort, or says it wrongly."""


@dataclass(frozen=True)
class Procedure:
    """The keys that run a listing through a cohort, and the steps that show how it is getting on."""

    name: str  # the listing's, for messages
    sequences: Mapping[str, str]  # keys with placeholders such as {catch}, by header key without its `cohort-`
    estimate_step: int | None  # the step that leaves each new estimate of F in X
    restart_step: int | None  # the step that runs once whenever the program starts again by itself

    @classmethod
    def of(cls, listing: Listing) -> Procedure:
        """Read and check the listing's header."""
        for key, field in listing.cohort.items():
            if mistake := _mistake(listing, key, field.text):
                raise ProcedureError(f"{listing.name}, line {field.line}: cohort-{key}: {mistake}")
        if absent := [f"cohort-{key}" for key in _REQUIRED if key not in listing.cohort]:
            raise ProcedureError(
                f"{listing.name}: the header does not say how to run a cohort: it lacks {', '.join(absent)} "
                "(`rpn list mesnil` shows an example)"
            )
        texts = {key: field.text for key, field in listing.cohort.items()}
        sequences = {key: listing.with_step_numbers(text) for key, text in texts.items() if key in _SEQUENCES}
        estimate, restart = (_step_named(listing, texts.get(key, "")) for key in _STEP_KEYS)
        return cls(listing.name, sequences, estimate, restart)

    def keys(self, sequence: str, **numbers: float) -> str:
        """One of the header's sequences, with its placeholders filled in."""
        if sequence not in self.sequences:
            raise ProcedureError(f"{self.name}: this job needs cohort-{sequence}, which the header lacks")
        return _PLACEHOLDER.sub(lambda found: keyed(numbers[found["name"]]), self.sequences[sequence])


def keyed(number: float) -> str:
    """A number as it is typed so that a calculator takes ten significant digits of it."""
    plain = f"{number:.10g}"
    if "e" not in plain and len(plain.replace(".", "")) <= 10:
        return plain
    mantissa, exponent = f"{number:.9e}".split("e")
    if int(exponent) < -99:
        return "0"  # A calculator would keep only the exponent's last two digits.
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"


def _step_named(listing: Listing, text: str) -> int | None:
    """The listing's step with this number or name, if it has one."""
    if re.fullmatch("[0-9]{1,3}", text):
        return int(text) if 1 <= int(text) <= len(listing.steps) else None
    return listing.step_names.get(text)


def _mistake(listing: Listing, key: str, text: str) -> str:
    """What is wrong with the header line `cohort-KEY: TEXT`, or nothing if it is right."""
    if key in _STEP_KEYS:
        if _step_named(listing, text):
            return ""
        return f"{quoted(text)} is not a step number from 1 to {len(listing.steps)}, or a step's name"
    if key not in _SEQUENCES:
        [nearest] = get_close_matches(key, [*_SEQUENCES, *_STEP_KEYS], n=1, cutoff=0)
        return f"unknown key; the nearest is cohort-{nearest}"
    for placeholder in _PLACEHOLDER.findall(text):
        if placeholder not in _SEQUENCES[key]:
            return f"{{{placeholder}}} is not known here; use {' '.join(f'{{{name}}}' for name in _SEQUENCES[key])}"
    try:
        read_keys(listing.with_step_numbers(_PLACEHOLDER.sub("1", text)), listing.model)
    except UnknownKeyError as error:
        return str(error)
    return ""
