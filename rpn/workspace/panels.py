"""Which panel is in front, and which others have news. A screen shows as many of them as it has room for."""

from typing import Literal, NamedTuple

PanelName = Literal["lesson", "listing", "registers", "equation", "cohort", "runs", "instructions", "tape"]
TITLES: dict[PanelName, str] = {
    "lesson": "Lesson",
    "listing": "Program",
    "registers": "Registers",
    "equation": "Newton's method",
    "cohort": "Cohort",
    "runs": "Runs compared",
    "instructions": "How to use it",
    "tape": "Tape",
}
_UPPER = ("lesson", "listing", "registers")


class Panels(NamedTuple):
    """The panels that the user, or the news, has brought forward."""

    current: PanelName = "listing"  # all that a screen with room for one panel shows
    beside_lesson: PanelName = "listing"  # the latest of them that is not the lesson's page
    lower: PanelName = "instructions"  # the latest of the pictures and notes
    news: frozenset[PanelName] = frozenset()  # those that have changed since they were last in front
    is_chosen: bool = False  # the user has picked one, and news no longer takes its place


class Facts(NamedTuple):
    """What the panels show, as far as it decides which comes forward."""

    available: tuple[PanelName, ...]
    page: int | None  # the page's number, in a lesson
    discussed: PanelName | None  # the panel that the page talks about
    is_editing: bool
    is_halted: bool
    contents: dict[PanelName, object]  # what each panel that can have news shows; false while it is empty


def first_panels(facts: Facts) -> Panels:
    """The panels for a listing or a lesson that has just been opened."""
    if facts.page is not None:
        return _at_new_page(Panels(lower="equation"), facts)
    if "equation" in facts.available:
        return Panels(lower="equation")
    return in_front(Panels(), "instructions" if "instructions" in facts.available else "listing")


def in_front(panels: Panels, name: PanelName) -> Panels:
    return panels._replace(
        current=name,
        beside_lesson=panels.beside_lesson if name == "lesson" else name,
        lower=panels.lower if name in _UPPER else name,
        news=panels.news - {name},
    )


def updated(panels: Panels, before: Facts, now: Facts) -> Panels:
    """The panels after something has happened. The one in front seldom changes; the others are marked instead."""
    changed = {name for name, content in now.contents.items() if content and content != before.contents.get(name)}
    panels = panels._replace(news=(panels.news | changed) - {panels.current})
    if now.page is not None:
        if now.page != before.page:
            panels = _at_new_page(panels, now)
    elif now.is_editing and not before.is_editing:
        panels = in_front(panels, "listing")
    elif "tape" in changed and not now.is_halted:  # at full speed, the tape is the only place for these results
        panels = in_front(panels, "tape")
    elif "cohort" in changed and not panels.is_chosen:
        panels = in_front(panels, "cohort")
    return among(panels, now.available)


def among(panels: Panels, available: tuple[PanelName, ...]) -> Panels:
    """The panels, with any that is not there replaced."""
    lower = [name for name in available if name not in _UPPER]
    return panels._replace(
        current=panels.current if panels.current in available else available[0],
        beside_lesson=panels.beside_lesson if panels.beside_lesson in available else "listing",
        lower=panels.lower if panels.lower in lower or not lower else lower[0],
        news=panels.news & set(available),
    )


def _at_new_page(panels: Panels, facts: Facts) -> Panels:
    return in_front(in_front(panels, facts.discussed or "listing"), "lesson")
