"""Reading a file's program with the grammar, a line at a time. Nothing here guesses.

A line counts as read only if its words have one meaning. Any other line is left for the importer.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from lark import Token

from rpn.listing import grammar
from rpn.listing.draft import Draft, Name, StepLine, StepName, Word, texts
from rpn.listing.header import declared_model, read_fields
from rpn.listing.keycodes import own_keycodes
from rpn.listing.problems import Problems
from rpn.listing.sections import Sections
from rpn.listing.sources import MOST_KEYS, STEP_NAMES, fenced_lines, is_comment, is_fence, split_comment
from rpn.listing.vocabulary import UNDECIDED, cased, meanings, named_jump, recognisable, spellings_of, squash
from rpn.machine import Model
from rpn.machine.models import find_model, registration

_PADDED_NUMBER = re.compile(r"0?0[0-9][ \t]")
_KEYCODES = re.compile(r"-?[0-9]{2}([ ,-]+\.?[0-9]{1,2})*")
_SPLIT_JUMP = re.compile(r"gto [0-9] [0-9]", re.IGNORECASE)


@dataclass
class Parsed:
    """A file as far as the grammar reads it."""

    draft: Draft  # with only the steps that the grammar has read
    lines: list[int]  # every line that could hold steps
    unread: list[int]  # those of them that are left for the importer
    is_numbered: bool
    stated_layout: str  # by the header: "numbered", "unnumbered" or ""
    is_model_fenced: bool  # The line that names the model is within a code fence, so a whole listing may be.

    @property
    def is_certain(self) -> bool:
        """Whether every line has been read, and no other layout could fit them."""
        steps = self.draft.steps
        if self.unread:
            return False
        if self.stated_layout:
            return True
        if self.is_numbered:
            return all(step.number and int(step.number.text) == count for count, step in enumerate(steps, 1))
        # A number could be a step's number or its keycode, and a sign before another step could be a bullet.
        return all(len(step.names) == 1 and not step.names[0].number for step in steps)

    @property
    def is_authors_own(self) -> bool:
        """Whether the file has our header and mostly our lines, so that the others are slips and not another layout."""
        return "model" in self.draft.fields and len(self.unread) <= max(len(self.draft.steps), 1)


def parse(problems: Problems, sections: Sections, layout: str = "") -> Parsed:
    """Read the file whose lines `problems` has. `layout` overrules the header's."""
    source = problems.lines
    fields = read_fields(sections.header, problems)
    model, program_lines = declared_model(fields, sections.program, source)
    lines = [
        number
        for number in program_lines
        if source[number - 1].strip() and not is_comment(source[number - 1]) and number not in sections.unfinished
    ]
    fenced = fenced_lines(lines, source)
    fences = {number for number in lines if is_fence(source[number - 1])}
    if fenced and len(fenced) + len(fences) == len(lines):  # With nothing outside them, the fences can be left out.
        lines, program_lines = sorted(fenced), [number for number in program_lines if number not in fences]
    is_model_fenced = model is not None and model.line in fenced_lines(sorted({model.line, *fences}), source)
    stated = layout or (fields["layout"].text.lower() if "layout" in fields else "")
    if stated:
        is_numbered = stated == "numbered"
    else:
        is_numbered = _starts_with_padded_numbers(sorted(fenced) if is_model_fenced else lines, source)
    draft = Draft(problems, fields, model, program_lines, steps=[], step_names=[], tests=sections.tests)
    parsed = Parsed(
        draft, lines, unread=[], is_numbered=is_numbered, stated_layout=stated, is_model_fenced=is_model_fenced
    )
    known = registration(model.text) if model else None
    _read_steps(parsed, (find_model(known.name, known.spec().most_steps),) if known else recognisable())
    return parsed


def _starts_with_padded_numbers(lines: Sequence[int], source: Sequence[str]) -> bool:
    """Whether one of the first three steps starts with a number such as 01. The others may be mistyped."""
    codes = (STEP_NAMES.sub("", split_comment(source[number - 1])[0], count=1) for number in lines)
    return any(map(_PADDED_NUMBER.match, islice(filter(None, codes), 3)))


