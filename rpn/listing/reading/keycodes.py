"""What a file's keycodes say about where it comes from."""

from collections.abc import Sequence

from rpn.listing.reading.phrases import Name
from rpn.listing.reading.vocabulary import all_models, by_keycodes, meanings
from rpn.listing.reading.words import Words, texts
from rpn.machine import Flow

_LABEL_KEYS = {("21",): "HP-97", ("25", "14"): "HP-19C"}


def agree_on_some_model(codes: Words, names: Sequence[Name]) -> bool:
    """Whether these are the keycodes of the first name or, with no name, of any instruction."""
    return any(
        coded and (not names or coded in meanings(names[0].text, model))
        for model in all_models()
        for coded in [by_keycodes(model).get(texts(codes))]
    )


def printing_model(codes: Words, names: Sequence[Name]) -> str:
    """The printing model that alone has these keycodes, if they show one."""
    if any("-" in code.text for code in codes):
        return "HP-97"
    if names and any(each.flow is Flow.LABEL for each in meanings(names[0].text, all_models()[-1])):
        for keys, model in _LABEL_KEYS.items():
            if texts(codes[: len(keys)]) == keys and codes[len(keys) :]:
                return model
    return ""
