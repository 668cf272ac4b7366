"""Telling a table's rows of data from the totals, repeated headings and footnotes among them."""

import re
from collections.abc import Sequence

from rpn.fisheries.files.cells import Grid, Row
from rpn.fisheries.files.labels import axis_kind, is_plus_group, is_remark, is_statistic, is_summary, read_label
from rpn.fisheries.files.numbers import looks_numeric
from rpn.text import quoted

NO_ROWS = "no rows of numbers follow the headings"


def data_rows(
    grid: Grid, header: Row | None, rows: list[Row], labels: Sequence[int], values: Sequence[int], notes: list[str]
) -> list[Row]:
    """The rows that have labels or numbers in these columns. A mistyped label is kept, for its reader to refuse."""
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
            unlabelled_total = row is rows[-1] and not any(texts) and len(kept) > 1
            under_total = bool(kept and left_out) and left_out[-1].line > kept[-1].line and not re.search("[0-9]", lead)
            is_named_so = is_summary(lead) or is_remark(lead) or any(map(is_statistic, texts if any(texts) else [lead]))
            if unlabelled_total or under_total or is_named_so or any(map(is_remark, texts)):
                left_out.append(row)
            elif not (len(labels) == 1 and axis_kind(lead) and not kept):
                kept.append(row)
    note_left_out(grid, left_out, notes)
    if kept:
        return kept
    for row in left_out[:1]:
        if total := next(filter(is_statistic, map(row.text, labels)), None):
            raise grid.error(row, f"there are only totals, such as {quoted(total)}; rpn needs the numbers by age")
    raise grid.error(header, NO_ROWS)


def note_left_out(grid: Grid, rows: Sequence[Row], notes: list[str]) -> None:
    if rows:
        more = f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
        notes.append(f"Left out as a total or a remark: {grid.place(rows[0])}{more}.")


def check_lengths(grid: Grid, rows: list[Row], least: int, most: int) -> None:
    """Refuse a row with a cell too few or too many, which would move its numbers under the wrong headings."""
    if not grid.separator:
        return  # a workbook's cells cannot slip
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
