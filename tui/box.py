"""The widget that shows a drawing in its place, and scrolls it if it is too long."""

from textual.content import Content
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.visual import Visual

from tui.arrangement import Placed, title_rows
from tui.colours import GOLD
from tui.drawing import BLANK, Drawing, clickable

_MARKED_FROM = 6  # In a box of fewer rows, only the scroll bar says that there is more.


class Box(ScrollView, can_focus=False):
    ALLOW_SELECT = False

    def __init__(self, name: str) -> None:
        super().__init__(id=name)
        self.auto_links = False  # Otherwise textual would redraw the box whenever the mouse moved to another key.
        self.placed = Placed(Region(), Drawing([]))
        self._is_paged = False

    @property
    def rows_in_view(self) -> int:
        return max(self.placed.region.height - title_rows(self.placed.title), 0)

    @property
    def max_scroll_y(self) -> int:
        """textual's own value lags until its next layout, and a box is scrolled as soon as it is placed."""
        return max(len(self.placed.drawing.rows) - self.rows_in_view, 0)

    def show(self, placed: Placed | None, *, is_current: bool = False, is_paged: bool = False) -> None:
        """Move to this place, and show its drawing. `is_paged` says that PgUp and PgDn scroll this box."""
        self.display = placed is not None
        if not placed:
            return
        before, self.placed = self.placed, placed
        region, drawing, title = placed
        self.update_classes({"titled": bool(title), "current": is_current and bool(title)})
        if (region, title) != (before.region, before.title):
            self.styles.offset, self.styles.width, self.styles.height = region.offset, region.width, region.height
            self.border_title = Content(title)
        self.virtual_size = Size(0, len(drawing.rows))
        if (region.size, drawing.focus, drawing.subject) != (before.region.size, *before.drawing[1:3]):
            self._scroll_to_focus()
        if (is_paged, title, len(drawing.rows)) != (self._is_paged, before.title, len(before.drawing.rows)):
            self._is_paged = is_paged
            self.refresh()
            return
        # Painting is most of the cost of a frame, so rows that have not changed are left alone.
        for y in range(len(drawing.rows))[self.scroll_offset.y :][: self.rows_in_view]:
            if not drawing.rows[y].is_same(before.drawing.rows[y]):
                self.refresh_line(y)

    def on_resize(self) -> None:
        if self.show_vertical_scrollbar:
            self.vertical_scrollbar.position = self.scroll_y

    def turn_page(self, direction: int) -> None:
        """Scroll by all but a few rows, since the first and the last may be hidden by the marks that say "more"."""
        self._scroll_to_row(self.scroll_offset.y + direction * max(self.rows_in_view - 3, 1))

    def render_line(self, y: int) -> Strip:
        top, rows = self.scroll_offset.y, self.placed.drawing.rows
        row = rows[top + y] if top + y < len(rows) else BLANK
        if self._has_marks and y == 0 and top > 0:
            row = self._mark("▲ more above", "PgUp", "page_up")
        elif self._has_marks and y == self.rows_in_view - 1 and top < self.max_scroll_y:
            row = self._mark("▼ more below", "PgDn", "page_down")
        width, style = self.scrollable_content_region.width, self.visual_style
        strips = Visual.to_strips(self, row, width, 1, style, pad=True, apply_selection=False)
        return strips[0] if strips else Strip.blank(width, self.rich_style)

    @property
    def _has_marks(self) -> bool:
        return self.rows_in_view >= _MARKED_FROM and not self.placed.drawing.shows_neighbours

    def _mark(self, text: str, key: str, command: str) -> Content:
        return clickable(Content.styled(f"{text}: {key}" if self._is_paged else text, GOLD), command, self.id or "")

    def _scroll_to_focus(self) -> None:
        """Scroll as little as will show the focus: from where the box stands for a cursor, and else from the top."""
        _, focus, _, shows_neighbours = self.placed.drawing
        height, top = self.rows_in_view, 0
        margin = 1 if self._has_marks else 0  # A mark that says "more" covers the row at the edge.
        if shows_neighbours:
            top, margin = self.scroll_offset.y, max((height - len(focus)) // 3, 0)
        self._scroll_to_row(min(max(top, focus.stop + margin - height), focus.start - margin))

    def _scroll_to_row(self, row: int) -> None:
        self.scroll_to(y=max(row, 0), animate=False, force=True, immediate=True)
