"""Telling from the name of a column, a sheet or a row which quantity it holds. Only whole words count."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeVar

from rpn.fisheries.files.labels import fold

_Key = TypeVar("_Key")
_LETTERS = re.compile(r"[^\W\d_]+")  # a word, in any alphabet


def _word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_CATCH_WORDS = _word_set(
    "catch catches caught caan canum caa cn catchn capture captures captura capturas fang fangst prises"
)
_LANDINGS_WORDS = _word_set("landings landed lanum")
_COUNT_WORDS = _word_set("numbers number num count counts freq frequency nombre anzahl antall numero")
_DATA_WORDS = _word_set("data value values")
# Words that can stand beside a word for the catch without changing its meaning, as in `catch at age`.
_FILLERS = _word_set("at age ages in of the by n no fish total en thousands millions commercial")
# Words that do change it, as in `catch rate`. A sheet's name may hold any other word, such as the name of the stock.
_NOT_THE_CATCH = _word_set(
    "rate rates per effort cpue lpue length lengths size proportion percent share mean sd se cv by"
)

_WEIGHT = re.compile(
    r"weight|biomass|tonn|gewicht|\b(w|wt|wts|wgt|t|mt|kt|tons?|kgs?|g|grams?|lbs?|pounds|mass|poids|peso|vekt|vikt"
    r"|waa|weca|caaw|caton|cw|wcatch|wstock|catchwt|stockwt)\b"
)
_MATURITY = re.compile(r"matur|ogive|^(mat|mo|matprop|propmat)$")
# The names of each quantity, with `at age` left out and the words run together.
_WHOLE_NAMES = {
    "M": _word_set("m nm natmor natmort naturalmortality"),
    "F": _word_set("f fishingmortality harvest terminalf fterminal oldestf"),
    "N": _word_set("n numbers stocknumbers stockn"),
    "selectivity": _word_set("selectivity selection sel s partialrecruitment pr"),
}
_INDEX_WORDS = _word_set("index indices survey cpue")
# What a title, or a label such as FLR's `stock.n`, says that its numbers are. The first pattern that is found decides.
_DESCRIPTIONS = {
    "timing": r"before spawn|^(p[fm]|[fm]prop|prop ?[fm]|(m|harvest) spwn)$",
    "catch": r"\b(catch(es)?|landings|discards)( at age)?( in)? (numbers?|nos?)\b|^(canum|caa|cn)$",
    "maturity": r"matur|ogive|^(mat|mo|matprop|propmat)$",
    "weight": r"weight|biomass|tonn|\b(wt|kg|weca|caton)\b|^([scld]w|waa|ssb)$",
    "M": r"natural mort|\bnatmort?\b|^n?m( at age)?$",
    "F": r"fishing mort|^(f|fbar|harvest)( at age)?$",
    "N": r"\b(stock|population) (n|numbers?|size)\b|abundance|^n at age$",
    "index": r"\b(survey|index|cpue|effort|length)\b",
}
_PARTS_OF_THE_CATCH = _LANDINGS_WORDS | _word_set("discards discarded bycatch")
_FITTED_WORDS = _word_set("predicted pred fitted fit modelled modeled residual residuals")
_UNITS_OF_WEIGHT = _word_set("t mt kt ton tons g grams kgs lb lbs pounds")
# Headings of a column that says which quantity, or which version of it, each row holds.
_QUANTITY_COLUMN_HEADINGS = _word_set(
    "slot qname quantity variable var measure metric parameter indicator statistic units iter iteration replicate "
    "scenario run version species"
)
_IN_WORDS = {
    "catch": "catches in numbers",
    "M": "natural mortality",
    "F": "fishing mortality",
    "N": "stock numbers",
    "total": "total weights by year",
    "timing": "proportions of mortality before spawning",
}


def name_words(name: str) -> list[str]:
    """The words of `CatchAtAge_2020 (000s)`: catch, at, age. Numbers and what stands in brackets are left out."""
    before_brackets = re.sub(r"[(\[].*", "", name[:200])
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", before_brackets)
    return _LETTERS.findall(re.sub(r"000s", "", fold(spaced)))


def quantity_named(name: str) -> str:
    """The quantity that a name says it holds: weight, maturity, M or F. Empty for any other name."""
    words = name_words(name)
    from_bracket_on = " ".join(re.findall(r"[(\[].*", fold(name)))
    with_unit = " ".join([*words, *_LETTERS.findall(from_bracket_on)])
    is_time = bool(re.search(r"\w\(t\b", fold(name)))  # In C(t), the t is time and not tonnes.
    if _MATURITY.search(" ".join(words)):
        return "maturity"
    if _WEIGHT.search(with_unit) and not is_time:
        return "weight"
    return next((quantity for quantity in ("M", "F") if _is_called(words, quantity)), "")


def other_quantity(name: str, wanted: str) -> str:
    """In words, the quantity that a name says it holds, if that is not the wanted one. Otherwise empty."""
    named = quantity_named(name)
    return "" if named == wanted else in_words(named)


def named_for(names: Mapping[_Key, str], quantity: str, *, are_sheets: bool = False) -> list[_Key]:
    """The keys of the columns or sheets that are named for the quantity. If there are several, the user must choose."""
    words = {key: name_words(name) for key, name in names.items()}

    def having(wanted: frozenset[str]) -> list[_Key]:
        return [
            key
            for key, name in names.items()
            if not quantity_named(name) and _says(words[key], wanted, allows_other_words=are_sheets)
        ]

    if quantity == "catch":
        # If there are both `catch` and `numbers`, the first may be in tonnes, so both are returned. So are `landings`
        # and `discards`, since each is only a part of the catch.
        catches = having(_CATCH_WORDS)
        if not catches and having(_LANDINGS_WORDS):
            catches = having(_LANDINGS_WORDS | {"discards"})
        # A column that is only called `numbers` is the catch, but a sheet of that name could well be the stock.
        counts = having(_COUNT_WORDS) if catches or not are_sheets else []
        named = {*catches, *counts}
        found = [key for key in names if key in named]
    elif quantity in ("weight", "maturity"):
        found = [key for key, name in names.items() if quantity_named(name) == quantity]
    elif quantity == "index":
        exact = [key for key in names if words[key] == ["index"]]
        found = exact or [key for key in names if _INDEX_WORDS.intersection(words[key])]
    else:
        found = [key for key in names if _is_called(words[key], quantity)]
    if found or are_sheets:
        return found
    return having(_DATA_WORDS)  # FLR heads the values of any quantity `data`.


def quantity_described(text: str) -> str:
    """The quantity that a title or a row's label speaks of. Empty if it names none, or only says "catch"."""
    spoken = " ".join(_LETTERS.findall(fold(text)))
    return next((quantity for quantity, pattern in _DESCRIPTIONS.items() if re.search(pattern, spoken)), "")


