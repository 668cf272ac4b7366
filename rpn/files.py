"""Finding bundled files, reading users' text, and saving without loss."""

import codecs
import os
import shutil
from pathlib import Path

from rpn.errors import RpnError

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class FileError(RpnError):
    """A file cannot be read or written."""


def bundled_folder() -> Path:
    """Where the bundled listings, lessons and catches are: inside a wheel's package, or beside a checkout's."""
    package = Path(__file__).parent
    installed = package / "programs"
    return installed if installed.is_dir() else package.parent / "programs"


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's content. One of more than `limit` bytes is refused without being read to its end."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise FileError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > limit:
        raise FileError(f"{path}: larger than the limit of {limit:,} bytes")
    return data


def marked_encoding(data: bytes) -> str | None:
    """The encoding that the bytes themselves show, if any. Decoding with it keeps a byte-order mark as U+FEFF."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16: mostly Latin text has a zero in every other byte.
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 4 > len(head) and min(even, odd) * 8 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def write_atomically(path: Path, data: bytes) -> None:
    """Replace a file's content all at once, keeping its permissions and any link to it."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".rpn-{os.urandom(6).hex()}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise FileError(f"{path}: cannot be saved: the file is read-only")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(f"{path}: cannot be saved: {error.strerror}") from None
