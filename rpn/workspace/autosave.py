"""Keeping a workspace's work on its storage's shelf as it changes, and finding what earlier workspaces left there.

| Key              | Holds                                                                       |
|------------------|-----------------------------------------------------------------------------|
| `lesson:TITLE`   | The record of a lesson that has been begun; `homework:TITLE` for homework   |
| `unsaved`        | The record of a workspace with unsaved steps, for as long as it has them    |
| The shelf's own  | In place of `unsaved`, if it has a `work_key`: the record of any workspace  |
| `memory`         | An HP-29C's continuous memory                                               |
| `steps`          | Unsaved steps from version 0.2 of rpn, which are only read                  |
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from rpn.errors import RpnError
from rpn.plain_records import DamagedRecordError, NewerRecordError
from rpn.workspace.keypad_state import memory_text
from rpn.workspace.lesson_guide import LessonGuide
from rpn.workspace.record import record_text
from rpn.workspace.session import Session
from rpn.workspace.storage import Shelf, Slot
from rpn.workspace.surroundings import Appearance, Notice
from rpn.workspace.tasks import Task, apart

Content = TypeVar("Content")
UNSAVED, MEMORY, OLD_STEPS = "unsaved", "memory", "steps"
_LESSON, _HOMEWORK = "lesson:", "homework:"  # Each starts a key, and the lesson's title follows.


def lesson_key(guide: LessonGuide) -> str:
    return (_HOMEWORK if guide.is_homework else _LESSON) + guide.lesson.title


class Autosave:
    """Writes and reads one workspace's records. Trouble with the shelf is told once, and never stops the work."""

    def __init__(self, shelf: Shelf | None, tell: Callable[[Notice], None]) -> None:
        self._shelf, self._tell = shelf, tell
        self._slots: dict[str, Slot] = {}  # those that this workspace holds, by key
        self._written: dict[str, str] = {}
        self._has_failed = False

    @property
    def can_keep_work(self) -> bool:
        """Whether work can be left without a question, since it will be offered back."""
        return self._shelf is not None and not self._has_failed

    def save(self, session: Session, appearance: Appearance) -> None:
        """Write whatever has changed."""
        if not self._shelf:
            return
        keys = [self._shelf.work_key] if self._shelf.work_key else []
        if guide := session.lesson:
            if guide.is_begun or lesson_key(guide) in self._slots:
                keys.append(lesson_key(guide))
        elif session.has_unsaved_steps and not keys:
            keys = [UNSAVED]
        try:
            text = record_text(session, appearance) if keys else ""
            for key in keys:
                self._write(key, text)
            if UNSAVED not in keys:
                self.forget(UNSAVED)
            if session.changes_continuous_memory:
                self._write(MEMORY, memory_text(session))
        except (OSError, RpnError) as error:
            if not self._has_failed:
                self._tell(Notice(f"Your work cannot be kept for next time: {error}", "warning"))
            self._has_failed = True

    def has_lesson(self, title: str) -> bool:
        """Whether work on the lesson with this title is kept."""
        return bool(self._shelf and any(self._shelf.has(kind + title) for kind in (_LESSON, _HOMEWORK)))

    def find(self, key: str) -> Iterator[Slot]:
        """The slot with this key that this workspace holds; or else each that none holds, the latest first."""
        if key in self._slots:
            self._written.pop(key, None)
            yield self._slots.pop(key)
        elif self._shelf:
            yield from self._shelf.find(key)

    def read(self, slot: Slot, reader: Callable[[str], Content]) -> Task[Content | None]:
        """What the reader makes of a slot's text. A record that it refuses is set aside, and the user is told why."""
        try:
            return (yield from apart(partial(reader, slot.read())))
        except (DamagedRecordError, NewerRecordError) as error:
            place = slot.set_aside(is_damaged=isinstance(error, DamagedRecordError))
            self._tell(Notice(f"Some saved work cannot be used: {error}. It is kept in {place}.", "warning"))
        except RpnError as error:
            slot.release()
            self._tell(Notice(str(error), "warning"))
        return None

    def latest(self, key: str, reader: Callable[[str], Content]) -> Task[Content | None]:
        """The latest record with this key that can be read. This workspace then holds its slot."""
        for slot in self.find(key):
            if (content := (yield from self.read(slot, reader))) is not None:
                self.hold(key, slot)
                return content
        return None

    def hold(self, key: str, slot: Slot) -> None:
        """Write to this slot from now on."""
        self.forget(key)
        self._slots[key] = slot

    def forget(self, key: str) -> None:
        """Delete this workspace's record with this key."""
        self._written.pop(key, None)
        if slot := self._slots.pop(key, None):
            slot.delete()

    def release_lessons(self) -> None:
        """Let another workspace take up the lesson that this one has left."""
        for key in [key for key in self._slots if key.startswith((_LESSON, _HOMEWORK))]:
            self._written.pop(key, None)
            self._slots.pop(key).release()

    def close(self) -> None:
        for slot in self._slots.values():
            slot.release()
        self._slots, self._shelf = {}, None

    def _write(self, key: str, text: str) -> None:
        assert self._shelf
        if text == self._written.get(key):
            return
        if key not in self._slots:
            self._slots[key] = self._shelf.add(key)
        self._slots[key].write(text)
        self._written[key] = text
