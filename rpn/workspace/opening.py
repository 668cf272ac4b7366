"""The commands that replace what is open: with a file, a lesson, a card, another model, or nothing."""

import binascii
from base64 import b64decode
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from rpn import lessons
from rpn.cards import load_data_card
from rpn.errors import RpnError
from rpn.file_kinds import FileKind, kind_by_appearance, kind_by_signature
from rpn.lessons import Lesson
from rpn.listing import Listing, ListingError
from rpn.listing.sources import SUFFIX
from rpn.machine import MODEL_NAMES, find_model
from rpn.reading import parse_listing, read_data
from rpn.text import count, visible
from rpn.workspace.autosave import UNSAVED
from rpn.workspace.command_line import LONGEST_LINE, is_listing
from rpn.workspace.commands import command, keys
from rpn.workspace.desk import Desk
from rpn.workspace.document import Document
from rpn.workspace.saving import CARD_SUFFIX, settle_unsaved, would_lose_work
from rpn.workspace.surroundings import Question
from rpn.workspace.tasks import CANCEL, Task, apart, ask, choose, confirm
from rpn.workspace.versions import version_for

Content = TypeVar("Content")
LISTING_SUFFIXES = (SUFFIX, ".txt", ".md", ".dat", ".hpp", ".crd", ".hp25", ".hp29", ".hp67", ".xml")
_MOST_REASONS = 3
_MOST_LINES_OF_ERROR = 6


@command
def new(desk: Desk) -> Task[None]:
    names = sorted(MODEL_NAMES, key=lambda name: name != desk.session.model.name)
    model = find_model((yield from choose("New", "A blank calculator of which model?", *names)))
    yield from settle_unsaved(desk)
    yield from desk.open(desk.document(Listing(model)), with_memory=False)


@command
def open_listing(desk: Desk) -> Task[None]:
    storage, suffixes = desk.storage, (*LISTING_SUFFIXES, lessons.SUFFIX, CARD_SUFFIX)
    source = yield from ask(Question("pick", "Open a listing", items=tuple(storage.listings()), suffixes=suffixes))
    if source.lower().endswith(lessons.SUFFIX):
        yield from _open(desk, partial(storage.read_lesson, source))
    elif not _took_data_card(desk, storage.content(Path(source)) or b"", source):
        yield from _open(desk, lambda: desk.document(storage.read_listing(source)))


@command
def open_lesson(desk: Desk) -> Task[None]:
    items = tuple(
        item._replace(title=f"{item.title} (begun)") if desk.autosave.has_lesson(item.title) else item
        for item in desk.storage.lessons()
    )
    source = yield from ask(Question("pick", "Open a lesson", items=items, suffixes=(lessons.SUFFIX,)))
    yield from _open(desk, partial(desk.storage.read_lesson, source))


@command
def upload(desk: Desk, name: str, content: str, other_name: str = "", other_content: str = "") -> Task[None]:
    """Open a file that the user has sent, in base64: a listing, a lesson or a data card.

    An emulator's card may come with a second file, for its other side.
    """
    (name, data), other = _uploaded(desk, name, content), _uploaded(desk, other_name, other_content)
    if _took_data_card(desk, data, name):
        return
    if not kind_by_signature(data) and kind_by_appearance(data, Path(name).suffix) is FileKind.LESSON:
        yield from _open(desk, partial(desk.storage.lesson_in, data, name))
    else:
        listing = yield from apart(partial(_on_own_or_this_model, partial(_listing_in, data, name, other), desk))
        yield from _open_brought(desk, desk.document(listing))
        _tell_loaded(desk, name, listing)


@command
def paste(desk: Desk, text: str) -> Task[None]:
    """Open a pasted listing. Other text is offered as a line of keys."""
    _refuse_if_large(desk, len(text), "The pasted text")
    if is_listing(text):
        listing = yield from apart(partial(_on_own_or_this_model, partial(parse_listing, text, "pasted"), desk))
        yield from _open_brought(desk, desk.document(listing, never_saved=True))
        _tell_loaded(desk, "the pasted listing", listing)
    elif line := visible(" ".join(text[: LONGEST_LINE + 1].split())):
        keys(desk, (yield from ask(Question("text", "Press these keys?", "This is no listing.", suggestion=line))))


