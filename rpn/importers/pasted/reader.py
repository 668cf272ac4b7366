"""Reading the program lines that the grammar cannot: the order of the work, and the line that says what was guessed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from rpn.importers.pasted import layout_checks
from rpn.importers.pasted.layout import Layout, settle
from rpn.importers.pasted.misreadings import check_for_misreadings
from rpn.importers.pasted.numbering import find_numbers
from rpn.importers.pasted.phrases import split_step_name
from rpn.importers.pasted.words import MARKUP_SIGNS, Line, StepRow, read_line, without_separators
from rpn.listing.draft import Draft, EndMark, StepLine, StepName
from rpn.listing.parser import Parsed
from rpn.listing.problems import Problems
from rpn.listing.sections import has_arrow, refuse_arrow
from rpn.listing.sources import fenced_lines, is_fence, uncommented
from rpn.listing.vocabulary import named_jump
from rpn.text import visible

FORMAT_ADVICE = "`rpn format` makes it standard"
_FIRST_LOOK = 50_000  # characters, far more than a real listing has


def read_pasted(parsed: Parsed) -> Draft:
    """The draft with all of its steps. If any had to be guessed at, its `layout_note` says how."""
    draft = parsed.draft
    problems, source = draft.problems, draft.source
    fenced = fenced_lines(parsed.lines, source)
    fences = {number for number in parsed.lines if is_fence(source[number - 1])}
    lines = _read_lines([number for number in parsed.lines if number not in fences], parsed)
    layout = settle([line for line in lines if not _is_only_a_name(line)], parsed, fenced, problems)
    check_for_misreadings(layout.rows, layout.numbered, parsed.stated_layout, problems)
    agrees_with_grammar = [row.parsed for row in layout.rows] == draft.steps and not _may_be_numbered(layout)
    if agrees_with_grammar and not parsed.unread:
        return draft
    if layout.rows:
        layout_checks.check_prose(layout, problems, is_authors_own=parsed.is_authors_own)

    rows = _without_test_lines(layout.rows, problems)
    end = rows.pop() if rows and _is_end(rows[-1]) else None
    if rows and _is_empty_step_zero(rows[0]):
        del rows[0]
    layout_checks.check_rows(rows, layout.numbered, problems)
    above = range(1, rows[0].line.number if rows else 0)
    bare_step_zero = {number for number in above if source[number - 1].strip() in ("00", "000")}
    dropped = fences | bare_step_zero
    # Prose round a standard listing is no reason to doubt its layout, if a fence sets the listing apart.
    is_standard = agrees_with_grammar and parsed.is_model_fenced and fenced.isdisjoint(parsed.unread)
    is_guess = bool(rows) and not (is_standard and all(row.line.number in fenced for row in rows))
    return replace(
        draft,
        program_lines=[number for number in draft.program_lines if number not in dropped],
        steps=[row.parsed or _step_line(row, source) for row in rows],
        step_names=sorted(_step_names(lines, rows, parsed, fenced), key=lambda each: each.line),
        end=EndMark(end.line.number, end.number) if end and end.number else None,
        layout_note=_description(layout, rows, is_stated=bool(parsed.stated_layout)) if is_guess else "",
    )


def _read_lines(numbers: Sequence[int], parsed: Parsed) -> list[Line]:
    """The lines as words. A long file's layout is tried now and then on the way, to refuse too many steps early."""
    problems = parsed.draft.problems
    starts = {step.line: (step.number or step.names[0].words[0]).start for step in parsed.draft.steps}
    lines: list[Line] = []
    size, next_look = 0, _FIRST_LOOK
    for number in numbers:
        text = problems.lines[number - 1]
        start = starts.get(number, 0)  # The grammar has read any step names before that.
        lines.append(read_line(" " * start + text[start:], number))
        size += len(text)
        if size > next_look:
            settle(lines, parsed, fenced=(), problems=problems.fresh())
            next_look *= 2
    return lines


def _may_be_numbered(layout: Layout) -> bool:
    """Whether steps that are read without numbers start as `1 +` over `2 ÷` does, which makes that a guess."""
    first_numbers = [each.value for each in find_numbers([row.line for row in layout.rows[:2]]) if each.words]
    return not layout.numbered and first_numbers in ([0, 1], [1, 2])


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
    if is_stated:
        return f"read as {taken}; {FORMAT_ADVICE}"
    return f"read as {taken}; 'layout: {other}' overrules this, and {FORMAT_ADVICE}"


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


def _step_names(lines: Sequence[Line], rows: Sequence[StepRow], parsed: Parsed, fenced: set[int]) -> Iterator[StepName]:
    """Each name that stands before a step. One that heads prose, as `Registers:` does, is left as a note."""
    numbered = bool(rows and rows[0].number)
    for position, row in enumerate(rows):
        if row.step_name:
            yield StepName(row.step_name, row.line.number, position)
    first_rows = {row.line.number: position for position, row in reversed(list(enumerate(rows)))}
    row_lines = sorted(first_rows)
    for name in parsed.draft.step_names:
        if not name.stands_alone and name.line in first_rows:
            yield name._replace(position=first_rows[name.line])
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
        following = first_rows[row_lines[index]] if index < len(row_lines) else len(rows)
        comment = uncommented(line.comment.text) if line.comment else ""
        yield StepName(word, line.number, following, comment, stands_alone=True)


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
        start, end = words[0].start, (marked or words[-1]).end
        # The words have lost any Markdown round them, but a comment keeps it.
        start, end = len(text[:start].rstrip(MARKUP_SIGNS)), len(text) - len(text[end:].lstrip(MARKUP_SIGNS))
        return visible(text[start:end].strip())
    return uncommented(marked.text).strip() if marked else ""


def _is_only_a_name(line: Line) -> bool:
    name, rest = split_step_name(line.words)
    return bool(name and not rest)


def _is_end(row: StepRow) -> bool:
    return not row.names and bool(row.words) and row.words[0].text.strip(".").upper() == "END"


def _is_empty_step_zero(row: StepRow) -> bool:
    return row.number is not None and not int(row.number.text) and (row.unreadable or not row.names)
