"""What the grammar cannot see: whether the words of a text that fits it have one reading only."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from rpn.listing.draft import Draft, Name, StepLine, texts
from rpn.listing.keycodes import own_keycodes
from rpn.listing.vocabulary import UNDECIDED, cased, meanings, named_jump, recognisable, spellings_of, squash
from rpn.machine import Model
from rpn.machine.models import find_model, is_printing_twin, registration

BULLETS = ("-", "*", "+", "–", "—")
_KEYCODES = re.compile(r"-?[0-9]{2}([ ,-]+\.?[0-9]{1,2})*")


def leaves_no_doubt(draft: Draft) -> bool:
    """Whether the steps can be taken as the grammar has read them."""
    if not draft.model:
        models = recognisable()
    elif not (found := registration(draft.model.text)) or is_printing_twin(draft.model.text):
        return False
    else:
        models = (find_model(found.name, found.spec().most_steps),)
    spellings = spellings_of(models)
    if not all(_has_one_reading(step, spellings, models, draft.problems.lines) for step in draft.steps):
        return False
    layout = draft.fields["layout"].text.lower() if "layout" in draft.fields else ""
    if draft.is_numbered:
        return layout != "unnumbered" and _counts_from_one(draft.steps) and _keycodes_are_plain(draft.steps, models)
    if _has_bullets(draft.steps) or _may_have_keycodes(draft.steps, models):
        return False
    return layout == "unnumbered" or not _may_be_numbered(draft.steps)


def _has_one_reading(step: StepLine, spellings: Collection[str], models: Sequence[Model], lines: Sequence[str]) -> bool:
    words = [word for name in step.names for word in name.words]
    if any(lines[step.line - 1][before.end : after.start] != " " for before, after in pairwise(words)):
        return False  # after a gap, pasted text has a comment
    if len(step.names) > 1 and squash("".join(texts(words))) in spellings:
        return False  # `10 x`
    if step.names[-1].text in ("x", "X") and step.comment.lower().removesuffix("?") in ("y", "0"):
        return False  # `x # y` may be the test x≠y
    if not step.codes and _KEYCODES.fullmatch(step.comment) and len(step.names) == 1:
        codes = tuple(re.split("[ ,]+", step.comment))
        if len(codes) > 1 or any(codes in own_keycodes(model).instructions for model in models):
            return False
    return all(_is_plain_name(name, spellings, is_numbered=step.number is not None) for name in step.names)


def _is_plain_name(name: Name, spellings: Collection[str], *, is_numbered: bool) -> bool:
    if (name.number and not is_numbered) or named_jump(name):
        return True
    if name.prefix and re.fullmatch("[A-Ea-e]", name.text):
        return False  # `f A` is GSB a
    if re.match("[fgh][A-Z]{2}", name.text) or cased(name.text) in UNDECIDED:
        return False  # `gRAD` is not GRAD
    return squash(name.text) in spellings


def _counts_from_one(steps: Sequence[StepLine]) -> bool:
    return all(step.number and int(step.number.text) == count for count, step in enumerate(steps, 1))


def _keycodes_are_plain(steps: Sequence[StepLine], models: Sequence[Model]) -> bool:
    """Whether most keycodes fit their names. If not, they may be numbers, or a printing model's."""
    coded = [step for step in steps if step.codes]
    fitting = sum(_fits(texts(step.codes), step.names[0], models) for step in coded)
    return not coded or fitting * 2 > len(coded)


def _fits(codes: tuple[str, ...], name: Name, models: Sequence[Model]) -> bool:
    if named_jump(name):
        return len(codes) > 1
    return any(each.keycodes == codes for model in models for each in meanings(name.text, model))


def _has_bullets(steps: Sequence[StepLine]) -> bool:
    bulleted = sum(len(step.names) > 1 and step.names[0].text in BULLETS for step in steps)
    return bulleted > 1 and bulleted * 2 > len(steps)


def _may_have_keycodes(steps: Sequence[StepLine], models: Sequence[Model]) -> bool:
    """Whether a number could be the keycode of the name beside it, as in `51 +`, or one of several keycodes."""
    for step in steps:
        if any(_is_two_digits(first) and _is_two_digits(second) for first, second in pairwise(step.names)):
            return True
        if len(step.names) == 2:
            for number, name in (step.names, reversed(step.names)):
                if _is_two_digits(number) and _fits((number.text,), name, models):
                    return True
    return bool(steps) and all(len(step.names) == 1 and _is_two_digits(step.names[0]) for step in steps)


def _is_two_digits(name: Name) -> bool:
    return len(name.text) == 2 and name.text.isdigit()


def _may_be_numbered(steps: Sequence[StepLine]) -> bool:
    """Whether the numbers that start the lines count up, or those within the first line do."""
    numbers = [_whole_number(step.names[0]) if len(step.names) > 1 else None for step in steps]
    counting = [first for first, second in pairwise(numbers) if first is not None and second == first + 1]
    if counting and (counting[0] == numbers[0] in (0, 1) or numbers.count(None) * 2 < len(numbers)):
        return True
    if not steps or numbers[0] != 1:
        return False
    after_a_step = steps[0].names[2:-1]
    return any(_whole_number(name) == 2 for name in after_a_step) or "2" in re.split(r"[\s.):]+", steps[0].comment)[:-1]


def _whole_number(name: Name) -> int | None:
    found = re.fullmatch(r"([0-9]{1,3})\.?", name.text)
    return int(found[1]) if found else None
