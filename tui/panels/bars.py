"""The bars round the panels: the status, the tabs, notices, and the bottom line of keys."""

from collections.abc import Collection, Sequence

from textual.content import Content

from rpn.workspace.actions import ACTIONS, key_name
from rpn.workspace.surroundings import Notice
from rpn.workspace.view import PanelsView, View
from rpn.workspace.view.calculator import Keyboard, Status
from tui.colours import BACKGROUND, BLUE, GOLD, GREEN, QUIET, RED
from tui.drawing import clickable, flowed, hanging, one_line, padded, spread, wrapped

_MOST_TITLE_ROWS = 2
_TONES = {"quiet": QUIET, "busy": f"bold {GREEN}", "halted": GOLD, "break": f"bold {RED}"}
_SHORT_TITLES = {"listing": "Prgm", "registers": "Regs", "equation": "Newton", "runs": "Runs", "instructions": "Use"}
_NOTICE_MARKS = {"information": ("• ", BLUE), "warning": ("! ", GOLD), "error": ("✗ ", RED)}
# The actions of the bottom line, from the one that most needs its place there. Those that fit are shown.
_COMMONEST = (
    *("help", "quit", "terms", "next", "open_lesson", "next_panel", "step", "back", "type", "open_listing", "iterate"),
    *("breakpoint", "copy", "save", "change_model", "new", "speed", "run_to_cursor", "step_over", "run", "mode"),
)


def status_rows(status: Status, width: int, *, in_lesson: bool) -> list[Content]:
    """What is open, and what the calculator is doing. A listing's name stands in for a title that does not fit."""
    doing = Content.styled(status.doing, _TONES[status.tone])
    with_speed = Content.assemble(
        doing, (" · ", QUIET), clickable(Content.styled(f"{status.speed} speed", QUIET), "speed")
    )
    unsaved = Content.styled(" (unsaved)" if status.is_unsaved else "", GOLD)
    names = [status.title] if in_lesson else [each for each in (status.title, status.name) if each]
    lefts = [Content.styled(one_line(name), "bold") + unsaved for name in names]
    rights = [with_speed, doing] if status.speed == "full" else [with_speed]
    fitting = [spread(left, right, width) for right in rights for left in lefts if (left + right).cell_length < width]
    return fitting[:1] or [*wrapped(lefts[-1], width)[:_MOST_TITLE_ROWS], with_speed]


def tab_rows(panels: PanelsView, shown: Collection[str], width: int) -> list[Content]:
    """A tab for each panel. One that is out of view has a dot if it has news."""
    is_short = sum(len(tab.title) + 2 for tab in panels.tabs) > width
    titles = [_SHORT_TITLES.get(tab.name, tab.title) if is_short else tab.title for tab in panels.tabs]
    margin = " " if sum(len(title) + 2 for title in titles) <= width else ""
    tabs = []
    for tab, title in zip(panels.tabs, titles, strict=True):
        style = BLUE if tab.name in shown else QUIET
        if tab.name == panels.current:
            style = f"bold {BACKGROUND} on {BLUE}"
        dot = ("•", GOLD) if tab.has_news and tab.name not in shown else " "
        tabs.append(clickable(Content.assemble(margin, title, dot).stylize_before(style), "panel", tab.name))
    return [padded(row, width).stylize_before("on $surface") for row in flowed(tabs, width, "")]


def notice_rows(notices: Sequence[Notice], width: int) -> list[Content]:
    rows = []
    for text, severity in notices:
        mark, ink = _NOTICE_MARKS[severity]
        rows += hanging(Content.styled(mark, f"bold {ink}"), Content(text), width)
    return [clickable(padded(row, width), "dismiss_notices") for row in rows]


def footer(view: View, width: int) -> Content:
    """The commonest keys that there is room for."""
    is_useless = {"next": not (view.lesson or view.example), "iterate": not view.equation}
    gap = "  " if width >= 100 else " "
    items, room = {}, width
    for name in (name for name in _COMMONEST if not is_useless.get(name)):
        action = ACTIONS[name]
        key = key_name(action.keys[0]).replace("Ctrl+", "^")
        item = Content.assemble((key, f"bold {GOLD}"), f" {action.label}")
        if item.cell_length <= room:
            items[name], room = clickable(item, name), room - item.cell_length - len(gap)
    return Content(gap).join(items[name] for name in ACTIONS if name in items)


def key_explained(keyboard: Keyboard, face: str, shift: str, width: int) -> Content:
    """What a key does after this shift key, or alone, and what to type for that."""
    key = next((key for row in keyboard.rows for key in row if key.face == face), None)
    if not key:
        return Content()
    legend = next((each for each in key.legends if each.shift == shift and each.name), key.legends[0])
    meaning = Content.assemble((legend.name, "bold"), f"  {legend.summary}")
    typed = Content.assemble(("  Type ", QUIET), (f"{legend.shift} {key.typed}".strip(), f"bold {GOLD}"))
    return meaning + typed if meaning.cell_length + typed.cell_length <= width else meaning
