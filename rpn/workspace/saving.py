"""The commands that write files, and the question that comes before any unsaved work would be lost."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from rpn.cards import card_bytes
from rpn.debugger import RecordingError, recorded_test
from rpn.errors import RpnError
from rpn.file_kinds import FileKind
from rpn.listing import with_test
from rpn.listing.sources import SUFFIX
from rpn.machine.operations.cards import data_written
from rpn.reading import parse_listing
from rpn.text import visible
from rpn.workspace.commands import command
from rpn.workspace.desk import Desk
from rpn.workspace.document import NewTest
from rpn.workspace.storage import typed_path
from rpn.workspace.surroundings import Question
from rpn.workspace.tasks import CANCEL, Task, apart, ask, choose, confirm, inform

CARD_SUFFIX = ".card"


def would_lose_work(desk: Desk) -> bool:
    """Whether leaving what is open would lose something that the user has keyed or typed."""
    session, lesson = desk.session, desk.session.lesson
    if lesson:
        return lesson.is_begun and not desk.autosave.can_keep_work
    return session.has_unsaved_steps or session.has_faulty_text


def settle_unsaved(desk: Desk) -> Task[None]:
    """Ask what is to become of any work that leaving would lose."""
    desk.runner.stop()
    if not would_lose_work(desk):
        return
    if desk.session.lesson:
        yield from confirm("Leave the lesson?", "Your place in it and your answers cannot be kept.", "Leave")
        return
    message = "The text in the editor is not saved." if desk.session.has_faulty_text else "Your steps are not saved."
    if (yield from choose("Save first?", message, CANCEL, "Save", "Discard")) == "Save":
        yield from save(desk)


@command
def save(desk: Desk) -> Task[None]:
    """Save to the user's own open file without asking, unless someone else has changed it."""
    path = desk.session.document.suggested_path
    if desk.session.document.holds(path):
        yield from _write(desk, path, f"Saved {path}.")
    else:
        yield from save_as(desk)


@command
def save_as(desk: Desk) -> Task[None]:
    desk.runner.stop()
    path = yield from destination(desk, "Save the listing", desk.session.document.suggested_path)
    editor = desk.session.editor
    if editor and editor.has_errors:
        desk.storage.write(path, editor.text.encode(errors="replace"), FileKind.LISTING)
        desk.tell(f"Saved {path} as it stands in the editor, mistakes and all.", "warning")
    else:
        yield from _write(desk, path, f"Saved {path}.")


@command
def save_test(desk: Desk) -> Task[None]:
    """Add the keys just pressed to the listing, as a test that is known to pass."""
    session, document = desk.session, desk.session.document
    desk.runner.stop()
    if session.has_faulty_text:
        raise RpnError("The text in the editor has mistakes. Mend them, and then save the test.")
    listing, since = session.listing, session.presses_saved
    lines = yield from apart(partial(recorded_test, desk.debugger, listing.instructions, since, listing.presets))
    yield from _prove(desk, lines)
    preview = "".join(f"    {keys}  => {display}\n" for keys, display in lines)
    taken = {test.name for test in listing.tests}
    suggestion = next(name for number in range(1, len(taken) + 2) if (name := f"example {number}") not in taken)
    caution = "The steps that you have changed will be saved too. " if document.differs(session.state.program) else ""
    message = f"{preview}\n{caution}What does this test show?"
    name = yield from ask(Question("text", "Save a test", message, suggestion=suggestion))
    path = document.suggested_path
    if not document.holds(path):
        path = yield from destination(desk, "Save the listing with its new test", path)
    yield from _write(desk, path, f"Added the test to {path}.", (name.strip() or suggestion, lines))
    session.presses_saved = desk.debugger.presses


def _prove(desk: Desk, lines: list[tuple[str, str]]) -> Task[None]:
    """Raise RecordingError unless these lines pass once they have been written into the listing and read again."""
    from rpn.testing.slices import run_in_slices  # It would delay the first frame.

    text, _, model = desk.session.document.text_with(desk.session.state.program)
    listing = yield from apart(partial(parse_listing, with_test(text, "the new test", lines), "the new test", model))
    (verdict,) = yield from run_in_slices(replace(listing, tests=listing.tests[-1:]))
    if verdict.failure:
        raise RecordingError(f"These keys would not pass as a test: {verdict.failure}")


@command
def write_card(desk: Desk) -> Task[None]:
    desk.runner.stop()
    content = card_bytes(desk.debugger.machine)
    path = yield from destination(desk, "Write a data card", Path(f"data{CARD_SUFFIX}"))
    desk.storage.write(path, content, FileKind.DATA_CARD)
    desk.amend(lambda machine: data_written(machine.state))
    desk.tell(f"Wrote the registers to {path}.")


def destination(desk: Desk, heading: str, suggestion: Path) -> Task[Path]:
    """Ask where a file is to go, and whether one that is there may be replaced."""
    storage = desk.storage
    message = "In which file?" if storage.has_folders else "Download it under which name?"
    answer = yield from ask(Question("text", heading, message, suggestion=str(suggestion)))
    path = typed_path(answer) if storage.has_folders else Path(Path(visible(answer).strip()[:200]).name)
    if not path.name or path.name == ".." or storage.is_folder(path):
        raise RpnError(f"{path}: this is a folder, not a file")
    if not path.suffix and path != suggestion:
        path = path.with_name(path.name + (suggestion.suffix or SUFFIX))
    if storage.exists(path) and not (suggestion.suffix != CARD_SUFFIX and desk.session.document.holds(path)):
        yield from confirm("Replace the file?", f"{path} is already there, with other contents.", "Replace")
    return path


def _write(desk: Desk, path: Path, done: str, test: NewTest | None = None) -> Task[None]:
    """Save the listing with the calculator's steps. If those are new, also run its tests."""
    from rpn.testing.slices import run_in_slices  # It would delay the first frame.

    desk.runner.stop()
    session, program = desk.session, desk.session.state.program
    is_edited = session.document.differs(program)
    document = session.document.save(path, program, test)
    session.saved(document)
    desk.tell(done)
    verdicts = (yield from run_in_slices(document.listing)) if is_edited else []
    if failed := next((each for each in verdicts if each.failure), None):
        # This waits for an answer, since a notice would not be seen by someone who is leaving.
        yield from inform(
            "A test fails", f"{done} With the new steps, its test '{failed.name}' fails: {failed.failure}"
        )
