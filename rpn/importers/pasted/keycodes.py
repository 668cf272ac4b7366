"""Whether some digits are keycodes, before the model is known."""

from collections.abc import Sequence

from rpn.importers.pasted.words import cannot_be_a_number
from rpn.listing.draft import Name, Words
from rpn.listing.keycodes import own_keycodes, twin_keycodes
from rpn.listing.vocabulary import meanings, recognisable


def agree_on_some_model(codes: Words, names: Sequence[Name]) -> bool:
    """Whether these are the keycodes of the first name or, with no name, of any instruction."""
    for model in recognisable():
        tables = [own_keycodes(model)]
        # A printing model's keycodes count only where they could not just as well be a number.
        if cannot_be_a_number(codes) and (twin := twin_keycodes(model)):
            tables.append(twin)
        for table in tables:
            coded = table.find(codes)
            if coded and (not names or coded in meanings(names[0].text, model)):
                return True
    return False
