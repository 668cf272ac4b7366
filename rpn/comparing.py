"""Pressing the same keys on two programs, to show that a new one gives the old one's answers."""

import math
import random
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import chain, islice, product
from typing import NamedTuple

from rpn.errors import RpnError
from rpn.listing.structure import Listing
from rpn.listing.tables import PLACEHOLDER, all_cases
from rpn.listing.values import as_number
from rpn.machine import MAX_STEPS, Machine, StepBudgetError, UnknownKeyError
from rpn.machine.number_format import exact_text
from rpn.text import quoted

_SAMPLE_DIGITS = 7  # the significant digits of a sampled number, which leaves room to key in its leading zeros
_FORMS = "write a range such as x=-50..50 or x=0.5..2.5, or a list such as x=1,2,5"


class Case(NamedTuple):
    """Lines of keys to press on a calculator that has just been switched on."""

    name: str  # such as `x = -3` or `test a square`
    lines: tuple[str, ...]


class Variable(NamedTuple):
    """The values that a placeholder takes."""

    name: str
    notable: tuple[str, ...]  # all of a list; or the ends of a range, and zero if it lies between them
    bounds: tuple[Decimal, Decimal] | None = None  # of a range
    is_whole: bool = False

    @property
    def size(self) -> float:
        if not self.bounds:
            return len(self.notable)
        return int(self.bounds[1] - self.bounds[0]) + 1 if self.is_whole else math.inf

    def all_values(self) -> Iterable[str]:
        """Every value of a list or of a range of whole numbers, the nearest to zero first."""
        if not self.bounds:
            return self.notable
        return map(str, sorted(range(int(self.bounds[0]), int(self.bounds[1]) + 1), key=abs))

    def sample(self, chance: random.Random) -> str:
        if not self.bounds:
            return chance.choice(self.notable)
        low, high = self.bounds
        if self.is_whole:
            return str(chance.randint(int(low), int(high)))
        value = Decimal(f"{chance.uniform(float(low), float(high)):.{_SAMPLE_DIGITS}g}")
        return exact_text(min(max(value, low), high))


def read_variable(text: str) -> Variable:
    """The variable that `x=-50..50` or `x=1,2,5` gives. Raises RpnError for any other text."""
    name, _, values = (part.strip() for part in text.partition("="))
    is_range = ".." in values
    words = [word.strip() for word in values.split(".." if is_range else ",")]
    numbers = [number for word in words if " " not in word and (number := as_number(word)) is not None]
    if not name or len(numbers) < len(words) or (is_range and (len(words) != 2 or "..." in values)):
        raise RpnError(f"--vary {quoted(text)}: {_FORMS}")
    for word, number in zip(words, numbers, strict=True):
        if number and (abs(number.adjusted()) > 99 or len(number.normalize().as_tuple().digits) > 10):
            raise RpnError(f"--vary {quoted(text)}: no calculator holds {quoted(word)}")
    if not is_range:
        return Variable(name, tuple(map(exact_text, numbers)))
    low, high = sorted(numbers)
    notable = dict.fromkeys(map(exact_text, [low, high, *([Decimal(0)] if low < 0 < high else [])]))
    is_whole = all(re.fullmatch(r"[^.]*", word) for word in words) and low == int(low) and high == int(high)
    # Whole numbers of more than ten digits cannot be keyed in, so such a range is sampled as decimals are.
    return Variable(name, tuple(notable), (low, high), is_whole and max(-low, high) < 10**10)


def cases_of_keys(lines: Sequence[str], variables: Sequence[Variable], most: int) -> list[Case]:
    """The lines with values for their placeholders: all of them if there are few, or else the ends and a sample."""
    names = [variable.name for variable in variables]
    used = dict.fromkeys(name for line in lines for name in PLACEHOLDER.findall(line))
    for name in used:
        if name not in names:
            raise RpnError(f"the keys have {{{name}}}, so it needs values: add --vary {name}=1..10")
    for name in names:
        if name not in used or names.count(name) > 1:
            raise RpnError(f"--vary gives {name} twice" if name in used else f"the keys have no {{{name}}} to vary")

    def case(values: Sequence[str]) -> Case:
        by_name = dict(zip(names, values, strict=True))
        filled = tuple(PLACEHOLDER.sub(lambda found: by_name[found[1]], line) for line in lines)
        return Case(", ".join(f"{name} = {value}" for name, value in by_name.items()), filled)

    return [case(values) for values in _combinations(variables, most)]


