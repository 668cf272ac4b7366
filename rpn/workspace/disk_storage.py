"""The user's own files, and the folder in which the keypad keeps their work from one run to the next."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from rpn.file_kinds import FileKind
from rpn.files import FileError, read_bytes, write_atomically
from rpn.lessons import Lesson, read_lesson
from rpn.listing import Listing
from rpn.listing.sources import MOST_BYTES
from rpn.reading import read_listing
from rpn.workspace.storage import BUNDLED, Storage

_MOST_FILES = 2000  # No more than these are listed from one folder.
_LARGEST_RECORD = 20_000_000  # bytes


class DiskStorage(Storage):
    """The bundled files, and any other by its path."""

    has_folders = True

    def __init__(self, state_folder: Path | None = None) -> None:
        self.shelf = FolderShelf(state_folder) if state_folder else None

    def files_in(self, folder: Path) -> tuple[list[str], list[str]]:
        """The names of the files in a folder, and of the folders in it."""
        files: list[str] = []
        folders: list[str] = []
        with suppress(OSError), os.scandir(folder) as found:
            for each in islice(found, _MOST_FILES):
                (folders if self.is_folder(Path(each)) else files).append(each.name)
        return sorted(files), sorted(folders)

    def source_of(self, listing: Listing) -> str:
        return super().source_of(listing) or (str(listing.path.absolute()) if listing.path else "")

    def read_listing(self, source: str, model: str | None = None) -> Listing:
        return super().read_listing(source, model) if source.startswith(BUNDLED) else read_listing(Path(source), model)

    def read_lesson(self, source: str) -> Lesson:
        return super().read_lesson(source) if source.startswith(BUNDLED) else read_lesson(source)

    def is_folder(self, path: Path) -> bool:
        return os.path.isdir(path)  # noqa: PTH112 (pathlib raises for a long name)

    def exists(self, path: Path) -> bool:
        return os.path.lexists(path)

    def content(self, path: Path) -> bytes | None:
        with suppress(OSError, FileError):
            if path.is_file():
                return read_bytes(path, MOST_BYTES)
        return None

    def write(self, path: Path, data: bytes, kind: FileKind, *, was_read: bool = False) -> Path:
        write_atomically(path, data, kind, was_read=was_read)
        return path


class StateFile:
    """One record's file. A lock makes it this keypad's until it is released, or the process ends."""

    def __init__(self, path: Path) -> None:
        """Raises OSError if another keypad has it, or the folder cannot be written."""
        from filelock import FileLock  # it would delay the first frame

        self._path, self._lock_path = path, path.with_suffix(".lock")
        self._lock = FileLock(self._lock_path, timeout=0)
        self._lock.acquire()

    def read(self) -> str:
        return read_bytes(self._path, _LARGEST_RECORD).decode(errors="replace")

    def write(self, text: str) -> None:
        write_atomically(self._path, text.encode(), FileKind.SAVED_STATE, was_read=True)

    def delete(self) -> None:
        with suppress(OSError):
            self._path.unlink(missing_ok=True)
        self.release()

    def release(self) -> None:
        with suppress(OSError):
            self._lock.release()
            if not self._path.exists():
                self._lock_path.unlink(missing_ok=True)

    def set_aside(self, *, is_damaged: bool) -> str:
        """Rename a damaged file. One from a later version stays where that version will look for it."""
        place = self._path
        if is_damaged:
            with suppress(OSError):
                place = self._path.replace(self._path.with_suffix(".damaged"))
        self.release()
        return str(place)


class FolderShelf:
    """Records as JSON files in a folder, each named by its key and some random digits."""

    work_key = ""  # A keypad starts on what it is told to, and only offers work back.

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def find(self, key: str) -> Iterator[StateFile]:
        written = {}
        with suppress(OSError):
            for path in self._folder.glob(f"{_file_stem(key)}-*.json"):
                with suppress(OSError):
                    written[path] = path.stat().st_mtime_ns
        for path in sorted(written, key=written.__getitem__, reverse=True):
            try:
                claimed = StateFile(path)
            except OSError:
                continue
            if path.is_file():
                yield claimed
            else:
                claimed.release()

    def has(self, key: str) -> bool:
        with suppress(OSError):
            return any(self._folder.glob(f"{_file_stem(key)}-*.json"))
        return False

    def add(self, key: str) -> StateFile:
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return StateFile(self._folder / f"{_file_stem(key)}-{os.urandom(6).hex()}.json")


def _file_stem(key: str) -> str:
    """A key as part of a file's name. A lesson's title may hold any character, so it is replaced by a digest."""
    if re.fullmatch("[a-z]+", key):
        return key
    from hashlib import sha256  # it would delay the first frame

    kind, _, title = key.partition(":")
    return f"{kind}.{sha256(title.encode(errors='replace')).hexdigest()[:16]}"
