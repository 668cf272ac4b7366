"""Moving all but the steps to another calculator: register names, presets, tests and the keys in the header."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from rpn.listing.keying import NO_MEANING, Keyed, keyed, meanings_of_keys
from rpn.listing.problems import Problems
from rpn.listing.structure import Expectation, Field, KeyLine, Listing, ListingTest, Step, TableRow
from rpn.listing.tables import PLACEHOLDER, cases_of, input_columns
from rpn.machine import Instruction, Model, UnknownKeyError
from rpn.machine.keystrokes import GO, HOLD
from rpn.machine.presets import Presets
from rpn.porting.equivalents import display_places
from rpn.text import quoted


@dataclass
class Translation:
    """How a listing's keys, registers and step numbers are written on the target."""

    listing: Listing
    target: Model
    problems: Problems
    # This gives the target's keys for an instruction, or for a command such as SST. It gives None if the target
    # cannot do that, and an empty sequence if nothing needs to be pressed there.
    new_keys: Callable[[Instruction | str], Sequence[Instruction] | None]
    new_address: Callable[[int], int | None]  # It gives None for a register that the target lacks.
    new_step_numbers: Mapping[int, int]  # A step that is not here keeps its number.

    def listing_with(self, steps: Sequence[Step]) -> Listing:
        """The listing on the target, with these steps. Raises ListingError if anything could not be moved."""
        listing = self.listing
        moved = replace(
            listing,
            model=self.target,
            steps=tuple(steps),
            registers={self._address(at, entry.line): entry for at, entry in listing.registers.items()},
            presets=self._presets(listing.presets),
            captions={
                label: text for label, text in listing.captions.items() if f"LBL {label}" in self.target.instructions
            },
            cohort={key: self._cohort_field(entry) for key, entry in listing.cohort.items()},
            tests=tuple(self._test(case) for test in listing.tests for case in self._movable_tests(test)),
            warnings=(*listing.warnings, *sorted(self.problems.warnings)),
        )
        self.problems.raise_errors()
        return moved

    def _address(self, address: int, line: int) -> int:
        moved = self.new_address(address)
        if moved is None:
            label = self.listing.model.register_label(address)
            self.problems.error(line, f"the {self.target.name} has no register {label}")
            return 0
        return moved

    def _presets(self, presets: Presets) -> Presets:
        display = presets.display
        if display:
            notation, places = display
            display = notation, display_places(notation, places, self.listing.model, self.target)
        return replace(
            presets,
            display=display,
            flags=presets.flags if "SF 0" in self.target.instructions else None,
            registers=tuple(sorted((self._address(address, line=1), value) for address, value in presets.registers)),
        )

    def _cohort_field(self, entry: Field) -> Field:
        named_step = self.listing.step_names.get(entry.text)
        if named_step or entry.text.isdecimal():  # It gives a step, not keys.
            step = named_step or int(entry.text[:9])  # Python refuses to convert thousands of digits.
            return replace(entry, text=str(self.new_step_numbers.get(step, step)))
        return replace(entry, text=self._keys(entry.text, entry.line))

    def _movable_tests(self, test: ListingTest) -> Iterable[ListingTest]:
        """The test itself, or else a test for each row of its table, if its cells cannot be moved one at a time.

        They cannot where a cell is only part of an instruction or of a word, as in `FIX {n}` or `-{x}`.
        """
        if not test.table:
            return [test]
        heading, *rows = (row.cells for row in test.table if row.cells)
        inputs = input_columns(test)
        parts = [cell.text for row in rows for name, cell in zip(heading, row, strict=True) if name.text in inputs]
        # Splitting leaves the placeholders' names at the odd places, and the keys between them at the even ones.
        parts += [part for line in test.lines for part in PLACEHOLDER.split(line.keys)[::2]]
        words = [word for line in test.lines for word in PLACEHOLDER.sub("{}", line.keys).split()]
        if all(word == "{}" or "{}" not in word for word in words) and all(map(self._is_complete, parts)):
            return [test]
        return cases_of(test)

    def _is_complete(self, keys: str) -> bool:
        """Whether these keys make sense alone, and leave no instruction unfinished."""
        try:
            groups = list(keyed(self.listing.with_step_numbers(keys), self.listing.model))
        except UnknownKeyError:
            return False
        return not groups or groups[-1].meanings[-1] != NO_MEANING

    def _test(self, test: ListingTest) -> ListingTest:
        return replace(test, lines=tuple(map(self._key_line, test.lines)), table=self._table(test))

    def _table(self, test: ListingTest) -> tuple[TableRow, ...]:
        """The test's table, in which each cell that stands for keys has been rewritten for the target."""
        heading, inputs = next((row for row in test.table if row.cells), None), input_columns(test)
        rows = []
        for row in test.table:
            if heading and row is not heading and row.cells:
                cells = [
                    replace(cell, text=self._keys(cell.text, row.line)) if column.text in inputs else cell
                    for column, cell in zip(heading.cells, row.cells, strict=True)
                ]
                row = replace(row, cells=tuple(cells))
            rows.append(row)
        return tuple(rows)

    def _key_line(self, line: KeyLine) -> KeyLine:
        expectations = tuple(self._expectation(each, line.line) for each in line.expectations)
        return replace(line, keys=self._keys(line.keys, line.line), expectations=expectations)

    def _expectation(self, expectation: Expectation, line: int) -> Expectation:
        old = expectation.subject
        if not isinstance(old, int):
            return expectation
        new = self._address(old, line)
        if new == old or expectation.label == self.listing.register_names.get(old):
            return replace(expectation, subject=new)
        return replace(expectation, subject=new, label=self.target.register_label(new))

    def _keys(self, keys: str, line: int) -> str:
        """A line of keys on the target. Placeholders, such as `{catch}`, stay as they are."""
        words = []
        for position, part in enumerate(PLACEHOLDER.split(keys)):
            if position % 2:  # Every second part is a placeholder's name.
                words.append(f"{{{part}}}")
                continue
            try:
                groups = list(keyed(self.listing.with_step_numbers(part), self.listing.model))
            except UnknownKeyError as error:
                self.problems.error(line, str(error))
                return keys
            words += [self._group(group, line) for group in groups]
        return " ".join(filter(None, words))

    def _group(self, group: Keyed, line: int) -> str:
        """One group of keys on the target. The words stay if they mean the same there."""
        if group.text.upper() in (HOLD, GO):  # These are not keys, so they are the same on every model.
            return group.text
        wanted: list[Instruction] = []
        for meaning in group.meanings:
            instructions = self.new_keys(meaning)
            if instructions is None:
                self.problems.error(line, f"the keys {quoted(group.text)} have no equivalent on the {self.target.name}")
                return group.text
            wanted += instructions
        if meanings_of_keys(group.text, self.target) == wanted:
            return group.text
        return " ".join(each.keyed_text for each in wanted)
