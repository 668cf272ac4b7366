"""Keeping a session's continuous memory and unsaved steps in the state folder, and bringing them back."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from rpn.errors import RpnError
from rpn.listing import Listing, standard_form
from rpn.machine import Machine
from rpn.machine.number_format import exact_text
from rpn.machine.number_keys import register_value
from rpn.machine.presets import Presets
from rpn.reading import parse_listing
from tui.document import Document
from tui.saved_state import NewerStateError, SavedState, StateFile
from tui.session import Session

_MEMORY, _STEPS = "memory", "steps"  # the two kinds of file


class Recovered(NamedTuple):
    file: StateFile
    saved: SavedState
    listing: Listing


class Autosave:
    """Saves one session's state, and restores it.

    With no state folder it does nothing. Trouble with the folder goes to `warn`, and never stops the keypad.
    """

    def __init__(self, session: Session, warn: Callable[[str], None]) -> None:
        self._session, self._folder, self._warn = session, session.storage.state_folder, warn
        self._files: dict[str, StateFile] = {}
        self._written: dict[str, SavedState] = {}
        self._untouched: object = None  # the debugger and its presses, as they stood when last opened or restored
        self._has_warned = False

    def save(self) -> None:
        """Write whatever has changed. A lesson, and the example while it is followed, leave continuous memory alone."""
        session = self._session
        if not self._folder:
            return
        try:
            if session.unsaved:
                self._write(_STEPS, self._steps())
            else:
                self.forget_steps()
            is_guided = session.lesson or (session.example and not session.example.is_left)
            is_touched = (session.debugger, session.debugger.presses) != self._untouched
            if session.model.spec.continuous_registers and is_touched and not is_guided:
                self._write(_MEMORY, self._memory())
        except (OSError, RpnError) as error:
            if not self._has_warned:
                self._has_warned = True
                self._warn(f"Unsaved steps and continuous memory cannot be kept for next time: {error}")

    def forget_steps(self) -> None:
        self._written.pop(_STEPS, None)
        if file := self._files.pop(_STEPS, None):
            file.delete()

    def close(self) -> None:
        for file in self._files.values():
            file.release()
        self._files, self._folder = {}, None

    def start_blank(self) -> None:
        """Leave continuous memory as it is until the calculator that has just been opened is used."""
        self._untouched = self._session.debugger, self._session.debugger.presses

    def restore_memory(self, *, with_program: bool = False) -> bool:
        """Give a calculator that has just been opened what its continuous memory holds. False if there is nothing."""
        session = self._session
        found = None
        if session.model.spec.continuous_registers and not session.lesson:
            found = next(self._readable(_MEMORY), None)
        if found:
            self._files[_MEMORY] = found.file
            if with_program:
                self._open(found)
            session.controller.command(lambda: session.debugger.amend(lambda each: self._recall(found.saved, each)))
        self.start_blank()
        return found is not None

    def left_behind(self) -> Iterator[Recovered]:
        """The unsaved steps of keypads that have ended. The caller recovers, deletes or releases each."""
        for found in self._readable(_STEPS):
            if found.saved.listing == standard_form(self._session.listing):  # continuous memory has brought them back
                self.save()
                found.file.delete()
            else:
                yield found

    def recover(self, found: Recovered) -> None:
        self.forget_steps()
        self._open(found)
        self._files[_STEPS], self._written[_STEPS] = found.file, found.saved
        self.restore_memory()

    def _readable(self, kind: str) -> Iterator[Recovered]:
        if not self._folder:
            return
        own = self._files.pop(kind, None) if kind == _MEMORY else None
        for file in [own] if own else StateFile.unclaimed(self._folder, kind):
            try:
                saved = file.read()
                _check_numbers(saved)
                yield Recovered(file, saved, parse_listing(saved.listing, saved.name or "recovered"))
            except NewerStateError:
                file.release()
            except (RpnError, ValueError):
                self._warn(f"A file of saved state was damaged, and is now {file.set_aside()}.")

    def _open(self, found: Recovered) -> None:
        """Open the steps in the file that they were keyed into, unless that has changed or gone."""
        session, listing = self._session, found.listing
        try:
            source = (
                session.storage.read_listing(found.saved.source, listing.model.name) if found.saved.source else None
            )
        except RpnError:
            source = None
        if source and source.model is listing.model and _steps_as_text(source) == found.saved.source_steps:
            session.open(source, listing)
        else:
            session.open(Document(listing, session.storage, never_saved=bool(listing.steps)))

    def _recall(self, saved: SavedState, machine: Machine) -> None:
        state, (notation, places) = machine.state, saved.display.split()
        values = saved.registers[: machine.model.spec.continuous_registers]
        Presets((notation, int(places)), registers=tuple(enumerate(map(register_value, values)))).apply(state)
        state.x = register_value(saved.x)
        self._session.listing.presets.apply(state)  # what the program needs comes first

    def _steps(self) -> SavedState:
        document = self._session.document
        path = document.listing.path
        source = ""
        if path:
            source = path.stem if document.bundled else str(path.absolute())
        return SavedState(standard_form(self._session.listing), document.name, source, _steps_as_text(document.listing))

    def _memory(self) -> SavedState:
        state, kept = self._session.state, self._session.model.spec.continuous_registers
        registers = tuple(map(exact_text, state.registers[:kept]))
        return replace(
            self._steps(), registers=registers, x=exact_text(state.x), display=f"{state.notation} {state.places}"
        )

    def _write(self, kind: str, state: SavedState) -> None:
        assert self._folder
        if state == self._written.get(kind):
            return
        if kind not in self._files:
            reused = next(self._readable(kind), None) if kind == _MEMORY else None
            self._files[kind] = reused.file if reused else StateFile.new(self._folder, kind)
        self._files[kind].write(state)
        self._written[kind] = state


def _steps_as_text(listing: Listing) -> str:
    return ", ".join(each.name for each in listing.instructions)


def _check_numbers(saved: SavedState) -> None:
    """Raise ValueError unless a calculator can hold them."""
    for text in (*saved.registers, saved.x):
        register_value(text)
    if not re.fullmatch("(FIX|SCI|ENG) [0-9]", saved.display):
        raise ValueError(saved.display)
