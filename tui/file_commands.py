"""The actions that may have to ask something first: files, lessons, cards, another model, leaving."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from textual.notifications import SeverityLevel
from textual.screen import Screen

from rpn import lessons
from rpn.debugger import recorded_test
from rpn.errors import RpnError
from rpn.file_kinds import FileKind, kind_by_signature
from rpn.lessons import Lesson
from rpn.listing import Listing, ListingError
from rpn.listing.sources import SUFFIX
from rpn.machine import MODEL_NAMES, Machine, find_model
from rpn.reading import parse_listing
from rpn.text import count, visible
from tui.autosave import Autosave
from tui.dialogs.picker import Picker
from tui.dialogs.simple import Choice, Dialog, Prompt
from tui.document import Document, NewTest
from tui.session import Session
from tui.storage import typed_path
from tui.versions import version_for

Answer = TypeVar("Answer")
LISTING_SUFFIXES = (SUFFIX, ".txt", ".dat", ".hpp", ".hp25", ".hp29", ".hp67", ".xml")
CARD_SUFFIX = ".card"
_MOST_REASONS = 3


class _CancelledError(Exception):
    """The user has backed out."""


class FileCommands:
    def __init__(self, screen: Screen[None], session: Session) -> None:
        self._screen, self._session, self._storage = screen, session, session.storage
        self.autosave = Autosave(session, partial(self.tell, severity="warning"))
        self.under_way = False
        self._progress = asyncio.Event()  # set when the command has ended, or has opened a dialog
        self._ported: tuple[Document, Document] | None = None  # the open port, and what it was made from

    def start(self, command: Callable[[], Awaitable[None]]) -> None:
        """Run one command at a time, with the program stopped. An error is shown, and by then has changed nothing."""

        async def run() -> None:
            try:
                await command()
            except _CancelledError:
                pass
            except RpnError as error:
                await self._show(Choice("Nothing was changed", str(error)))
            finally:
                self.under_way = False
                self._progress.set()

        if not self.under_way:
            self.under_way = True
            self._session.controller.stop()
            self.autosave.save()
            self._screen.app.run_worker(run())

    async def settled(self) -> None:
        """Wait until any command has ended, or waits for the user."""
        while self.under_way and self._screen.app.screen is self._screen:
            self._progress.clear()
            await self._progress.wait()

    def tell(self, message: str, severity: SeverityLevel = "information") -> None:
        self._screen.notify(visible(message), severity=severity, markup=False)

    def tell_warnings(self) -> None:
        if warnings := self._session.warnings:
            more = f"\n`rpn check` shows all {len(warnings)} warnings." if len(warnings) > 1 else ""
            self.tell(f"Line {warnings[0].line}: {warnings[0].message}{more}", "warning")

    def watch_file(self) -> None:
        if self._screen.is_active and not self.under_way and self._session.document.newly_changed():
            self.start(self._reload)

    def turn_guide(self, *, forward: bool) -> None:
        """Move the lesson or example on or back, asking first if that would drop the learner's own steps."""
        guide = self._session.guide
        if not guide:
            self.tell("No lesson is open. Press l to choose one.")
            return
        turn = guide.forward if forward else guide.back

        async def ask_first() -> None:
            await self._settle_unsaved()
            turn()

        if self._session.unsaved:
            self.start(ask_first)
        else:
            turn()

    async def offer_back(self) -> None:
        """Ask about the steps that an earlier keypad left unsaved. Esc keeps them for another time."""
        for found in self.autosave.left_behind():
            steps = f"{count(len(found.listing.steps), 'step')} for the {found.listing.model.name}"
            message = f"A keypad was closed with steps that were not saved: {found.saved.name}, {steps}."
            answer = await self._show(Choice("Unsaved steps", message, ("Recover", "Later", "Discard")))
            if answer == "Recover":
                self.autosave.recover(found)
                return
            if answer == "Discard":
                found.file.delete()
            else:
                found.file.release()

    async def quit(self) -> None:
        await self._settle_unsaved()
        self._exit()

    def leave(self) -> None:
        """Quit, even from within a dialog if nothing would be lost. If something would, that dialog is cancelled."""
        app = self._screen.app
        if not self._session.unsaved:
            self._exit()
        elif self.under_way and isinstance(app.screen, Dialog):
            app.screen.dismiss()
        else:
            self.start(self.quit)

    async def new(self) -> None:
        names = sorted(MODEL_NAMES, key=lambda name: name != self._session.model.name)
        model = find_model(await self._ask(Choice("New", "A blank calculator of which model?", names)))
        await self._settle_unsaved()
        self._session.open(Listing(model))
        self.autosave.start_blank()

    async def open_pasted(self, text: str) -> None:
        """Open a pasted listing, on this calculator unless it names another or needs one."""
        try:
            listing = parse_listing(text, "pasted")
        except ListingError:
            listing = parse_listing(text, "pasted", self._session.model.name)
        await self._open(lambda: Document(listing, self._storage, never_saved=True))
        self.tell(f"Loaded the pasted listing: {count(len(listing.steps), 'step')} for the {listing.model.name}.")

    async def open_listing(self) -> None:
        suffixes = (*LISTING_SUFFIXES, lessons.SUFFIX)
        source = await self._ask(Picker("Open a listing", self._storage.listings(), suffixes, self._storage))
        is_lesson = str(source).lower().endswith(lessons.SUFFIX)
        await self._open(partial(self._storage.read_lesson if is_lesson else self._storage.read_listing, source))

    async def open_lesson(self) -> None:
        source = await self._ask(Picker("Open a lesson", self._storage.lessons(), (lessons.SUFFIX,), self._storage))
        await self._open(partial(self._storage.read_lesson, source))

    async def change_model(self) -> None:
        session = self._session
        others = [name for name in MODEL_NAMES if name != session.model.name]
        message = "The program goes with you where it can. The stack and the registers start empty."
        model = find_model(await self._ask(Choice("Change calculator", message, others)))
        await self._settle_unsaved()
        source = self._ported[1] if self._ported and self._ported[0] is session.document else session.document
        try:
            listing = source.listing if source.listing.model.name == model.name else version_for(source, model)
        except ListingError as error:
            reasons = [f"Line {each.line}: {each.message}" for each in error.problems] or [str(error)]
            more = [f"… and {len(reasons) - _MOST_REASONS} more."] if len(reasons) > _MOST_REASONS else []
            message = "\n".join([*reasons[:_MOST_REASONS], *more])
            await self._confirm(f"The program cannot go to an {model.name}", message, "Go without it")
            listing = Listing(model)
        if listing.path and listing.steps and source.own_file:
            listing = self._storage.read_listing(source.own_file, model.name)
        session.open(Document(listing, self._storage, never_saved=source.never_saved and bool(listing.steps)))
        self._ported = None if listing.path else (session.document, source)
        self.autosave.restore_memory()

    async def save(self) -> None:
        """Save to the user's own open file without asking, unless someone else has changed it."""
        path = self._session.document.suggested_path
        if self._session.document.holds(path):
            await self._write(path, f"Saved {path}.")
        else:
            await self.save_as()

    async def save_as(self) -> None:
        path = await self._destination("Save the listing", "In which file?", self._session.document.suggested_path)
        await self._write(path, f"Saved {path}.")

    async def save_test(self) -> None:
        session, document = self._session, self._session.document
        lines = recorded_test(session.debugger, session.listing.instructions, session.presses_saved)
        preview = "".join(f"    {keys}  => {display}\n" for keys, display in lines)
        taken = {test.name for test in document.listing.tests}
        suggestion = next(name for number in range(1, len(taken) + 2) if (name := f"example {number}") not in taken)
        name = await self._ask(Prompt("Save a test", f"{preview}\nWhat does this test show?", suggestion))
        path = document.suggested_path
        if not document.holds(path):
            path = await self._destination("Save the listing with its new test", "In which file?", path)
        await self._write(path, f"Added the test to {path}.", (name, lines))
        session.presses_saved = session.debugger.presses

    async def read_card(self) -> None:
        session = self._session
        self._need_card_reader()
        entries = [entry for entry in self._storage.listings() if entry.note.startswith(session.model.name)]
        source = await self._ask(Picker("Read a card", entries, (CARD_SUFFIX, *LISTING_SUFFIXES), self._storage))
        content = self._storage.content(Path(source)) or b""
        if kind_by_signature(content) is FileKind.DATA_CARD or str(source).lower().endswith(CARD_SUFFIX):
            self._amend(lambda machine: self._storage.read_data_card(source, machine))
            return
        card = await self._read_instead(partial(self._storage.read_listing, source, session.model.name))
        if session.state.merging:
            self._amend(lambda machine: machine.read_program_card(card.instructions, card.presets))
        else:
            session.reload(card, as_card=True)

    async def write_card(self) -> None:
        self._need_card_reader()
        path = await self._destination("Write a data card", "In which file?", Path(f"data{CARD_SUFFIX}"), own=False)
        self._amend(lambda machine: self._storage.write_data_card(path, machine))
        self.tell(f"Wrote the registers to {path}.")

    def _amend(self, change: Callable[[Machine], None]) -> None:
        self._session.controller.command(lambda: self._session.debugger.amend(change))

    def _exit(self) -> None:
        """Leave on purpose, so that nothing is offered back next time."""
        self.autosave.save()
        self.autosave.forget_steps()
        self.autosave.close()
        self._screen.app.exit()

    def _need_card_reader(self) -> None:
        if not self._session.model.has_card_reader:
            raise RpnError(f"The {self._session.model.name} has no card reader.")

    async def _write(self, path: Path, done: str, test: NewTest | None = None) -> None:
        session, program = self._session, self._session.state.program
        edited = session.document.differs(program)
        session.saved(session.document.save(path, program, test))
        failing = await asyncio.to_thread(session.document.failing_test) if edited else None
        if failing is None:
            self.tell(done)
        else:  # a notice would not be seen by someone who is leaving
            message = f"{done} With the new steps, its test '{failing}' fails. `rpn test` shows why."
            await self._show(Choice("A test fails", message))

    async def _open(self, read: Callable[[], Listing | Lesson | Document]) -> None:
        self._session.open(await self._read_instead(read))
        self.autosave.restore_memory()
        self.tell_warnings()

    async def _read_instead(self, read: Callable[[], Answer]) -> Answer:
        """Read a file to take the open one's place, offering to save that first.

        A bad file is refused before anything is asked. Saving may change the file, so it is then read again.
        """
        if self._session.unsaved:
            read()
            await self._settle_unsaved()
        return read()

    async def _reload(self) -> None:
        document = self._session.document
        try:
            listing = document.read_again()
            if self._session.unsaved:
                message = f"{document.name} has changed on disk, and the steps that you keyed in are not saved."
                await self._confirm("Reload?", message, "Reload and lose them")
                listing = document.read_again()
        except RpnError as error:
            # The user is in an editor, so this should not wait for an answer.
            self._screen.app.clear_notifications()
            self.tell("\n".join(["Not reloaded.", *str(error).splitlines()[:6]]), "error")
            return
        self._session.reload(listing)
        self._screen.app.clear_notifications()
        self.tell(f"Reloaded {document.name}.")
        self.tell_warnings()

    async def _settle_unsaved(self) -> None:
        if self._session.unsaved:
            message = "The steps that you keyed in are not saved."
            answer = await self._ask(Choice("Save first?", message, ("Cancel", "Save", "Discard")))
            if answer == "Save":
                await self.save()

    async def _destination(self, heading: str, message: str, suggestion: Path, *, own: bool = True) -> Path:
        if self._storage.has_folders:
            path = typed_path(await self._ask(Prompt(heading, message, str(suggestion))))
        else:
            path = Path(Path(await self._ask(Prompt(heading, "Download it under which name?", str(suggestion)))).name)
        if not path.name or self._storage.is_folder(path):
            raise RpnError(f"{path}: this is a folder, not a file")
        if not path.suffix and path != suggestion:
            path = path.with_suffix(suggestion.suffix or SUFFIX)
        if self._storage.exists(path) and not (own and self._session.document.holds(path)):
            await self._confirm("Replace the file?", f"{path} is already there, with other contents.", "Replace")
        return path

    async def _confirm(self, heading: str, message: str, consent: str) -> None:
        await self._ask(Choice(heading, message, ("Cancel", consent)))

    async def _ask(self, dialog: Dialog[Answer]) -> Answer:
        """The answer to a dialog, unless the user backs out of it."""
        answer = await self._show(dialog)
        if answer is None or (isinstance(dialog, Choice) and answer == "Cancel"):
            raise _CancelledError
        return answer

    async def _show(self, dialog: Dialog[Answer]) -> Answer | None:
        dismissed = self._screen.app.push_screen(dialog, wait_for_dismiss=True)
        self._progress.set()
        return await dismissed
