"""What is drawn where: a plain function from the view and the terminal's size to a frame of boxes.

Beside the calculator stand one or two columns. A column is a stack of rows, and a row holds one panel or two. No row is
given more height than it can fill while another in its column is short of room, and a panel that is still too long for
its box scrolls.
"""

from collections.abc import Sequence
from typing import NamedTuple

from textual.content import Content
from textual.geometry import Region, Size

from rpn.workspace.actions import offer
from rpn.workspace.panels import TITLES
from rpn.workspace.surroundings import Notice
from rpn.workspace.view import View
from tui.calculator import case
from tui.colours import BACKGROUND, GOLD, QUIET
from tui.drawing import Drawing, offered, padded, wrapped
from tui.panels import bars, debugger, guides, pictures

LEAST_SIZE = Size(80, 24)
BOX_NAMES = ("case", "cover", "uncover", "top", *TITLES, "controls", "stack", "notices", "footer")
_PICTURES = ("equation", "cohort", "runs")
_PAIRS = (("listing", "registers"), ("equation", "cohort"), ("instructions", "tape"))
_WIDTH_FOR_PAIRS, _WIDTH_FOR_TWO_COLUMNS = 68, 100  # columns beside the calculator
_WIDTH_IN_PAIR = {"registers": 29, "cohort": 36, "tape": 22}
_WIDTH_OF_TABLES = _WIDTH_IN_PAIR["registers"] + 1 + _WIDTH_IN_PAIR["cohort"]
_ABOVE_COVER = case.SMALL_DISPLAY + 1  # rows of the case that a picture leaves in view
# The rows in which a long panel can be used at all, and those in which it is worth showing unasked.
_LEAST_ROWS = {"lesson": 8, "stack": 5, "equation": 10, "runs": 10}
_AMPLE_ROWS = {"lesson": 1000, "stack": 6, "equation": 16, "runs": 17, "cohort": 10}
_USUAL_LEAST_ROWS, _USUAL_AMPLE_ROWS = 4, 7
_STEADY_PAGE_ROWS = 14  # A short page is given these if they are spare, so that its controls stay under the mouse.


class Overlay(NamedTuple):
    """What the terminal adds to the view. None of it is the user's work, so the workspace does not keep it."""

    is_zoomed: bool = False
    wants_panels: bool = False  # The user has asked for a panel, so the welcome makes way if it must.
    wants_keys: bool = False  # The user has asked for the keys back from under this page's picture.
    notices: tuple[Notice, ...] = ()
    pointed_at: tuple[str, str] | None = None  # the face of the key under the mouse, and the shift of its legend there
    lights: case.Lights = case.Lights()


class Placed(NamedTuple):
    """A drawing in its place. A title takes the region's first row."""

    region: Region
    drawing: Drawing
    title: str = ""


Frame = dict[str, Placed]


def title_rows(title: str) -> int:
    """How many rows of a box its title takes."""
    return 1 if title else 0


class _Row(NamedTuple):
    names: tuple[str, ...]
    is_optional: bool = False  # It is shown only if the column has ample room for it.


def frame_of(view: View, overlay: Overlay, size: Size) -> Frame:
    """Every box that is to be shown, by its name."""
    width, height = size.width, max(size.height - 1, 1)
    frame = {"footer": Placed(Region(0, height, width, 1), Drawing([_footer(view, overlay, size)]))}
    left = 0
    if not view.appearance.keypad_hidden:
        left = case.NARROW if width < 90 else case.USUAL if width < 170 else case.WIDE
        frame["case"] = Placed(Region(0, 0, left, height), Drawing(case.case_rows(view, overlay.lights, left, height)))
    # In a terminal that is far too small, the panels are laid out as usual and run off its edges.
    side = Region(left + 1, 0, max(width - left - 1, 20), max(height, 12))
    frame |= _side(view, overlay, side)
    picture = view.lesson.panel if view.lesson and "lesson" in frame else ""
    if left and picture in _PICTURES and not (picture in frame or overlay.wants_keys or overlay.is_zoomed):
        frame |= _cover(view, picture, Region(0, _ABOVE_COVER, left, max(height - _ABOVE_COVER, 4)))
    return frame


def _footer(view: View, overlay: Overlay, size: Size) -> Content:
    if size.width < LEAST_SIZE.width or size.height < LEAST_SIZE.height:
        warning = f"Enlarge the terminal to {LEAST_SIZE.width}×{LEAST_SIZE.height}. q quits."
        return padded(Content(warning), size.width).stylize(f"bold {BACKGROUND} on {GOLD}")
    if overlay.pointed_at:
        face, shift = overlay.pointed_at
        return bars.key_explained(view.keyboard, face, view.calculator.shift or shift, size.width)
    return bars.footer(view, size.width)


