"""A table with years along one side and ages along the other, or one cohort written across the page."""

import re
from collections.abc import Iterator

from rpn.fisheries.files.grid import MOST_CELLS, Cell, Grid, Hints, Row
from rpn.fisheries.files.labels import (
    OLDEST_AGE,
    PERIODS_PER_YEAR,
    are_consecutive,
    axis_kind,
    is_plus_group,
    is_remark,
    is_statistic,
    label_numbers,
    mostly_consecutive,
    read_label,
    read_labels,
    words,
)
from rpn.fisheries.files.names import in_words, other_quantity
from rpn.fisheries.files.numbers import is_missing, looks_numeric
from rpn.fisheries.files.rows import check_lengths, data_rows, rows_to_add
from rpn.fisheries.files.several_tables import check_one_wide_table
from rpn.fisheries.files.table import (
    MOST_PERIODS,
    Axis,
    LabelledCells,
    by_year_class,
    check_labels,
    check_size,
    read_axis,
)
from rpn.text import quoted

_TYPED_FOR_DIGITS = ("O", "o", "l", "I")  # People type these letters for 0 and 1.


def heads_table(row: Row, below: list[Row]) -> bool:
    """Whether this row is a run of ages or years that head the columns of the rows below."""
    numbers = label_numbers(row.cells)
    named = any(map(axis_kind, row.cells))
    if not below or not numbers:
        return False
    if len(numbers) == 1:  # "Year,3" could also be a line of the title
        return named and len(row.filled) == 2 and read_label(below[0].text(row.filled[0])) is not None
    if not named and read_label(row.cells[0]):
        return False
    # Beside a heading such as `Year`, the labels may skip, if they fill all of the row but that cell and one more.
    is_nearly_all_labels = len(row.filled) > 3 and len(row.filled) - len(numbers) <= 2
    return mostly_consecutive(numbers) or (named and is_nearly_all_labels)


def with_plain_corner(grid: Grid, start: int) -> Grid:
    """The grid with an empty corner in row `start`, if that row heads a table and starts with a number."""
    row = grid.rows[start]
    first = row.filled[0]
    corner = row.cells[first]
    if len(row.filled) < 3 or not (looks_numeric(corner) or read_label(corner)):
        return grid
    across = [row.cells[column] for column in row.filled[1:]]
    numeric = [each for each in grid.rows[start + 1 : start + 1 + MOST_PERIODS] if any(map(looks_numeric, each.cells))]
    if len(numeric) == 1 and numeric[0].filled == row.filled and _are_consecutive_labels([corner, *across]):
        # One row of values needs no label, so it has no column for one. Add that column.
        moved = [each._replace(cells=["", *each.cells]) for each in grid.rows]
        return grid._replace(rows=moved, first_column=grid.first_column - 1)
    down = [each.text(first) for each in numeric if read_label(each.text(first))]
    if not (_are_consecutive_labels(across) and mostly_consecutive(label_numbers(down))):
        return grid
    # If the corner fits the labels below it, this row may be data whose catches happen to be consecutive. It is taken
    # as headings all the same if there are three or more of them, and just one side of the table holds years.
    has_years_on_one_side = (max(label_numbers(across)) > OLDEST_AGE) != (max(label_numbers(down)) > OLDEST_AGE)
    if _are_consecutive_labels([corner, *down]) and not (len(across) > 2 and has_years_on_one_side):
        return grid
    if len(across) == 2 and corner in down:  # the first row of a list of year, age and catch
        return grid
    note = f"Left out, as it stands in the table's corner: {quoted(corner)} ({grid.place(row.at(first))})."
    rows = [*grid.rows[:start], row.with_text(first, ""), *grid.rows[start + 1 :]]
    return grid._replace(rows=rows, notes=(*grid.notes, note))


def _are_consecutive_labels(texts: list[str]) -> bool:
    numbered = [text for text in texts if not is_plus_group(text)]
    numbers = label_numbers(numbered)
    return len(numbers) == len(numbered) and are_consecutive(numbers)


