"""One value to a row: a cohort (`age,catch`) or a table in long form (`year,age,catch`), among any other columns."""

import re
from dataclasses import replace

from rpn.fisheries.files.grid import Cell, Grid, Hints, Row
from rpn.fisheries.files.labels import (
    OLDEST_AGE,
    PERIODS_PER_YEAR,
    axis_kind,
    fold,
    is_summary,
    read_label,
    read_labels,
)
from rpn.fisheries.files.names import (
    in_words,
    name_words,
    named_for,
    other_quantity,
    quantity_described,
    quantity_named,
    says_which_quantity,
)
from rpn.fisheries.files.numbers import looks_numeric
from rpn.fisheries.files.rows import NO_ROWS_MESSAGE, check_lengths, data_rows, rows_to_add
from rpn.fisheries.files.several_tables import check_one_list
from rpn.fisheries.files.table import (
    Axis,
    LabelledCells,
    by_year_class,
    check_density,
    check_labels,
    counted_axis,
    read_axis,
)
from rpn.text import quoted

_PERIODS = ("age", "month", "week", "quarter", "period")
# These head the columns that a table has if each of its rows is a whole stock in one year.
_OF_A_STOCK = re.compile(r"recruit\w*|rec|spawn\w*|ssb|tsb|fbar|tac")


def heads_columns(row: Row) -> bool:
    """Whether this row has a heading such as `age` or `year`, and also a heading for something else."""
    return len(row.filled) > 1 and any(map(axis_kind, row.cells)) and not all(map(axis_kind, filter(None, row.cells)))


def is_long_form(row: Row, below: list[Row]) -> bool:
    """Whether these headings are those of a list, even if some, such as `q1` to `q4`, count up as ages would."""
    labelled = {axis_kind(text) for column, text in enumerate(row.cells) if below and read_label(below[0].text(column))}
    has_quarters = any(re.fullmatch("q ?[1-4]", fold(text)) for text in row.cells[:50])
    return {"age", "year"} <= labelled or (has_quarters and heads_columns(row))


def read_columns(grid: Grid, start: int, hints: Hints, quantity: str) -> LabelledCells:
    """Read a list whose headings are in row `start`."""
    header, rows = grid.rows[start], grid.rows[start + 1 :]
    if not rows:
        raise grid.error(header, NO_ROWS_MESSAGE)
    check_one_list(grid, start, hints)
    axes: dict[str, int] = {}  # the column of each kind of label, such as {"year": 0, "age": 1}
    for column, heading in enumerate(header.cells):
        if kind := axis_kind(heading):
            axes.setdefault(kind, column)
    value_column = _value_column(grid, header, rows, axes, hints, quantity)
    notes: list[str] = []
    axes = _axes_in_use(header, rows, axes, quantity, notes)
    if quantity == "catch" and hints.column is None and "age" not in axes:
        _refuse_yearly_totals(grid, header)
    if hints.is_main_file or fold(header.cells[value_column]) in ("data", "value"):
        _refuse_another_quantity(grid, header, rows, hints, quantity)
    found = _label_cells(grid, header, rows, axes, value_column, hints)
    return replace(found, column=header.cells[value_column], notes=notes + found.notes)


def _axes_in_use(header: Row, rows: list[Row], axes: dict[str, int], quantity: str, notes: list[str]) -> dict[str, int]:
    """The columns of labels, by what they count, without those that are empty or the same in every row."""
    texts = {kind: {row.text(column) for row in rows} - {""} for kind, column in axes.items()}
    # The CSV that `rpn cohort` prints for one cohort has a year column with nothing in it.
    used = {kind: column for kind, column in axes.items() if texts[kind]}
    if quantity != "catch":
        # FLR writes "all" as the age of a rate that is the same at every age, and likewise for years.
        used = {kind: column for kind, column in used.items() if not all(map(is_summary, texts[kind]))}
    if "age" not in used and len(texts.get("year", ())) > 1:
        for kind in _PERIODS:
            if kind in used and len(texts[kind]) == 1:
                heading = header.cells[used.pop(kind)]
                notes.append(f"Every row has the same {quoted(heading)}, so the rows are whole years.")
    return used or axes  # If none is left, keep them all, so that a later error can say what is wrong with them.


def _refuse_yearly_totals(grid: Grid, header: Row) -> None:
    for heading in header.cells:
        if any(map(_OF_A_STOCK.fullmatch, name_words(heading))):
            raise grid.error(
                header,
                f"with {quoted(heading)} and no ages, these look like a stock's yearly totals, and rpn needs catches "
                "by age; if they do follow one cohort, name the column of its catches with --column",
            )


