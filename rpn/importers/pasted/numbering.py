"""The first column: whether it is step numbers, and which of the lines that start with a number are steps."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise

from rpn.importers.pasted.phrases import read_phrase, split_step_name
from rpn.importers.pasted.words import (
    SEPARATORS,
    Line,
    agree_on_some_model,
    cells_of,
    split_keycodes,
    without_separators,
)
from rpn.listing.draft import Word, Words, texts
from rpn.listing.vocabulary import squash

_STEP_NUMBER = re.compile(
    r"[(\[]?(?P<digits>[0-9]{1,4})(?![0-9]|\.[0-9]|[eE][-+]?[0-9])(?P<bracket>[)\]>]?)(?P<rest>.*)"
)
_HEX = re.compile(r"\(?(?:0x|\$)?[0-9a-f]{2}\)?", re.IGNORECASE)
_FEW_STEPS = 3  # so few that their numbers may count up by chance
_COLUMNS_SEARCHED = 4  # for step numbers that do not come first on their lines
_SIGNS = (".", "-", "–", "—")  # These follow the step number in some files, and are steps in others.


@dataclass(frozen=True)
class NumberedLine:
    """A line that starts with what may be a step number."""

    line: Line
    digits: Word
    mark: str  # the sign after the number, such as the `:` of `07:`; empty if there is none
    words: Words  # after the number and its mark

    @property
    def value(self) -> int:
        return int(self.digits.text)

    @property
    def is_styled(self) -> bool:
        """Whether it is padded or marked, which a number to calculate with never is."""
        return bool(self.mark) or self.digits.text[:-1].startswith("0")

    @cached_property
    def is_readable(self) -> bool:
        return holds_steps(self.words)


def holds_steps(words: Words) -> bool:
    """Whether what follows a step number reads as keycodes, names or both."""
    codes, rest = split_keycodes(words)
    return bool(codes and not rest) or _reads_as_steps(rest) or bool(codes and _reads_as_steps(words))


def _reads_as_steps(words: Words) -> bool:
    phrase = read_phrase(split_step_name(words)[1], most=3)
    return phrase.is_whole or bool(phrase.names and split_keycodes(phrase.rest[:2])[0])


def find_numbers(lines: Sequence[Line]) -> list[NumberedLine]:
    """The lines that start with a number, without the dot or dash that the file puts after its numbers."""
    found = [each for line in lines if (each := split_step_number(line))]
    signs = Counter(
        _sign(each) for each in found if len(each.words) > 1 or (each.words and len(each.words[0].text) > 1)
    )
    usual = next((sign for sign in _SIGNS if signs[sign] * 2 > sum(1 for each in found if each.words)), "")
    return [without_sign(each, usual) for each in found]


def with_numbers_first(lines: Sequence[Line]) -> list[Line]:
    """The lines with their step numbers moved to the front, if a later column has them: `RCL 3 | 01 | 24 03`."""
    rows = [cells_of(line.words) for line in lines]
    for column in range(1, _COLUMNS_SEARCHED):
        cells = {at: row[column] for at, row in enumerate(rows) if len(row) > column and _is_whole_number(row[column])}
        values = [int(cell[0].text) for cell in cells.values()]
        counting = sum(after == value + 1 for value, after in pairwise(values))
        if len(values) > 1 and values[0] <= 1 and counting * 2 >= len(values) and len(values) * 2 > len(lines):
            return [_with_first(line, cells[at][0]) if at in cells else line for at, line in enumerate(lines)]
    return list(lines)


def _is_whole_number(cell: Words) -> bool:
    return len(cell) == 1 and re.fullmatch("[0-9]{1,3}", cell[0].text) is not None


def _with_first(line: Line, first: Word) -> Line:
    """The line with one of its words moved to the front, and a gap left in its place."""
    at = line.words.index(first)
    after = without_separators(line.words[at + 1 :])
    before = without_separators(line.words[:at][::-1])[::-1]
    return line._replace(words=[first, *before, *(word._replace(gap=True) for word in after[:1]), *after[1:]])


def split_step_number(line: Line) -> NumberedLine | None:
    """The line as a number and the words after it, if it starts with one."""
    codes, words = _split_quoted_keycodes(line.words)
    if not words or not (parts := _STEP_NUMBER.fullmatch(words[0].text)):
        return None
    rest = words[1:]
    if parts["rest"]:
        rest = [Word(parts["rest"], words[0].start + parts.start("rest")), *rest]
    mark = parts["bracket"]
    if not mark and rest and rest[0].text in SEPARATORS - {"{", '"'}:  # Those two open the keycodes instead.
        mark = rest[0].text
    digits = Word(parts["digits"], words[0].start + parts.start("digits"))
    return NumberedLine(line, digits, mark, [*codes, *without_separators(rest)])


def _split_quoted_keycodes(words: Words) -> tuple[Words, Words]:
    """Take off the quoted keycodes, and the byte in hex beside them, that some emulators put before the step number."""
    start = 1 if len(words) > 1 and _HEX.fullmatch(words[0].text) else 0
    codes, rest = split_keycodes(words[start:]) if words and words[start].text == '"' else ((), ())
    if not start and len(rest) > 1 and _HEX.fullmatch(rest[0].text) and _STEP_NUMBER.fullmatch(rest[1].text):
        rest = rest[1:]
    # In `01 "23 00" 5` the 01 looks like a byte and the 5 like a step number, so a step must follow that number.
    if (
        codes
        and rest
        and _STEP_NUMBER.fullmatch(rest[0].text)
        and (not start or holds_steps(without_separators(rest[1:])))
    ):
        return codes, rest
    return (), without_separators(words)


def _sign(each: NumberedLine) -> str:
    """The dot or dash after the number. One that starts another word, as in `01 -23`, belongs to that word."""
    if each.mark or not each.words:
        return ""
    first = each.words[0]
    belongs_to_number = first.start == each.digits.end or len(first.text) == 1
    return first.text[0] if first.text[0] in _SIGNS and belongs_to_number else ""


def without_sign(each: NumberedLine, usual: str) -> NumberedLine:
    """The line without a dot or dash after its number, if that is the file's `usual` mark or plainly no step."""
    if not (sign := _sign(each)):
        return each
    first, *rest = each.words
    plainly_a_mark = first.start == each.digits.end and rest and not rest[0].gap and rest[0].text[0].isalpha()
    if sign != usual and not (first.text == sign and plainly_a_mark):
        return each
    return replace(
        each, mark=sign, words=[Word(first.text[1:], first.start + 1), *rest] if len(first.text) > 1 else rest
    )


