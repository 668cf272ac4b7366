"""The program's part of a file: its rows, the names of its steps, and the comments and prose around them."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import dropwhile, pairwise

from rpn.listing.problems import Problems, quoted
from rpn.listing.reading import doubts, grammar, hints
from rpn.listing.reading.assembly import Assembly
from rpn.listing.reading.header import is_header
from rpn.listing.reading.keycodes import printing_model
from rpn.listing.reading.layout import Row, settle
from rpn.listing.reading.phrases import split_step_name
from rpn.listing.reading.sections import has_arrow, is_comment, refuse_arrow
from rpn.listing.reading.words import Line, Word, read_line, without_separators
from rpn.listing.structure import Notes, Step
from rpn.machine import Model
from rpn.text import visible

_FIRST_LOOK = 50_000  # characters, far more than a real listing has


class Program:
    """All that can be read without knowing the model. Its mistakes go to `problems`."""

    def __init__(self, numbers: Sequence[int], problems: Problems) -> None:
        self._source, self._numbers = problems.lines, numbers
        lines = _read_lines(numbers, problems)
        self._next_line = {line.number: following.number for line, following in pairwise(lines)}
        self._name_lines = {line.number: line for line in lines if _is_only_a_name(line)}
        lines = [line for line in lines if line.number not in self._name_lines]
        layout = settle(lines, problems)
        self.numbered = layout.numbered
        if self.numbered:
            _check_prose(lines, layout.rows, problems)
        rows = _without_strays(layout.rows, problems)
        self._end = rows.pop() if rows and _is_end(rows[-1]) else None
        layout.rows = self.rows = rows[1:] if rows and _is_empty_step_zero(rows[0]) else rows
        self._row_lines = sorted({row.line.number for row in self.rows})
        doubts.check_rows(layout, problems)
        self.printing_model = next(filter(None, (printing_model(r.codes, r.names) for r in self.rows if r.codes)), "")

    def assemble(
        self, model: Model, problems: Problems, *, foreign_keys: bool, explain: bool = True
    ) -> list[list[Step]]:
        """Each row's steps on this model, without their comments."""
        names = self._names(model, problems)
        targets: dict[str, int] = {word.text: 0 for words in names.values() for _, word in words}
        if targets:
            draft = Assembly(self.rows, model, targets, problems.fresh(), foreign_keys=foreign_keys, explain=False)
            targets = {word.text: draft.by_row[at][0].number for at, words in names.items() for _, word in words}
        by_row = Assembly(self.rows, model, targets, problems, foreign_keys=foreign_keys, explain=explain).by_row
        for at, words in names.items():
            by_row[at][0] = replace(by_row[at][0], names=tuple(word.text for _, word in words))
        if self.numbered:
            doubts.check_numbers(self.rows, by_row, self._end, model, problems)
        doubts.check_case(self.rows, model, problems)
        steps = [step for row in by_row for step in row]
        for step in steps[model.steps :][:1]:
            problems.error(step.line, hints.too_many_steps(model), *step.span)
        return by_row

    def _names(self, model: Model, problems: Problems) -> dict[int, list[tuple[int, Word]]]:
        """The names of each row, by its index, with their lines. In a numbered file, an unusable one is a heading."""
        first_rows = {row.line.number: at for at, row in reversed(list(enumerate(self.rows)))}
        found = [(row.line.number, row.step_name, at, False) for at, row in enumerate(self.rows) if row.step_name]
        for number, line in self._name_lines.items():
            after = bisect_left(self._row_lines, number)
            at = first_rows[self._row_lines[after]] if after < len(self._row_lines) else -1
            found.append((number, line.words[0], at, self.numbered))
        jumps = {name.text.partition(" ")[2] for row in self.rows for name in row.names}
        names: dict[int, list[tuple[int, Word]]] = {}
        defined: dict[str, int] = {}
        for number, word, at, may_be_heading in sorted(found):
            if not model.jumps_by_number:
                mistake = f"the {model.name} marks a place with LBL; only an HP-25's steps can be named"
            elif is_header(f"{word.text}:"):
                mistake = f"{quoted(word.text)} is a header key, and cannot name a step"
            elif at < 0:
                mistake = f"no step follows the name {quoted(word.text)}"
            elif word.text in defined:
                mistake = f"the name {quoted(word.text)} is already given on line {defined[word.text]}"
            elif may_be_heading and word.text not in jumps and self._heads_prose(number):
                continue
            else:
                defined[word.text] = number
                names.setdefault(at, []).append((number, word))
                continue
            if not may_be_heading or (word.text in jumps and model.jumps_by_number):
                problems.error(number, mistake, word.start, word.end)
        return names

    def _heads_prose(self, number: int) -> bool:
        """As `Registers:` does."""
        after = self._next_line.get(number, 0)
        return after not in self._name_lines and self._row_lines[bisect_left(self._row_lines, number)] != after

    def annotate(
        self, by_row: Sequence[Sequence[Step]], model: Model, problems: Problems
    ) -> tuple[Notes, list[Step], Notes]:
        """The introduction, the steps with their comments and notes, and the afterword."""
        named = {number for words in self._names(model, problems.fresh()).values() for number, _ in words}
        above: dict[int, list[str | None]] = {}
        notes: list[str | None] = []  # None stands for a blank line
        taken = set(self._row_lines)
        for number in self._numbers:
            text = self._source[number - 1].strip()
            if number in taken:
                above[number], notes = notes, []
            elif number in named:
                notes += [grammar.uncommented(comment.text)] if (comment := self._name_lines[number].comment) else []
            elif above or not (text.isdigit() and _is_step_zero(text)):
                notes.append(grammar.uncommented(text) if is_comment(text) else visible(text) or None)
        if not self.rows:
            return _paragraphs(notes), [], ()
        opening = above[self._row_lines[0]]
        cut = max((at for at, note in enumerate(opening) if note is None), default=0)
        above[self._row_lines[0]] = opening[cut:]
        steps = []
        for row, (first, *others) in zip(self.rows, by_row, strict=True):
            first = replace(first, notes=_paragraphs(above.pop(row.line.number, [])), comment=self._comment(row))
            steps += [first, *others]
        return _paragraphs(opening[:cut]), steps, _paragraphs(notes)

    def _comment(self, row: Row) -> str:
        marked, words = row.line.comment, without_separators(row.words)
        if words and words[-1].text == "|":
            words = words[:-1]
        if words:
            return visible(self._source[row.line.number - 1][words[0].start : (marked or words[-1]).end].strip())
        return grammar.uncommented(marked.text).strip() if marked else ""


