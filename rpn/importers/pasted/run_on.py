"""Numbered steps that have lost their line breaks, as in `1 LBL B 2 STO 3 3 RCL 3`."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from rpn.importers.pasted.numbering import holds_steps
from rpn.importers.pasted.words import StepRow, read_line, without_separators
from rpn.listing.draft import Name, Words
from rpn.listing.numbering import RUN_ON
from rpn.listing.problems import Problems
from rpn.listing.vocabulary import squash

_STEP_NUMBER = re.compile(r"\(?([0-9]{1,3})[.)-]?")
_ENOUGH_TO_REFUSE = 4  # numbers that count up between single steps
_IF_MEANT = "If they are numbers to key in, add 'layout: unnumbered'"


def check_unnumbered(rows: Sequence[StepRow], problems: Problems) -> None:
    """Report steps that were read without numbers, but have numbers among them that count up."""
    for row in rows:
        if _hides_steps(row, problems):
            _refuse(row, RUN_ON, problems)
            return
    names = [(row, name) for row in rows for name in row.names]
    count = 0
    while count * 2 + 1 < len(names) and _value(names[count * 2][1].text) == count + 1:
        count += 1
    numbers, steps = names[0 : count * 2 : 2], [name for _, name in names[1 : count * 2 : 2]]
    crowded = next((row for (row, _), (after, _) in pairwise(numbers) if row is after), None)
    if not crowded or (count < 3 and len(names) > count * 2):
        return
    is_padded = numbers[0][1].text.startswith("0")
    stores_each = all(squash(name.text).startswith("sto") for name in steps)
    if is_padded or any(map(_takes_no_number, steps)) or (count >= _ENOUGH_TO_REFUSE and not stores_each):
        _refuse(crowded, f"{RUN_ON}. {_IF_MEANT}", problems)
    else:
        message = "1, 2, … are read as numbers to key in: if they are step numbers, put a line break before each"
        problems.warn(crowded.line.number, message)


def check_numbered(rows: Sequence[StepRow], problems: Problems) -> None:
    """Report a numbered line that goes on with the next step's number, unless the next line has that number."""
    for row, following in zip_longest(rows, rows[1:]):
        assert row.number
        wanted = f"{int(row.number.text) + 1:0{len(row.number.text)}}"
        if following and following.number and following.number.text == wanted:
            continue
        words = [word for name in row.names[1:] for word in name.words]
        if row.unreadable:
            words += row.words
        is_in_doubt = (
            row.unreadable or wanted.startswith("0") or not any(each.names[1:] for each in rows if each is not row)
        )
        if is_in_doubt and _starts_a_step(wanted, words):
            _refuse(row, RUN_ON, problems)


def _hides_steps(row: StepRow, problems: Problems) -> bool:
    """Whether a line that does not read as steps alone holds steps numbered 1, 2 and 3, even within its comment."""
    if not (row.unreadable or (row.names and _value(row.names[0].text) == 1)):
        return False
    if not (row.unreadable or row.words or row.line.comment or row.names[0].text.startswith("0")):
        return False
    text = re.sub("[#;]|//", " ", problems.lines[row.line.number - 1][:2000])
    words, wanted = read_line(text, row.line.number).words, 1
    for position, word in enumerate(words):
        if _value(word.text) == wanted and _is_step(words[position + 1 :]):
            wanted += 1
    return wanted > 3


def _starts_a_step(number: str, words: Words) -> bool:
    return any(word.text.strip("().-") == number and _is_step(words[at + 1 :]) for at, word in enumerate(words))


def _is_step(words: Words) -> bool:
    """Whether the words start with a step, whatever follows it."""
    words = without_separators(words)
    return any(holds_steps(words[:length]) for length in range(1, 6))


def _takes_no_number(name: Name) -> bool:
    """Whether nobody would key in a number right before this step."""
    return name.number is not None or squash(name.text).lstrip("*").startswith(("lbl", "rcl"))


def _value(text: str) -> int | None:
    found = _STEP_NUMBER.fullmatch(text)
    return int(found[1]) if found else None


def _refuse(row: StepRow, message: str, problems: Problems) -> None:
    """Stop at this mistake, since any others that the line has would only follow from it."""
    problems.error(row.line.number, message)
    problems.raise_errors()
