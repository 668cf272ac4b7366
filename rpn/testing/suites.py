"""Finding the files that hold tests, and reading them: what `rpn test` and the pytest plugin share."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rpn.errors import RpnError
from rpn.file_kinds import LESSON_SUFFIX
from rpn.testing.discovery import has_our_name

if TYPE_CHECKING:
    from rpn.listing import Listing


class Found(NamedTuple):
    source: str  # a path or a bundled name
    named: bool  # by the user, rather than found in a folder


def find_suites(sources: Iterable[str]) -> Iterator[Found]:
    """Each listing or lesson that these paths, patterns and bundled names stand for, once."""
    seen = set()
    for source in sources:
        for path in _expanded(source):
            is_folder = os.path.isdir(path)  # noqa: PTH112 (unlike Path.is_dir, this never raises)
            for found in _walk(path) if is_folder else [path]:
                real = os.path.realpath(found)
                if real not in seen:
                    seen.add(real)
                    yield Found(found, named=not is_folder)


def find_listings(sources: Sequence[str]) -> list[str]:
    """As `find_suites`, without the lessons in folders. Raises RpnError if there is none."""
    listings = [found.source for found in find_suites(sources) if found.named or not is_lesson(found.source)]
    if not listings:
        raise RpnError(f"no listings found in {', '.join(sources)}")
    return listings


def _expanded(source: str) -> list[str]:
    """The paths that `~`, `*` and `?` stand for, since the shells of Windows leave that to each program."""
    if os.path.lexists(source):
        return [source]
    pattern = os.path.expanduser(source).replace("[", "[[]")  # noqa: PTH111 (brackets are common in Windows' names)
    return sorted(glob.glob(pattern, recursive=True)) or [source]  # noqa: PTH207 (Path.glob takes no absolute pattern)


def _walk(folder: str) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise error

    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if _is_searched(Path(parent, name)))
        paths = [Path(parent, name) for name in sorted(files)]
        yield from (str(path) for path in paths if has_our_name(path))


def _is_searched(folder: Path) -> bool:
    # A virtual environment holds rpn's own programs, whose passing tests would hide that the user has none.
    return not folder.name.startswith(".") and not (folder / "pyvenv.cfg").exists()


def is_lesson(path: str | Path | None) -> bool:
    return path is not None and Path(path).suffix.lower() == LESSON_SUFFIX


def read_suite(source: str | Path, model: str | None = None, *, to_update: bool = False) -> Listing:
    """A file's tests and the program that they run, on `model` if that is given. Any file but a lesson is a listing."""
    from rpn.lessons import read_lesson
    from rpn.listing import ListingError
    from rpn.machine import find_model
    from rpn.porting.port import on_model
    from rpn.reading import read_as_written

    if is_lesson(source) or _is_bundled_lesson(str(source)):
        listing = read_lesson(source).as_listing()
    else:
        listing = read_as_written(source, model)
    wanted = find_model(model) if model else listing.model
    if to_update and wanted.name != listing.model.name:
        raise ListingError(
            f"{source}: written for the {listing.model.name}, so it is not updated from an {wanted.name}"
        )
    return on_model(listing, wanted)


def _is_bundled_lesson(source: str) -> bool:
    from rpn.lessons.sources import bundled_homework, bundled_lessons
    from rpn.reading import bundled_listings

    is_listing = os.path.isfile(source) or source in bundled_listings()  # noqa: PTH113
    return not is_listing and source in bundled_lessons() | bundled_homework()
