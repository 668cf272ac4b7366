"""A table with years along one side and ages along the other, or one cohort written across the page."""

from collections.abc import Iterator
from itertools import pairwise

from rpn.fisheries.files.body import check_lengths, data_rows, without_totals
from rpn.fisheries.files.cells import MOST_CELLS, Cell, Grid, Row
from rpn.fisheries.files.hints import Hints
from rpn.fisheries.files.labels import (
    CYCLES,
    OLDEST_AGE,
    Label,
    axis_kind,
    is_plus_group,
    is_remark,
    is_summary,
    read_label,
    words,
)
from rpn.fisheries.files.names import in_words, other_quantity
from rpn.fisheries.files.numbers import looks_numeric
from rpn.fisheries.files.several_tables import check_one_wide_table
from rpn.fisheries.files.table import LabelledCells, by_year_class, check_labels, check_size, read_axis
from rpn.text import quoted


def heads_table(row: Row, below: list[Row]) -> bool:
    """Whether this row is a run of ages or years that head the columns of the rows below."""
    numbers = sorted(label.number for text in row.cells if (label := read_label(text)))
    named = any(map(axis_kind, row.cells))
    if not below or not numbers:
        return False
    if len(numbers) == 1:  # "Year,3" could also be a line of the title
        return named and len(row.filled) == 2 and read_label(below[0].text(row.filled[0])) is not None
    if not named and read_label(row.cells[0]) and not _lacks_corner(row, below):
        return False
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return 2 * steps.count(1) > len(steps) or (named and len(numbers) + 2 >= len(row.filled) > 3)


def with_plain_corner(grid: Grid, start: int) -> Grid:
    """The grid with an empty corner in row `start`, if that holds a stray number, or one row of values needs one."""
    row, below = grid.rows[start], grid.rows[start + 1 : start + 4]
    if not below or len(row.filled) < 3:
        return grid
    corner, *across = (read_label(row.cells[column]) for column in row.filled)
    down = [read_label(each.text(row.filled[0])) for each in below]
    if not looks_numeric(row.cells[row.filled[0]]) and not corner:
        return grid
    numeric = [each for each in grid.rows[start + 1 : start + 50] if any(map(looks_numeric, each.cells))]
    if _counts_up([corner, *across]) and len(numeric) == 1 and numeric[0].filled == row.filled:
        moved = [each._replace(cells=["", *each.cells]) for each in grid.rows]
        return grid._replace(rows=moved, first_column=grid.first_column - 1)
    is_stray = not _counts_up([corner, down[0]]) and not _counts_up([down[0], corner])
    if is_stray and _counts_up(across) and _counts_up(down[:2]) and not _lacks_corner(row, below):
        cleared = row._replace(cells=["" if column == row.filled[0] else text for column, text in enumerate(row.cells)])
        return grid._replace(rows=[*grid.rows[:start], cleared, *grid.rows[start + 1 :]])
    return grid


def _counts_up(labels: list[Label | None]) -> bool:
    numbers = [label.number for label in labels if label]
    return len(numbers) == len(labels) > 1 and all(later - earlier == 1 for earlier, later in pairwise(numbers))


