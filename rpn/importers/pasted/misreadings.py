"""Refusing a reading in which the step numbers have become digits, or the names have become comments.

That is what comes of a layout that we do not know: steps that have lost their line breaks, as in `1 LBL B 2 STO 3`; a
table that was copied with one cell to a line; or a table with one column more than we expect.
"""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from rpn.importers.pasted.numbering import holds_steps
from rpn.importers.pasted.phrases import read_phrase
from rpn.importers.pasted.words import SEPARATORS, StepRow, cells_of, read_line, split_keycodes, without_separators
from rpn.listing.draft import Name, Words
from rpn.listing.numbering import RUN_ON
from rpn.listing.problems import Problems
from rpn.listing.vocabulary import squash
from rpn.text import quoted

_STEP_NUMBER = re.compile(r"\(?([0-9]{1,3})[.)-]?")
# So many numbers that count up between single steps are taken for step numbers. A table of only two columns needs
# more, since a program's own digits often stand on every other line.
_ENOUGH_NUMBERS, _ENOUGH_IN_TWO_COLUMNS = 4, 6
_MOST_COLUMNS = 8
_IF_MEANT = "If they are numbers to key in, add 'layout: unnumbered'"


def check_for_misreadings(rows: Sequence[StepRow], numbered: bool, stated_layout: str, problems: Problems) -> None:
    """Raise ListingError if the rows are plainly not what the page means, and warn if they may not be."""
    _check_for_lost_names(rows, problems)
    if numbered:
        _check_numbered(rows, problems)
    elif not stated_layout:
        _check_for_run_on(rows, problems)
        _check_for_cells(rows, problems)
        _check_for_padded_numbers(rows, problems)


def _check_for_lost_names(rows: Sequence[StepRow], problems: Problems) -> None:
    """Refuse a file whose steps are mostly numbers or all alike, while a column of its comments holds instructions."""
    lost = [(row, names) for row in rows if not row.unreadable and (names := _names_in_comment(row))]
    if len(lost) < 2 or len(lost) * 2 <= len(rows):
        return
    as_steps = {name.text for row, _ in lost for name in row.names if not name.number}
    as_comments = {name.text for _, names in lost for name in names}
    if not as_steps or (len(as_steps) <= 2 and len(as_steps) < len(as_comments)):
        row, (name, *_) = lost[0]
        message = f"names such as {quoted(name.written)} would be read as comments: take out the column before them"
        problems.error(row.line.number, f"{message}, or put # before each comment", *name.span)
        problems.raise_errors()


def _names_in_comment(row: StepRow) -> list[Name]:
    """The instructions that each fill a cell of the row's unmarked comment, with or without their keycodes."""
    phrases = (read_phrase(split_keycodes(cell)[1], most=1) for cell in cells_of(row.words[:20]))
    return [names[0] for names, rest, _ in phrases if names and not names[0].number and not split_keycodes(rest)[1]]


def _check_for_cells(rows: Sequence[StepRow], problems: Problems) -> None:
    """Report a table with one cell to a line: lines that hold only 1, 2, 3 and so on, with others between them."""
    cells = [" ".join(word.text for word in row.line.words if word.text not in SEPARATORS) for row in rows]
    places = _evenly_spaced_count(cells)
    is_table = bool(places) and _is_no_program(rows, places, cells[places[0]])
    # Three full rows of three cells or more can be a program too: `1 + × 2 + × 3 + ×` works out a polynomial.
    spacing = places[1] - places[0] if places else 0
    if not is_table and len(places) > 2 and spacing > 2 and len(rows) == len(places) * spacing:
        message = "1, 2, 3 are read as numbers to key in: if they are a table's step numbers, put each row on one line"
        problems.warn(rows[places[0]].line.number, f"{message}. {_IF_MEANT}")
    if not is_table and any(row.names and not row.codes for row in rows):
        # Empty cells are often lost, so padded numbers need not be evenly spaced.
        places = [at for at, cell in enumerate(cells) if cell.startswith(("0", "(")) and _step_number(cell)]
        is_table = [_step_number(cells[at]) for at in places[:2]] == [1, 2] and places[1] > places[0] + 1
    if is_table:
        message = "the step numbers have lines of their own, as a table's cells: put each on one line with its step"
        _refuse(rows[places[0]], f"{message}. {_IF_MEANT}", problems)


def _evenly_spaced_count(cells: Sequence[str]) -> Sequence[int]:
    """The places of 1, 2, 3 and so on, if they are evenly spaced from the first cells to the last. Otherwise none."""
    for spacing in range(2, _MOST_COLUMNS + 1):
        for places in (range(start, len(cells), spacing) for start in range(spacing)):
            if len(places) > 1 and all(_step_number(cells[at]) == count for count, at in enumerate(places, 1)):
                return places
    return ()


