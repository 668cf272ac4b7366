"""The files in which the keypad keeps continuous memory and unsaved steps from one run to the next.

Each is a small JSON object. A keypad holds the lock of each file that it uses, so two keypads never share one.
"""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from rpn.errors import RpnError
from rpn.file_kinds import FileKind
from rpn.files import read_bytes, write_atomically

VERSION = 1
_VERSION_KEY = "rpn keypad state"
_MOST_BYTES = 8_000_000


class NewerStateError(RpnError):
    """A later release wrote this file."""


@dataclass(frozen=True)
class SavedState:
    listing: str  # in standard form, with the steps as they were left
    name: str = ""
    source: str = ""  # the file or the bundled name that the listing came from
    source_steps: str = ""  # the steps that it had then, which show whether it has changed since
    registers: tuple[str, ...] = ()  # this and the rest are for continuous memory alone
    x: str = "0"
    display: str = "FIX 2"


class StateFile:
    """One file, which is this keypad's until it is released or the process ends."""

    def __init__(self, path: Path) -> None:
        """Raises OSError if another keypad has it, or the folder cannot be written."""
        from filelock import FileLock

        self.path, self._lock_path = path, path.with_suffix(".lock")
        self._lock = FileLock(self._lock_path, timeout=0)
        self._lock.acquire()

    @classmethod
    def new(cls, folder: Path, kind: str) -> Self:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return cls(folder / f"{kind}-{os.urandom(6).hex()}.json")

    @classmethod
    def unclaimed(cls, folder: Path, kind: str) -> Iterator[Self]:
        """Each file of this kind that no running keypad has, the latest first. The caller holds or releases it."""
        written = {}
        with suppress(OSError):
            for path in folder.glob(f"{kind}-*.json"):
                with suppress(OSError):
                    written[path] = path.stat().st_mtime_ns
        for path in sorted(written, key=written.__getitem__, reverse=True):
            try:
                claimed = cls(path)
            except OSError:
                continue
            if path.is_file():
                yield claimed
            else:
                claimed.release()

    def read(self) -> SavedState:
        """Raises NewerStateError, or another RpnError if the file is damaged."""
        try:
            fields = json.loads(read_bytes(self.path, _MOST_BYTES))
            if fields.pop(_VERSION_KEY) > VERSION:
                raise NewerStateError(f"{self.path}: was written by a later version of rpn")
            registers = tuple(fields.pop("registers", ()))
            if not all(isinstance(value, str) for value in (*fields.values(), *registers)):
                raise TypeError
            return SavedState(**fields, registers=registers)
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            raise RpnError(f"{self.path}: is damaged") from None

    def write(self, state: SavedState) -> None:
        data = json.dumps({_VERSION_KEY: VERSION, **asdict(state)}, indent=1).encode()
        write_atomically(self.path, data, FileKind.SAVED_STATE, was_read=True)

    def set_aside(self) -> Path:
        """Keep a damaged file under another name, where it will not be read again."""
        aside = self.path.with_suffix(".damaged")
        with suppress(OSError):
            self.path.replace(aside)
        self.release()
        return aside

    def delete(self) -> None:
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
        self.release()

    def release(self) -> None:
        with suppress(OSError):
            self._lock.release()
            if not self.path.exists():
                self._lock_path.unlink(missing_ok=True)