def read_wide(grid: Grid, start: int, hints: Hints, quantity: str) -> LabelledCells:
    """Read the table whose years or ages run along row `start`."""
    header, rows = grid.rows[start], grid.rows[start + 1 :]
    labels = read_labels(header.cells)
    headed_by_labels = [column for column, text in enumerate(header.cells) if labels[column] or _looks_like_label(text)]
    if len(rows) * len(header.cells) > MOST_CELLS:  # Refuse a huge table before its columns are searched.
        check_size(grid, len(rows), len(header.cells))
    label_column = _find_label_column(header, rows, headed_by_labels[0])
    corner = header.text(label_column)
    check_one_wide_table(grid, start, label_column, hints)
    years_run_across = _kind_by_look([header.at(headed_by_labels[0])]) == "year"
    row_kind, column_kind = ("age", "year") if years_run_across else ("year", "age")
    check_labels(grid, {row_kind: {row.text(label_column) for row in rows}, column_kind: set(header.cells)})
    columns = _value_columns(header, rows, label_column, headed_by_labels)
    headings = [header.at(column) for column in columns]
    notes = [*_notes_on_left_out(grid, header, rows, label_column, columns)]
    _check_name(grid, start, corner, hints, quantity, notes)

    numeric = [row for row in rows if any(looks_numeric(row.text(column)) for column in columns)]
    numeric = [row for row in numeric if not is_remark(row.text(label_column))] or numeric
    if len(numeric) == 1 and not read_label(numeric[0].text(label_column)):
        # A single row of numbers with no year or age of its own is one cohort.
        check_lengths(grid, numeric, least=columns[-1] + 1, most=len(header.cells))
        period = axis_kind(corner) or "age"
        if _kind_by_look(headings) == "year" and axis_kind(corner) != "age":
            period = "year"
        cells = [numeric[0].at(column) for column in columns]
        return LabelledCells(cells, read_axis(grid, headings, period), period=period, notes=notes)

    rows = data_rows(grid, header, rows, [label_column], columns, notes)
    check_lengths(grid, rows, least=columns[-1] + 1, most=len(header.cells))
    if hints.sum_repeats:
        rows = rows_to_add(grid, header, rows, [label_column], columns, notes)
    row_labels = [row.at(label_column) for row in rows]
    down = _kind_of_rows(grid, header, corner, row_labels, headings, hints)
    if down == "age":
        years, ages = read_axis(grid, headings, "year"), read_axis(grid, row_labels, "age")
    else:
        years, ages = read_axis(grid, row_labels, down), read_axis(grid, headings, "age")
    check_size(grid, len(years.names), len(ages.names))
    check_size(grid, len(rows), len(columns))
    if down == "age":
        ages, years = _for_each_cell(ages, years)
    else:
        years, ages = _for_each_cell(years, ages)
    if down == "year class":
        years = by_year_class(grid, years, ages)
        notes.append("The rows are taken as year classes, as the corner says. If they are years, add --rows years.")
    cells = [row.at(column) for row in rows for column in columns]
    rows_are = {"age": "ages", "year class": ""}.get(down, "years")
    return LabelledCells(cells, ages, years, notes=notes, rows_are=rows_are)


def _for_each_cell(down: Axis, across: Axis) -> tuple[Axis, Axis]:
    """The axes of a table's rows and of its columns, each with a position for every cell, row by row."""
    return (
        down._replace(positions=[position for position in down.positions for _ in across.positions]),
        across._replace(positions=across.positions * len(down.positions)),
    )


def _looks_like_label(text: str) -> bool:
    """Whether a heading is a label by itself, even if it does not fit the others, or is a plus group with no age."""
    return bool(read_label(text)) or is_plus_group(text)


def _value_columns(header: Row, rows: list[Row], label_column: int, headed_by_labels: list[int]) -> list[int]:
    """The columns of values. A column with a mistyped label is kept, so that it is refused and not dropped."""
    has_repeats = _has_repeats(rows, label_column)

    def holds_values(column: int) -> bool:
        heading = header.text(column)
        # Before the first label, a word such as `Effort` heads something else, unless it is a letter that was typed for
        # a digit. If years repeat, a heading such as `S1` does too, since some column must tell those rows apart.
        is_word = re.fullmatch(r"\D+", heading) or (has_repeats and re.match(r"[^\W\d]", heading))
        is_named = (
            column < headed_by_labels[0] and is_word and not (heading in _TYPED_FOR_DIGITS or is_missing(heading))
        )
        # Among the ages there may also be a subtotal, or an empty column that sets groups apart.
        return not (is_named or is_statistic(heading)) and any(looks_numeric(row.text(column)) for row in rows)

    labelled = set(headed_by_labels)
    span = range(min(label_column + 1, headed_by_labels[0]), headed_by_labels[-1] + 1)
    return [column for column in span if column in labelled or (column != label_column and holds_values(column))]


def _has_repeats(rows: list[Row], label_column: int) -> bool:
    labels = [row.text(label_column) for row in rows if row.text(label_column)]
    return len(set(labels)) < len(labels)


