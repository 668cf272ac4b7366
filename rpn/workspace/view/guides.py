"""What the example or a lesson has to say now, and what it offers to do next."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from rpn.lessons import Lesson, Page
from rpn.listing.structure import Expectation, KeyLine
from rpn.machine import Model, State
from rpn.machine.keystrokes import PRGM, RUN, Stroke, read_keys
from rpn.machine.number_keys import read_number
from rpn.text import visible
from rpn.workspace.actions import Offer, computer_keys, offer
from rpn.workspace.example_guide import ExampleGuide
from rpn.workspace.lesson_guide import Attempt, LessonGuide, display_of
from rpn.workspace.session import Session
from rpn.workspace.view.terms import LEGEND, Term

_WELCOME_HEADING = "How many fish were in the sea?"
_WELCOME = (
    "Whiting are North Sea fish. From the number caught at each age, this 1978 program works out how many were "
    "alive, oldest first."
)


class ExampleView(NamedTuple):
    welcome_heading: str  # This and `welcome` are empty once the user has begun.
    welcome: str
    heading: str
    text: str
    offers: tuple[Offer, ...]  # the likeliest first
    legend: tuple[Term, ...]  # always to be in view, in their short form if need be
    has_been_left: bool


class Span(NamedTuple):
    """A piece of a paragraph."""

    text: str
    is_key: bool  # It is the name of a key or a function.


class KeyWord(NamedTuple):
    """A number or a function, in a line of keys."""

    text: str
    is_number: bool
    is_switch: bool  # It is PRGM or RUN, a position of the mode switch.
    shift: str  # the shift key that its function needs; or the shift key that it is itself


class KeysRow(NamedTuple):
    """A lesson's line of keys."""

    text: str
    words: tuple[KeyWord, ...]
    progress: Literal["done", "next", "later"]
    result: str  # empty until they have been pressed, so that the learner can think what it will be


class Part(NamedTuple):
    """Either a paragraph or a line of keys."""

    paragraph: tuple[Span, ...]
    keys: KeysRow | None


class Marking(NamedTuple):
    """The latest word on an answer. A screen keeps it in view."""

    kind: Literal["right", "wrong", "given"]
    text: str


class PageEntry(NamedTuple):
    title: str
    standing: Literal["page", "open", "done"]  # a plain page, an open question, or one that has been answered


class TypedAs(NamedTuple):
    """The computer's keys for a function, where they differ from its name."""

    name: str
    typed: str


class LessonView(NamedTuple):
    page_number: int  # from 1
    title: str  # the page's own title
    is_question: bool
    is_homework: bool
    parts: tuple[Part, ...]
    hints: tuple[tuple[Span, ...], ...]  # those that have been asked for, which go below the parts
    worked: tuple[KeysRow, ...]  # the worked keys, if they are to be shown
    marking: Marking | None
    help_offers: tuple[Offer, ...]  # a hint, and the worked keys
    back: Offer | None
    onward: tuple[Offer, ...]  # the likeliest first
    typed_as: tuple[TypedAs, ...]
    contents: tuple[PageEntry, ...]
    panel: str  # the one that the page talks about; may be empty


class HandoutPage(NamedTuple):
    """A page of a lesson as it is printed: with the results of its keys, but no hints and no answer."""

    title: str
    is_question: bool
    parts: tuple[Part, ...]


def example_of(session: Session) -> ExampleView | None:
    example = session.example
    if not example:
        return None
    if example.has_been_left:
        heading, text = "You have left the example.", "These numbers are your own."
        offers = [offer("next", "returns to the example", "Return to the example")]
    elif example.finished:
        heading, text = "The cohort is rebuilt.", example.stage.task
        offers = [offer("open_lesson", "opens a lesson on why it works", "Learn why it works")]
    elif example.is_mid_run:
        heading, text = f"Age {example.stage.age}: finding {example.stage.finds}.", _mid_run_text(example, session)
        offers = [offer("next", "runs to the end", "Run to the end"), offer("step", "one step")]
        offers[1:1] = [offer("iterate", "one iteration")] if example.stage.finds == "F" else []
    else:
        heading, text, offers = example.stage.heading, example.stage.task, _stage_offers(example)
    welcome = (_WELCOME_HEADING, _WELCOME) if example.is_at_welcome else ("", "")
    return ExampleView(*welcome, heading, text, tuple(offers), LEGEND, example.has_been_left)


