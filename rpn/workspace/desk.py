"""What commands act on: the open session, and the ways to replace it with another or with saved work."""

from collections.abc import Callable
from functools import partial

from rpn.debugger import Debugger
from rpn.lessons import Lesson
from rpn.listing import Listing
from rpn.machine import Machine
from rpn.text import count, quoted, visible
from rpn.workspace.autosave import MEMORY, OLD_STEPS, UNSAVED, Autosave, lesson_key
from rpn.workspace.document import Document
from rpn.workspace.keypad_state import KeypadState
from rpn.workspace.lesson_guide import rehearsed
from rpn.workspace.panels import PanelName
from rpn.workspace.restoring import Recovered, recovered, restored
from rpn.workspace.runner import Runner
from rpn.workspace.session import RunnerFactory, Session
from rpn.workspace.storage import Slot, Storage
from rpn.workspace.surroundings import Appearance, Limits, Notice, Question, Screen, Severity
from rpn.workspace.tasks import Task, apart

_MOST_TITLES = 5  # in one notice


class Desk:
    """The session, with the storage and the screen. It stays the same while sessions come and go."""

    def __init__(
        self,
        start: Listing | Lesson,
        storage: Storage,
        screen: Screen,
        limits: Limits,
        appearance: Appearance,
        runner_for: RunnerFactory,
    ) -> None:
        self.storage, self.screen, self.limits, self.appearance = storage, screen, limits, appearance
        self.autosave = Autosave(storage.shelf, self._tell)
        self._runner_for = runner_for
        self.session = Session(
            start if isinstance(start, Lesson) else self.document(start), storage, limits, runner_for
        )

    @property
    def runner(self) -> Runner:
        return self.session.runner

    @property
    def debugger(self) -> Debugger:
        return self.session.debugger

    def document(self, listing: Listing, *, never_saved: bool = False) -> Document:
        return Document(listing, self.storage, never_saved=never_saved)

    def tell(self, text: str, severity: Severity = "information") -> None:
        self._tell(Notice(text, severity))

    def tell_warnings(self) -> None:
        """Tell of anything that was doubtful in the listing or the lesson that has just been read."""
        if warnings := self.session.warnings:
            more = f"\n`rpn check` shows all {len(warnings)} warnings." if len(warnings) > 1 else ""
            self.tell(f"Line {warnings[0].line}: {warnings[0].message}{more}", "warning")

    def show_panel(self, name: PanelName) -> None:
        """Put the panel in view on any screen, however small, so that the user sees what a command has done."""
        if name in self.session.available_panels:
            self.session.bring_forward(name)
            self.screen.reveal(name)

    def amend(self, change: Callable[[Machine], None]) -> None:
        """Change the calculator from outside, in a way that can be taken back."""
        self.runner.command(partial(self.debugger.amend, change))

    def save(self) -> None:
        self.autosave.save(self.session, self.appearance)

    def begin(self, *, resume: bool, offer_back: bool) -> Task[None]:
        """Bring back what earlier workspaces left. With `resume`, continuous memory brings back its program too."""
        shelf = self.storage.shelf
        if shelf and shelf.work_key and (yield from self._restore_work(shelf.work_key)):
            return
        if self.session.document.is_new_file:
            self.tell(f"{self.session.document.name} is a new file. Ctrl+S saves it, and m changes the calculator.")
        self.tell_warnings()
        if self.session.lesson:
            yield from self._offer_lesson()
            return
        yield from self._recall_memory(with_program=resume)
        if offer_back:
            yield from self._offer_unsaved()

    def open(self, start: Document | Lesson, *, with_memory: bool = True) -> Task[None]:
        """Start on another listing or a lesson. The caller has settled what becomes of the present work."""
        if isinstance(start, Lesson):
            yield from apart(partial(rehearsed, start, self.limits))
        speed = self.runner.speed
        self._switch_to(Session(start, self.storage, self.limits, self._runner_for))
        self.runner.speed = speed
        if isinstance(start, Lesson):
            yield from self._offer_lesson()
        else:
            yield from self._recall_memory(apply=with_memory)

    def _tell(self, notice: Notice) -> None:
        self.screen.tell(notice._replace(text=visible(notice.text)))

    def _switch_to(self, new: Session, *, keeps_lesson: bool = False) -> None:
        """Stop the open session, and put this one in its place. Any lesson is left, unless `keeps_lesson`."""
        old = self.session
        old.runner.wait(0)
        if not keeps_lesson:
            if old.lesson and old.lesson.is_begun:
                self.save()
            self.autosave.release_lessons()
        self.session = new

    def _restore(self, found: Recovered) -> None:
        self._switch_to(restored(found, self.storage, self.limits, self._runner_for), keeps_lesson=True)
        session, newer = self.session, found.newer
        is_as_opened = not (session.opened.differs(session.state.program) or session.has_faulty_text)
        if newer and newer.model is session.model and is_as_opened:
            session.load(self.document(newer))
            self.tell(f"{session.opened.name} has changed since you left it. This is the new version.")
        elif found.has_changed:
            self.tell(f"{session.opened.name} has changed or gone since you left it. This is your own copy.")
        if session.lesson and session.lesson.orphaned_attempts:
            titles = ", ".join(quoted(name.title) for name in list(session.lesson.orphaned_attempts)[:_MOST_TITLES])
            self.tell(f"This lesson no longer asks {titles}. If that has a new title, answer it again.", "warning")

    def _recovered(self, text: str, lesson: Lesson | None = None) -> Recovered:
        return recovered(text, self.storage, self.limits, lesson)

    def _lesson_record(self) -> Task[Recovered | None]:
        guide = self.session.lesson
        assert guide
        return (yield from self.autosave.latest(lesson_key(guide), partial(self._recovered, lesson=guide.lesson)))

    def _restore_work(self, key: str) -> Task[bool]:
        """Go on from a record without asking, as after a page's reload. False if there is none."""
        found = yield from self.autosave.latest(key, self._recovered)
        if not found:
            return False
        self._restore(found)
        self.appearance = found.work.appearance
        # The lesson's own record is the later one if the lesson has been taken further from another page.
        if self.session.lesson and (later := (yield from self._lesson_record())):
            self._restore(later)
        return True

    def _offer_lesson(self) -> Task[None]:
        """Offer to go on with the lesson that has just been opened, if it was begun before."""
        guide, found = self.session.lesson, (yield from self._lesson_record())
        if not (guide and found and found.work.lesson):
            return
        place = found.work.lesson
        message = f"You left it at page {place.page_number + 1}, '{place.page.title}'. Starting again clears it."
        question = Question("choice", "Go on with this lesson?", message, ("Go on", "Start again"))
        answer = "Go on" if guide.is_homework else (yield question)  # One click must not clear a homework's answers.
        if answer == "Start again":
            self.autosave.forget(lesson_key(guide))
        else:
            self._restore(found)

    def _recall_memory(self, *, with_program: bool = False, apply: bool = True) -> Task[None]:
        """Give a calculator with continuous memory what that holds. Without `apply`, only take over its record."""
        has_memory = self.session.model.spec.continuous_registers
        memory = (yield from self.autosave.latest(MEMORY, KeypadState)) if has_memory else None
        if memory and apply:
            if with_program:
                self._open_steps(memory)
            self.amend(memory.recall)
            self.session.listing.presets.apply(self.session.state)  # What the program needs comes first.
        self.session.take_as_untouched()

    def _open_steps(self, saved: KeypadState) -> None:
        """Open the listing of a keypad's state, with the steps that had been keyed into it."""
        document = saved.document(self.storage)
        is_edited = document.listing.instructions != saved.listing.instructions
        self._switch_to(Session(document, self.storage, self.limits, self._runner_for, guided=not is_edited))
        if is_edited:
            self.debugger.machine.load(saved.listing.instructions)
            self.session.follow()

    def _offer_unsaved(self) -> Task[None]:
        """Ask about the steps that earlier workspaces left unsaved, until the user takes some up."""
        for slot in self.autosave.find(UNSAVED):
            found = yield from self.autosave.read(slot, self._recovered)
            if found and isinstance(found.start, Document):
                listing = found.start.with_program(found.work.now.state.program)
                if (yield from self._offer_steps(slot, found.start.name, listing)):
                    self.autosave.hold(UNSAVED, slot)
                    self._restore(found)
                    return
        for slot in self.autosave.find(OLD_STEPS):
            saved = yield from self.autosave.read(slot, KeypadState)
            if saved and (yield from self._offer_steps(slot, saved.listing.name, saved.listing)):
                self._open_steps(saved)
                yield from self._recall_memory()
                self._move_to_own_record(slot)
                return

    def _offer_steps(self, slot: Slot, name: str, listing: Listing) -> Task[bool]:
        """Ask about one record of unsaved steps, and return whether the user wants them recovered.

        If not, this disposes of the slot. It is deleted if the steps are discarded or are in the calculator already,
        and is otherwise kept for another time.
        """
        if self.session.has_unsaved_steps and listing.instructions == self.session.listing.instructions:
            self._move_to_own_record(slot)  # Continuous memory has already brought these steps back.
            return False
        steps = f"{count(len(listing.steps), 'step')} for the {listing.model.name}"
        message = f"A keypad was closed with steps that were not saved: {name}, {steps}."
        answer = yield Question("choice", "Unsaved steps", message, ("Recover", "Later", "Discard"))
        if answer == "Discard":
            slot.delete()
        elif answer != "Recover":
            slot.release()
        return bool(answer == "Recover")

    def _move_to_own_record(self, slot: Slot) -> None:
        """Delete a record whose steps are now in the calculator, once they have been written again."""
        self.save()
        if self.autosave.can_keep_work:
            slot.delete()
        else:
            slot.release()
