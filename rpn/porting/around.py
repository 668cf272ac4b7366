"""Moving what surrounds the steps to another calculator: register names, tests and the keys in the header."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from rpn.listing.keying import PLACEHOLDER, Keyed, keyed
from rpn.listing.models import register_label
from rpn.listing.problems import Problems, quoted
from rpn.listing.structure import Expectation, Field, KeyLine, Listing, Step
from rpn.listing.values import with_step_numbers
from rpn.machine import Instruction, Model, UnknownKeyError


@dataclass
class Move:
    listing: Listing
    target: Model
    problems: Problems
    equivalent: Callable[[Instruction | str], Sequence[Instruction] | None]  # of something keyed by hand
    address: Callable[[int], int | None]
    step_numbers: Mapping[int, int]

    def with_steps(self, steps: Sequence[Step]) -> Listing:
        """The listing on the target. Raises ListingError if anything could not be moved."""
        listing = self.listing
        moved = replace(
            listing,
            model=self.target,
            steps=tuple(steps),
            registers={self._address(at, entry.line): entry for at, entry in listing.registers.items()},
            cohort={key: self._field(entry) for key, entry in listing.cohort.items()},
            tests=tuple(replace(test, lines=tuple(map(self._line, test.lines))) for test in listing.tests),
            warnings=(*listing.warnings, *sorted(self.problems.warnings)),
        )
        self.problems.raise_errors()
        return moved

    def _address(self, address: int, line: int) -> int:
        if (moved := self.address(address)) is None:
            label = register_label(address, self.listing.model)
            self.problems.error(line, f"the {self.target.name} has no register {label}")
        return moved or 0

    def _field(self, entry: Field) -> Field:
        if entry.text.isdecimal():  # the number of a step
            return replace(entry, text=str(self.step_numbers.get(int(entry.text[:9]), entry.text)))
        parts = [
            part if PLACEHOLDER.match(part) else self._keys(part, entry.line) for part in PLACEHOLDER.split(entry.text)
        ]
        return replace(entry, text=" ".join(filter(None, parts)))

    def _line(self, line: KeyLine) -> KeyLine:
        expectations = tuple(self._expectation(each, line.line) for each in line.expectations)
        return replace(line, keys=self._keys(line.keys, line.line), expectations=expectations)

    def _expectation(self, each: Expectation, line: int) -> Expectation:
        if not isinstance(each.subject, int) or (address := self._address(each.subject, line)) == each.subject:
            return each
        by_name = each.label == self.listing.register_names.get(each.subject)
        return replace(each, subject=address, label=each.label if by_name else register_label(address, self.target))

    def _keys(self, keys: str, line: int) -> str:
        try:
            groups = list(keyed(with_step_numbers(keys, self.listing), self.listing.model))
        except UnknownKeyError as error:
            self.problems.error(line, str(error))
            return keys
        return " ".join(filter(None, (self._group(group, line) for group in groups)))

    def _group(self, group: Keyed, line: int) -> str:
        """The same words where they mean the same, and otherwise the target's own."""
        found = [self.equivalent(each) for each in group.meanings]
        if None in found:
            self.problems.error(line, f"the keys {quoted(group.text)} have no equivalent on the {self.target.name}")
        wanted = [each for instructions in found for each in instructions or ()]
        try:
            if [each for same in keyed(group.text, self.target) for each in same.meanings] == wanted:
                return group.text
        except UnknownKeyError:
            pass
        return " ".join(each.keyed_text for each in wanted)
