"""Telling a table's rows of data from the totals, repeated headings and footnotes among them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from rpn.fisheries.files.cells import Grid, Row
from rpn.fisheries.files.labels import axis_kind, fold, is_plus_group, is_remark, is_summary, read_label
from rpn.fisheries.files.numbers import looks_numeric

NO_ROWS = "no rows of numbers follow the headings"
_ALSO_TOTALS = ("combined", "both", "annual", "overall", "whole year", "alle", "tous", "ensemble")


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
            if unlabelled_total or under_total or any(is_summary(text) or is_remark(text) for text in (lead, *texts)):
                left_out.append(row)
            elif not (len(labels) == 1 and axis_kind(lead) and not kept):
                kept.append(row)
    _note_left_out(grid, left_out, notes)
    if not kept:
        raise grid.error(header, NO_ROWS)
    return kept


def without_totals(
    grid: Grid, rows: list[Row], labels: Sequence[int], values: Sequence[int], notes: list[str]
) -> list[Row]:
    """The rows without any whose fleet, area or season says "total", where its parts have the same year and age."""
    groups = defaultdict(list)
    key = [""] * len(labels)
    for row in rows:
        key = [row.text(column) or above for column, above in zip(labels, key, strict=True)]
        groups[tuple(key)].append(row)
    others = set(range(max(len(row.cells) for row in rows))) - {*labels, *values}
    is_total = cache(lambda text: is_summary(text) or fold(text) in _ALSO_TOTALS)
    totals: dict[int, Row] = {}
    for group in groups.values():
        for column in others if len(group) > 1 else ():
            found = [row for row in group if is_total(row.text(column))]
            if len(found) < len(group):
                totals |= {row.line: row for row in found}
    _note_left_out(grid, sorted(totals.values()), notes)
    return [row for row in rows if row.line not in totals]


def _note_left_out(grid: Grid, rows: Sequence[Row], notes: list[str]) -> None:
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