def _combinations(variables: Sequence[Variable], most: int) -> Iterable[tuple[str, ...]]:
    if math.prod(variable.size for variable in variables) <= most:
        return product(*(variable.all_values() for variable in variables))
    chance = random.Random(0)  # The same command always tries the same cases.
    lowest, highest = (tuple(each.notable[:2][end] for each in variables) for end in (0, -1))
    corners = islice(product(*(variable.notable for variable in variables)), most // 2)
    sample = (tuple(variable.sample(chance) for variable in variables) for _ in range(20 * most))
    chosen: dict[tuple[str, ...], None] = {}
    for values in chain([lowest, highest], corners, sample):
        chosen[values] = None
        if len(chosen) == most:
            break
    return chosen


def cases_of_tests(listing: Listing) -> list[Case]:
    """The keys of a listing's tests, without their expectations."""
    return [
        Case(f"test {test.name}".rstrip(), tuple(line.keys for line in test.lines if line.keys))
        for test in all_cases(listing)
    ]


@dataclass
class Effort:
    """What one program did in each of the cases so far."""

    steps: list[int] = field(default_factory=list)
    milliseconds: list[int] = field(default_factory=list)  # on the real calculator


@dataclass
class Comparison:
    """Two listings, what counts as a difference between them, and what has been found so far."""

    old: Listing
    new: Listing
    within: Decimal = Decimal(0)  # the relative difference that two numbers may have
    everything: bool = False  # The whole stack and the registers count, and not X alone.
    max_steps: int = MAX_STEPS

    efforts: tuple[Effort, Effort] = field(default_factory=lambda: (Effort(), Effort()))
    differences: list[str] = field(default_factory=list)  # one for each case that differs
    other_pauses: list[str] = field(default_factory=list)  # the keys after which the paused displays differ

    def try_case(self, case: Case) -> bool:
        """Press a case's keys on both calculators, up to any difference. Returns False if a program does not stop."""
        listings = self.old, self.new
        machines = [listing.loaded() for listing in listings]
        for effort in self.efforts:
            effort.steps.append(0)
            effort.milliseconds.append(0)
        for keys in case.lines:
            place = f"{case.name}: after {keys}" if case.name else f"after {keys}"
            for listing, machine, effort in zip(listings, machines, self.efforts, strict=True):
                try:
                    machine.press(listing.with_step_numbers(keys), self.max_steps)
                except UnknownKeyError as error:
                    raise RpnError(f"{listing.name}: cannot take the keys {quoted(keys)}: {error}") from None
                except StepBudgetError:
                    self.differences.append(f"{place}, {listing.name} is still running after {self.max_steps:,} steps")
                    return False
                effort.steps[-1] += machine.steps_run
                effort.milliseconds[-1] += machine.milliseconds_run
            if difference := next(self._differences(*machines), None):
                old, new = difference
                self.differences.append(f"{place}, {self.old.name} gives {old} and {self.new.name} gives {new}")
                break
            if machines[0].shown != machines[1].shown:
                self.other_pauses.append(keys)
        return True

    def _differences(self, old: Machine, new: Machine) -> Iterator[tuple[str, str]]:
        """What each calculator has, wherever they differ. Behind an Error or OF the stack is no answer."""
        messages = [machine.fault.message if machine.fault else "" for machine in (old, new)]
        if messages[0] != messages[1]:
            yield messages[0] or exact_text(old.state.x), messages[1] or exact_text(new.state.x)
        old_values, new_values = self._values(old), self._values(new)
        for name, value in old_values.items():
            other = new_values.get(name, value)  # Another model may lack the register.
            if abs(Fraction(value) - Fraction(other)) > Fraction(self.within) * Fraction(max(abs(value), abs(other))):
                label = "" if name == "X" else f"{name} = "
                yield label + exact_text(value), label + exact_text(other)

    def _values(self, machine: Machine) -> dict[str, Decimal]:
        levels = "" if machine.fault else "XYZT" if self.everything else "X"
        values = dict(zip(levels, machine.state.stack, strict=False))
        if self.everything:
            values |= {machine.model.register_label(at): value for at, value in enumerate(machine.state.registers)}
        return values
