"""Files that students have saved, held in the server's memory until their browsers fetch them.

textual-serve would ask the keypad for the file only when the browser comes for it. That is too late for a student who
saves while quitting, and on a busy computer its time limit would send an empty file.
"""

import secrets
from typing import NamedTuple

MOST_WAITING = 100  # a browser comes at once, so older files than these were never going to be fetched


class Download(NamedTuple):
    name: str
    data: bytes


class Downloads:
    def __init__(self) -> None:
        self._waiting: dict[str, Download] = {}

    def add(self, download: Download) -> str:
        """Hold a file, and return the random token that fetches it."""
        token = secrets.token_hex(16)
        self._waiting[token] = download
        if len(self._waiting) > MOST_WAITING:
            oldest = next(iter(self._waiting))
            del self._waiting[oldest]
        return token

    def take(self, token: str) -> Download | None:
        """Return the file for this token, and forget it."""
        return self._waiting.pop(token, None)
