"""The first column: whether it is step numbers, and which of the lines that start with a number are steps."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from rpn.listing.reading.keycodes import agree_on_some_model
from rpn.listing.reading.phrases import read_phrase, split_step_name
from rpn.listing.reading.words import SEPARATORS, Line, Word, Words, split_keycodes, without_separators

_STEP_NUMBER = re.compile(r"[(\[]?([0-9]{1,4})(?![0-9]|\.[0-9]|[eE][-+]?[0-9])([)\]>]?)(.*)")
_HEX = re.compile(r"\(?(?:0x|\$)?[0-9a-f]{2}\)?", re.IGNORECASE)
_SIGNS = (".", "-", "–", "—")  # they follow a step number in some files, and are instructions in others


@dataclass(frozen=True)
class Numbered:
    """A line that starts with what may be a step number."""

    line: Line
    digits: Word
    mark: str
    words: Words  # after the number and its mark

    @property
    def value(self) -> int:
        return int(self.digits.text)

    @property
    def styled(self) -> bool:
        """A number to calculate with is neither padded nor marked."""
        return bool(self.mark) or self.digits.text[:-1].startswith("0")

    @cached_property
    def readable(self) -> bool:
        codes, rest = split_keycodes(self.words)
        return bool(codes and not rest) or reads_as_steps(rest) or bool(codes and reads_as_steps(self.words))


def reads_as_steps(words: Words) -> bool:
    phrase = read_phrase(split_step_name(words)[1], 3)
    return phrase.whole or bool(phrase.names and split_keycodes(phrase.rest[:2])[0])


def find_numbers(lines: Sequence[Line]) -> list[Numbered]:
    found = [each for line in lines if (each := _numbered(line))]
    signs = Counter(_sign(each) for each in found if each.words[1:] or (each.words[:1] and each.words[0].text[1:]))
    usual = next((sign for sign in _SIGNS if signs[sign] * 2 > sum(1 for each in found if each.words)), "")
    return [_without_sign(each, usual) for each in found]


def _numbered(line: Line) -> Numbered | None:
    codes, words = split_keycodes(line.words) if line.words[:1] and line.words[0].text == '"' else ((), line.words)
    if codes and words[1:] and _HEX.fullmatch(words[0].text) and _STEP_NUMBER.fullmatch(words[1].text):
        words = words[1:]
    if not (codes and words and words[0].text[0].isdigit()):
        codes, words = (), without_separators(line.words)
    if not words or not (parts := _STEP_NUMBER.fullmatch(words[0].text)):
        return None
    rest = [Word(parts[3], words[0].start + parts.start(3)), *words[1:]] if parts[3] else words[1:]
    mark = parts[2] or (rest[0].text if rest and rest[0].text in SEPARATORS - {"{", '"'} else "")
    digits = Word(parts[1], words[0].start + parts.start(1))
    return Numbered(line, digits, mark, [*codes, *without_separators(rest)])


def _sign(each: Numbered) -> str:
    """The dot or dash after the number. One that starts another word, as in `01 -23`, belongs to that word."""
    if each.mark or not each.words:
        return ""
    first = each.words[0]
    return first.text[0] if first.text[0] in _SIGNS and (first.start == each.digits.end or not first.text[1:]) else ""


def _without_sign(each: Numbered, usual: str) -> Numbered:
    if not (sign := _sign(each)):
        return each
    first, *rest = each.words
    plainly_a_mark = first.start == each.digits.end and rest and not rest[0].gap and rest[0].text[0].isalpha()
    if sign != usual and not (first.text == sign and plainly_a_mark):
        return each
    return replace(each, mark=sign, words=[Word(first.text[1:], first.start + 1), *rest] if first.text[1:] else rest)


def counts_up(found: Sequence[Numbered], lines: Sequence[Line]) -> bool:
    """Whether these are step numbers: more lines count up than read as instructions, or as keycodes, without that."""
    counting, last = set(), None
    for each in found:
        follows = each.value <= 1 or each.value - 1 == last
        if each.words and (follows + each.styled + each.readable >= 2):
            counting.add(each.line.number)
        if each.readable or follows:
            last = each.value
    if not counting or (len(counting) == 1 and not any(each.styled for each in found)):
        return False
    empty = {each.line.number for each in found if each.styled and not each.words}
    others = sum(line.number not in counting and line.number not in empty and _is_plain(line) for line in lines)
    return len(counting) > others and len(counting) >= sum(map(_is_coded, lines))


def _is_plain(line: Line) -> bool:
    return read_phrase(line.words, 3).whole


def _is_coded(line: Line) -> bool:
    codes, rest = split_keycodes(line.words)
    return bool(codes) and agree_on_some_model(codes, read_phrase(rest, 1).names)


def choose_steps(found: Sequence[Numbered]) -> list[Numbered]:
    """The lines that are steps, mistyped ones included. The rest, such as `1. Key in the radius`, are prose."""
    readable = [each for each in found if each.readable] or [each for each in found if each.words]
    mark = Counter(each.mark for each in readable).most_common(1)[0][0]
    padding = Counter(len(each.digits.text) for each in readable if each.mark == mark and 0 < each.value < 10)
    width = padding.most_common(1)[0][0] if padding else 1

    def in_style(each: Numbered) -> bool:
        return each.mark == mark and each.digits.text == f"{each.value:0{width}}"

    sure = [at for at, each in enumerate(found) if each.readable and in_style(each)]
    steps: list[Numbered] = []
    for before, after in pairwise([-1, *sure, len(found)]):
        inside = before >= 0 and after < len(found)
        for each in found[before + 1 : after]:
            last = steps[-1].value if steps else -1
            fits = last < each.value < (found[after].value if after < len(found) else last + 4)
            if (in_style(each) and (fits or inside)) or (fits and (inside or each.readable)):
                steps.append(each)
        steps += found[after : after + 1]
    return steps


def down_columns(steps: Sequence[Numbered]) -> Iterator[Numbered]:
    """The steps in order, where the page sets several columns side by side."""
    start = 0
    for end in range(1, len(steps) + 1):
        if end == len(steps) or steps[end].value != steps[end - 1].value + 1:
            column = list(steps[start:end])
            while column:
                cells = [_split_at(each, each.value + len(column)) for each in column]
                beside = [right for _, right in cells if right]
                if not cells[0][1] or sum(right.readable for right in beside) * 2 <= len(beside):
                    cells, beside = [(each, None) for each in column], []
                yield from (left for left, _ in cells)
                column = beside
            start = end


def _split_at(each: Numbered, value: int) -> tuple[Numbered, Numbered | None]:
    """A line's first column, and what stands beside it if that starts with this step number."""
    words = each.words
    for at in range(len(split_keycodes(words)[0]) + 1, len(words) - 1):
        if (words[at].gap or words[at - 1].text == "|") and words[at].text.strip("0()[].-") == str(value).strip("0"):
            right = _numbered(each.line._replace(words=words[at:]))
            if right and right.value == value and (right := _without_sign(right, each.mark)).words:
                return replace(each, line=each.line._replace(comment=None), words=words[:at]), right
    return each, None
