"""Where a published page gets Pyodide: from an address, or from a copy in a folder beside the page."""

from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from rpn.errors import RpnError
from rpn.files import FileError, read_bytes, replace_file

VERSION = "314.0.8"  # the one that the tests run on: see .ci/package.json
DEFAULT_ADDRESS = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
FOLDER_NAME = "pyodide"
_LARGEST_FILE = 100_000_000


class Runtime(NamedTuple):
    address: str  # where the files are. It ends in a slash, and may be relative to the page.
    folder: Path | None = None  # the folder on this computer to copy them from


def find_runtime(place: str | None) -> Runtime:
    """The runtime at an address or in a folder; with None, the default one."""
    if place is None:
        return Runtime(DEFAULT_ADDRESS)
    if "://" in place:
        return Runtime(_folder_address(place))
    folder = Path(place)
    if not place or not folder.is_dir():
        raise RpnError(f"{place}: --runtime takes a folder, or an address that starts with https://; this is neither")
    if missing := [name for name in FILES if not (folder / name).is_file()]:
        raise RpnError(f"{place}: this is not the folder of Pyodide {VERSION}, since it lacks {', '.join(missing)}")
    return Runtime(f"{FOLDER_NAME}/", folder)


def copy_beside(page: Path, folder: Path) -> Path:
    """Copy a runtime's files into a folder beside the page, and return that folder. Other files there are left."""
    copy = page.parent / FOLDER_NAME
    try:
        copy.mkdir(exist_ok=True)
        for name in FILES:
            data, target = read_bytes(folder / name, _LARGEST_FILE), copy / name
            if not (target.is_file() and target.read_bytes() == data):
                replace_file(target, data)
    except OSError as error:
        raise FileError(f"{copy}: the runtime cannot be copied there: {error.strerror or error}") from None
    return copy


def _folder_address(place: str) -> str:
    try:
        parts = urlsplit(place)
        is_usable = parts.scheme in ("http", "https") and parts.hostname and not (parts.query or parts.fragment)
    except ValueError:
        is_usable = False
    if not is_usable:
        raise RpnError(f"{place}: --runtime needs the address of a folder, which starts with https:// or http://")
    start, _, last = place.rstrip("/").rpartition("/")
    return f"{start}/" if last in (*FILES, "pyodide.js") else f"{start}/{last}/"
