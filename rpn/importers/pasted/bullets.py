"""The bullets that Markdown, forums and word processors put before steps."""

from collections import Counter
from collections.abc import Sequence

from rpn.importers.pasted.numbering import holds_steps
from rpn.importers.pasted.phrases import read_phrase
from rpn.importers.pasted.words import Line
from rpn.listing.problems import Problems

_BULLETS = ("-", "*", "+", "–", "—")
_ROUND_BULLETS = "•◦▪▫‣●○■□"  # Unlike the others, these are no key's name.


def without_bullets(lines: Sequence[Line], problems: Problems) -> list[Line]:
    """The lines without their bullets. A sign such as `-` is one only if it starts every line that has steps."""
    lines = [_without_round_bullet(line) for line in lines]
    signs = Counter(line.words[0].text for line in lines if _may_have_bullet(line))
    if not signs:
        return lines
    sign, count = signs.most_common(1)[0]
    bulleted = {line.number for line in lines if _may_have_bullet(line) and line.words[0].text == sign}
    with_steps = [line for line in lines if line.number in bulleted or read_phrase(line.words, most=3).is_whole]
    if count < 2 or count * 2 <= len(with_steps):  # On so few lines, the sign is plainly a step.
        return lines
    if count < len(with_steps):
        problems.warn(min(bulleted), f"'{sign}' is read as a step: if it is a bullet, take it off each line")
        return lines
    return [line._replace(words=line.words[1:]) if line.number in bulleted else line for line in lines]


def _may_have_bullet(line: Line) -> bool:
    if len(line.words) < 2 or line.words[0].text not in _BULLETS or line.words[0].end == line.words[1].start:
        return False
    return holds_steps(line.words[1:]) or line.words[1].text[0].isdigit()


def _without_round_bullet(line: Line) -> Line:
    if not line.words or line.words[0].text[0] not in _ROUND_BULLETS:
        return line
    first, *rest = line.words
    if len(first.text) > 1:
        rest.insert(0, first._replace(text=first.text[1:], start=first.start + 1))
    return line._replace(words=rest)