def read_wide(grid: Grid, start: int, hints: Hints, quantity: str) -> LabelledCells:
    """The table whose columns row `start` heads."""
    header, rows = grid.rows[start], grid.rows[start + 1 :]
    # R leaves the corner cell out, so that each heading stands a column early.
    shift = int(read_label(header.cells[0]) is not None and not any(map(axis_kind, header.cells)))
    headed = [column + shift for column, text in enumerate(header.cells) if read_label(text) or is_plus_group(text)]
    if len(rows) * len(header.cells) > MOST_CELLS:
        check_size(grid, len(rows), len(header.cells))
    side = _label_column(header, rows, headed[0]) if not shift else 0
    corner = header.text(side - shift)
    check_one_wide_table(grid, start, side, hints)
    kinds = ("year", "age") if _kind([header.at(headed[0] - shift)]) != "year" else ("age", "year")
    check_labels(grid, dict(zip(kinds, ({row.text(side) for row in rows}, {*header.cells}), strict=True)))
    # A column with no numbers may set groups of ages apart, and a subtotal may stand among them.
    columns = [
        column
        for column in range(min(side + 1, headed[0]), headed[-1] + 1)
        if read_label(header.text(column - shift))
        or column == headed[-1]
        or (not is_summary(header.text(column - shift)) and any(looks_numeric(row.text(column)) for row in rows))
    ]
    headings = [header.at(column - shift) for column in columns]
    notes = [*_left_out(grid, header._replace(cells=[""] * shift + header.cells), rows, columns[-1], corner)]
    _check_name(grid, start, corner, hints, quantity, notes)

    numeric = [row for row in rows if any(looks_numeric(row.text(column)) for column in columns)]
    numeric = [row for row in numeric if not is_remark(row.text(side))] or numeric
    if len(numeric) == 1 and not read_label(numeric[0].text(side)):
        check_lengths(grid, numeric, columns[-1] + 1, len(header.cells) + shift)
        period = axis_kind(corner) or ("year" if _kind(headings) == "year" else "age")
        cells = [numeric[0].at(column) for column in columns]
        return LabelledCells(cells, read_axis(grid, headings, period), period=period, notes=notes)

    rows = data_rows(grid, header, rows, [side], columns, notes)
    check_lengths(grid, rows, columns[-1] + 1, len(header.cells) + shift)
    if hints.sum_repeats:
        rows = without_totals(grid, rows, [side], columns, notes)
    sides = [row.at(side) for row in rows]
    down = _down(grid, header, corner, sides, headings, hints)
    by_age = down == "age"
    years = read_axis(grid, headings if by_age else sides, "year" if by_age else down)
    ages = read_axis(grid, sides if by_age else headings, "age")
    check_size(grid, len(years.names), len(ages.names))
    check_size(grid, len(rows), len(columns))
    vertical, horizontal = (ages, years) if by_age else (years, ages)
    vertical = vertical._replace(positions=[position for position in vertical.positions for _ in columns])
    horizontal = horizontal._replace(positions=horizontal.positions * len(rows))
    ages, years = (vertical, horizontal) if by_age else (horizontal, vertical)
    if down == "year class":
        years = by_year_class(grid, years, ages)
        notes.append("The rows are taken as year classes, as the corner says. If they are years, add --rows years.")
    return LabelledCells([row.at(column) for row in rows for column in columns], ages, years, notes=notes)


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


def _left_out(grid: Grid, header: Row, rows: list[Row], last: int, corner: str) -> Iterator[str]:
    """Notes on what stands to the right of the last column of values."""
    beyond = range(last + 1, len(header.cells))
    if named := [text for text in map(header.text, beyond) if text and text != corner]:
        yield f"Left out, as neither an age nor a year: the column {', '.join(map(quoted, named[:5]))}."
    unheaded = [column for column in beyond if not header.cells[column]]
    strays = (row.at(column) for row in rows for column in unheaded if row.text(column))
    if stray := next((cell for cell in strays if looks_numeric(cell.text)), None):
        yield f"Left out, as no heading is above them: the numbers from {grid.place(stray)} on."


def _label_column(header: Row, rows: list[Row], first_headed: int) -> int:
    """The column that labels the rows: the one named for it, or else the nearest on the left whose labels count on."""
    for column, text in enumerate(header.cells):
        if axis_kind(text):
            return column
    used = [column for column in range(first_headed) if any(row.text(column) for row in rows)]
    for column in reversed(used):
        numbers = [label.number for row in rows[:3] if (label := read_label(row.text(column)))]
        if len(numbers) > 1 and all(abs(later - earlier) == 1 for earlier, later in pairwise(numbers)):
            return column
    return used[0] if used else max(first_headed - 1, 0)


def _lacks_corner(row: Row, below: list[Row]) -> bool:
    return below[0].filled[-1] > row.filled[-1] or len(below[0].cells) == len(row.cells) + 1


def _kind(headings: list[Cell]) -> str:
    """What these labels must be by their own look: "age", "year", "month" or, if they do not show it, ""."""
    labels = [label for heading in headings if (label := read_label(heading.text))]
    if 2 * sum(label.number > OLDEST_AGE and not label.kind for label in labels) > len(labels):
        return "year"
    return next((label.kind for label in labels if label.kind), "")


def _down(grid: Grid, header: Row, corner: str, sides: list[Cell], headings: list[Cell], hints: Hints) -> str:
    """What the rows are. The labels' values outrank the corner cell, which is often wrong."""
    named = axis_kind(corner) or axis_kind(" ".join(words(corner)[:1]))  # as in "Year\Age"
    down, across = _kind(sides), _kind(headings)
    time = named if named not in ("", "age") else "year"
    if hints.rows:
        return "age" if hints.rows == "ages" else time.replace("year class", "year")
    if (across == "year" and (named in CYCLES or down == "month")) or (down == "year" and across == "month"):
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
