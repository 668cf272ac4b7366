"""What the headings of a table's rows and columns mean: ages, years, months, totals."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from rpn.fisheries.files.numbers import plain

MOST_TITLE_ROWS = 100  # A table's headings are looked for this far down.
OLDEST_AGE = 200  # A label above this is a year.

# Headings in the languages of the larger fisheries institutes, in lower case and without accents.
_HEADINGS_BY_KIND = {
    "age": "age ages agegroup ageclass agegrp alter alder aldur edad idade eta leeftijd ika wiek wr возраст 年齢 年龄",
    "year": "year years yr an annee ano anno jahr jaar ar aar vuosi rok год 年",
    "year class": "yearclass cohort cohorte yc jahrgang",
    "month": "month months mois mes monat mese maand",
    "quarter": "quarter qtr trimestre",
    "week": "week semaine semana woche",
    "period": "period periode periodo time t date",
}
_KIND_BY_HEADING = {word: kind for kind, words in _HEADINGS_BY_KIND.items() for word in words.split()}
PERIODS_PER_YEAR = {"month": 12, "quarter": 4, "week": 52}
_MONTHS = "january february march april may june july august september october november december"
# A month goes by its first three or four letters, or by its whole name, which has at most nine.
_MONTH_NUMBERS = {name[:length]: number for number, name in enumerate(_MONTHS.split(), 1) for length in (3, 4, 9)}

_PLUS = r"\+ ?(?:gp|grp|group)?|plus(?:[ _-]?group)?|(?:and|or|&) (?:older|over|above|more|up)|older"
# A number with any word before it, any sign of a plus group, and any unit after it, as in `Age 10+ yr`.
_NUMBERED = re.compile(
    r"(?P<before>[^\W\d_]+(?:[ _.][^\W\d_]+){0,2})?(?:[ _.:=]*|(?<=[a-z])-)"
    r"(?P<at_least>>=|≥|\+)? ?(?P<number>[0-9]{1,6})(?:[.,]0+)?"
    rf"(?P<dot>\.)?[ _]?(?P<plus>{_PLUS}|p[lg]?)?"
    r"[ _-]?(?P<unit>y|yrs?|years?|ans?|wr|gr|group|歳|年)?(?P<plus_after_unit> ?\+)?\*?"
)
# These can stand before a label's number without saying what it counts, as in R's `X3`.
_BARE_PREFIXES = {"", "x", "a", "y", "q", "c", "catch", "catchage", "catchatage"}
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]*)?e\+0?[0-9]")
_SEASON = re.compile(r"(?P<start>[0-9]{4})[-/–](?P<end>[0-9]{2}|[0-9]{4})")
_ISO_MONTH = re.compile(r"(?P<year>[0-9]{4})[-/](?P<month>0?[1-9]|1[0-2])(?:[-/][0-9]{1,2}(?:[ t][0-9:]{5,8}z?)?)?")
_DATE_WITH_YEAR_LAST = re.compile(
    r"(?P<day_and_month>(?:[0-9]{1,2}[-/. ])?(?:[0-9]{1,2}|[a-z]{3,9})[-/. ])(?P<year>[0-9]{4})(?: [0-9:]{4,8})?"
)
_NAMED_MONTH = re.compile(r"(?P<month>[a-z]{3,9})\.?(?:[ -](?P<year>[0-9]{4}))?")
_SUMMARY = re.compile(
    r"(grand ?|sub-?|row |column )?"
    r"(tota|gesamt|average|σ|итого|всего|合計|計|(tot|sum(s|a|ma|me)?|som(a|ma|me)?|all|means?|avg)(?![a-z]))"
)
_STATISTIC = re.compile(
    r"\b(geo ?mean|gmean|mean|average|avg|median|min(imum)?|max(imum)?|s\.?d|st\.? ?dev|std|deviation|variance|cv"
    r"|[ag]m(st)?|moyenne|mittel(wert)?|media|promedio|gemiddelde?|gjennomsnitt|total|sum)\b"
)
_REMARK = re.compile(r"(sources?|notes?|units?)\b|.*:$|[*#]+ |\*+[a-z]")


class Label(NamedTuple):
    """An age, a year or a month that has been read from a cell."""

    number: int  # A month that has a year counts from the year 0, so that neighbours always differ by one.
    kind: str = ""  # "age", "year" or "month", if the label itself says so
    plus: bool = False


def fold(text: str) -> str:
    """The text in lower case, without accents."""
    letters = unicodedata.normalize("NFKD", plain(text[:200]).casefold())
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def words(heading: str) -> list[str]:
    """A heading's words, without any unit in brackets."""
    return re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", fold(heading)))


def axis_kind(heading: str) -> str:
    """What a heading such as "Age (years)" says that its labels count, or "" if it is no such heading."""
    found = words(heading)
    if kind := _KIND_BY_HEADING.get("".join(found)):
        return kind
    match found:
        case ["age", "in", *_]:
            return "age"
        case [word, "years" | "yr" | "yrs" | "months" | "no"] | ["fish" | "fishing" | "calendar", word]:
            return _KIND_BY_HEADING.get(word, "")
    return ""


