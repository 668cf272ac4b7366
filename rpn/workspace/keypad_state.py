"""The small record "rpn keypad state", which holds an HP-29C's continuous memory.

Version 0.2 of rpn also kept unsaved steps in it. Those files are still read, and offered back.
"""

import json
import re
from contextlib import suppress
from typing import NamedTuple

from rpn.errors import RpnError
from rpn.listing import Listing, standard_form
from rpn.machine import Machine
from rpn.machine.number_format import exact_text
from rpn.machine.number_keys import register_value
from rpn.machine.presets import Presets
from rpn.plain_records import DamagedRecordError, FreeText, from_plain, read_versioned, require, to_plain
from rpn.reading import parse_listing
from rpn.workspace.document import Document
from rpn.workspace.session import Session
from rpn.workspace.storage import BUNDLED, Storage

_VERSION_KEY, _VERSION = "rpn keypad state", 1
_DEFAULTS = {"name": "", "source": "", "source_steps": "", "registers": [], "x": "0", "display": "FIX 2"}


class _Fields(NamedTuple):
    listing: FreeText  # in standard form, with the steps as they were left
    name: FreeText
    source: FreeText  # the file or the bundled name that the listing came from
    source_steps: str  # the steps that it had then, which show whether it has changed since
    registers: tuple[str, ...]  # This and the rest are for continuous memory alone.
    x: str
    display: str  # such as FIX 2


class KeypadState:
    """A record that has been read and checked."""

    def __init__(self, text: str) -> None:
        """Raises DamagedRecordError or NewerRecordError."""
        self._fields = fields = from_plain(_Fields, _DEFAULTS | read_versioned(text, _VERSION_KEY, _VERSION))
        require(re.fullmatch("(FIX|SCI|ENG) [0-9]", fields.display), "display should be a format, such as FIX 2")
        try:
            self._x, *self._registers = map(register_value, (fields.x, *fields.registers))
            self.listing = parse_listing(fields.listing, fields.name or "recovered")
        except (ValueError, RpnError) as error:
            raise DamagedRecordError(str(error)) from None

    def document(self, storage: Storage) -> Document:
        """The file that the steps were keyed into. If that has changed or gone, the steps as a listing of their own."""
        source, model = self._fields.source, self.listing.model
        is_bare_name = re.fullmatch(r"[\w-]+", source)
        with suppress(RpnError):
            if source:
                listing = storage.read_listing(BUNDLED + source if is_bare_name else source, model.name)
                if listing.model is model and _steps_as_text(listing) == self._fields.source_steps:
                    return Document(listing, storage)
        return Document(self.listing, storage, never_saved=bool(self.listing.steps))

    def recall(self, machine: Machine) -> None:
        """Give a calculator the registers, X and display format that continuous memory holds."""
        notation, places = self._fields.display.split()
        values = self._registers[: machine.model.spec.continuous_registers]
        Presets((notation, int(places)), registers=tuple(enumerate(values))).apply(machine.state)
        machine.state.x = self._x


def memory_text(session: Session) -> str:
    """The record of what this calculator would remember if it were switched off now."""
    document, state = session.document, session.state
    fields = _Fields(
        standard_form(session.listing),
        document.name,
        document.source.removeprefix(BUNDLED),
        _steps_as_text(document.listing),
        tuple(map(exact_text, state.registers[: session.model.spec.continuous_registers])),
        exact_text(state.x),
        f"{state.notation} {state.places}",
    )
    return json.dumps({_VERSION_KEY: _VERSION, **to_plain(fields)}, indent=1)


def _steps_as_text(listing: Listing) -> str:
    return ", ".join(each.name for each in listing.instructions)
