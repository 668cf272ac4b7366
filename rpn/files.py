"""Finding bundled files, reading users' text, and saving without loss."""

import os
import signal
import stat
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from rpn.errors import RpnError
from rpn.file_kinds import FileKind, kind_by_appearance, kind_by_signature

_BYTES_TO_RECOGNISE = 100_000
_RETRY_WAITS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # in seconds
_LONGEST_SAVE_SECONDS = 60

_Result = TypeVar("_Result")


class FileError(RpnError):
    """A file cannot be read or written."""


def bundled_folder() -> Path:
    """Where the bundled listings, lessons and catches are: inside a wheel's package, or beside a checkout's."""
    package = Path(__file__).parent
    installed = package / "programs"
    return installed if installed.is_dir() else package.parent / "programs"


def is_bundled(path: Path | None) -> bool:
    """Whether there is a path, and it leads to a file that comes with rpn."""
    return path is not None and path.resolve().is_relative_to(bundled_folder().resolve())


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's content. One of more than `limit` bytes is refused without being read to its end."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise FileError(f"{path}: cannot be read: {_explained(error)}") from None
    if len(data) > limit:
        raise FileError(f"{path}: larger than the limit of {limit:,} bytes")
    return data


def check_replaceable(path: Path, kind: FileKind, *, was_read: bool = False) -> None:
    """Raise FileError unless a file of this kind may be saved at `path`: only over nothing, or over its own kind.

    `was_read` says that the caller has just read that very file as this kind, so that a listing pasted into
    `notes.txt` counts as one. An emulator's file, which can be read as a listing, is still refused.
    """
    try:
        reason = _retry_while_in_use(lambda: _reason_to_keep(path, kind, was_read))
    except OSError as error:
        reason = _explained(error)
    if reason:
        raise FileError(f"{path}: cannot be saved: {reason}")


def _reason_to_keep(path: Path, kind: FileKind, was_read: bool) -> str | None:
    """Why `path` must not be written, or None if it may be."""
    if not path.exists():
        return None if path.parent.is_dir() else "there is no such folder"
    if path.is_dir():
        return "it is a folder"
    if not path.is_file():
        return f"it is a pipe or a device, and {kind.value} would replace it"
    if not os.access(path, os.W_OK):
        return "the file is read-only"
    with path.open("rb") as file:
        old = file.read(_BYTES_TO_RECOGNISE)
    if not old.strip():
        return None
    old_kind = kind_by_signature(old) or (kind if was_read else kind_by_appearance(old, path.resolve().suffix))
    if old_kind is kind:
        return None
    found = f"{old_kind.value}, not {kind.value}" if old_kind else f"there already, and is not known to be {kind.value}"
    return f"the file is {found}; choose another name"


def write_atomically(path: Path, data: bytes, kind: FileKind, *, was_read: bool = False) -> None:
    """Save a user's file all at once, if `check_replaceable` allows it. Raises FileError if it cannot be saved."""
    check_replaceable(path, kind, was_read=was_read)
    try:
        replace_file(path, data)
    except OSError as error:
        raise FileError(f"{path}: cannot be saved: {_explained(error)}") from None


def replace_file(path: Path, data: bytes) -> None:
    """Write a file all at once, whatever it held before. Raises OSError if that fails.

    The data goes into a draft beside the file, and the draft is then renamed, so no reader sees half of it. The file
    keeps its permissions, its owner and its links.
    """
    target = Path(os.path.realpath(path))
    draft = target.parent / f".rpn-{os.urandom(6).hex()}.tmp"
    with _termination_delayed():
        try:
            draft.touch(exist_ok=False)
            can_rename = not target.exists() or _can_stand_in_for(draft, target)
            _overwrite(draft, data)
            if can_rename:
                _retry_while_in_use(lambda: draft.replace(target))
            else:
                # Until the file is whole again the draft is the only good copy, so it must not look abandoned.
                draft = draft.replace(draft.with_suffix(".rescue"))
                _retry_while_in_use(lambda: _overwrite_or_restore(target, data))
        finally:
            draft.unlink(missing_ok=True)
    _remove_abandoned_drafts(target)


def _retry_while_in_use(action: Callable[[], _Result]) -> _Result:
    """Do something to a file, and try again for a moment if that is not permitted.

    Windows refuses to replace a file that another program has open. Virus scanners and file synchronisers open every
    file that changes, but soon close it.
    """
    for seconds in _RETRY_WAITS:
        try:
            return action()
        except PermissionError:
            time.sleep(seconds)
    return action()


def _explained(error: OSError) -> str:
    """The system's reason for an error. Windows does not tell a file that is in use from one that is protected."""
    reason = error.strerror or str(error)
    if sys.platform == "win32" and isinstance(error, PermissionError):
        return f"{reason.rstrip('.')}. If another program has the file open, close it there and try again"
    return reason


def _remove_abandoned_drafts(saved: Path) -> None:
    """Delete the drafts that were left beside a file by saves that were killed. A recent draft may still be in use."""
    with suppress(OSError):
        now = saved.stat().st_mtime  # A network drive's clock may differ from this computer's.
        for draft in saved.parent.glob(f".rpn-{'[0-9a-f]' * 12}.tmp"):
            with suppress(OSError):
                if now - draft.stat().st_mtime > _LONGEST_SAVE_SECONDS:
                    draft.unlink()


def _can_stand_in_for(draft: Path, target: Path) -> bool:
    """Give the draft the target's owner and permissions. False if renaming it would lose the owner or a hard link."""
    old = target.stat()
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, old.st_uid, old.st_gid)
    draft.chmod(stat.S_IMODE(old.st_mode))
    new = draft.stat()
    return old.st_nlink == 1 and (new.st_uid, new.st_gid) == (old.st_uid, old.st_gid)


def _overwrite(path: Path, data: bytes) -> None:
    with path.open("r+b") as file:
        file.write(data)
        file.truncate()
        file.flush()
        os.fsync(file.fileno())


def _overwrite_or_restore(path: Path, data: bytes) -> None:
    """Write into the file itself. If the power fails meanwhile, the whole draft is still beside it."""
    old = path.read_bytes()
    try:
        _overwrite(path, data)
    except BaseException:
        _overwrite(path, old)
        raise


@contextmanager
def _termination_delayed() -> Iterator[None]:
    """Put off SIGTERM and SIGHUP until the block has ended, since they would end the process with no clean-up."""
    delayed: list[signal.Signals] = []
    if threading.current_thread() is threading.main_thread():  # no other thread may set a handler
        known = [number for number in signal.Signals if number.name in ("SIGTERM", "SIGHUP")]
        delayed = [number for number in known if signal.getsignal(number) is signal.SIG_DFL]
    received: list[int] = []
    for number in delayed:
        signal.signal(number, lambda caught, _frame: received.append(caught))
    try:
        yield
    finally:
        for number in delayed:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])
