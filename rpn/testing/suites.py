"""Finding the files that hold tests, and reading them: what `rpn test` and the pytest plugin share."""

import glob
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from rpn.errors import RpnError
from rpn.file_kinds import LESSON_SUFFIX
from rpn.lessons import Question, bundled_lessons, read_lesson
from rpn.lessons.sources import bundled_homework
from rpn.listing import Listing, ListingError
from rpn.machine import Machine, find_model
from rpn.porting.port import on_model
from rpn.reading import bundled_listings, read_as_written
from rpn.testing.discovery import has_our_name
from rpn.testing.marking import MOST_STEPS, mistake_in


class Found(NamedTuple):
    source: str  # a path or a bundled name
    named: bool  # The user named it, and it was not found by searching a folder.


def find_suites(sources: Iterable[str]) -> Iterator[Found]:
    """Each listing or lesson that these paths, patterns and bundled names stand for, once.

    A folder that cannot be searched is among them, so that trying to read it reports it and the others are still read.
    """
    real_paths = set()
    for source in sources:
        for path in expanded(source):
            is_folder = os.path.isdir(path)  # noqa: PTH112 (unlike Path.is_dir, this never raises)
            for found in _walk(path) if is_folder else [path]:
                real = os.path.realpath(found)
                if real not in real_paths:
                    real_paths.add(real)
                    yield Found(found, named=not is_folder)


def find_listings(sources: Sequence[str]) -> list[str]:
    """As `find_suites`, without the lessons in folders. Raises RpnError if there is none."""
    listings = [found.source for found in find_suites(sources) if found.named or not is_lesson(found.source)]
    if not listings:
        raise RpnError(f"no listings found in {', '.join(sources)}")
    return listings


def expanded(source: str) -> list[str]:
    """The paths that `~`, `*` and `?` stand for, since the shells of Windows leave that to each program."""
    if os.path.lexists(source):
        return [source]
    pattern = os.path.expanduser(source)  # noqa: PTH111 (Path.expanduser can raise)
    pattern = pattern.replace("[", "[[]")  # Brackets are common in Windows' names, so they stand for themselves.
    return sorted(glob.glob(pattern, recursive=True)) or [source]  # noqa: PTH207 (Path.glob takes no absolute pattern)


def _walk(folder: str) -> Iterator[str]:
    errors: list[OSError] = []
    for parent, folders, files in os.walk(folder, onerror=errors.append):
        folders[:] = sorted(name for name in folders if _is_searched(Path(parent, name)))
        paths = [Path(parent, name) for name in sorted(files)]
        yield from (str(path) for path in paths if has_our_name(path))
    yield from (str(Path(error.filename)) for error in errors)


def _is_searched(folder: Path) -> bool:
    # A virtual environment holds rpn's own programs, whose passing tests would hide that the user has none.
    return not folder.name.startswith(".") and not os.path.lexists(folder / "pyvenv.cfg")


def is_lesson(path: str | Path | None) -> bool:
    return path is not None and Path(path).suffix.lower() == LESSON_SUFFIX


def read_suite(source: str | Path, model: str | None = None, *, to_update: bool = False) -> Listing:
    """A file's tests and the program that they run, on `model` if that is given. Any file but a lesson is a listing."""
    if is_lesson(source) or _is_bundled_lesson(str(source)):
        lesson = read_lesson(source)
        is_own_model = not model or find_model(model).name == lesson.listing.model.name
        listing = lesson.as_listing(_marked_wrong if is_own_model else None)
    else:
        listing = read_as_written(source, model)
    wanted = find_model(model) if model else listing.model
    if to_update and wanted.name != listing.model.name:
        raise ListingError(
            f"{source}: written for the {listing.model.name}, so it is not updated from an {wanted.name}"
        )
    return on_model(listing, wanted)


def _marked_wrong(question: Question, machine: Machine) -> str:
    """Why a learner would be marked wrong for the answer on this calculator. Empty if they would not be."""
    mistake = mistake_in(question, machine)
    limit = f" (marking gives each check {MOST_STEPS:,} steps)" if question.checks else ""
    return f"a learner who gave this answer would be told: {mistake}{limit}" if mistake else ""


def _is_bundled_lesson(source: str) -> bool:
    is_listing = os.path.isfile(source) or source in bundled_listings()  # noqa: PTH113 (Path.is_file can raise)
    return not is_listing and source in bundled_lessons() | bundled_homework()
