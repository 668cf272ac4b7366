"""A small chart in text: axes with ticks, lines of braille dots, and labels that keep clear of what is drawn.

Terminal plotting libraries write a label where they are told, even over another. In forty columns many would collide.
"""

import math
from collections.abc import Iterable
from itertools import groupby, pairwise

from textual.content import Content

from tui.colours import QUIET, RULE

Point = tuple[float, float]
Range = tuple[float, float]
_Cell = tuple[int, int]  # column and row

LEAST_CHART_ROWS = 6  # In fewer rows, a chart is not worth drawing.
_BRAILLE = 0x2800
_DOT_BITS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))  # by a dot's column and row in its cell
_DOTS_ACROSS, _DOTS_DOWN = 2, 4
_COLUMNS_PER_TICK, _ROWS_PER_TICK = 7, 2
_ROWS_FOR_X_AXIS = 2


def ticks(low: float, high: float, most: int) -> list[float]:
    """Round values in the range, with at most `most` gaps between them."""
    least_step = (high - low) / max(most, 2)
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least_step)
    return [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _tick_text(value: float) -> str:
    return f"{value:.4g}".replace("-", "−")


class Chart:
    """A grid of characters to draw on. Later drawing covers earlier, so draw lines, then marks, then labels."""

    def __init__(self, width: int, height: int, x_range: Range, y_range: Range, x_name: str = "") -> None:
        self._width, self._height = width, max(height, _ROWS_FOR_X_AXIS + 2)
        self._x_range, self._y_range = x_range, y_range
        self._rows = self._height - _ROWS_FOR_X_AXIS
        y_ticks = ticks(*y_range, self._rows // _ROWS_PER_TICK)
        self._left = max((len(_tick_text(y)) for y in y_ticks), default=0) + 1
        self._columns = max(width - self._left, 2)
        self._cells: dict[_Cell, tuple[str, str]] = {}  # a character and its style
        self._dots: dict[_Cell, int] = {}
        self._written: set[_Cell] = set()  # the cells that marks and labels have taken
        self._draw_y_axis(y_ticks)
        self._draw_x_axis(x_name)

    def level(self, y: float) -> None:
        """A rule across the chart."""
        _, row = self._cell((self._x_range[0], y))
        self._write((self._left - 1, row), "┼" + "─" * self._columns, RULE)

    def line(self, points: Iterable[Point], style: str) -> None:
        """Join the points. What lies outside the ranges is left out."""
        across, down = self._columns * _DOTS_ACROSS, self._rows * _DOTS_DOWN
        for start, end in pairwise(map(self._dot, points)):
            (x0, y0), (x1, y1) = start, end
            if not all(map(math.isfinite, (x0, y0, x1, y1))):
                continue
            length = max(abs(x1 - x0), abs(y1 - y0), 1)
            # Counted from the start, a line that ends far outside has left the chart after this many dots.
            for count in range(min(math.ceil(length), across + down) + 1):
                part = min(count / length, 1)
                x, y = round(x0 + (x1 - x0) * part), round(y0 + (y1 - y0) * part)
                if 0 <= x < across and 0 <= y < down:
                    self._set_dot(x, y, style)

    def mark(self, point: Point, character: str, style: str) -> bool:
        """Put a character on the point. Returns False if it is outside, or another mark is there."""
        cell = self._cell(point)
        if not self._is_free(cell):
            return False
        self._write(cell, character, style)
        self._written.add(cell)
        return True

    def label(self, point: Point, text: str, style: str, *, above: bool = True) -> None:
        """Write beside the point, where that covers no mark or label and the fewest dots."""
        column, row = self._cell(point)
        near = -1 if above else 1
        places = [
            [(column + shift + at, row + rise) for at in range(len(text))]
            for rise in (near, -near)
            for shift in (-((len(text) - 1) // 2), 1 - len(text), 0, 1, -len(text))
        ]
        if free := [cells for cells in places if all(map(self._is_free, cells))]:
            cells = min(free, key=lambda cells: sum(cell in self._dots for cell in cells))
            self._write(cells[0], text, style)
            (first, row), (last, _) = cells[0], cells[-1]
            self._written.update([(first - 1, row), *cells, (last + 1, row)])

    def rows(self) -> list[Content]:
        drawn = []
        for row in range(self._height):
            cells = (self._cells.get((column, row), (" ", "")) for column in range(self._width))
            runs = groupby(cells, key=lambda cell: cell[1])
            drawn.append(Content.assemble(*(("".join(each for each, _ in run), style) for style, run in runs)))
        return drawn

    def _draw_y_axis(self, values: list[float]) -> None:
        for row in range(self._rows):
            self._write((self._left - 1, row), "│", RULE)
        for y in values:
            _, row = self._cell((self._x_range[0], y))
            self._write((0, row), _tick_text(y).rjust(self._left - 1), QUIET)
            self._write((self._left - 1, row), "┤", RULE)

    def _draw_x_axis(self, name: str) -> None:
        self._write((self._left - 1, self._rows), "└" + "─" * self._columns, RULE)
        self._write((self._width - len(name), self._rows + 1), name, "bold")
        free_from = 0
        for x in ticks(*self._x_range, self._columns // _COLUMNS_PER_TICK + 1):
            (column, _), text = self._cell((x, self._y_range[0])), _tick_text(x)
            self._write((column, self._rows), "┬", RULE)
            start = column - len(text) // 2
            if start >= free_from and start + len(text) < self._width - len(name):
                self._write((start, self._rows + 1), text, QUIET)
                free_from = start + len(text) + 1

    def _dot(self, point: Point) -> Point:
        """Where the point is, in dots from the top left corner."""
        (x, y), (left, right), (low, high) = point, self._x_range, self._y_range
        return (
            (x - left) / (right - left) * (self._columns * _DOTS_ACROSS - 1),
            (high - y) / (high - low) * (self._rows * _DOTS_DOWN - 1),
        )

    def _cell(self, point: Point) -> _Cell:
        x, y = self._dot(point)
        return self._left + round(x) // _DOTS_ACROSS, round(y) // _DOTS_DOWN

    def _is_free(self, cell: _Cell) -> bool:
        column, row = cell
        return self._left <= column < self._width and 0 <= row < self._rows and cell not in self._written

    def _set_dot(self, x: int, y: int, style: str) -> None:
        cell = (self._left + x // _DOTS_ACROSS, y // _DOTS_DOWN)
        self._dots[cell] = self._dots.get(cell, 0) | _DOT_BITS[x % _DOTS_ACROSS][y % _DOTS_DOWN]
        self._cells[cell] = (chr(_BRAILLE + self._dots[cell]), style)

    def _write(self, start: _Cell, text: str, style: str) -> None:
        column, row = start
        for at, character in enumerate(text):
            self._cells[column + at, row] = (character, style)