def _refuse_another_quantity(grid: Grid, header: Row, rows: list[Row], hints: Hints, quantity: str) -> None:
    """Refuse a list in which every row says that it holds something else, as FLR's `stock.n` under `slot` does."""
    for column in (column for column in header.filled if says_which_quantity(header.cells[column])):
        text = rows[0].text(column)
        held = quantity_described(text)
        if held not in ("", "index", quantity) and all(row.text(column) == text for row in rows):
            condition = quoted(f"{header.cells[column]}={text}")
            advice = f"; to read it all the same, add --where {condition}" if hints.is_main_file else ""
            raise grid.error(rows[0].at(column), f"this says {in_words(held)}, not {in_words(quantity)}{advice}")


def read_bare_columns(grid: Grid, start: int, hints: Hints, quantity: str) -> LabelledCells | None:
    """Read two or three columns that have no known headings, from row `start` on. None if they fit no layout."""
    first = grid.rows[start].filled[0]
    # A row whose catch is empty or mistyped was passed over as a title. Take it back if its label fits the rest.
    while start and _comes_next(grid.rows[start - 1].text(first), grid.rows[start].text(first)):
        start -= 1
    rows = grid.rows[start:]
    check_labels(grid, {"period": {row.text(first) for row in rows}})
    width = max(row.filled[-1] for row in rows if read_label(row.text(first))) + 1 - first
    first_label, second_label = (read_label(rows[0].text(column)) for column in (first, first + 1))
    is_year = first_label is not None and first_label.number >= 1000 and not first_label.kind
    is_age_next = second_label is not None and second_label.number < OLDEST_AGE
    above = grid.rows[start - 1] if start else None
    if width == 2 or (above and above.filled == [first, first + 1]):
        axes, value_column = {"year" if is_year else "age": first}, first + 1
    elif width == 3 and is_year and is_age_next and _repeats_or_counts(rows, first):
        axes, value_column = {"year": first, "age": first + 1}, first + 2
    else:
        return None
    check_lengths(grid, [row for row in rows if read_label(row.text(first))], least=0, most=value_column + 1)
    heading = above.text(value_column) if above else ""
    if above and hints.column is None:
        _check_heading(grid, above, value_column, hints, quantity)
    elif hints.column is not None and fold(hints.column) != fold(heading):
        raise grid.error(above or rows[0], f"no column is headed {quoted(hints.column)}")
    found = _label_cells(grid, None, rows, axes, value_column, hints)
    found.notes.append(f"With no known headings, the columns are taken as {', '.join(axes)}, {quantity}.")
    return replace(found, column=heading or None)


def _comes_next(earlier: str, later: str) -> bool:
    one, other = read_label(earlier), read_label(later)
    return one is not None and other is not None and abs(other.number - one.number) == 1


def _repeats_or_counts(rows: list[Row], first: int) -> bool:
    """Whether the second column can be ages: years repeat, or both columns count up together."""
    pairs = [(read_label(row.text(first)), read_label(row.text(first + 1))) for row in rows]
    numbers = [(year.number, age.number) for year, age in pairs if year and age]
    years_repeat = len({year for year, _ in numbers}) < len(numbers)
    is_one_cohort = len({year - age for year, age in numbers}) == 1
    return years_repeat or is_one_cohort


def _value_column(grid: Grid, header: Row, rows: list[Row], axes: dict[str, int], hints: Hints, quantity: str) -> int:
    """The column that holds the values: the one that --column names, or else the only likely one."""
    others = [column for column in header.filled if column not in axes.values()]
    if hints.column is not None:
        found = [column for column in others if fold(header.cells[column]) == fold(hints.column)]
        if not found:
            raise grid.error(
                header, f"no column is headed {quoted(hints.column)}; there are {_quoted_headings(header, others)}"
            )
    else:
        found = _likeliest_columns(header, rows, others, quantity)
    if len(found) > 1:
        advice = hints.how_to_choose("column", quantity)
        raise grid.error(header, f"the {quantity} could be in any of {_quoted_headings(header, found)}; {advice}")
    if not found:
        raise grid.error(header, f"there is no column for the {quantity}")
    if hints.column is None:
        _check_heading(grid, header, found[0], hints, quantity)
    return found[0]