@command
def reload(desk: Desk) -> Task[None]:
    """Read the open file again, since it has changed on disk."""
    session, document = desk.session, desk.session.document
    if session.lesson or not (desk.storage.has_folders and document.listing.path):
        return
    try:
        listing = document.read_again()
        if session.has_unsaved_steps:
            message = f"{document.name} has changed on disk, and the steps that you keyed in are not saved."
            yield from confirm("Reload?", message, "Reload and lose them")
            listing = document.read_again()
    except RpnError as error:
        # The user is in an editor, so this should not wait for an answer.
        desk.tell("\n".join(["Not reloaded.", *str(error).splitlines()[:_MOST_LINES_OF_ERROR]]), "error")
        return
    if listing.model is session.model:
        session.load(desk.document(listing))
    else:
        yield from desk.open(desk.document(listing))
    desk.tell(f"Reloaded {document.name}.")
    desk.tell_warnings()


@command
def change_model(desk: Desk) -> Task[None]:
    others = [name for name in MODEL_NAMES if name != desk.session.model.name]
    message = "The program goes with you where it can. The stack and the registers start empty."
    model = find_model((yield from choose("Change calculator", message, *others)))
    yield from settle_unsaved(desk)
    source = desk.session.document.origin or desk.session.document
    listing = source.listing
    try:
        if listing.model.name != model.name:
            listing = yield from apart(partial(version_for, source, model))
    except ListingError as error:
        reasons = [f"Line {each.line}: {each.message}" for each in error.problems] or [str(error)]
        more = [f"… and {len(reasons) - _MOST_REASONS} more."] if len(reasons) > _MOST_REASONS else []
        message = "\n".join([*reasons[:_MOST_REASONS], *more])
        yield from confirm(f"The program cannot go to an {model.name}", message, "Go without it")
        listing = Listing(model)
    if listing.path and listing.steps and source.own_file:
        listing = desk.storage.read_listing(source.source, model.name)  # It may have changed while the port was open.
    document = desk.document(listing, never_saved=source.never_saved and bool(listing.steps))
    document.origin = None if listing.path or listing is source.listing else source
    yield from desk.open(document)


@command
def read_card(desk: Desk) -> Task[None]:
    model, storage = desk.session.model, desk.storage
    _require_card_reader(desk)
    items = tuple(item for item in storage.listings() if item.model == model.name)
    suffixes = (CARD_SUFFIX, *LISTING_SUFFIXES)
    source = yield from ask(Question("pick", "Read a card", items=items, suffixes=suffixes, upload="upload_card"))
    if not _took_data_card(desk, storage.content(Path(source)) or b"", source):
        yield from _read_program_card(desk, partial(storage.read_listing, source, model.name))


@command
def upload_card(desk: Desk, name: str, content: str, other_name: str = "", other_content: str = "") -> Task[None]:
    """As `upload`, but the file is fed into the card reader, so the stack and the registers stay."""
    _require_card_reader(desk)
    (name, data), other = _uploaded(desk, name, content), _uploaded(desk, other_name, other_content)
    if not _took_data_card(desk, data, name):
        yield from _read_program_card(desk, partial(_listing_in, data, name, other, desk.session.model.name))


@command
def quit_(desk: Desk) -> Task[None]:
    yield from settle_unsaved(desk)
    desk.save()
    desk.autosave.forget(UNSAVED)  # The user has left on purpose, so no steps are offered back next time.
    lesson = desk.session.lesson
    is_kept = lesson and lesson.is_begun and desk.autosave.can_keep_work
    desk.autosave.close()
    desk.screen.close("Your work on the lesson is kept. Open the lesson again to go on." if is_kept else "")


