"""Choosing the rows that hold data: leaving out totals and footnotes, and checking those that are to be added up."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from rpn.fisheries.files.grid import Grid, Row
from rpn.fisheries.files.labels import axis_kind, fold, is_plus_group, is_remark, is_statistic, is_summary, read_label
from rpn.fisheries.files.names import names_unlike_quantities
from rpn.fisheries.files.numbers import looks_numeric
from rpn.text import quoted

NO_ROWS_MESSAGE = "no rows of numbers follow the headings"
_ALSO_TOTALS = ("combined", "both", "annual", "overall", "whole year", "alle", "tous", "ensemble")
_MOST_NAMED = 8


def data_rows(
    grid: Grid, header: Row | None, rows: list[Row], labels: Sequence[int], values: Sequence[int], notes: list[str]
) -> list[Row]:
    """The rows of data, without totals, footnotes and repeated headings.

    `labels` are the columns of years and ages, and `values` those of the numbers. A row whose label is mistyped is
    kept, so that it is refused later and not dropped in silence.
    """
    kept: list[Row] = []
    left_out: list[Row] = []
    for row in rows:
        if header and row.cells == header.cells:
            continue
        texts = [row.text(column) for column in labels]
        if all(read_label(text) or is_plus_group(text) for text in texts):
            kept.append(row)
        elif any(looks_numeric(row.text(column)) for column in values) or any(map(read_label, texts)):
            lead = row.cells[row.filled[0]]
            is_unlabelled_total = row is rows[-1] and not any(texts) and len(kept) > 1
            follows_a_total = bool(kept and left_out) and left_out[-1].line > kept[-1].line
            is_footer = follows_a_total and not re.search("[0-9]", lead)
            if is_unlabelled_total or is_footer or _says_total_or_remark(lead, texts):
                left_out.append(row)
                continue
            is_second_row_of_headings = len(labels) == 1 and axis_kind(lead) and not kept
            if not is_second_row_of_headings:
                kept.append(row)
    _note_left_out(grid, left_out, notes)
    if kept:
        return kept
    if left_out and (total := next(filter(is_statistic, map(left_out[0].text, labels)), None)):
        raise grid.error(left_out[0], f"there are only totals, such as {quoted(total)}; rpn needs the numbers by age")
    raise grid.error(header, NO_ROWS_MESSAGE)


def _says_total_or_remark(lead: str, labels: list[str]) -> bool:
    """Whether a row's first filled cell, or what stands in place of its labels, marks it as a total or a remark."""
    if is_summary(lead) or any(map(is_remark, [lead, *labels])):
        return True
    return any(map(is_statistic, labels)) if any(labels) else is_statistic(lead)


def _note_left_out(grid: Grid, rows: Sequence[Row], notes: list[str]) -> None:
    if rows:
        notes.append(f"Left out as a total or a remark: {grid.places(rows)}.")


def check_lengths(grid: Grid, rows: list[Row], least: int, most: int) -> None:
    """Refuse a row with a cell too few or too many, which would move its numbers under the wrong headings."""
    if not grid.separator:
        return  # A workbook has no separators to forget, so its cells always stay under their headings.
    for row in rows:
        if len(row.cells) < least:
            hint = "write NA for a gap"
            if grid.separator == " ":
                hint += ", and quote a heading of several words"
            raise grid.error(row, f"{len(row.cells)} cells where the headings call for {least}; {hint}")
    longer = [row for row in rows if looks_numeric(row.text(most))]
    if longer:
        hint = "; a number with a comma in it needs quotation marks" if grid.separator == "," else ""
        raise grid.error(longer[0], f"{longer[0].filled[-1] + 1} cells where the headings call for {most}{hint}")


def rows_to_add(
    grid: Grid, header: Row | None, rows: list[Row], labels: Sequence[int], values: Sequence[int], notes: list[str]
) -> list[Row]:
    """The rows that --sum-repeats adds up. Totals are left out, and rows of unlike quantities are refused.

    `labels` are the columns of years and ages, and `values` those of the numbers.
    """
    by_labels = defaultdict(list)
    for row in rows:
        by_labels[tuple(map(row.text, labels))].append(row)
    groups = [group for group in by_labels.values() if len(group) > 1]
    other_columns = sorted(set(range(max(len(row.cells) for row in rows))) - {*labels, *values})
    totals = _totals(groups, other_columns)
    _note_left_out(grid, sorted(totals.values()), notes)
    groups = [[row for row in group if row.line not in totals] for group in groups]
    are_copies = [len(group) > 1 and all(row.cells == group[0].cells for row in group) for group in groups]
    if groups and all(are_copies):
        notes.append("The rows that are added up are exact copies of one another. Check that none was pasted in twice.")
    for column in other_columns:
        _check_alike(grid, header, groups, column, notes)
    return [row for row in rows if row.line not in totals]


def _totals(groups: list[list[Row]], columns: list[int]) -> dict[int, Row]:
    """The rows, by line, whose fleet or area says "total". A group of nothing but such rows is kept."""
    is_total = cache(lambda text: is_summary(text) or fold(text) in _ALSO_TOTALS)
    totals: dict[int, Row] = {}
    for group in groups:
        for column in columns:
            found = [row for row in group if is_total(row.text(column))]
            if len(found) < len(group):
                totals |= {row.line: row for row in found}
    return totals


def _check_alike(grid: Grid, header: Row | None, groups: list[list[Row]], column: int, notes: list[str]) -> None:
    """Refuse the sum if this column shows that a group's rows hold different quantities. Otherwise note its words."""
    varied = (group for group in groups if len({row.text(column) for row in group}) > 1)
    texts = list(dict.fromkeys(row.text(column) for group in varied for row in group))
    heading = header.text(column) if header else ""
    if not texts:
        return
    listed = ", ".join(map(quoted, texts[:_MOST_NAMED])) + (" and more" if len(texts) > _MOST_NAMED else "")
    if names_unlike_quantities(heading, texts[:100]):
        cause = f"the rows for {listed} are not parts of one catch, and cannot be added up"
        example = quoted(f"{heading or 'COLUMN'}={texts[0]}")
        raise grid.error(header, f"{cause}; choose among them, as with --where {example}")
    if heading and not any(map(looks_numeric, texts[:100])):
        notes.append(f"Added up the rows that differ under {quoted(heading)}: {listed}.")
