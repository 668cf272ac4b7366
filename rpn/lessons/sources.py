"""Finding a lesson, and reading its file."""

import os
from pathlib import Path

from rpn.decoding import DecodingError, decode
from rpn.files import bundled_folder, read_bytes
from rpn.lessons.structure import Lesson, LessonError, ListingReader
from rpn.listing.sources import split_lines
from rpn.text import visible

SUFFIX = ".lesson"
MOST_BYTES = 100_000


def bundled_lessons() -> dict[str, Path]:
    """The lessons that come with rpn, by name, in teaching order: `table-1` is in the file `3-table-1.lesson`."""
    files = {path: path.stem.partition("-") for path in (bundled_folder() / "lessons").glob(f"*{SUFFIX}")}
    return {files[path][2]: path for path in sorted(files, key=lambda path: int(files[path][0]))}


def bundled_homework() -> dict[str, Path]:
    """The homework that comes with rpn, by name. No list of lessons offers it, since its file has the answers."""
    return {path.stem: path for path in sorted((bundled_folder() / "homework").glob(f"*{SUFFIX}"))}


def read_lesson(source: str | Path) -> Lesson:
    """The lesson in a file, the bundled lesson with this name or number, or the bundled homework with this name."""
    path = _find(str(source))
    return lesson_in(read_bytes(path, MOST_BYTES), str(source), path)


def lesson_in(data: bytes, name: str, path: Path, reader: ListingReader | None = None) -> Lesson:
    """The lesson in a file's content. Its listing comes from `reader`, or else from beside `path`."""
    from rpn.lessons.parser import parse_lesson  # It imports lark, which would delay the keypad's first frame.

    if len(data) > MOST_BYTES:
        raise LessonError(f"{name}: larger than the limit of {MOST_BYTES:,} bytes")
    try:
        text, _ = decode(data, name)
    except DecodingError as error:
        raise LessonError(str(error)) from None
    return parse_lesson(split_lines(text), name, path, reader)


def _find(source: str) -> Path:
    """The file that a user means. A file of their own comes before a bundled one of the same name."""
    is_folder = os.path.isdir(source)  # noqa: PTH112 (Path.is_dir raises for a very long name)
    if os.path.lexists(source) and not is_folder:
        return Path(source)
    bundled = bundled_lessons()
    for number, (name, path) in enumerate(bundled.items(), 1):
        if source in (name, str(number)):
            return path
    if source in bundled_homework():
        return bundled_homework()[source]
    if is_folder:
        raise LessonError(f"{visible(source)}: this is a folder, not a lesson")
    raise LessonError(f"{visible(source)}: no such file, and no such lesson: choose from {', '.join(bundled)}")