def says_which_quantity(heading: str) -> bool:
    """Whether a column with this heading, such as FLR's `slot`, says which quantity each row holds."""
    return "".join(name_words(heading)) in _QUANTITY_COLUMN_HEADINGS


def names_unlike_quantities(heading: str, texts: Sequence[str]) -> bool:
    """Whether a column with this heading and these texts tells quantities apart, and not areas, fleets or sexes."""
    kinds = {_kind_of_row(text) for text in texts}
    if kinds == {"part"}:  # landings and discards add up to the catch
        return False
    if len(texts) > 1 and (says_which_quantity(heading) or "fitted" in kinds):
        return True
    # M and F could be the sexes, so other quantities count only if a catch is among them.
    return bool(kinds & {"catch", "part", "count"}) and len(kinds - {""}) > 1


def _kind_of_row(text: str) -> str:
    """What a row's label says that it holds: a quantity, "part" of the catch, a "count", "fitted" values, or ""."""
    words, described = set(name_words(text)), quantity_described(text)
    if described not in ("", "catch"):
        return described
    if words & _FITTED_WORDS:
        return "fitted"
    if words and words <= _UNITS_OF_WEIGHT:
        return "weight"
    qualifiers = words - _CATCH_WORDS - _COUNT_WORDS - _FILLERS - {"all"}
    if words & _PARTS_OF_THE_CATCH or (words & _CATCH_WORDS and qualifiers):
        return "part"  # such as `discards` or `recreational catch`
    if words & _CATCH_WORDS:
        return "catch"
    return "count" if words & (_COUNT_WORDS | {"thousands", "millions"}) else ""


def _says(words: list[str], wanted: frozenset[str], *, allows_other_words: bool) -> bool:
    """Whether a name has one of the wanted words, and no other word that changes its meaning."""
    if "".join(words) in ("catchatage", "catchnumbers", "catchnum"):
        words = ["catch"]
    if not wanted.intersection(words) or words[:2] == ["by", "catch"]:
        return False
    others = set(words) - wanted - _CATCH_WORDS - _COUNT_WORDS - _FILLERS
    return not others or (allows_other_words and not others & _NOT_THE_CATCH)


def _is_called(words: list[str], quantity: str) -> bool:
    return "".join(words).removesuffix("atage") in _WHOLE_NAMES.get(quantity, {quantity.lower()})


def in_words(quantity: str) -> str:
    """A quantity as a message names it."""
    return _IN_WORDS.get(quantity, quantity)