def _read_steps(parsed: Parsed, models: tuple[Model, ...]) -> None:
    """Add the steps and their names to the draft, and each other line to `unread`."""
    draft, source = parsed.draft, parsed.draft.source
    # Whatever is this long is refused or is mostly prose, and the importer finds out which without reading it all.
    if sum(len(split_comment(source[number - 1])[0].split()) for number in parsed.lines) > 10 * MOST_KEYS:
        parsed.unread += parsed.lines
        return
    rule = "numbered_line" if parsed.is_numbered else "plain_line"
    trees = grammar.parse_lines((source[number - 1] for number in parsed.lines), rule)
    room = MOST_KEYS  # Lines past this many instructions are left for the importer, which refuses them.
    for number, tree in zip(parsed.lines, trees, strict=True):
        step = _step_line(tree, number, models) if tree else None
        if step:
            room -= len(step.names)
        if not tree or not step or room < 0 or not _has_one_reading(step, parsed, models):
            parsed.unread.append(number)
            continue
        for token in tree.children:
            if isinstance(token, Token) and token.type == "STEP_NAME":
                word, stands_alone = Word(token.removesuffix(":"), grammar.span(token)[0]), not step.names
                comment = step.comment if stands_alone else ""
                draft.step_names.append(StepName(word, number, len(draft.steps), comment, stands_alone))
        if step.names:
            draft.steps.append(step)


def _step_line(tree: grammar.Node, number: int, models: Sequence[Model]) -> StepLine:
    own = grammar.tokens(tree)
    names = [_name(node) for node in grammar.branches(tree)]
    written = " ".join(name.written for name in names)
    if _SPLIT_JUMP.fullmatch(written) and any(meanings(written, model) for model in models):
        names = [Name(written, "", [word for name in names for word in name.words])]  # An HP-25 keys in GTO 02 so.
    step_number = _words(own["STEP_NUMBER"])[0] if "STEP_NUMBER" in own else None
    codes = _words(own["KEYCODES"]) if "KEYCODES" in own else ()
    return StepLine(number, names, step_number, codes, grammar.comment_of(tree))


def _name(node: grammar.Node) -> Name:
    words = [Word(str(token), grammar.span(token)[0]) for token in node.children if isinstance(token, Token)]
    prefix = str(grammar.tokens(node).get("PREFIX", ""))
    return Name(" ".join(texts(words[1:] if prefix else words)), prefix, words)


def _words(token: Token) -> list[Word]:
    return [Word(found[0], grammar.span(token)[0] + found.start()) for found in re.finditer(r"\S+", token)]


def _has_one_reading(step: StepLine, parsed: Parsed, models: tuple[Model, ...]) -> bool:
    """Whether a line that fits the grammar can only mean what the grammar takes it for."""
    if not step.names:
        return True
    spellings, text = spellings_of(models), parsed.draft.source[step.line - 1]
    words = [word for name in step.names for word in name.words]
    if any(text[before.end : after.start] != " " for before, after in pairwise(words)):
        return False  # After a wider gap, pasted text has a comment.
    if step.names[-1].text in ("x", "X") and step.comment.lower().removesuffix("?") in ("y", "0"):
        return False  # `x # y` may be the test x≠y.
    if not all(_is_known(name, spellings, is_numbered=parsed.is_numbered) for name in step.names):
        return False
    if step.codes:
        return _are_its_keycodes(texts(step.codes), step.names[0], models)
    if _has_keycodes_among_names(step.names, models):
        return False
    if parsed.stated_layout:
        return True
    if len(step.names) > 1:
        return squash("".join(texts(words))) not in spellings  # `10 x` may be 10ˣ.
    return not _may_be_keycodes(step.comment, models)


def _is_known(name: Name, spellings: frozenset[str], *, is_numbered: bool) -> bool:
    if (name.number and not is_numbered) or named_jump(name):
        return True
    if name.prefix and re.fullmatch("[A-Ea-e]", name.text):
        return False  # `f A` is GSB a.
    if re.match("[fgh][A-Z]{2}", name.text) or cased(name.text) in UNDECIDED:
        return False  # `gRAD` is g RAD, not GRAD.
    return squash(name.text) in spellings


def _are_its_keycodes(codes: tuple[str, ...], name: Name, models: Sequence[Model]) -> bool:
    if named_jump(name):
        return len(codes) > 1  # The named step's number is not known yet, so the keycodes are checked later.
    return any(each.keycodes == codes for model in models for each in meanings(name.text, model))


def _has_keycodes_among_names(names: Sequence[Name], models: Sequence[Model]) -> bool:
    """Whether a line's numbers can only be keycodes: nobody writes a number as `07`, or writes `15 21 %`."""
    numbers = tuple(name.text for name in names if name.number)
    if any(re.fullmatch("0[0-9]", number) for number in numbers):
        return True
    others = [name for name in names if not name.number]
    if len(numbers) < 2 or len(others) > 1 or any(map(named_jump, others)):
        return False
    return _are_its_keycodes(numbers, others[0], models) if others else _may_be_keycodes(" ".join(numbers), models)


def _may_be_keycodes(text: str, models: Sequence[Model]) -> bool:
    codes = tuple(re.split("[ ,]+", text))
    is_some_key = any(codes in own_keycodes(model).instructions for model in models)
    return (len(codes) > 1 or is_some_key) and bool(_KEYCODES.fullmatch(text))