def _is_no_program(rows: Sequence[StepRow], places: Sequence[int], first_number: str) -> bool:
    """Whether the numbers that count up at these places cannot be a program's own, as in `1 STO 1 2 STO 2`."""
    spacing = places[1] - places[0]
    if first_number != "1":  # It is padded or marked.
        return len(rows) % spacing == 0 or len(places) > 2
    if len(places) < 3:
        return False
    after = [rows[at + 1].names[0] for at in places if at + 1 < len(rows) and rows[at + 1].names]
    if len(after) < len(places) or any(map(_takes_no_number, after)) or any(row.codes for row in rows):
        return True
    return len(places) >= (_ENOUGH_IN_TWO_COLUMNS if spacing == 2 else _ENOUGH_NUMBERS) and not _are_stores(after)


def _check_for_padded_numbers(rows: Sequence[StepRow], problems: Problems) -> None:
    """Refuse numbers such as 001 and 002 among the steps, wherever they stand. Nobody keys in a number so."""
    padded = [(row, _step_number(name.text)) for row in rows for name in row.names if re.match("0[0-9]", name.text)]
    counting = [row for (row, value), (_, following) in pairwise(padded) if value == 1 and following == 2]
    if counting:
        message = "the step numbers would be read as digits: put each at the start of its step's line"
        _refuse(counting[0], f"{message}. {_IF_MEANT}", problems)


def _are_stores(names: Sequence[Name]) -> bool:
    return all(squash(name.text).startswith("sto") for name in names)


def _check_for_run_on(rows: Sequence[StepRow], problems: Problems) -> None:
    """Report steps that were read without numbers, but share their lines with numbers that count up."""
    for row in rows:
        if _hides_steps(row, problems):
            _refuse(row, RUN_ON, problems)
            return
    names = [(row, name) for row in rows for name in row.names]
    count = 0  # how many pairs of a number and a step there are at the start, with numbers that count up from 1
    while count * 2 + 1 < len(names) and _step_number(names[count * 2][1].text) == count + 1:
        count += 1
    numbers, steps = names[0 : count * 2 : 2], [name for _, name in names[1 : count * 2 : 2]]
    crowded_row = next((row for (row, _), (after, _) in pairwise(numbers) if row is after), None)
    if not crowded_row or (count < 3 and len(names) > count * 2):
        return
    _, first_number = numbers[0]
    is_padded = first_number.text.startswith("0")
    if is_padded or any(map(_takes_no_number, steps)) or (count >= _ENOUGH_NUMBERS and not _are_stores(steps)):
        _refuse(crowded_row, f"{RUN_ON}. {_IF_MEANT}", problems)
    else:
        message = "1, 2, … are read as numbers to key in: if they are step numbers, put a line break before each"
        problems.warn(crowded_row.line.number, message)


def _check_numbered(rows: Sequence[StepRow], problems: Problems) -> None:
    """Report a numbered line that goes on with the next step's number, unless the next line has that number."""
    rows_of_several_steps = [row for row in rows if len(row.names) > 1]
    for row, following in zip_longest(rows, rows[1:]):
        assert row.number
        wanted = f"{int(row.number.text) + 1:0{len(row.number.text)}}"
        if following and following.number and following.number.text == wanted:
            continue
        words = [word for name in row.names[1:] for word in name.words]
        if row.unreadable:
            words += row.words
        others_have_one_step = all(each is row for each in rows_of_several_steps)
        is_in_doubt = row.unreadable or wanted.startswith("0") or others_have_one_step
        if is_in_doubt and _starts_a_step(wanted, words):
            _refuse(row, RUN_ON, problems)


def _hides_steps(row: StepRow, problems: Problems) -> bool:
    """Whether a line that does not read as steps alone holds steps numbered 1, 2 and 3, even within its comment."""
    if not (row.unreadable or (row.names and _step_number(row.names[0].text) == 1)):
        return False
    if not (row.unreadable or row.words or row.line.comment or row.names[0].text.startswith("0")):
        return False
    text = re.sub("[#;]|//", " ", problems.lines[row.line.number - 1][:2000])
    words, wanted = read_line(text, row.line.number).words, 1
    for position, word in enumerate(words):
        if _step_number(word.text) == wanted and _is_step(words[position + 1 :]):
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


def _step_number(text: str) -> int | None:
    """The value of a step number such as `7`, `07.` or `(07)`. None for any other text."""
    found = _STEP_NUMBER.fullmatch(text)
    return int(found[1]) if found else None


def _refuse(row: StepRow, message: str, problems: Problems) -> None:
    """Stop at this mistake, since any others that the line has would only follow from it."""
    problems.error(row.line.number, message)
    problems.raise_errors()
