"""From files and folders to tests: the one step that `rpn test` and the pytest plugin share."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rpn.errors import RpnError

if TYPE_CHECKING:
    from rpn.listing import Listing

# Spelled out here, since every pytest run in the environment loads this module and must not load the readers.
_LISTING, _LESSON = ".rpn", ".lesson"


def holds_tests(path: Path) -> bool:
    return path.suffix.lower() in (_LISTING, _LESSON)


def is_lesson(listing: Listing) -> bool:
    return bool(listing.path and listing.path.suffix.lower() == _LESSON)


def read_suite(source: str | Path, model: str | None = None, *, to_update: bool = False) -> Listing:
    """A file's tests and the program that they run. Any file but a lesson is read as a listing."""
    from rpn.lessons import bundled_lessons, read_lesson
    from rpn.listing import ListingError
    from rpn.listing.models import listed_model
    from rpn.reading import bundled_listings
    from rpn.testing.files import on_model, read_as_written

    bundled = not os.path.isfile(source) and source not in bundled_listings() and source in bundled_lessons()  # noqa: PTH113
    if bundled or Path(source).suffix.lower() == _LESSON:
        listing = read_lesson(source).as_listing()
    else:
        listing = read_as_written(source, model)
    if not model or (wanted := listed_model(model)).name == listing.model.name:
        return listing
    if to_update:
        raise ListingError(
            f"{source}: written for the {listing.model.name}, so it is not updated from an {wanted.name}"
        )
    return on_model(listing, wanted)


def find_suites(sources: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """Each file or bundled name, once, and whether it was named outright. Hidden folders are passed over."""
    seen = set()
    for source in sources:
        is_folder = os.path.isdir(source)  # noqa: PTH112 (unlike Path.is_dir, this never raises)
        for found in _walk(source) if is_folder else [source]:
            if (real := os.path.realpath(found)) not in seen:
                seen.add(real)
                yield found, not is_folder


def find_listings(sources: Sequence[str]) -> list[str]:
    found = [source for source, named in find_suites(sources) if named or not source.lower().endswith(_LESSON)]
    if not found:
        raise RpnError(f"no listings found in {', '.join(sources)}")
    return found


def _walk(folder: str) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise error

    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and not _is_environment(parent, name))
        paths = (Path(parent, name) for name in sorted(files) if not name.startswith("."))
        yield from (str(path) for path in paths if holds_tests(path))


def _is_environment(parent: str, name: str) -> bool:
    """A virtual environment holds rpn's own programs, whose passing tests would hide that the user has none."""
    return Path(parent, name, "pyvenv.cfg").exists()
