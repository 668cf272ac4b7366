"""Putting a grid in order, so that what reads it can rely on two things.

Each heading stands over its own column, although R writes none over its row names. And each row carries its own
labels, although merged cells and pivot tables give a label only on the first row of its group.
"""

from collections.abc import Collection, Iterator
from itertools import islice, pairwise, takewhile

from rpn.fisheries.files.grid import Grid, Row
from rpn.fisheries.files.labels import (
    MOST_TITLE_ROWS,
    OLDEST_AGE,
    are_consecutive,
    axis_kind,
    fold,
    is_plus_group,
    is_remark,
    is_summary,
    label_numbers,
    mostly_consecutive,
    read_label,
)
from rpn.fisheries.files.numbers import is_missing, looks_numeric
from rpn.text import quoted


def with_headings_aligned(grid: Grid) -> Grid:
    """Add the empty corner cell to each row of headings that R wrote without one."""
    rows = list(grid.rows)
    for index, (row, below) in enumerate(pairwise(grid.rows)):
        # A spreadsheet pads a short row with an empty cell.
        may_be_short = len(below.cells) == len(row.cells) + 1 or not row.cells[-1]
        if may_be_short and (_is_bare_run_of_labels(grid, index) or _heads_named_rows(grid, index)):
            rows[index] = row._replace(cells=["", *row.cells])
    return grid._replace(rows=rows)


def _is_bare_run_of_labels(grid: Grid, index: int) -> bool:
    """Whether this row is ages or years that start in the column where the rows below have their own labels."""
    row, below = grid.rows[index], grid.rows[index + 1 : index + 4]
    first, last = row.filled[0], row.filled[-1]
    is_one_short = len(below[0].cells) == len(row.cells) + 1 or any(
        each.filled[-1] == last + 1 and looks_numeric(each.text(last + 1)) for each in below
    )
    if not is_one_short or below[0].filled[0] != first or not _is_label(row.cells[first]):
        return False
    if any(map(axis_kind, row.cells)):
        return False
    # Below other numbers, this could be a row of catches with one left out, so the run must be perfect.
    follows_numbers = index > 0 and _is_label(grid.rows[index - 1].text(first))
    numbers = label_numbers(row.cells)
    return are_consecutive(numbers) if follows_numbers else mostly_consecutive(numbers)


def _heads_named_rows(grid: Grid, index: int) -> bool:
    """Whether this row names its columns, and each row below it starts with a row name that has no heading."""
    header = grid.rows[index]
    first, last = header.filled[0], header.filled[-1]
    if looks_numeric(header.cells[first]) or grid.rows[index + 1].filled[-1] != last + 1:
        return False
    axes = {column: kind for column, text in enumerate(header.cells) if (kind := axis_kind(text))}
    if not axes and not mostly_consecutive(label_numbers(header.cells)):
        return False
    following = (grid.rows[later] for later in range(index + 1, len(grid.rows)))
    rows = list(takewhile(lambda row: row.filled[-1] == last + 1, following))
    row_names = [row.text(first) for row in rows]
    if len(rows) < 2 or "" in row_names:
        return False
    if not axes:
        # The row names are the years or ages, and the first heading is that of a column of text, such as the area.
        return all(map(_is_label, row_names)) and not any(_is_value(row.text(first + 1)) for row in rows)
    if len(set(row_names)) < len(row_names) or not _holds_labels(rows, axes, shift=1):
        return False
    if not _holds_labels(rows, axes, shift=0):
        return True
    # The labels make sense either way. R numbers its rows from 1, but `1,1,071` is more likely 1,071 fish of age 1.
    may_be_thousands = grid.separator == "," and all(len(row.text(last + 1)) == 3 for row in rows)
    count_from_one = row_names == [str(number) for number in range(1, len(rows) + 1)]
    return count_from_one and not (may_be_thousands and len(axes) == 1)


def _holds_labels(rows: list[Row], axes: dict[int, str], shift: int) -> bool:
    """Whether each column of years or ages holds an unbroken run of them, when looked for `shift` columns on."""
    for column, kind in axes.items():
        texts = list({row.text(column + shift) for row in rows})
        numbers = set(label_numbers(texts))
        if not numbers or not all(map(_is_label, texts)) or max(numbers) - min(numbers) >= len(numbers):
            return False
        if kind == "age" and min(numbers) > OLDEST_AGE:
            return False
    return True