def _cover(view: View, picture: str, region: Region) -> Frame:
    """The picture that a lesson's page talks about, in place of the keys, since there is no room beside the page."""
    above, below = region.split_horizontal(-1)
    way_back = Drawing([offered(offer("hide_keypad", "brings the keys back"))])
    return {"cover": Placed(above, _drawing(picture, view, *above.size)), "uncover": Placed(below, way_back)}


def _side(view: View, overlay: Overlay, region: Region) -> Frame:
    """All that stands beside the calculator: the status and the example, the tabs, the panels, and any notices."""
    frame: Frame = {}
    if notices := bars.notice_rows(overlay.notices, region.width - 1):
        region, below = region.split_horizontal(-min(len(notices), region.height // 3))
        frame["notices"] = Placed(below, Drawing(notices, range(len(notices))[-1:], overlay.notices))
    example, width = view.example, region.width - 1
    is_narrow = region.width < _WIDTH_FOR_PAIRS
    top = bars.status_rows(view.status, width, in_lesson=view.lesson is not None)
    note = wrapped(Content.styled(view.status.memory_note, QUIET), width) if view.status.memory_note else []
    # A narrow column has no rows to spare beside a guide, so there the note waits until steps are being keyed in.
    if view.calculator.is_editing or not (is_narrow and (example or view.lesson)):
        top, note = top + note, []
    if view.appearance.keypad_hidden:
        top += case.display_rows(view, overlay.lights, width, case.SMALL_DISPLAY)
    if example:
        welcome = guides.welcome_rows(example, width) if example.welcome else []
        has_room = region.height - len(top) - len(welcome) >= 2 * _USUAL_AMPLE_ROWS
        if welcome and not (has_room or overlay.wants_panels):
            return frame | {"top": Placed(region, Drawing([*top, *welcome, *note]))}
        top += welcome if welcome and has_room else guides.banner_rows(example, width)
    tabs_height = len(bars.tab_rows(view.panels, (), width))
    above, below = region.split_horizontal(min(len(top) + tabs_height, region.height - _USUAL_LEAST_ROWS))
    for rows, column in _columns(view, below, is_zoomed=overlay.is_zoomed):
        frame |= _column(view, rows, column, has_titles=not (is_narrow or overlay.is_zoomed))
    return frame | {"top": Placed(above, Drawing([*top, *bars.tab_rows(view.panels, frame, width)]))}


def _columns(view: View, region: Region, *, is_zoomed: bool) -> list[tuple[list[_Row], Region]]:
    """The rows of each column. The current panel is always among them."""
    if is_zoomed or region.width < _WIDTH_FOR_PAIRS:
        return [(_one_at_a_time(view, is_zoomed=is_zoomed), region)]
    if region.width < _WIDTH_FOR_TWO_COLUMNS:
        return [(_in_pairs(view), region)]
    has_tables = view.cohort is not None and not view.lesson
    left, right = region.split_vertical(-max(region.width // 2, _WIDTH_OF_TABLES if has_tables else 0))
    left_rows, right_rows = _in_two_columns(view, has_tables=has_tables)
    return [(left_rows, left.shrink((0, 1, 0, 0))), (right_rows, right)]


def _one_at_a_time(view: View, *, is_zoomed: bool) -> list[_Row]:
    current, lesson = view.panels.current, view.lesson
    if current != "lesson" or not lesson:
        controls = [_Row(("controls",))] if lesson else []
        return [_Row((current,)), *controls, _Row(("stack",), is_optional=True)]
    discussed = [_Row((lesson.panel,))] if lesson.panel and lesson.panel not in _PICTURES and not is_zoomed else []
    return [*_page(view), *discussed, _Row(("stack",), is_optional=bool(discussed) or is_zoomed)]


def _in_pairs(view: View) -> list[_Row]:
    panels, available = view.panels, [tab.name for tab in view.panels.tabs]

    def pair_with(name: str) -> tuple[str, ...]:
        return tuple(each for each in next((pair for pair in _PAIRS if name in pair), (name,)) if each in available)

    wanted, upper = pair_with(panels.beside_lesson), pair_with("listing")
    lower = pair_with(panels.lower) if wanted != upper or not view.lesson else ()
    if view.appearance.keypad_hidden and view.equation and panels.current in ("listing", "equation"):
        # This is for a class that watches a projector, so the program and its plot are always there together.
        return [_Row(("listing", "equation")), _Row(("stack",), is_optional=True)]
    rows = [_Row(pair, is_optional=pair != wanted) for pair in (upper, lower) if pair]
    return [*_page(view), *rows, _Row(("stack",), is_optional=wanted[0] in _PICTURES)]


def _in_two_columns(view: View, *, has_tables: bool) -> tuple[list[_Row], list[_Row]]:
    """On the left is the lesson's page, or else the program. With `has_tables`, registers and cohort share a row."""
    panels, stack = view.panels, _Row(("stack",))
    if view.lesson:
        wanted = panels.beside_lesson
        registers = [] if wanted == "registers" else [_Row(("registers",), is_optional=True)]
        program = [] if wanted == "listing" else [_Row(("listing",), is_optional=True)]
        return [*_page(view), *registers, stack], [_Row((wanted,)), *program]
    tables = ("registers", "cohort") if has_tables else ("registers",)
    others = [tab.name for tab in panels.tabs if tab.name not in ("listing", *tables)]
    lower = panels.lower if panels.lower in others else next(iter(others), "")
    left, right = [_Row(("listing",))], [_Row(tables), *(_Row((name,), is_optional=name != lower) for name in others)]
    return ([*left, stack], right) if has_tables else (left, [*right, stack])


def _page(view: View) -> list[_Row]:
    return [_Row(("lesson",)), _Row(("controls",))] if view.lesson else []


def _column(view: View, rows: list[_Row], region: Region, *, has_titles: bool) -> Frame:
    """Place these rows one below another. Without `has_titles`, the first is named by its tab alone."""

    def title(name: str) -> str:
        titles = {tab.name: tab.title for tab in view.panels.tabs} | {"stack": "Stack"}
        return titles.get(name, "") if has_titles or name not in rows[0].names else ""

    def cells(row: _Row) -> list[tuple[str, int, int]]:
        """Each panel's name, left edge and width."""
        if len(row.names) == 1:
            return [(row.names[0], region.x, region.width)]
        first, second = row.names
        width = _WIDTH_IN_PAIR.get(second, region.width // 2)
        return [(first, region.x, region.width - width - 1), (second, region.right - width, width)]

    def whole_height(row: _Row) -> int:
        return max(
            len(_drawing(name, view, width, region.height).rows) + title_rows(title(name))
            for name, _, width in cells(row)
        )

    frame, y = {}, region.y
    for row, height in _heights({row: whole_height(row) for row in rows}, region.height).items():
        for name, x, width in cells(row):
            drawing = _drawing(name, view, width, height - title_rows(title(name)))
            frame[name] = Placed(Region(x, y, width, height), drawing, title(name))
        y += height
    return frame


def _heights(whole: dict[_Row, int], room: int) -> dict[_Row, int]:
    """Share the room out among the rows that are to be shown, given the height that would show all of each."""

    def at_most(table: dict[str, int], usual: int, row: _Row) -> int:
        return whole[row] if "controls" in row.names else min(whole[row], table.get(row.names[0], usual))

    def ample(rows: Sequence[_Row]) -> int:
        return sum(at_most(_AMPLE_ROWS, _USUAL_AMPLE_ROWS, row) for row in rows)

    shown = [row for row in whole if not row.is_optional]
    for row in sorted(whole, key=lambda row: "stack" not in row.names):
        if row.is_optional and ample([*shown, row]) <= room:
            shown.append(row)
    heights = {row: at_most(_LEAST_ROWS, _USUAL_LEAST_ROWS, row) for row in whole if row in shown}
    flexible = [row for row in heights if "controls" not in row.names]
    while sum(heights.values()) > room and max(heights[row] for row in flexible) > 1:
        heights[max(flexible, key=heights.__getitem__)] -= 1
    for _ in range(room - sum(heights.values())):
        # A lesson's page is served first, and then whichever row is lowest among those that are still cut.
        if cut := [row for row in flexible if heights[row] < whole[row]]:
            heights[min(cut, key=lambda row: ("lesson" not in row.names, heights[row]))] += 1
        elif "lesson" in flexible[0].names and heights[flexible[0]] < _STEADY_PAGE_ROWS:
            heights[flexible[0]] += 1
        else:  # What is left goes above the stack, which then keeps its place at the bottom.
            heights[next((row for row in reversed(flexible) if "stack" not in row.names), flexible[0])] += 1
    return heights


def _drawing(name: str, view: View, width: int, height: int) -> Drawing:
    """A panel for a box of this size. Only a chart fits itself to the height."""
    width -= 1  # The last column is the scroll bar's.
    match name:
        case "lesson" if view.lesson:
            return guides.lesson_page(view.lesson, width)
        case "controls" if view.lesson:
            return Drawing(guides.lesson_controls(view.lesson, width))
        case "listing":
            return debugger.program_panel(view.program, view.marks, width)
        case "registers":
            return debugger.registers_panel(view.registers, width)
        case "stack":
            return debugger.stack_panel(view.stack, width)
        case "instructions":
            return debugger.instructions_panel(view.instructions, width)
        case "tape":
            return debugger.tape_panel(view.tape)
        case "equation" if view.equation:
            return pictures.equation_panel(view.equation, width, height)
        case "cohort" if view.cohort:
            return pictures.cohort_panel(view.cohort, width)
        case "runs" if view.runs:
            return pictures.runs_panel(view.runs, width, height)
    return Drawing([])  # A lesson may talk about a picture of a program that the learner has cleared.
