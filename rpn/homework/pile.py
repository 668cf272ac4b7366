"""Marking a pile of students' files, of which no one can stop the others from being marked."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from rpn.errors import RpnError
from rpn.homework.answer_keys import LessonKey, ListingKey, UnmarkableError
from rpn.homework.hand_in import plain_name
from rpn.testing.suites import expanded
from rpn.text import visible

_CLUTTER = re.compile(r"\..*|__MACOSX|Thumbs\.db|desktop\.ini|~\$.*", re.IGNORECASE)  # what systems leave in folders
_LONGEST_REASON = 300


class Row(NamedTuple):
    """One file's marks. Each text is on one line, and safe to show."""

    file: str
    student: str
    misses: tuple[str, ...]  # for each question or test, why it was missed; empty where it is right
    problem: str = ""  # why the file could not be marked at all, which is then also each of the misses
    notes: tuple[str, ...] = ()

    @property
    def score(self) -> int:
        return self.misses.count("")


def mark_pile(key: LessonKey | ListingKey, sources: Sequence[str]) -> list[Row]:
    """A row for each file that these paths, folders and patterns stand for. Raises RpnError if there is no file."""
    paths = _files(sources, key.path)
    if not any(map(os.path.lexists, paths)):
        raise RpnError(f"no files to mark were found in {', '.join(sources)}")
    rows = [_row(key, path) for path in paths]
    if isinstance(key, ListingKey):
        rows = [row._replace(student=name) for row, name in zip(rows, _names_from_paths(paths), strict=True)]
    return _with_namesakes_noted(rows)


def _files(sources: Sequence[str], key_path: Path | None) -> list[str]:
    """The files in order, each once. The key is left out of a folder, where a teacher may well keep it."""
    found: dict[str, str] = {}
    for source in sources:
        for match in expanded(source):
            is_folder = os.path.isdir(match)  # noqa: PTH112 (unlike Path.is_dir, this never raises)
            for path in _walk(match) if is_folder else [match]:
                if not (is_folder and key_path and _identity(path) == _identity(str(key_path))):
                    found.setdefault(_identity(path), path)
    return list(found.values())


def _identity(path: str) -> str:
    """The same text for each spelling of a path. A link is not followed, since it is one student's file."""
    folder, name = os.path.split(path)
    return os.path.normcase(Path(os.path.realpath(folder), name))


def _walk(folder: str) -> list[str]:
    """The files in a folder and below it. A folder that cannot be opened is among them, so that it gets a row."""
    paths: list[str] = []
    errors: list[OSError] = []
    for parent, folders, files in os.walk(folder, onerror=errors.append):
        folders[:] = [name for name in folders if not _CLUTTER.fullmatch(name)]
        paths += [str(Path(parent, name)) for name in files if not _CLUTTER.fullmatch(name)]
    return sorted([*paths, *(error.filename for error in errors)], key=str.casefold)


def _row(key: LessonKey | ListingKey, path: str) -> Row:
    student = ""
    try:
        notes = _look_over(Path(path), key.path)
        marked = key.mark(Path(path))
        misses = tuple(map(_one_line, marked.misses))
        return Row(_file_name(path), marked.student, misses, "", tuple(map(_one_line, (*notes, *marked.notes))))
    except UnmarkableError as error:
        cause, student = str(error), error.student
    except RpnError as error:
        # The row has the file's name already, so `name:3:1: cause` becomes `line 3: cause`.
        cause = re.sub(r"^:([0-9]+):[0-9]+:", r"line \1:", str(error).removeprefix(str(Path(path)))).lstrip(": ")
    except OSError as error:
        cause = f"cannot be read: {error.strerror or error}"
    except Exception as error:  # A fault of ours over one file must not cost the teacher all the other marks.
        cause = f"rpn failed on this file ({type(error).__name__}: {error})"
    problem = _one_line(f"not marked: {cause}")
    return Row(_file_name(path), student, (problem,) * len(key.titles), problem)


def _look_over(path: Path, key_path: Path | None) -> tuple[str, ...]:
    """Notes on what kind of file this is. Raises UnmarkableError if it must not be opened."""
    if not path.exists():
        raise UnmarkableError("there is no such file")
    if not path.is_file():  # Reading a named pipe or a device might never end.
        raise UnmarkableError("this folder cannot be opened" if path.is_dir() else "this is no ordinary file")
    if not (key_path and path.samefile(key_path)):
        return ()
    if _identity(str(path)) != _identity(str(key_path)) and path.is_symlink():
        raise UnmarkableError("this is a link to the key")
    return ("this is the key itself",)


def _file_name(path: str) -> str:
    return visible(path.encode(errors="replace").decode()).replace("\n", r"\n").replace("\t", r"\t")


def _one_line(text: str) -> str:
    line = visible(" ".join(text[: 2 * _LONGEST_REASON].encode(errors="replace").decode().split()))
    return line if len(line) <= _LONGEST_REASON else f"{line[: _LONGEST_REASON - 1]}…"


def _names_from_paths(paths: Sequence[str]) -> Iterator[str]:
    """A student's name for each listing: the file's, or its folder's where several folders have a file of that name.

    A course's web site often gives each student a folder, with the same file name in each.
    """
    folders = defaultdict(set)
    files = [Path(path).absolute() for path in paths]
    for file in files:
        folders[file.stem.casefold()].add(file.parent)
    for file in files:
        yield plain_name(f"{file.parent.name}/{file.stem}" if len(folders[file.stem.casefold()]) > 1 else file.stem)


def _with_namesakes_noted(rows: Sequence[Row]) -> list[Row]:
    """The rows, with a note on each whose student has another. Only the teacher can say which of them counts."""
    namesakes = defaultdict(list)
    for row in rows:
        namesakes[row.student.casefold()].append(row)
    noted = []
    for row in rows:
        other = next((each for each in namesakes[row.student.casefold()] if each is not row), None)
        notes = (f"{other.file} has the same name",) if other and row.student else ()
        noted.append(row._replace(notes=(*row.notes, *notes)))
    return noted
