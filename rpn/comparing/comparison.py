"""Trying cases on two programs, and keeping what differs and what each program took."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import zip_longest
from typing import NamedTuple

from rpn.comparing.cases import Case, Press
from rpn.errors import RpnError
from rpn.listing.structure import Expectation, Subject
from rpn.listing.values import NOTHING, as_number, plain_display
from rpn.machine import MAX_STEPS, Machine, StepBudgetError, UnknownKeyError
from rpn.machine.number_format import exact_text
from rpn.porting.across_models import TwoListings
from rpn.text import quoted

PAUSES = "the paused displays"
_LEVELS: dict[Subject, str] = {"x": "X", "y": "Y", "z": "Z", "t": "T", "last_x": "LASTx"}
_LAST_DIGITS = Fraction(1, 10**7)  # Ten-digit numbers that are relatively this near differ in their last three at most.


class Difference(NamedTuple):
    text: str
    size: Fraction  # relative to the larger number; 1 if the answers are not both numbers

    @property
    def is_in_last_digits(self) -> bool:
        return self.size <= _LAST_DIGITS


@dataclass
class Effort:
    """What one program did in each of the cases so far."""

    steps: list[int] = field(default_factory=list)
    milliseconds: list[int] = field(default_factory=list)  # on the real calculator


@dataclass
class Comparison:
    """Two listings, what counts as a difference between them, and what has been found so far."""

    listings: TwoListings
    within: Decimal = Decimal(0)  # the relative difference that two numbers may have
    everything: bool = False  # The whole stack and the registers count, and not X alone.
    max_steps: int = MAX_STEPS

    efforts: tuple[Effort, Effort] = field(default_factory=lambda: (Effort(), Effort()))
    differences: list[Difference] = field(default_factory=list)  # one for each case that differs
    also_compared: dict[str, None] = field(default_factory=dict)  # in order, what was compared only as a test named it
    other_pauses: list[str] = field(default_factory=list)  # the keys after which uncompared pauses differ

    @property
    def cases_tried(self) -> int:
        return len(self.efforts[0].steps)

    def obstacle(self, case: Case) -> str:
        """Why a case would prove nothing about the two programs. Empty if it can be tried."""
        for press in case.presses:
            if press.old_keys == press.new_keys and (reason := self.listings.why_keys_differ(press.old_keys)):
                return reason
            for expectation in press.expectations:
                if self._new_subject(expectation) is None:
                    register = self.listings.old.model.register_label(int(expectation.subject))
                    return f"the {self.listings.new.model.name} has no register {register}"
        return ""

    def try_case(self, case: Case) -> bool:
        """Press a case's keys on both calculators, up to any difference. Returns False if a program does not stop.

        A difference in the last digits does not end the case, since it could hide a larger one after it.
        """
        listings = self.listings.old, self.listings.new
        machines = [listing.loaded() for listing in listings]
        for effort in self.efforts:
            effort.steps.append(0)
            effort.milliseconds.append(0)
        slight: list[Difference] = []
        for press in case.presses:
            place = self._place(case, press)
            all_keys = press.old_keys, press.new_keys
            for listing, machine, keys, effort in zip(listings, machines, all_keys, self.efforts, strict=True):
                try:
                    machine.press(listing.with_step_numbers(keys), self.max_steps)
                except UnknownKeyError as error:
                    raise RpnError(f"{listing.name}: cannot take the keys {quoted(keys)}: {error}") from None
                except StepBudgetError:
                    text = f"{place}, {listing.name} is still running after {self.max_steps:,} steps"
                    self.differences.append(Difference(text, Fraction(1)))
                    return False
                effort.steps[-1] += machine.steps_run
                effort.milliseconds[-1] += machine.milliseconds_run
            # All the answers are listed first, so that `also_compared` is complete even if the first one differs.
            for old, new, size in list(self._unequal_answers(press, *machines)):
                text = f"{place}, {listings[0].name} gives {old} and {listings[1].name} gives {new}"
                difference = Difference(text, size)
                if not difference.is_in_last_digits:
                    self.differences.append(difference)
                    return True
                slight.append(difference)
        if slight:
            self.differences.append(max(slight, key=lambda difference: difference.size))
        return True

    def _place(self, case: Case, press: Press) -> str:
        place = f"after {press.old_keys}" if press.old_keys else "before any key"
        if press.new_keys != press.old_keys:
            place += f" ({press.new_keys} on the {self.listings.new.model.name})"
        return f"{case.name}: {place}" if case.name else place

    def _unequal_answers(self, press: Press, old: Machine, new: Machine) -> Iterator[tuple[str, str, Fraction]]:
        """What each calculator has wherever they differ after these keys, and the relative size of the difference."""
        old_message, new_message = (machine.fault.message if machine.fault else "" for machine in (old, new))
        if old_message != new_message:
            yield old_message or exact_text(old.state.x), new_message or exact_text(new.state.x), Fraction(1)
        for label, old_subject, new_subject in self._numbers_to_compare(press, has_fault=bool(old_message)):
            old_number, new_number = _number(old, old_subject), _number(new, new_subject)
            if (size := _relative_difference(old_number, new_number)) > self.within:
                prefix = "" if label == "X" else f"{label} = "
                yield prefix + exact_text(old_number), prefix + exact_text(new_number), size

        size = max(map(_display_difference, zip_longest(old.shown, new.shown, fillvalue="")), default=Fraction(0))
        if any(expectation.subject == "shown" for expectation in press.expectations):
            self.also_compared[PAUSES] = None
            if size > self.within:
                yield _pauses_text(old), _pauses_text(new), size
        elif size > self.within:
            self.other_pauses.append(press.old_keys)

    def _numbers_to_compare(self, press: Press, *, has_fault: bool) -> Iterator[tuple[str, Subject, Subject]]:
        """The label of each number that counts after these keys, and where the old and the new calculator keep it."""
        levels: list[Subject] = ["x", "y", "z", "t"] if self.everything else ["x"]
        if not has_fault:  # Behind an Error or OF the stack is no answer, unless a test asks for it.
            yield from ((_LEVELS[level], level, level) for level in levels)
        for expectation in press.expectations:
            subject, new_subject = expectation.subject, self._new_subject(expectation)
            if subject in ("display", "shown") or new_subject is None:
                continue
            label = _LEVELS.get(subject, expectation.label)
            if subject not in levels and not (self.everything and isinstance(subject, int)):
                self.also_compared[label] = None
            yield label, subject, new_subject
        if self.everything:
            for old_address, new_address in self.listings.new_addresses.items():
                yield self.listings.old.model.register_label(old_address), old_address, new_address

    def _new_subject(self, expectation: Expectation) -> Subject | None:
        """Where the new listing keeps what an old test names. None for a register that its model lacks.

        A register that the test calls by its name, such as `total`, is the new listing's of that name if it has one.
        """
        subject = expectation.subject
        if not isinstance(subject, int):
            return subject
        name = self.listings.old.register_names.get(subject)
        if name and name.lower() == expectation.label.lower():
            namesakes = [address for address, each in self.listings.new.register_names.items() if each == name]
            if len(namesakes) == 1:
                return namesakes[0]
        return self.listings.new_addresses.get(subject)


def _number(machine: Machine, subject: Subject) -> Decimal:
    number: Decimal = machine.state.registers[subject] if isinstance(subject, int) else getattr(machine.state, subject)
    return number


def _relative_difference(old: Decimal, new: Decimal) -> Fraction:
    if old == new:
        return Fraction(0)
    return abs(Fraction(old) - Fraction(new)) / Fraction(max(abs(old), abs(new)))


def _display_difference(displays: tuple[str, str]) -> Fraction:
    """The relative difference of two displays. It is 1 if one is missing, or if they show one number in two formats."""
    old, new = map(plain_display, displays)
    if old == new:
        return Fraction(0)
    old_number, new_number = as_number(old), as_number(new)
    if old_number is None or new_number is None or old_number == new_number:
        return Fraction(1)
    return _relative_difference(old_number, new_number)


def _pauses_text(machine: Machine) -> str:
    return f"shown = {' | '.join(map(plain_display, machine.shown)) or NOTHING}"
