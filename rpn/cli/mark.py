"""`rpn mark`."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

import click

from rpn.cli.common import echo_problems
from rpn.cli.output import echo_csv, echo_json, echo_note, format_option, styled
from rpn.homework.answer_keys import read_key
from rpn.homework.pile import Row, mark_pile
from rpn.text import count, visible

_FIRST_COLUMNS = ("file", "name", "score", "out_of")
_WIDEST_NAME = 30  # A longer name pushes only its own row out of line.
# What a spreadsheet would run as a formula, or turn into a date, a truth value or a number with other digits.
_CHANGED_BY_SPREADSHEETS = re.compile(
    r"[=+\-@].*|true|false|(?![1-9][0-9]{0,10}$)[-+.,:/%$€£() 0-9]+(e[-+]?[0-9]+)?", re.IGNORECASE
)


@click.command()
@click.argument("key")
@click.argument("files", nargs=-1, required=True, metavar="FILE...", type=click.Path(readable=False))
@format_option
def command(key: str, files: tuple[str, ...], output_format: str) -> None:
    """Mark students' hand-ins or listings.

    KEY is your lesson with its answers, and each FILE is then a hand-in. Or KEY is a listing with tests, and each FILE
    is a student's listing. A FILE can also be a folder or a pattern. A file that cannot be marked gets a row that says
    why, and a score of 0.

        rpn mark cod.lesson handed-in --format csv > marks.csv
    """
    answer_key = read_key(key)
    rows, titles = mark_pile(answer_key, files), _distinct(answer_key.titles)
    {"table": _echo_table, "csv": _echo_csv, "json": _echo_json}[output_format](rows, titles)
    echo_problems(answer_key.warnings)
    for doubt in answer_key.doubts:
        echo_note(doubt)


def _distinct(titles: Sequence[str]) -> list[str]:
    """The titles, with a number after any that an earlier column has."""
    seen, distinct = Counter(_FIRST_COLUMNS), []
    for title in map(visible, titles):
        seen[title] += 1
        distinct.append(title if seen[title] == 1 else f"{title} ({seen[title]})")
    return distinct


def _echo_table(rows: Sequence[Row], titles: Sequence[str]) -> None:
    name_width = min(max(len("name"), *(len(row.student) for row in rows)), _WIDEST_NAME)
    score_width = max(len("score"), len(f"{len(titles)}/{len(titles)}"))
    click.echo(styled(f"{'name':{name_width}}  {'score':>{score_width}}  file", bold=True))
    for row in rows:
        click.echo(f"{row.student:{name_width}}  {f'{row.score}/{len(titles)}':>{score_width}}  {row.file}")
        misses = [f"{title}: {miss}" for title, miss in zip(titles, row.misses, strict=True) if miss]
        for line in [row.problem] if row.problem else misses:
            click.echo(f"    {line}")
        for note in row.notes:
            click.echo(styled(f"    note: {note}", "yellow"))
    unmarked = sum(bool(row.problem) for row in rows)
    click.echo(f"\n{count(len(rows) - unmarked, 'file')} marked{f', {unmarked:,} not marked' if unmarked else ''}")


def _echo_csv(rows: Sequence[Row], titles: Sequence[str]) -> None:
    """A question's cell is 1, or the reason for a miss, which a spreadsheet's SUM takes as nothing."""
    echo_csv(
        [*_FIRST_COLUMNS, *map(_kept_as_text, titles)],
        (
            [_kept_as_text(row.file), _kept_as_text(row.student), row.score, len(titles)]
            + [_kept_as_text(miss) if miss else 1 for miss in row.misses]
            for row in rows
        ),
    )
    for row in rows:
        for note in filter(None, (row.problem, *row.notes)):
            echo_note(f"{row.file}: {note}")


def _kept_as_text(cell: str) -> str:
    """The cell with an apostrophe before anything that a spreadsheet would not leave as it is."""
    # Where the decimal mark is a comma, a spreadsheet splits a line at semicolons, and a new cell starts after each.
    cell = re.sub(r';(?=[\s"]*[=+\-@])', ";'", cell)
    return f"'{cell}" if _CHANGED_BY_SPREADSHEETS.fullmatch(unicodedata.normalize("NFKC", cell).strip()) else cell


def _echo_json(rows: Sequence[Row], titles: Sequence[str]) -> None:
    echo_json(
        [
            {
                **dict(zip(_FIRST_COLUMNS, (row.file, row.student, row.score, len(titles)), strict=True)),
                "problem": row.problem or None,
                "notes": row.notes,
                "marks": [
                    {"title": title, "is_right": not miss, "reason": miss or None}
                    for title, miss in zip(titles, row.misses, strict=True)
                ],
            }
            for row in rows
        ]
    )