def _likeliest_columns(header: Row, rows: list[Row], others: list[int], quantity: str) -> list[int]:
    """The columns that are named for the quantity or, if there are none, those that hold numbers."""
    if named := named_for({column: header.cells[column] for column in others}, quantity):
        return named
    numeric = [column for column in others if any(looks_numeric(row.text(column)) for row in rows[:100])]
    unexplained = [column for column in numeric if not quantity_named(header.cells[column])]
    if quantity == "catch" and [fold(header.cells[column]) for column in unexplained] == ["n"]:
        # Beside columns that are named as weights or rates, a bare `n` is the number caught.
        return unexplained
    return numeric or others


def _check_heading(grid: Grid, header: Row, column: int, hints: Hints, quantity: str) -> None:
    """Refuse a column whose heading says that it holds something else."""
    if axis_kind(header.text(column)):
        raise grid.error(header, f"there is no column for the {quantity}")
    if other := other_quantity(header.text(column), quantity):
        cause = f"the heading {quoted(header.text(column))} says {other}, not {in_words(quantity)}"
        raise grid.error(header, f"{cause}; to read it all the same, {hints.how_to_choose('column', quantity)}")


def _quoted_headings(header: Row, columns: list[int]) -> str:
    return ", ".join(quoted(header.cells[column]) for column in columns[:20])


def _label_cells(
    grid: Grid, header: Row | None, rows: list[Row], axes: dict[str, int], value_column: int, hints: Hints
) -> LabelledCells:
    """Give each cell in the value column its labels.

    `period` is what a cohort steps through, which is usually its age. `time` is the second axis, usually the year, and
    is None for one cohort.
    """
    period = next((kind for kind in _PERIODS if kind in axes), "year")
    if period not in axes:
        raise grid.error(header, "year classes need a column of ages beside them")
    time: str | None = next((kind for kind in ("year", "year class") if kind in axes and kind != period), None)
    if period == "age" and not time:
        time = next((kind for kind in _PERIODS[1:] if kind in axes), None)
    notes: list[str] = []
    labels = {kind: axes[kind] for kind in (time, period) if kind}
    check_labels(grid, {kind: {row.text(column) for row in rows} for kind, column in labels.items()})
    rows = data_rows(grid, header, rows, [*labels.values()], [value_column], notes)
    if header:
        # If blanks separate the cells, a short row does not show which one is absent. With commas it is the last.
        least = len(header.cells) if grid.separator == " " and len(header.cells) > 2 else 0
        check_lengths(grid, rows, least, len(header.cells))
    if hints.sum_repeats:
        rows = rows_to_add(grid, header, rows, [*labels.values()], [value_column], notes)
    cells, headings = [row.at(value_column) for row in rows], [row.at(axes[period]) for row in rows]

    period_labels = read_labels([heading.text for heading in headings])
    if period != "age" and not time and all(label and label.kind == "year" for label in period_labels):
        period = "year"  # The labels are dates that lie a year apart.
    if period not in ("age", "year") and not all(period_labels):
        # The periods have names that give no order, such as "spring", so they keep the file's.
        names = tuple(heading.text for heading in headings if not is_summary(heading.text))
        counted_axis(grid, [1, len(names)], period)  # This refuses too many periods.
        notes.append(f"The {period}s are taken to follow one another as the file lists them, the last one last.")
        return LabelledCells(cells, Axis(names, [*range(len(names))]), period=period, notes=notes)
    if not time:
        return LabelledCells(cells, read_axis(grid, headings, period), period=period, notes=notes)
    years = read_axis(grid, [row.at(axes[time]) for row in rows], time)
    if period in PERIODS_PER_YEAR and time == "year":
        return LabelledCells(cells, _dated_axis(grid, years, headings, period), period=period, notes=notes)
    ages = read_axis(grid, headings, period)
    if time == "year class":
        years = by_year_class(grid, years, ages)
    return LabelledCells(cells, ages, years, period, notes=notes)


def _dated_axis(grid: Grid, years: Axis, headings: list[Cell], period: str) -> Axis:
    """The axis of one cohort whose months, quarters or weeks are in one column, with their years in another."""
    cycle = PERIODS_PER_YEAR[period]
    counts = []
    for year, heading in zip(years.positions, headings, strict=True):
        label = read_label(heading.text)
        is_date = label is not None and label.kind == "month" and label.number > OLDEST_AGE
        if not label or not (is_date or 1 <= label.number <= cycle):
            raise grid.error(heading, f"the {period} must be from 1 to {cycle}, not {quoted(heading.text)}")
        counts.append(year * cycle + (label.number - 1) % cycle)
    axis = counted_axis(grid, counts, period)
    check_density(grid, headings, counts, period)
    span = range(min(counts), max(counts) + 1)
    return axis._replace(names=tuple(f"{years.names[count // cycle]}-{count % cycle + 1:02}" for count in span))
