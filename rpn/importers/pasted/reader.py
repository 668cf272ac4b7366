"""From pasted text to a draft: the order of the work, and the one line that says which layout was taken."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rpn.importers.pasted import layout_checks, run_on
from rpn.importers.pasted.decorations import fenced_lines, is_fence
from rpn.importers.pasted.layout import Layout, settle
from rpn.importers.pasted.phrases import split_step_name
from rpn.importers.pasted.sections import has_arrow, refuse_arrow, split_sections
from rpn.importers.pasted.words import Line, StepRow, read_line, without_separators
from rpn.listing import grammar
from rpn.listing.draft import Draft, StepLine, StepName
from rpn.listing.header import declared_model, read_fields
from rpn.listing.problems import Problems
from rpn.listing.vocabulary import named_jump
from rpn.text import visible

_FIRST_LOOK = 50_000  # characters, far more than a real listing has


def read_pasted(source: Sequence[str], name: str) -> Draft:
    """The draft of a text that is not in standard form. Its warnings say what was guessed."""
    problems = Problems(name, source)
    sections = split_sections(source, problems)
    fields = read_fields(((n, grammar.parse_line(source[n - 1], "field")) for n in sections.header), problems)
    model, numbers = declared_model(fields, sections.program, source)
    fenced = fenced_lines(numbers, source)
    numbers = [number for number in numbers if not is_fence(source[number - 1])]
    lines = _read_lines(numbers, problems)
    stated = fields["layout"].text.lower() if "layout" in fields else ""
    other_lines = [line for line in lines if not _is_only_a_name(line)]

    # A mistake in a file that has our header and our layout is reported, not guessed around.
    is_plainly_standard = "model" in fields and _has_standard_layout(
        settle(other_lines, problems.fresh(), stated, fenced, mend=True)
    )
    layout = settle(other_lines, problems, stated, fenced, mend=not is_plainly_standard)
    if layout.numbered:
        run_on.check_numbered(layout.rows, problems)
    elif not stated:
        run_on.check_unnumbered(layout.rows, problems)
    if layout.rows:
        layout_checks.check_prose(layout, problems)

    rows = _without_test_lines(layout.rows, problems)
    end = rows.pop() if rows and _is_end(rows[-1]) else None
    if rows and _is_empty_step_zero(rows[0]):
        del rows[0]
    layout_checks.check_rows(rows, layout.numbered, problems)
    if rows:
        numbers = [n for n in numbers if n >= rows[0].line.number or source[n - 1].strip() not in ("00", "000")]
    names = sorted(_step_names(lines, rows, layout.numbered, fenced), key=lambda each: each.line)
    steps = [_step_line(row, source) for row in rows]
    last = (end.line.number, end.number) if end and end.number else None
    note = _description(layout, rows, is_stated=bool(stated)) if rows else ""
    return Draft(problems, fields, model, numbers, steps, names, sections.tests, last, note)


def _read_lines(numbers: Sequence[int], problems: Problems) -> list[Line]:
    """The lines as words. A long file is settled part way too, so that far too many steps are refused early."""
    lines: list[Line] = []
    size, next_look = 0, _FIRST_LOOK
    for number in numbers:
        text = problems.lines[number - 1]
        if text.strip() and not grammar.is_comment(text):
            lines.append(read_line(text, number))
            size += len(text)
            if size > next_look:
                settle(lines, problems.fresh(), "", (), mend=False)
                next_look *= 2
    return lines


def _has_standard_layout(layout: Layout) -> bool:
    """Whether the file has no prose, bullets or columns, and its numbers and keycodes stand where ours do."""
    if layout.prose or layout.has_bullets or layout.has_bytes:
        return False
    for row in layout.rows:
        if row.number and (row.number != row.line.words[0]._replace(gap=False) or len(row.number.text) < 2):
            return False
        if row.names and row.codes and row.codes[0].start > row.names[0].span[0]:
            return False
    return True


def _description(layout: Layout, rows: Sequence[StepRow], *, is_stated: bool) -> str:
    """The layout in words, and what would settle it."""
    features = []
    if len({row.line.number for row in rows}) < len(rows):
        features.append("in columns")
    if layout.has_bullets:
        features.append("after bullets")
    if layout.has_bytes:
        features.append("with bytes in hex")
    if any(row.codes for row in rows):
        features.append("with keycodes" if any(row.names for row in rows) else "as keycodes alone")
    if any(name.is_keystrokes for row in rows for name in row.names):
        features.append("as keys to press")
    taken = ", ".join(["numbered steps" if layout.numbered else "steps without numbers", *features])
    other = "unnumbered" if layout.numbered else "numbered"
    overrule = "" if is_stated else f"'layout: {other}' overrules this, and "
    return f"read as {taken}; {overrule}`rpn format` makes it standard"


def _without_test_lines(rows: Sequence[StepRow], problems: Problems) -> list[StepRow]:
    """Refuse what looks like a line of a test. `=>` may stand only within the comment of a numbered step."""
    kept = []
    for row in rows:
        in_comment = row.number and not row.unreadable and row.words and not row.words[0].text.startswith("=>")
        if has_arrow(problems.lines[row.line.number - 1]) and not in_comment:
            refuse_arrow(row.line.number, problems)
        else:
            kept.append(row)
    return kept


def _step_names(lines: Sequence[Line], rows: Sequence[StepRow], numbered: bool, fenced: set[int]) -> Iterator[StepName]:
    """Each name that stands before a step. One that heads prose, as `Registers:` does, is left as a note."""
    for position, row in enumerate(rows):
        if row.step_name:
            yield StepName(row.step_name, row.line.number, position)
    first_rows = {row.line.number: position for position, row in reversed(list(enumerate(rows)))}
    row_lines = sorted(first_rows)
    jumped_to = {named_jump(name) for row in rows for name in row.names}
    heads_prose = {
        line.number
        for line, below in pairwise([*lines, None])
        if line and not (below and (below.number in first_rows or _is_only_a_name(below)))
    }
    for line in filter(_is_only_a_name, lines):
        word = line.words[0]
        if numbered and line.number in heads_prose and word.text not in jumped_to:
            continue
        if fenced and not numbered and line.number not in fenced:
            continue
        index = bisect_left(row_lines, line.number)
        following = first_rows[row_lines[index]] if index < len(row_lines) else None
        comment = grammar.uncommented(line.comment.text) if line.comment else ""
        yield StepName(word, line.number, following, comment, may_be_heading=numbered)


def _step_line(row: StepRow, source: Sequence[str]) -> StepLine:
    unknown = row.words if row.unreadable else ()
    comment = _comment(row, source[row.line.number - 1])
    return StepLine(row.line.number, row.names, row.number, row.codes, comment, row.possible_codes, unknown)


def _comment(row: StepRow, text: str) -> str:
    """The words that are left after a row's steps, with any marked comment."""
    marked, words = row.line.comment, without_separators(row.words)
    if words and words[-1].text == "|":
        words = words[:-1]
    if words:
        return visible(text[words[0].start : (marked or words[-1]).end].strip())
    return grammar.uncommented(marked.text).strip() if marked else ""


def _is_only_a_name(line: Line) -> bool:
    name, rest = split_step_name(line.words)
    return bool(name and not rest)


def _is_end(row: StepRow) -> bool:
    return not row.names and bool(row.words) and row.words[0].text.strip(".").upper() == "END"


def _is_empty_step_zero(row: StepRow) -> bool:
    return row.number is not None and not int(row.number.text) and (row.unreadable or not row.names)