def _read_lines(numbers: Sequence[int], problems: Problems) -> list[Line]:
    """A long file is settled part way too, so that one with far too many steps is refused before its end."""
    lines: list[Line] = []
    size, next_look = 0, _FIRST_LOOK
    for number in numbers:
        text = problems.lines[number - 1]
        if text.strip() and not is_comment(text):
            lines.append(read_line(text, number))
            if (size := size + len(text)) > next_look:
                settle(lines, problems.fresh())
                next_look *= 2
    return lines


def _check_prose(lines: Sequence[Line], rows: Sequence[Row], problems: Problems) -> None:
    taken = {row.line.number for row in rows}
    first, last = min(taken), max(taken)
    prose = {line.number: problems.lines[line.number - 1] for line in lines if line.number not in taken}
    for line in (each for each in lines if each.number in prose):
        if has_arrow(prose[line.number]):
            refuse_arrow(line.number, problems)
        elif not (line.number < first and _is_step_zero(prose[line.number])) and not _is_box_edge(line.number, prose):
            doubts.check_prose(line, first, last, problems)


def _is_box_edge(number: int, prose: Mapping[int, str]) -> bool:
    """Stars alone are no multiplication when a starred line adjoins them."""
    adjoining = (prose.get(number + step, "").lstrip() for step in (-1, 1))
    return not prose[number].strip("* \t") and any(text.startswith("*") for text in adjoining)


def _is_step_zero(text: str) -> bool:
    """The top of memory, which some listings print above step 01."""
    return text.lstrip().startswith("00")


def _without_strays(rows: list[Row], problems: Problems) -> list[Row]:
    """Refuse what looks like a line of a test. `=>` may stand only within the comment of a numbered step."""
    kept = []
    for row in rows:
        in_comment = row.number and not row.unreadable and row.words and not row.words[0].text.startswith("=>")
        if has_arrow(problems.lines[row.line.number - 1]) and not in_comment:
            refuse_arrow(row.line.number, problems)
        else:
            kept.append(row)
    return kept


def _is_only_a_name(line: Line) -> bool:
    name, rest = split_step_name(line.words)
    return bool(name and not rest)


def _is_end(row: Row) -> bool:
    return not row.names and bool(row.words) and row.words[0].text.strip(".").upper() == "END"


def _is_empty_step_zero(row: Row) -> bool:
    return row.number is not None and not int(row.number.text) and (row.unreadable or not row.names)


def _paragraphs(notes: Sequence[str | None]) -> Notes:
    """Blank lines between notes are kept, as one empty note; those around them are not."""
    lines = list(dropwhile(lambda note: note is None, notes))
    while lines and lines[-1] is None:
        lines.pop()
    return tuple(note or "" for at, note in enumerate(lines) if note is not None or lines[at - 1] is not None)