def _stage_offers(example: ExampleGuide) -> list[Offer]:
    stage = example.stage
    if example.is_at_welcome:
        return [
            offer("next", f"presses the keys that find {stage.finds}", f"Find {stage.finds}"),
            offer("step", "runs one step of the program", "One step"),
            offer("iterate", "shows Newton's method at work", "One iteration"),
            offer("open_lesson", "teaches you the calculator", "Lessons"),
        ]
    is_begun = example.script.position not in example.script.starts
    keys = " ".join(example.script.rest_of_line) if is_begun else stage.keys
    onward = offer("next", f"presses {keys}", f"Press {keys}")
    if stage.finds:
        onward = offer("next", f"finds {stage.finds}: {keys}", f"Find {stage.finds}: {keys}")
    return [onward, offer("iterate", "one iteration")] if stage.finds == "F" else [onward]


def _mid_run_text(example: ExampleGuide, session: Session) -> str:
    """What the program is doing, as far as the registers show it."""
    if not session.cohort:  # The listing's registers have other names, so they cannot be followed.
        return "The program is part-way through."
    periods = session.cohort.periods
    if example.stage.finds != "F":
        return "The survivors are scaled up by e^Z." if periods else "The oldest age has steps of its own, down here."
    if not periods or periods[-1].n is not None:
        return "First it needs r, the survivors per fish caught."
    period = periods[-1]
    iterations = len(period.estimates) + period.earlier_estimates - 1
    if not iterations:
        return f"F₀ = {period.estimates[-1]:.4f} is only a starting guess."
    return f"Iteration {iterations} gives F = {period.estimates[-1]:.7g}."


def lesson_of(session: Session) -> LessonView | None:
    guide = session.lesson
    if not guide:
        return None
    page, attempt, model = guide.page, guide.attempt, session.model
    question = page.question
    hints = question.hints[: attempt.hints] if question and not (attempt.is_revealed or attempt.is_right) else ()
    worked = question.answer if question and attempt.is_revealed else ()
    return LessonView(
        page_number=guide.page_number + 1,
        title=visible(page.title),
        is_question=question is not None,
        is_homework=guide.is_homework,
        parts=parts_of(page.parts, model, guide.lines_done),
        hints=tuple(spans_of(hint, model) for hint in hints),
        worked=tuple(part.keys for part in parts_of(worked, model, guide.lines_done) if part.keys),
        marking=_marking(guide, session),
        help_offers=_help_offers(guide),
        back=offer("previous", "back") if guide.page_number or guide.script.position else None,
        onward=_onward_in_homework(guide, session.state) if guide.is_homework else _onward(guide),
        typed_as=_typed_as(guide.shown_lines, model),
        contents=tuple(map(_entry, guide.pages, guide.attempts)),
        panel=page.panel,
    )


@lru_cache(maxsize=16)
def handout_of(lesson: Lesson) -> tuple[HandoutPage, ...]:
    model = lesson.listing.model
    return tuple(
        HandoutPage(visible(page.title), page.question is not None, parts_of(page.parts, model, len(page.key_lines)))
        for page in lesson.pages
    )


@lru_cache(maxsize=512)
def parts_of(parts: tuple[str | KeyLine, ...], model: Model, lines_done: int) -> tuple[Part, ...]:
    """A page's paragraphs and lines of keys, of which so many have been pressed."""
    shown, lines_before = [], 0
    for part in parts:
        if isinstance(part, str):
            shown.append(Part(spans_of(part, model), None))
            continue
        words = tuple(_key_word(stroke, model) for stroke in read_keys(part.keys, model))
        row = KeysRow(visible(part.keys), words, "next" if lines_before == lines_done else "later", "")
        if lines_before < lines_done:
            row = row._replace(progress="done", result=visible(", ".join(map(_result_text, part.expectations))))
        shown.append(Part((), row))
        lines_before += 1
    return tuple(shown)


def _result_text(expectation: Expectation) -> str:
    if expectation.subject == "shown":
        return f"shows {expectation.value.replace(' |', ', then')}"
    return str(expectation)