def _check_name(grid: Grid, start: int, corner: str, hints: Hints, quantity: str, notes: list[str]) -> None:
    """Refuse a table whose corner says that it holds something else, and note a title that does."""
    if hints.cell_range:
        return
    if not axis_kind(corner) and (other := other_quantity(corner, quantity)):
        cause = f"the corner {quoted(corner)} says {other}, not {in_words(quantity)}"
        advice = "; to read it all the same, give its cells with --range" if hints.is_main_file else ""
        raise grid.error(grid.rows[start], cause + advice)
    title = " ".join(cell for row in grid.rows[max(start - 2, 0) : start] for cell in row.cells if cell)
    if (other := other_quantity(title, quantity)) and "number" not in title.lower():
        notes.append(f"The title speaks of {other}, but the table is read as {in_words(quantity)}.")


def _notes_on_left_out(
    grid: Grid, header: Row, rows: list[Row], label_column: int, columns: list[int]
) -> Iterator[str]:
    """Notes on the numbers that stand before the first column of values, and on all that stands after the last."""
    # If years repeat, the columns before the values tell seasons or areas apart, and need no note.
    between = () if _has_repeats(rows, label_column) else range(label_column + 1, columns[0])
    before = [
        column
        for column in between
        if not is_statistic(header.text(column)) and any(looks_numeric(row.text(column)) for row in rows)
    ]
    beyond = range(columns[-1] + 1, len(header.cells))
    if named := [text for text in map(header.text, [*before, *beyond]) if text and text != header.text(label_column)]:
        yield f"Left out, as neither an age nor a year: the column {', '.join(map(quoted, named[:5]))}."
    unheaded = [column for column in beyond if not header.cells[column]]
    strays = (row.at(column) for row in rows for column in unheaded if row.text(column))
    if stray := next((cell for cell in strays if looks_numeric(cell.text)), None):
        yield f"Left out, as no heading is above them: the numbers from {grid.place(stray)} on."


def _find_label_column(header: Row, rows: list[Row], first_headed: int) -> int:
    """The column that labels the rows: the one named for it, or else the nearest on the left with a run of labels."""
    if named := {column: kind for column, text in enumerate(header.cells) if (kind := axis_kind(text))}:
        # Beside the years, a column of quarters or months only divides them.
        return next((column for column, kind in named.items() if kind in ("year", "year class")), min(named))
    used = [column for column in range(first_headed) if any(row.text(column) for row in rows)]
    counting = [column for column in used if mostly_consecutive(set(label_numbers([row.text(column) for row in rows])))]
    of_years = [column for column in counting if _kind_by_look([row.at(column) for row in rows]) == "year"]
    if likeliest := of_years or counting:
        return likeliest[-1]
    return used[0] if used else max(first_headed - 1, 0)


def _kind_by_look(headings: list[Cell]) -> str:
    """What these labels count, if their own look shows it: "age", "year" or "month". Otherwise empty."""
    labels = [label for label in read_labels([heading.text for heading in headings]) if label]
    if 2 * sum(label.number > OLDEST_AGE and not label.kind for label in labels) > len(labels):
        return "year"
    return next((label.kind for label in labels if label.kind), "")


def _kind_of_rows(
    grid: Grid, header: Row, corner: str, row_labels: list[Cell], headings: list[Cell], hints: Hints
) -> str:
    """What the rows count, such as "year" or "age". The labels outrank the corner cell, which is often wrong."""
    named = axis_kind(corner) or axis_kind(" ".join(words(corner)[:1]))  # as in "Year\Age"
    if not any(label.text for label in row_labels):
        raise grid.error(row_labels[0], "the rows have no years or ages in front of their numbers")
    down, across = _kind_by_look(row_labels), _kind_by_look(headings)
    time = named if named not in ("", "age") else "year"  # what the rows count if they are not ages
    # --rows is about the catches. A file of rates whose labels show that it lies the other way round keeps its own way.
    rows_look_like = None
    if (down == "year") != (across == "year"):
        rows_look_like = "years" if down == "year" else "ages"
    if hints.rows and (hints.is_main_file or rows_look_like in (None, hints.rows)):
        if hints.rows == "ages":
            return "age"
        return "year" if time == "year class" else time
    if (across == "year" and (named in PERIODS_PER_YEAR or down == "month")) or (down == "year" and across == "month"):
        raise grid.error(
            header,
            "these are months or seasons by year, and a cohort does not run diagonally through such a table; "
            "with the years as columns, choose one with --column",
        )
    if down == across != "":
        raise grid.error(
            header, f"both the rows and the columns look like {down}s; settle it with --rows years or ages"
        )
    if down in ("year", "month") or across == "age":
        return time
    if down == "age" or across in ("year", "month"):
        return "age"
    if not named:
        raise grid.error(header, "nothing tells the years from the ages; settle it with --rows years or --rows ages")
    return named