def _open(desk: Desk, read: Callable[[], Document | Lesson]) -> Task[None]:
    yield from desk.open((yield from _read_instead(desk, read)))
    desk.tell_warnings()


def _read_instead(desk: Desk, read: Callable[[], Content]) -> Task[Content]:
    """Read a file to take the open one's place, offering to save that first.

    A bad file is refused before anything is asked. Saving may change the file, so it is then read again.
    """
    content = yield from apart(read)
    if not would_lose_work(desk):
        return content
    yield from settle_unsaved(desk)
    return (yield from apart(read))


def _open_brought(desk: Desk, document: Document) -> Task[None]:
    """Open a listing that was pasted or sent. In a lesson, it may be the learner's answer to a question."""
    session, listing = desk.session, document.listing
    if session.lesson:
        message = "Its steps can go into this lesson's calculator, or you can leave the lesson and open it."
        answers = ["Use its steps"] if _fits(listing, desk) else []
        if not answers:
            message = f"It does not fit this lesson's {session.model.name}, but you can leave the lesson and open it."
        if (yield from choose(f"Load {document.name}?", message, CANCEL, *answers, "Leave the lesson")) in answers:
            yield from _confirm_replacing_learners_steps(desk)
            session.load(document)
            return
    yield from _open(desk, lambda: document)


def _confirm_replacing_learners_steps(desk: Desk) -> Task[None]:
    if desk.session.lesson and desk.session.lesson.has_own_steps:
        yield from confirm("Replace your steps?", "The steps that you keyed in are not saved.", "Replace")


def _tell_loaded(desk: Desk, name: str, listing: Listing) -> None:
    desk.tell(f"Loaded {name}: {count(len(listing.steps), 'step')} for the {listing.model.name}.")


def _fits(listing: Listing, desk: Desk) -> bool:
    model = desk.session.model
    is_same_kind = listing.model.name == model.name and len(listing.steps) <= model.steps
    return is_same_kind and all(each.name in model.instructions for each in listing.instructions)


def _on_own_or_this_model(read: Callable[[str | None], Listing], desk: Desk) -> Listing:
    """Read a listing for the model that it names, or else for the calculator that is open."""
    try:
        return read(None)
    except ListingError:
        return read(desk.session.model.name)


def _listing_in(data: bytes, name: str, other: tuple[str, bytes], model: str | None) -> Listing:
    return read_data(data, name, model, dict([other])).whole()


def _require_card_reader(desk: Desk) -> None:
    if not desk.session.model.has_card_reader:
        raise RpnError(f"The {desk.session.model.name} has no card reader.")


def _took_data_card(desk: Desk, data: bytes, name: str) -> bool:
    """Load the registers from this file if it is a data card, and say whether it was."""
    if kind_by_signature(data) is not FileKind.DATA_CARD and not (data and name.lower().endswith(CARD_SUFFIX)):
        return False
    desk.amend(partial(load_data_card, data, name))
    desk.tell(f"Read the registers from {name}.")
    return True


def _read_program_card(desk: Desk, read: Callable[[], Listing]) -> Task[None]:
    session = desk.session
    if session.state.merging:
        card = yield from apart(read)
        desk.amend(lambda machine: machine.read_program_card(card.instructions, card.presets))
        return
    yield from _confirm_replacing_learners_steps(desk)
    card = yield from (apart(read) if session.lesson else _read_instead(desk, read))
    session.load(desk.document(card), as_card=True)


def _uploaded(desk: Desk, name: str, base64_content: str) -> tuple[str, bytes]:
    name = visible(name)[-200:] or "file"
    _refuse_if_large(desk, len(base64_content) // 4 * 3 - 2, name)
    try:
        return name, b64decode(base64_content)
    except (binascii.Error, ValueError):
        raise RpnError(f"{name}: the file was damaged on its way here") from None


def _refuse_if_large(desk: Desk, size: int, name: str) -> None:
    if size > desk.limits.upload_bytes:
        raise RpnError(f"{name} is larger than the limit of {desk.limits.upload_bytes:,} bytes.")
