import pytest

from rpn.listing import ListingError
from rpn.reading import parse_listing


def names(text, model="HP-25"):
    """The instructions that a text loads as, in one string."""
    return ", ".join(each.name for each in parse_listing(text, model=model).instructions)


def mistakes(text, model="HP-25"):
    """Why a text is refused: `line:column: message` for each mistake."""
    with pytest.raises(ListingError) as caught:
        parse_listing(text, model=model)
    return [f"{each.line}:{each.column}: {each.message}" for each in caught.value.problems] or [str(caught.value)]


def warnings(text, model="HP-25"):
    """`line: message` for each warning, but for the one that says which layout was taken."""
    found = parse_listing(text, model=model).warnings
    return [f"{each.line}: {each.message}" for each in found if not is_layout_note(each)]


def is_layout_note(warning):
    return warning.message.startswith("warning: read as ")