def with_labels_filled_down(grid: Grid, chosen_by: Collection[str]) -> Grid:
    """Copy each label that is written once for a group of rows to the rest. `chosen_by` has --where's headings."""
    wanted = set(map(fold, chosen_by))
    start = next(_rows_of_headings(grid, wanted), None)
    if start is None or grid.separator == " ":  # If blanks separate the cells, none can be empty.
        return grid
    header, rows, notes = grid.rows[start], list(grid.rows), list(grid.notes)
    key_columns = _key_columns(header, rows[start + 1 :], wanted)
    with_blanks = [column for column in key_columns if not all(row.text(column) for row in rows[start + 1 :])]
    if not with_blanks:
        return grid
    body = [index for index in range(start + 1, len(rows)) if _is_data(rows[index], header, key_columns)]
    columns = {column: [rows[index].text(column) for index in body] for column in key_columns}
    filled_down = {column: _filled_down(columns[column]) for column in with_blanks if _is_written_once(columns[column])}
    # If filling would give two rows the same labels, a blank area or fleet cannot mean the one above it.
    labels_by_row = zip(*(columns | filled_down).values(), strict=True)
    rows_stay_distinct = len(set(labels_by_row)) == len(body)
    for column, texts in filled_down.items():
        if not (rows_stay_distinct or axis_kind(header.text(column))):
            continue
        if fold(header.text(column)) in wanted:
            notes.append(f"Each blank cell under {quoted(header.text(column))} is taken to repeat the one above it.")
        for index, text in zip(body, texts, strict=True):
            rows[index] = rows[index].with_text(column, text)
    return grid._replace(rows=rows, notes=tuple(notes))


def _rows_of_headings(grid: Grid, wanted: set[str]) -> Iterator[int]:
    """The rows that name a column of labels, or one of the wanted columns, among at least two others."""
    for index, row in enumerate(islice(grid.rows, MOST_TITLE_ROWS)):
        below = grid.rows[index + 1 : index + 3]
        if len(row.filled) > 2 and any(
            fold(text) in wanted or (axis_kind(text) and any(_is_label(each.text(column)) for each in below))
            for column, text in enumerate(row.cells[:50])
            if text
        ):
            yield index


def _key_columns(header: Row, rows: list[Row], wanted: set[str]) -> list[int]:
    """The columns that tell one row from another, such as year, area and age, and do not hold its values."""
    labelled = [column for column, text in enumerate(header.cells) if _is_label(text)]
    axes = [column for column, text in enumerate(header.cells) if axis_kind(text)]
    if len(labelled) > 1:  # a table of years by ages
        return [*range(labelled[0])]

    def is_key(column: int) -> bool:
        if column in axes or fold(header.cells[column]) in wanted:
            return True
        is_between_axes = bool(axes) and axes[0] < column < axes[-1]
        texts = [row.text(column) for row in rows[:100] if row.text(column)]
        return not any(map(looks_numeric, texts)) or (is_between_axes and all(map(_is_label, texts)))

    return [column for column in header.filled if is_key(column)]


def _is_data(row: Row, header: Row, key_columns: list[int]) -> bool:
    """Whether a row has a label of its own, and is not a footnote, a grand total or the headings again."""
    lead = row.cells[row.filled[0]]
    if row.cells == header.cells or len(row.filled) < 2 or not any(map(row.text, key_columns)):
        return False
    return any(_is_label(row.text(column)) for column in key_columns) or not (is_remark(lead) or is_summary(lead))


def _is_written_once(texts: list[str]) -> bool:
    """Whether a column looks like merged cells: most labels have a blank below them, and none has a copy of itself."""
    below_labels = [(text, below) for text, below in pairwise(texts) if text]
    if not below_labels or not texts[0] or any(text == below for text, below in below_labels):
        return False
    return 2 * sum(not below for _, below in below_labels) > len(below_labels)


def _filled_down(texts: list[str]) -> list[str]:
    filled = texts[:1]
    for text in texts[1:]:
        filled.append(text or filled[-1])
    return filled


def _is_label(text: str) -> bool:
    return bool(read_label(text)) or is_plus_group(text)


def _is_value(text: str) -> bool:
    return looks_numeric(text) or is_missing(text)
