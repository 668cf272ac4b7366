"""The cases to compare two programs in: the user's keys with values put in, or the keys of the old one's tests."""

import math
import random
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain, islice, product
from typing import NamedTuple

from rpn.checking.check import expectations_after
from rpn.errors import RpnError
from rpn.listing.structure import Expectation, ListingTest
from rpn.listing.tables import PLACEHOLDER, all_cases
from rpn.listing.values import as_number
from rpn.machine.number_format import exact_text
from rpn.porting.across_models import TwoListings
from rpn.text import quoted

_SAMPLE_DIGITS = 7  # the significant digits of a sampled number, which leaves room to key in its leading zeros
_FORMS = "write a range such as x=-50..50 or x=0.5..2.5, or a list such as x=1,2,5"


class Press(NamedTuple):
    """One line of keys, as it is pressed on each calculator."""

    old_keys: str
    new_keys: str  # They differ from the old only where the new listing is for another model.
    expectations: Sequence[Expectation] = ()  # Only their subjects count, and not the values that they expect.


class Case(NamedTuple):
    """Lines of keys to press on a calculator that has just been switched on."""

    name: str  # such as `x = -3` or `test a square`
    presses: tuple[Press, ...]

    @property
    def has_other_keys(self) -> bool:
        """Whether the new listing's own test gave it keys that are not the old listing's."""
        return any(press.old_keys != press.new_keys for press in self.presses)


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
    is_whole = not any("." in word for word in words) and low == int(low) and high == int(high)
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
        if name not in used:
            raise RpnError(f"the keys have no {{{name}}} to vary")
        if names.count(name) > 1:
            raise RpnError(f"--vary gives {name} twice")

    def case(values: Sequence[str]) -> Case:
        by_name = dict(zip(names, values, strict=True))
        filled = [PLACEHOLDER.sub(lambda found: by_name[found["name"]], line) for line in lines]
        title = ", ".join(f"{name} = {value}" for name, value in by_name.items())
        return Case(title, tuple(Press(keys, keys) for keys in filled))

    return [case(values) for values in _combinations(variables, most)]


def _combinations(variables: Sequence[Variable], most: int) -> Iterable[tuple[str, ...]]:
    if math.prod(variable.size for variable in variables) <= most:
        return product(*(variable.all_values() for variable in variables))
    chance = random.Random(0)  # The same command always tries the same cases.
    ends = [variable.notable[:2] for variable in variables]  # A range's two ends come before its zero.
    lowest, highest = tuple(pair[0] for pair in ends), tuple(pair[-1] for pair in ends)
    corners = islice(product(*(variable.notable for variable in variables)), most // 2)
    sample = (tuple(variable.sample(chance) for variable in variables) for _ in range(20 * most))
    chosen: dict[tuple[str, ...], None] = {}
    for values in chain([lowest, highest], corners, sample):
        chosen[values] = None
        if len(chosen) == most:
            break
    return chosen


def cases_of_tests(listings: TwoListings) -> list[Case]:
    """A case for each of the old listing's tests. A new listing for another model lends its own keys where it can."""
    return [
        Case(f"test {test.name}".rstrip(), _presses(test, counterpart or test))
        for test, counterpart in zip(all_cases(listings.old), listings.counterparts(), strict=True)
    ]


def _presses(old: ListingTest, new: ListingTest) -> tuple[Press, ...]:
    """The lines of keys of two tests that have equally many, each with what the old test expects after it."""
    new_keys = (line.keys for line in new.lines if line.keys)
    presses = []
    for index, line in enumerate(old.lines):
        if line.keys:
            presses.append(Press(line.keys, next(new_keys), expectations_after(old, index)))
        elif index == 0 and (before_any_key := expectations_after(old, 0)):
            presses.append(Press("", "", before_any_key))
    return tuple(presses)
