"""Rows that share a year and an age: which of them may be added up, and which are totals or other quantities."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from rpn.fisheries.files.body import note_left_out
from rpn.fisheries.files.cells import Grid, Row
from rpn.fisheries.files.labels import fold, is_summary
from rpn.fisheries.files.names import are_unlike
from rpn.fisheries.files.numbers import looks_numeric
from rpn.text import quoted

_ALSO_TOTALS = ("combined", "both", "annual", "overall", "whole year", "alle", "tous", "ensemble")
_MOST_NAMED = 8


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
    others = sorted(set(range(max(len(row.cells) for row in rows))) - {*labels, *values})
    totals = _totals(groups, others)
    note_left_out(grid, sorted(totals.values()), notes)
    groups = [[row for row in group if row.line not in totals] for group in groups]
    if groups and all(len(group) > 1 and all(row.cells == group[0].cells for row in group) for group in groups):
        notes.append("The rows that are added up are exact copies of one another. Check that none was pasted in twice.")
    for column in others:
        _check_alike(grid, header, groups, column, notes)
    return [row for row in rows if row.line not in totals]


def _totals(groups: list[list[Row]], columns: list[int]) -> dict[int, Row]:
    """By line, the rows whose fleet, area or season says "total", where the group has their parts too."""
    is_total = cache(lambda text: is_summary(text) or fold(text) in _ALSO_TOTALS)
    totals: dict[int, Row] = {}
    for group in groups:
        for column in columns:
            found = [row for row in group if is_total(row.text(column))]
            if len(found) < len(group):
                totals |= {row.line: row for row in found}
    return totals


def _check_alike(grid: Grid, header: Row | None, groups: list[list[Row]], column: int, notes: list[str]) -> None:
    """Refuse a column that shows the rows of a group to hold different quantities. Note any other that is text."""
    varied = (group for group in groups if len({row.text(column) for row in group}) > 1)
    texts = list(dict.fromkeys(row.text(column) for group in varied for row in group))
    heading = header.text(column) if header else ""
    if not texts:
        return
    listed = ", ".join(map(quoted, texts[:_MOST_NAMED])) + (" and more" if len(texts) > _MOST_NAMED else "")
    if are_unlike(heading, texts[:100]):
        cause = f"the rows for {listed} are not parts of one catch, and cannot be added up"
        example = quoted(f"{heading or 'COLUMN'}={texts[0]}")
        raise grid.error(header, f"{cause}; choose among them, as with --where {example}")
    if heading and not any(map(looks_numeric, texts[:100])):
        notes.append(f"Added up the rows that differ under {quoted(heading)}: {listed}.")
