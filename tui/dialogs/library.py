"""What comes with rpn, as the picker lists it."""

from functools import cache

from rpn.lessons import bundled_lessons, read_lesson
from rpn.reading import bundled_listings, read_listing
from tui.dialogs.picker import Entry


@cache
def listing_entries() -> tuple[Entry, ...]:
    """Mesnil's first."""
    paths = sorted(bundled_listings().items(), key=lambda item: not item[0].startswith("mesnil"))
    found = ((name, path, read_listing(path)) for name, path in paths)
    return tuple(Entry(path, name, f"{each.model.name:6}  {each.title}", each.title) for name, path, each in found)


@cache
def lesson_entries() -> tuple[Entry, ...]:
    found = ((name, path, read_lesson(path)) for name, path in bundled_lessons().items())
    return tuple(Entry(path, name, each.title, each.summary) for name, path, each in found)