def counts_up(found: Sequence[NumberedLine], lines: Sequence[Line]) -> bool:
    """Whether the lines' first numbers are step numbers.

    A line counts for that if it has two of three signs: its number is the next, its number is padded or marked, and a
    step follows. Such lines must outnumber those that read well without step numbers.
    """
    counting, last = set(), None
    for each in found:
        follows = each.value <= 1 or each.value - 1 == last
        if each.words and (follows + each.is_styled + each.is_readable >= 2):
            counting.add(each.line.number)
        if each.is_readable or follows:
            last = each.value
    is_styled = any(each.is_styled for each in found)
    if not counting or not (is_styled or any(after.value == each.value + 1 for each, after in pairwise(found))):
        return False
    if len(counting) == 1 and not is_styled:
        return False
    empty = {each.line.number for each in found if each.is_styled and not each.words}
    read_without_numbers = sum(
        line.number not in counting and line.number not in empty and _is_plain(line) for line in lines
    )
    is_short_and_plain = len(counting) <= _FEW_STEPS and not is_styled
    if len(found) < len(lines) and is_short_and_plain and all(map(_is_plain, lines)):
        return False  # In `1 +` over `2 ÷` over `√x`, the numbers count up by chance.
    return len(counting) > read_without_numbers and len(counting) >= sum(map(_is_coded, lines))


def _is_plain(line: Line) -> bool:
    """Whether a line reads as steps with no step number."""
    return read_phrase(line.words, most=3).is_whole


def _is_coded(line: Line) -> bool:
    """Whether a line reads as keycodes with no step number."""
    codes, rest = split_keycodes(line.words)
    return bool(codes) and agree_on_some_model(codes, read_phrase(rest, most=1).names)


def choose_steps(found: Sequence[NumberedLine]) -> list[NumberedLine]:
    """The lines that are steps, mistyped ones included. The rest, such as `1. Key in the radius`, are prose."""
    readable = [each for each in found if each.is_readable] or [each for each in found if each.words]
    mark = Counter(each.mark for each in readable).most_common(1)[0][0]
    padding = Counter(len(each.digits.text) for each in readable if each.mark == mark and 0 < each.value < 10)
    width = padding.most_common(1)[0][0] if padding else 1

    def in_style(each: NumberedLine) -> bool:
        return each.mark == mark and each.digits.text == f"{each.value:0{width}}"

    # Readable lines in the file's usual style are steps. A line between two of them is one if its number or style fits.
    sure = [at for at, each in enumerate(found) if each.is_readable and in_style(each)]  # their indexes in `found`
    steps: list[NumberedLine] = []
    for before, after in pairwise([-1, *sure, len(found)]):
        is_between_steps = before >= 0 and after < len(found)
        for each in found[before + 1 : after]:
            last = steps[-1].value if steps else -1
            limit = found[after].value if after < len(found) else last + _FEW_STEPS + 1
            fits = last < each.value < limit
            if (in_style(each) and (fits or is_between_steps)) or (fits and (is_between_steps or each.is_readable)):
                steps.append(each)
        steps += found[after : after + 1]
    return steps


def without_examples(steps: Sequence[NumberedLine], lines: Sequence[Line]) -> list[NumberedLine]:
    """The steps without the keys of an example or of instructions, such as `140 ENTER`, that prose sets apart.

    Such a block stands at one end of the program, has no padded or marked number, and does not carry on the count.
    """
    step_lines = {each.line.number for each in steps}
    prose = [line.number for line in lines if line.number not in step_lines]
    blocks = [list(block) for _, block in groupby(steps, lambda each: bisect(prose, each.line.number))]
    # The first two words after each step's keycodes are enough to find a jump such as `GTO 12`.
    openings = {squash("".join(texts(split_keycodes(each.words)[1][:2]))) for each in steps}
    is_padded = any(each.digits.text.startswith("0") and each.value for each in steps)

    def is_example(block: list[NumberedLine]) -> bool:
        lacks_padding = is_padded and len(block[0].digits.text) == 1
        counts = len(block) > 1 and block[1].value == block[0].value + 1 and not lacks_padding
        return not (counts or any(each.is_styled for each in block) or f"gto{block[0].value}" in openings)

    while len(blocks) > 1 and is_example(blocks[-1]) and not _carries_on(blocks[-2][-1], blocks[-1][0]):
        blocks.pop()
    restarts = (at for at, block in enumerate(blocks) if block[0].value == 1 and len(block) > 1)
    start = next(restarts, 0)
    if all(is_example(block) and block[0].value for block in blocks[:start]):
        del blocks[:start]
    return [each for block in blocks for each in block]


def _carries_on(last: NumberedLine, following: NumberedLine) -> bool:
    """Whether a line has the next step number, or nearly, written as the last one is."""
    is_alike = following.mark == last.mark and len(following.digits.text) >= len(last.digits.text)
    return is_alike and 0 < following.value - last.value <= _FEW_STEPS
