"""Which of the panels beside the calculator there is room for."""

from typing import NamedTuple

UPPER = ("listing", "registers")
PICTURES = ("equation", "cohort", "runs")
NOTES = ("instructions", "tape")
NARROW_BELOW = 90  # columns of the terminal
WIDE, VERY_WIDE, TALL = 68, 125, 30  # of the panels' own area


def case_width(terminal_width: int) -> int:
    """The columns that the calculator takes."""
    if terminal_width < NARROW_BELOW:
        return 41
    return 45 if terminal_width < 170 else 65


class Room(NamedTuple):
    width: int
    height: int
    is_zoomed: bool
    has_keypad: bool

    @property
    def is_single(self) -> bool:
        """Whether there is one panel at a time."""
        return self.is_zoomed or self.width < WIDE

    @property
    def is_tall(self) -> bool:
        return self.height >= TALL


def shown_panels(room: Room, available: list[str], current: str, lower: str, *, in_lesson: bool) -> list[str]:
    """The panels to show. `current` was chosen last; `lower` was the last chosen of the pictures and notes."""
    if room.is_single:
        return [current]
    if not room.has_keypad and current != "registers" and lower in available:
        return ["listing", lower]
    if not room.is_tall or (in_lesson and room.height < 2 * TALL - 10):
        return _row_of(current, available)
    if room.width >= VERY_WIDE and not in_lesson:
        return [panel for panel in available if panel != "runs" or lower == "runs"]
    return [*UPPER, *_row_of(lower, available)]


def _row_of(panel: str, available: list[str]) -> list[str]:
    """The panels that stand side by side with this one."""
    row = next(row for row in (UPPER, PICTURES[:2], PICTURES[2:], NOTES) if panel in row)
    return [each for each in row if each in available]