def _key_word(stroke: Stroke, model: Model) -> KeyWord:
    if stroke.faces[0] in (PRGM, RUN):
        return KeyWord(stroke.faces[0].strip("[]"), False, True, "")
    is_number = read_number(stroke.text) is not None
    return KeyWord(visible(stroke.text), is_number, False, stroke.faces[0] if stroke.faces[0] in model.shifts else "")


def spans_of(paragraph: str, model: Model) -> tuple[Span, ...]:
    """A paragraph, split at the names of keys."""
    pieces = _key_names(model).split(visible(paragraph))
    return tuple(Span(piece, at % 2 == 1) for at, piece in enumerate(pieces) if piece)


@lru_cache
def _key_names(model: Model) -> re.Pattern[str]:
    """A pattern for the names of keys and functions that cannot be taken for an ordinary word, or for a formula."""
    names = {each.text.removesuffix(each.operand).strip() for each in model.instructions.values()}
    names |= {*model.commands.values(), "R↓", "R↑", "x↔y", "x²", "√x"}
    distinct = [name for name in names if re.match("[A-Z]{2}|R[/↓↑]|x[↔²]|√x", name)]
    longest_first = "|".join(map(re.escape, sorted(distinct, key=len, reverse=True)))
    return re.compile(rf"(?<![^\s(])({longest_first})(?![^\s.,:;?)])")


def _marking(guide: LessonGuide, session: Session) -> Marking | None:
    attempt = guide.attempt
    if guide.strayed and not (guide.page.question or guide.page_done):
        return Marking("wrong", "That is not the lesson's next key.")
    if attempt.is_right:
        return Marking("right", "That is how." if attempt.is_revealed else "Right.")
    if attempt.answer:
        given = display_of(attempt.answer, session.model)
        if not guide.script.has_keyed(attempt.answer.program):
            given += " and your program"
        if attempt.answer == session.state:
            return Marking("given", f"Answer given: {given}")
        return Marking("given", f"Your earlier answer, {given}, stands until you give another.")
    return Marking("wrong", f"Not yet: {visible(attempt.mistake)}.") if attempt.mistake else None


def _help_offers(guide: LessonGuide) -> tuple[Offer, ...]:
    question, attempt, offers = guide.page.question, guide.attempt, []
    if question and not (attempt.is_right or attempt.is_revealed):
        if attempt.hints < len(question.hints):
            offers.append(offer("hint", "hint"))
        if attempt.hints and not guide.is_homework:
            offers.append(offer("reveal", "worked keys"))
    return tuple(offers)


def _onward(guide: LessonGuide) -> tuple[Offer, ...]:
    if guide.finished:
        return (offer("open_lesson", "lessons"),)
    if guide.page_done:
        return (offer("next", "next page"),)
    if guide.page.question and not guide.attempt.is_revealed:
        return (offer("check", "check answer"),)
    return (_keys_offer(guide),)


def _keys_offer(guide: LessonGuide) -> Offer:
    if guide.strayed and not guide.page.question:
        return offer("next", "put it right")
    return offer("next", "press keys")


def _onward_in_homework(guide: LessonGuide, state: State) -> tuple[Offer, ...]:
    is_answered = guide.attempt.answer is not None
    if not guide.page_done:
        return (_keys_offer(guide),)
    leave = offer("next", "skip" if guide.page.question and not is_answered else "next page")
    if guide.finished:
        leave = offer("hand_in", "hand in")
    if not guide.page.question:
        return (leave,)
    if guide.attempt.answer == state:
        return (leave,)
    give = offer("check", "give this instead" if is_answered else "give answer")
    return (leave, give) if is_answered and not guide.has_new_work else (give, leave)


@lru_cache(maxsize=512)
def _typed_as(key_lines: tuple[KeyLine, ...], model: Model) -> tuple[TypedAs, ...]:
    strokes = (stroke for line in key_lines for stroke in read_keys(line.keys, model))
    typed = {stroke.text: computer_keys(stroke.faces) for stroke in strokes}
    return tuple(
        TypedAs(visible(name), keys)
        for name, keys in typed.items()
        if keys and keys.replace(" ", "") != name.replace("−", "-")
    )


def _entry(page: Page, attempt: Attempt) -> PageEntry:
    if not page.question:
        return PageEntry(visible(page.title), "page")
    return PageEntry(visible(page.title), "done" if attempt.is_right or attempt.answer else "open")
