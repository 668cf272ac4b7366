"""The listings and lessons that the teacher names for the class."""

from rpn import lessons
from rpn.errors import RpnError
from rpn.lessons import Lesson, read_lesson
from rpn.listing import Listing
from rpn.reading import read_listing


def read_handout(name: str, model: str | None) -> Listing | Lesson:
    """Read a lesson or a listing, from a file or by its bundled name. `model` overrides a listing's own."""
    try:
        return read_lesson(name)
    except RpnError:
        if name.lower().endswith(lessons.SUFFIX):
            raise
    return read_listing(name, model)
