"""Finding a lesson, and reading its file."""

import os
from pathlib import Path

from rpn.decoding import DecodingError, decode
from rpn.files import bundled_folder, read_bytes
from rpn.lessons.structure import Lesson, LessonError
from rpn.listing.sources import split_lines
from rpn.text import visible

SUFFIX = ".lesson"
MOST_BYTES = 100_000


def bundled_lessons() -> dict[str, Path]:
    """The lessons that come with rpn, by name, in teaching order: `table-1` is in the file `3-table-1.lesson`."""
    files = {path: path.stem.partition("-") for path in (bundled_folder() / "lessons").glob(f"*{SUFFIX}")}
    return {files[path][2]: path for path in sorted(files, key=lambda path: int(files[path][0]))}


def read_lesson(source: str | Path) -> Lesson:
    """The lesson in a file, or the bundled one with this name or number."""
    # Deferred, since it imports lark.
    from rpn.lessons.parser import parse_lesson

    name, path = str(source), _find(str(source))
    try:
        text, _ = decode(read_bytes(path, MOST_BYTES), name)
    except DecodingError as error:
        raise LessonError(str(error)) from None
    return parse_lesson(split_lines(text), name, path)


def _find(source: str) -> Path:
    is_folder = os.path.isdir(source)  # noqa: PTH112 (Path's own raises on a name that is too long)
    if os.path.lexists(source) and not is_folder:
        return Path(source)
    bundled = bundled_lessons()
    for number, (name, path) in enumerate(bundled.items(), 1):
        if source in (name, str(number)):
            return path
    if is_folder:
        raise LessonError(f"{visible(source)}: this is a folder, not a lesson")
    raise LessonError(f"{visible(source)}: no such file, and no such lesson: choose from {', '.join(bundled)}")
