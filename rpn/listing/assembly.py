"""Turning a draft's lines into one model's steps, and checking names, prefixes and keycodes against each other."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from rpn.listing import hints
from rpn.listing.draft import Draft, Name, StepLine, Words
from rpn.listing.keycodes import Keycodes, codes_in
from rpn.listing.keying import keyed
from rpn.listing.numbering import NumberCheck
from rpn.listing.problems import Problems
from rpn.listing.structure import UNREADABLE, Step
from rpn.listing.vocabulary import UNDECIDED, cased, meanings, named_jump
from rpn.machine import Flow, Instruction, Model, UnknownKeyError
from rpn.machine.number_keys import WrittenNumber, value_of_keys
from rpn.text import quoted
from rpn.typed_keys import as_keyed, cut_short


class Assembly:
    """A draft's steps on one model, without their comments. Mistakes go to `problems`."""

    def __init__(
        self, draft: Draft, model: Model, keycodes: Keycodes, targets: Mapping[str, int], problems: Problems
    ) -> None:
        """`targets` has the number of each named step."""
        self.model, self.keycodes, self.targets, self.problems = model, keycodes, targets, problems
        self.steps: list[Step] = []
        self.first_step_numbers: list[int] = []  # for each of the draft's lines, the number of its first step
        self._written = {name.text.upper().replace(" ", "") for line in draft.steps for name in line.names}
        numbers = NumberCheck(draft, model, problems)
        for line in draft.steps:
            for _ in range(numbers.unused_before(line, self.steps)):
                self.steps.append(Step(len(self.steps) + 1, model.filler, line=line.line))
            self.first_step_numbers.append(len(self.steps) + 1)
            self._add(line)
        numbers.check_end(self.steps)

    def _add(self, line: StepLine) -> None:
        """Add one line's steps. One that gives none still takes up a step, so that later ones keep their numbers."""
        steps_before, errors_before = len(self.steps), len(self.problems.errors)
        codes = line.codes
        if not codes and self.keycodes.find(line.possible_codes):
            codes = line.possible_codes
        if line.unknown:
            self._refuse_unknown(line)
        elif line.names:
            for name in line.names:
                self._add_name(line, name, codes)
            if codes and self.keycodes.codes and len(self.problems.errors) == errors_before:
                self._check_keycodes(line, codes, self.steps[steps_before:])
        elif line.codes:
            self._add_keycodes(line)
        if len(self.steps) == steps_before:
            words = [*(word for name in line.names for word in name.words), *line.unknown]
            self._append(line, None, (words[0].start, words[-1].end) if words else (0, 0))

    def _append(self, line: StepLine, instruction: Instruction | None, span: tuple[int, int]) -> None:
        """Add a step, or with None, hold the place of one that could not be read."""
        instruction = instruction or _unreadable(self.model)
        step = Step(
            len(self.steps) + 1,
            instruction,
            line=line.line,
            span=span,
            number_span=line.number.span if line.number else None,
            codes_span=(line.codes[0].start, line.codes[-1].end) if line.codes else None,
        )
        self.steps.append(step)

    def _add_name(self, line: StepLine, name: Name, codes: Words) -> None:
        if name.is_keystrokes:
            self._add_keystrokes(line, name)
        elif number := name.number:
            self._check_number(line, name, number)
            for face in number.keys:
                self._append(line, self.model.whole_keys[face], name.span)
        elif (target := named_jump(name)) in self.targets:
            # If the named step is past the end of memory, there is no such GTO. The program is reported as too long.
            self._append(line, self.model.instructions.get(f"GTO {self.targets[target]:02}"), name.span)
            self.steps[-1] = replace(self.steps[-1], target=target)
        else:
            self._append(line, self._instruction(line, name, codes), name.span)

    def _check_number(self, line: StepLine, name: Name, number: WrittenNumber) -> None:
        """Report a number that comes out as another when it is keyed in digit by digit."""
        if len(name.text) == 1:
            return
        wanted = number.in_ten_digits()
        if wanted is None:
            self.problems.error(line.line, f"no calculator holds {quoted(name.text)}", *name.span)
            return
        actual = value_of_keys(number.keys, self.model)
        has_other_exponent = bool(actual) and actual.adjusted() != wanted.value.adjusted()
        if bool(actual) != bool(wanted.value) or has_other_exponent:
            self.problems.error(line.line, f"{as_keyed(name.text, actual, self.model)}: write {wanted}", *name.span)
        elif actual and actual != number.value:
            self.problems.warn(line.line, cut_short(name.text, actual, self.model), *name.span)

    def _add_keystrokes(self, line: StepLine, name: Name) -> None:
        try:
            groups = list(keyed(name.text, self.model))
        except UnknownKeyError as error:
            self.problems.error(line.line, str(error), *name.span)
            return
        for group in groups:
            for meaning in group.meanings:
                if isinstance(meaning, str) or group.abandons_keys:
                    message = f"the keys {quoted(group.text)} store no step on the {self.model.name}"
                    self.problems.error(line.line, message, *name.span)
                    return
                self._append(line, meaning, name.span)

    def _instruction(self, line: StepLine, name: Name, codes: Words) -> Instruction | None:
        """The instruction that a name stands for, given its prefix and keycodes. None after reporting a mistake."""
        model, found = self.model, self._meanings(name)
        prefix = name.prefix if self.keycodes.owner == model.name else ""  # An HP-97 or HP-19C has other shifts.
        choices = [each for each in found if prefix in ("", each.shift)]
        if codes and (coded := self.keycodes.find(codes)) in choices:
            return coded
        is_usual_meaning = bool(choices) and choices[0] is found[0]
        if (len(choices) == 1 or is_usual_meaning) and cased(name.text) not in UNDECIDED:
            return choices[0]
        if choices:
            offer = " or ".join(each.keyed_text for each in choices)
            message = f"{quoted(name.written)} could be {offer}: write {'one of those' if len(choices) > 1 else 'that'}"
        elif found:
            its_prefix = f"the prefix {found[0].shift}" if found[0].shift else "no prefix"
            message = f"on the {model.name}, {found[0].text} takes {its_prefix}, not {prefix}"
        elif len(target := named_jump(name)) > 1 and model.jumps_by_number:
            message = f"no step is named {quoted(target)}: write '{target}:' before the step"
        else:
            message = self._lacking(name.text)
        self.problems.error(line.line, message, *name.span)
        return None

    def _meanings(self, name: Name) -> tuple[Instruction, ...]:
        """What a name can mean. `GTO 01` goes to a label only in a program that writes `LBL 01`."""
        found = meanings(name.text, self.model)
        padded = None if found else re.fullmatch(r"GTO ?0([0-9])", name.text.upper())
        if padded and self._written & {f"LBL0{padded[1]}", f"*LBL0{padded[1]}"}:
            return meanings(f"GTO {padded[1]}", self.model)
        return found

    def _lacking(self, text: str) -> str:
        # Finding the nearest key is slow, and needless when mistakes are only counted.
        return "" if self.problems.skips_hints or self.problems.full else hints.lacking(text, self.model)

    def _refuse_unknown(self, line: StepLine) -> None:
        words = line.unknown
        has_prefix = len(words) > 1 and words[0].text.lower() in self.model.shifts
        start, end = words[1 if has_prefix else 0].start, words[-1].end
        message = self._lacking(self.problems.lines[line.line - 1][start:end])
        if line.names:
            message += ". If this is a comment, put # or two blanks before it"
        self.problems.error(line.line, message, start, end)

    def _add_keycodes(self, line: StepLine) -> None:
        """Add the steps of a line that has no names. Without a step number it can hold several."""
        span, codes = (line.codes[0].start, line.codes[-1].end), codes_in(line.codes)
        known, found, position = self.keycodes.instructions, [], 0
        while length := next((size for size in (1, 2, 3) if codes[position : position + size] in known), 0):
            found.append(known[codes[position : position + length]])
            position += length
        if not known:
            self.problems.error(line.line, f"an {self.keycodes.owner}'s keycodes cannot be read without names", *span)
        elif position < len(codes) or (len(found) > 1 and line.number):
            message = f"no step of the {self.keycodes.owner} has the keycodes {quoted(' '.join(codes))}"
            self.problems.error(line.line, message, *span)
        else:
            for instruction in found:
                self._append(line, instruction, span)

    def _check_keycodes(self, line: StepLine, codes: Words, steps: list[Step]) -> None:
        """Report keycodes that are not those of the names beside them."""
        written = codes_in(codes)
        of_names = tuple(code for step in steps for code in self.keycodes.codes[step.instruction])
        if written == of_names:
            return
        coded, owner = self.keycodes.find(codes), self.keycodes.owner
        meaning = f"no step of the {owner}"
        if coded:
            meaning = coded.keyed_text if owner == self.model.name else f"{coded.text} on the {owner}"
        message = (
            f"step {line.number.text if line.number else steps[0].number}: "
            f"the keycodes {' '.join(written[:6])} are {meaning}, "
            f"but the name {' '.join(name.written for name in line.names[:6])} has keycodes {' '.join(of_names[:6])}"
        )
        self.problems.error(line.line, message, codes[0].start, codes[-1].end)


@cache
def _unreadable(model: Model) -> Instruction:
    """The stand-in for a step that could not be read. That step may be a test, so `check` must allow for a skip."""
    blank = replace(model.filler, operand="", shift="", keys=(), keycodes=(), flow=Flow.SKIP)
    return replace(blank, function=UNREADABLE, name=UNREADABLE, text=UNREADABLE)
