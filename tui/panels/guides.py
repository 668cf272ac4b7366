"""What the example and a lesson have to say."""

from collections.abc import Sequence

from textual.content import Content

from rpn.workspace.actions import offer
from rpn.workspace.view.guides import ExampleView, KeysRow, LessonView, Part, Span
from tui.colours import BLUE, GOLD, GREEN, QUIET, RED
from tui.drawing import BLANK, Drawing, flowed, hanging, offered, padded, wrapped

_TWO_COLUMNS_FROM = 72  # columns
_MARKS = {"right": ("✓ ", GREEN), "wrong": ("✗ ", RED), "given": ("• ", BLUE)}
_PROGRESS = {"done": ("✓ ", GREEN), "next": ("▶ ", GOLD), "later": ("  ", "")}


def welcome_rows(example: ExampleView, width: int) -> list[Content]:
    """The first screen: what the example is about, and what to press."""
    heading = Content.styled(example.welcome_heading, f"bold {GOLD}")
    top = [*wrapped(heading, width), *wrapped(Content(example.welcome), width), BLANK]
    terms = [Content.assemble((f" {term.name}  ", f"bold {BLUE}"), term.meaning) for term in example.legend]
    offers = [offered(each) for each in example.offers]
    last_offer = offered(offer("terms", "explains the words and signs"))
    footnote = Content.styled("Or just use it: 2 Enter 3 + gives 5.", QUIET)
    if width < _TWO_COLUMNS_FROM:
        return [*top, *terms, BLANK, *_stage(example, width), BLANK, *offers, last_offer, footnote]
    pairs = zip([*terms, footnote], [*offers, last_offer], strict=True)
    return [*top, *_stage(example, width), BLANK, *(padded(left, 38) + right for left, right in pairs)]


def banner_rows(example: ExampleView, width: int) -> list[Content]:
    """What the example has found, which keys come next, and what its letters mean."""
    offers = example.offers[: 1 if example.welcome else None]
    rows = [*_stage(example, width), *flowed(map(offered, offers), width, "  ")]
    # Blank rows keep the panels below from moving whenever the text grows or shrinks.
    return [*rows, *[BLANK] * ((2 if width >= _TWO_COLUMNS_FROM else 4) - len(rows)), *_legend(example, width)]


def _stage(example: ExampleView, width: int) -> list[Content]:
    heading = Content.styled(example.heading, f"bold {RED}" if example.has_been_left else "bold")
    return wrapped(heading + f" {example.text}", width)


def _legend(example: ExampleView, width: int) -> list[Content]:
    """The fullest form of the legend that fits on one row."""
    for is_short, gap in ((False, "   "), (True, "   "), (True, "  "), (True, " ")):
        terms = (
            Content.assemble((term.name, f"bold {BLUE}"), (f" {term.short if is_short else term.meaning}", QUIET))
            for term in example.legend
        )
        if len(rows := flowed(terms, width, gap)) == 1:
            break
    return rows


def lesson_page(lesson: LessonView, width: int) -> Drawing:
    """The page, with its focus on the next line of keys, or else on what has most lately been added to it."""
    rows = wrapped(Content.styled(lesson.title, f"bold {GOLD}"), width)
    parts = [
        *lesson.parts,
        *(Part((Span("Hint: ", False), *hint), None) for hint in lesson.hints),
        *(Part((), keys) for keys in lesson.worked),
    ]
    column = min(max((len(part.keys.text) for part in parts if part.keys), default=0), width // 2)
    upcoming, latest = range(0), None
    for at, part in enumerate(parts):
        if at and not (part.keys and parts[at - 1].keys):
            rows.append(BLANK)
        start, is_hint = len(rows), at >= len(lesson.parts) and not part.keys
        if part.keys:
            rows += _line_of_keys(part.keys, column, width)
        else:
            rows += wrapped(_paragraph(part.paragraph).stylize_before(BLUE if is_hint else ""), width)
        if part.keys and part.keys.progress == "next":
            upcoming = range(start, len(rows))
        elif is_hint or (part.keys and part.keys.progress == "done"):
            latest = start
    rows += _typed_as(lesson, width)
    focus = upcoming or (range(0) if latest is None else range(latest, len(rows)))
    return Drawing(rows, focus, (lesson.page_number, lesson.title))


def _paragraph(spans: Sequence[Span]) -> Content:
    return Content.assemble(*((span.text, "bold") if span.is_key else span.text for span in spans))


def _line_of_keys(keys: KeysRow, column: int, width: int) -> list[Content]:
    text = Content.styled(keys.text, f"bold {GOLD}" if keys.progress == "next" else "bold")
    if keys.result:
        text = padded(text, column) + Content.styled(f"  ⇒ {keys.result}", GREEN)
    return hanging(Content.styled(*_PROGRESS[keys.progress]), text, width)


def _typed_as(lesson: LessonView, width: int) -> list[Content]:
    """A sentence such as `Type Enter for ENTER, v for R↓.`"""
    items = [
        Content.assemble((typed, GOLD), (f" for {name}{',' if count < len(lesson.typed_as) else '.'}", QUIET))
        for count, (name, typed) in enumerate(lesson.typed_as, 1)
    ]
    return flowed([Content.styled("Type", QUIET), *items], width) if items else []


def lesson_controls(lesson: LessonView, width: int) -> list[Content]:
    """The marking of an answer, and the ways on. They stand below the page, and never scroll away with it."""
    rows: list[Content] = []
    if lesson.marking:
        mark, ink = _MARKS[lesson.marking.kind]
        rows += (row.stylize(f"bold {ink}") for row in hanging(Content(mark), Content(lesson.marking.text), width))
    place = Content.styled(f"{lesson.page_number} of {len(lesson.contents)}", QUIET)
    ways = [*(offered(each) for each in (lesson.back, *lesson.onward) if each), place]
    helps = [offered(each) for each in lesson.help_offers]
    together = flowed([*helps, *ways], width, "  ")
    return [*rows, *(together if len(together) == 1 else flowed(helps, width, "  ") + flowed(ways, width, "  "))]
