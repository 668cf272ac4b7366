"""Turning rows into one model's steps, and checking their names, prefixes and keycodes against each other."""

from collections.abc import Mapping, Sequence

from rpn.listing.problems import Problems, quoted
from rpn.listing.reading import hints
from rpn.listing.reading.layout import Row
from rpn.listing.reading.phrases import STEP_NAME, Name
from rpn.listing.reading.vocabulary import UNDECIDED, by_keycodes, cased, meanings
from rpn.listing.reading.words import Words, texts
from rpn.listing.structure import Step
from rpn.machine import Instruction, Model
from rpn.machine.keystrokes import read_keys


class Assembly:
    """The steps of a file on one model. A test holds the place of a step in error, as it cuts off no path."""

    def __init__(
        self,
        rows: Sequence[Row],
        model: Model,
        targets: Mapping[str, int],
        problems: Problems,
        *,
        foreign_keys: bool,
        explain: bool,
    ) -> None:
        self.model, self.targets, self.problems = model, targets, problems
        self.foreign_keys = foreign_keys  # prefixes and keycodes are a printing model's, and go unchecked
        self.explain = explain  # finding the nearest key is slow, and needless when mistakes are only counted
        self.by_row: list[list[Step]] = []
        self.count = 0
        for row in rows:
            self.by_row.append([])
            self._add(row)

    def _add(self, row: Row) -> None:
        errors = len(self.problems.errors)
        codes = row.codes or (row.possible_codes if texts(row.possible_codes) in by_keycodes(self.model) else ())
        if row.unreadable:
            self._refuse_unknown(row)
        elif row.names:
            for name in row.names:
                self._add_name(row, name, codes)
            if codes and not self.foreign_keys and len(self.problems.errors) == errors:
                self._compare(row, codes)
        elif row.codes:
            self._add_keycodes(row)
        if not self.by_row[-1]:
            self._append(row, None, (0, 0))

    def _append(self, row: Row, instruction: Instruction | None, span: tuple[int, int], target: str = "") -> None:
        self.count += 1
        step = Step(
            self.count, instruction or self.model.instructions["x=0"], "", row.line.number, (), (), target, span
        )
        self.by_row[-1].append(step)

    def _add_name(self, row: Row, name: Name, codes: Words) -> None:
        if name.is_number:
            for face in read_keys(name.text, self.model)[0].faces:
                self._append(row, self.model.sequences[(face,)], name.span)
        elif (target := _jump_name(name)) in self.targets:
            # A name beyond the end of memory is reported as one step too many.
            self._append(row, self.model.instructions.get(f"GTO {self.targets[target]:02}"), name.span, target)
        else:
            self._append(row, self._instruction(row, name, codes), name.span)

    def _instruction(self, row: Row, name: Name, codes: Words) -> Instruction | None:
        model, found = self.model, meanings(name.text, self.model)
        prefix = "" if self.foreign_keys else name.prefix
        choices = [each for each in found if prefix in ("", each.shift)]
        if not self.foreign_keys and (coded := by_keycodes(model).get(texts(codes))) in choices:
            return coded
        if choices and cased(name.text) not in UNDECIDED and (len(choices) == 1 or choices[0] is found[0]):
            return choices[0]
        if choices:
            offer = " or ".join(each.keyed_text for each in choices)
            message = f"{quoted(name.written)} could be {offer}: write {'one of those' if choices[1:] else 'that'}"
        elif found:
            right = f"the prefix {found[0].shift}" if found[0].shift else "no prefix"
            message = f"on the {model.name}, {found[0].text} takes {right}, not {prefix}"
        elif (target := _jump_name(name))[1:] and model.jumps_by_number:
            message = f"no step is named {quoted(target)}: write '{target}:' before the step"
        else:
            message = self._lacking(name.text)
        self.problems.error(row.line.number, message, *name.span)
        return None

    def _lacking(self, text: str) -> str:
        return hints.lacking(text, self.model) if self.explain and not self.problems.full else ""

    def _refuse_unknown(self, row: Row) -> None:
        """Name the words that are no key: three at most, and none beyond a gap."""
        words = row.words[:3]
        words = words[: next((at for at, word in enumerate(words) if at and word.gap), len(words))]
        start = words[bool(words[1:] and words[0].text.lower() in self.model.shifts)].start
        message = self._lacking(self.problems.lines[row.line.number - 1][start : words[-1].end])
        if row.names:
            message += ". If this is a comment, put # or two blanks before it"
        self.problems.error(row.line.number, message, start, words[-1].end)

    def _add_keycodes(self, row: Row) -> None:
        span, codes = (row.codes[0].start, row.codes[-1].end), texts(row.codes)
        known, found, at = by_keycodes(self.model), [], 0
        while length := next((size for size in (1, 2, 3) if codes[at : at + size] in known), 0):
            found.append(known[codes[at : at + length]])
            at += length
        if self.foreign_keys:
            self.problems.error(row.line.number, "a printing model's keycodes cannot be read without names", *span)
        elif at < len(codes) or (found[1:] and row.number):
            message = f"no step of the {self.model.name} has the keycodes {quoted(' '.join(codes))}"
            self.problems.error(row.line.number, message, *span)
        else:
            for instruction in found:
                self._append(row, instruction, span)

    def _compare(self, row: Row, codes: Words) -> None:
        steps = self.by_row[-1]
        right = tuple(code for step in steps for code in step.instruction.keycodes)
        if texts(codes) != right:
            coded = by_keycodes(self.model).get(texts(codes))
            number = row.number.text if row.number else steps[0].number
            message = (
                f"step {number}: the keycodes {' '.join(texts(codes[:6]))} are "
                f"{coded.keyed_text if coded else f'no step of the {self.model.name}'}, "
                f"but the name {' '.join(name.written for name in row.names[:6])} has keycodes {' '.join(right[:6])}"
            )
            self.problems.error(row.line.number, message, codes[0].start, codes[-1].end)


def _jump_name(name: Name) -> str:
    """The `loop` of `GTO loop`."""
    head, _, target = name.text.partition(" ")
    return target if head.lower() == "gto" and not name.prefix and STEP_NAME.fullmatch(target) else ""