def is_summary(text: str) -> bool:
    """Whether the text starts with a word such as "Total" or "All"."""
    return bool(_SUMMARY.match(fold(text)))


def is_statistic(text: str) -> bool:
    """Whether the text, standing where a year or an age should be, names a total, a mean or the like.

    This is wider than `is_summary`, which also judges the names of areas and fleets: there `SD 25` is a subdivision.
    """
    return is_summary(text) or bool(_STATISTIC.search(fold(text).replace("_", " ")))


def is_remark(text: str) -> bool:
    return bool(_REMARK.match(fold(text)))


def is_plus_group(text: str) -> bool:
    """Whether this heads a plus group without giving its age, as "+gp" does."""
    return bool(re.fullmatch(_PLUS, fold(text)))


def season(text: str) -> int | None:
    """The first year of a fishing season such as 1995/96."""
    years = _SEASON.fullmatch(text)
    if not years:
        return None
    start = int(years["start"])
    return start if str(start + 1).endswith(years["end"]) else None


@lru_cache(maxsize=8192)
def read_label(text: str) -> Label | None:
    """The label that a cell holds, if any: 3, "Age 3", "10+", 1995, "1995/96", "Jan" or "2020-01"."""
    text = re.sub(r"(?<=\S) ?\([^+()]*\)$", "", fold(text[:60]))  # a unit or a remark in brackets
    if _SCIENTIFIC.fullmatch(text):  # 2001 becomes 2.001E+03 if a whole sheet is given that format.
        text = f"{float(text.replace(',', '.')):f}"
    if dated := _ISO_MONTH.fullmatch(text):
        return Label(int(dated["year"]) * 12 + int(dated["month"]), "month")
    if (year := season(text)) is not None:
        return Label(year, "year")
    if (named := _NAMED_MONTH.fullmatch(text)) and named["month"] in _MONTH_NUMBERS:
        return Label(int(named["year"] or 0) * 12 + _MONTH_NUMBERS[named["month"]], "month")
    if not (match := _NUMBERED.fullmatch(text)):
        return None
    before = "".join(words(match["before"] or ""))
    if before not in _BARE_PREFIXES and before not in _KIND_BY_HEADING:
        return None
    # R turns the heading `10+` into `X10.`, so a final dot after a prefix marks a plus group too.
    plus = bool(match["at_least"] or match["plus"] or match["plus_after_unit"] or (match["dot"] and before))
    return Label(int(match["number"]), "age" if plus else _KIND_BY_HEADING.get(before, ""), plus)


def read_labels(texts: Sequence[str]) -> list[Label | None]:
    """The labels along one side of a table, each read in the light of the others.

    By itself, 2004/05 could be May 2004, and so could 2004-05-01. Among seasons the first is a season, and among dates
    that are a year apart the second is a year.
    """
    distinct = set(filter(None, texts))
    labels = {text: read_label(text) for text in distinct}
    seasons = {text: Label(year, "year") for text in distinct if (year := season(text)) is not None}
    months = {text: label.number for text, label in labels.items() if label and label.kind == "month"}
    are_mostly_seasons = 2 * len(seasons) > len(seasons.keys() | months)
    if are_mostly_seasons:
        labels |= dict.fromkeys(months, None) | seasons  # Any label that still reads as a month is a mistyped season.
    elif len(months) > 1 and all(later - earlier > 9 for earlier, later in pairwise(sorted(months.values()))):
        # The dates are about a year apart, so each stands for its year.
        labels |= {text: Label((count - 1) // 12, "year") for text, count in months.items() if count > 12}
    else:
        unread = (text for text, label in labels.items() if not label)
        dates = {text: date for text in unread if (date := _DATE_WITH_YEAR_LAST.fullmatch(fold(text)))}
        # It does not matter whether the day or the month comes first, if both are the same in every date.
        if len(dates) > 1 and len({date["day_and_month"] for date in dates.values()}) == 1:
            labels |= {text: Label(int(date["year"]), "year") for text, date in dates.items()}
    return [labels.get(text) for text in texts]


def label_numbers(texts: Sequence[str]) -> list[int]:
    """The numbers of those texts that are labels."""
    return [label.number for label in read_labels(texts) if label]


def are_consecutive(numbers: Iterable[int]) -> bool:
    """Whether these are two or more consecutive numbers, in any order."""
    return {later - earlier for earlier, later in pairwise(sorted(numbers))} == {1}


def mostly_consecutive(numbers: Iterable[int]) -> bool:
    """Whether most of these numbers are consecutive, in any order. That allows for a few gaps or slips."""
    steps = [later - earlier for earlier, later in pairwise(sorted(numbers))]
    return 2 * steps.count(1) > len(steps)
