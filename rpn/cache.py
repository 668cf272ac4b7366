"""Keeping what is slow to build in the user's cache folder.

A file there starts with a checksum of its data and of its origin, which is all that the data was built from. A file
that is stale, damaged or half written therefore fails that check, and its data is built again.
"""

import sys
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from rpn.files import replace_file


def read_cache(name: str, origin: str) -> bytes | None:
    """The data that was kept under this name, if it is whole and was built from this origin."""
    if path := cache_file(name):
        with suppress(OSError):
            checksum, _, data = path.read_bytes().partition(b"\n")
            if checksum == _checksum(origin, data):
                return data
    return None


def write_cache(name: str, origin: str, data: bytes) -> None:
    """Keep data under this name, if there is a folder that can be written."""
    if path := cache_file(name):
        with suppress(OSError):
            replace_file(path, _checksum(origin, data) + b"\n" + data)


def cache_file(name: str) -> Path | None:
    """A place in the user's own cache folder, for this version of Python. None if there is no such folder."""
    try:
        from platformdirs import user_cache_path  # A browser has no platformdirs, and no cache folder.

        return user_cache_path("rpn", appauthor=False, ensure_exists=True) / f"{name}.{sys.implementation.cache_tag}"
    except (ImportError, OSError, RuntimeError):
        return None


def _checksum(origin: str, data: bytes) -> bytes:
    return sha256(origin.encode() + data).hexdigest().encode()
