"""Reading the listings and lessons that a teacher has named, for a class or for a published page."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from rpn.errors import RpnError
from rpn.file_kinds import LESSON_SUFFIX, FileKind, kind_by_appearance
from rpn.files import is_bundled
from rpn.homework import give_aways, without_answers
from rpn.homework.answer_keys import LessonKey
from rpn.homework.setting import margins
from rpn.lessons import Lesson, bundled_lessons, read_lesson
from rpn.listing import Listing
from rpn.machine import find_model
from rpn.reading import content_of, read_listing
from rpn.web.bridge import Offering
from rpn.workspace.browser_storage import Handout
from rpn.workspace.lesson_guide import rehearsed
from rpn.workspace.surroundings import Limits
from rpn.workspace.versions import mesnil_for


def read_offering(
    names: Sequence[str],
    model: str | None,
    warn: Callable[[str], None],
    *,
    homework: bool = False,
    projector: bool = False,
) -> Offering:
    """Read everything that was named, once, so that the teacher hears of a mistake before any student does.

    `model` overrides each listing's own. With no names, the page starts on Mesnil's program. With `homework`, the
    lessons lose their answers.
    """
    if model:
        find_model(model)  # An unknown one is refused, even if only lessons are named.
    originals = [_read_handout(name, model) for name in dict.fromkeys(names)]
    if homework and not any(map(has_questions, originals)):
        raise RpnError("--homework needs a lesson with questions, and none is named")
    handouts: list[Handout] = []
    for original in originals:
        if isinstance(original, Lesson):
            _rehearse(original)
        for warning in _warnings(original, handouts, homework=homework):
            warn(warning)
        handout = without_answers(original) if homework and isinstance(original, Lesson) else original
        handouts.append(_with_own_name(_without_folders(handout), handouts))
    start = handouts[0] if handouts else _without_folders(mesnil_for(model or "HP-25"))
    return Offering(start, tuple(handouts), homework, projector)


def has_questions(handout: Handout) -> bool:
    return isinstance(handout, Lesson) and any(page.question for page in handout.pages)


def _read_handout(name: str, model: str | None) -> Handout:
    """Read a lesson or a listing, from a file or by its bundled name."""
    try:
        return read_lesson(name)
    except RpnError as as_lesson:
        if name.lower().endswith(LESSON_SUFFIX):
            raise
        try:
            return read_listing(name, model)
        except RpnError:
            if kind_by_appearance(content_of(name)[0], Path(name).suffix) is FileKind.LESSON:
                raise as_lesson from None
            raise


def _rehearse(lesson: Lesson) -> None:
    """Raises RpnError if no student could open the lesson, since its keys start a program that does not stop."""
    try:
        rehearsed(lesson, Limits())
    except RpnError as error:
        raise RpnError(f"{lesson.name}: {error}") from None


def _warnings(handout: Handout, earlier: Sequence[Handout], *, homework: bool) -> Iterator[str]:
    yield from map(str, handout.warnings)
    if not isinstance(handout, Lesson):
        return
    if any(isinstance(each, Lesson) and each.title == handout.title for each in earlier):
        yield f"{handout.name}: warning: another lesson has this title, so students' saved work on the two gets mixed"
    if homework:
        if has_questions(handout):
            yield from (f"warning: {doubt}" for doubt in LessonKey(handout).doubts)
        yield from map(str, give_aways(handout))
        if allowed := margins(handout):
            yield f"{handout.name}: note: answers must be this near to be marked right: {'; '.join(allowed)}"
        asked = [page.question.answer for page in handout.pages if page.question]
        for name, path in bundled_lessons().items():
            bundled = read_lesson(path)
            answers = (page.question.answer for page in bundled.pages if page.question)
            if bundled.title != handout.title and any(answer in asked for answer in answers):
                yield f"{handout.name}: warning: students can open the lesson {name}, which has some of these answers"


def _without_folders(handout: Handout) -> Handout:
    """A copy that does not say where the teacher keeps the file, so that no page can show that or go back to it."""
    if isinstance(handout, Listing):
        return _listing_without_folders(handout)
    name = Path(handout.name).name
    path = handout.path if is_bundled(handout.path) else Path(name)
    return replace(handout, name=name, path=path, listing=_listing_without_folders(handout.listing), warnings=())


def _listing_without_folders(listing: Listing) -> Listing:
    path = listing.path if is_bundled(listing.path) else None
    return replace(listing, name=Path(listing.name).name, path=path, warnings=())


def _with_own_name(handout: Handout, earlier: Sequence[Handout]) -> Handout:
    """The handout, renamed if a file from another folder has its name."""
    taken, path = {each.name for each in earlier}, Path(handout.name)
    if handout.name not in taken:
        return handout
    numbered = (f"{path.stem}-{number}{path.suffix}" for number in count(2))
    return replace(handout, name=next(name for name in numbered if name not in taken))
