"""The panels that suit any listing: the program, the stack, the registers, the instructions and the tape."""

from functools import lru_cache

from rich.cells import cell_len
from textual.content import Content

from rpn.debugger.tape import TapeLine
from rpn.workspace.view.program import Instructions, Level, Marks, ProgramRow, Registers
from tui.colours import BLUE, GOLD, QUIET, RED, TEXT
from tui.drawing import BLANK, Drawing, clickable, flowed, hanging, padded, wrapped

_WIDTH_FOR_KEYCODES, _WIDTH_FOR_ROOMY_STACK = 60, 50  # columns
_X, _LAST_X = 3, 4  # places in the view's stack
_LEVEL_STYLES = {_X: (f"bold {GOLD}", "bold", f"bold {BLUE}"), _LAST_X: (QUIET,) * 3}  # name, value and formula


def program_panel(program: tuple[ProgramRow, ...], marks: Marks, width: int) -> Drawing:
    """The steps with their comments. A click moves the cursor, or on a step's number sets or clears a breakpoint."""
    column = max((cell_len(step.text) for step in program), default=0) + 1
    rows: list[Content] = []
    focus = range(0)
    for step in program:
        for note in step.notes:
            rows += _note(note, width)
        pointer = "▶" if step.step == marks.current else "›" if step.step == marks.cursor else " "
        start = len(rows)
        rows += _step(step, pointer, step.step in marks.breakpoints, column, width)
        if step.step == marks.cursor:
            focus = range(start, len(rows))
    return Drawing(rows, focus, subject=marks, shows_neighbours=True)


@lru_cache(maxsize=1024)
def _note(note: str, width: int) -> list[Content]:
    return hanging(Content(" "), Content.styled(note, BLUE), width)


@lru_cache(maxsize=1024)
def _step(step: ProgramRow, pointer: str, has_breakpoint: bool, column: int, width: int) -> list[Content]:
    is_current, argument = pointer == "▶", str(step.step)
    ink = GOLD if is_current else QUIET
    margin = Content.assemble(("●" if has_breakpoint else " ", RED), (pointer, GOLD), (step.number, ink))
    keycodes = f"{step.keycodes:>8}  " if width >= _WIDTH_FOR_KEYCODES else ""
    head = Content.assemble(
        clickable(margin, "breakpoint", argument),
        (f" {keycodes}", ink),
        padded(Content.styled(step.text, "bold"), column),
    )
    ground = {"▶": "on $highlight", "›": "on $panel"}.get(pointer, "")
    rows = hanging(head, Content.styled(step.comment, TEXT if is_current else QUIET), width)
    return [clickable(padded(row, width).stylize_before(ground), "cursor", argument) for row in rows]


def stack_panel(stack: tuple[Level, ...], width: int) -> Drawing:
    """The stack and LAST x, each level beside the formula that produced it."""
    is_roomy = width >= _WIDTH_FOR_ROOMY_STACK
    names = [*(level.name for level in stack[:_LAST_X]), stack[_LAST_X].name if is_roomy else "Lx"]
    column = max(13 if is_roomy else 0, *(len(_signed(level.value)) for level in stack))
    gap = " " if is_roomy or any(level.value.startswith("-") for level in stack) else ""
    rows: list[Content] = []
    focus = range(0)
    for at, (name, level) in enumerate(zip(names, stack, strict=True)):
        name_style, value_style, formula_style = _LEVEL_STYLES.get(at, (QUIET, "", BLUE))
        head = Content.assemble(
            (name.rjust(len(names[-1])), name_style),
            (f"{gap}{_signed(level.value):{column}}{'  ' if is_roomy else ' '}", value_style),
        )
        start = len(rows)
        rows += hanging(head, Content.styled(level.formula, formula_style), width)
        if at == _X:
            focus = range(start, len(rows))
    return Drawing(rows, focus)


def registers_panel(registers: Registers, width: int) -> Drawing:
    """The registers under the listing's names for them, and the calculator's modes."""
    used = [row for row in registers.rows if row.is_used]
    label_width = max((len(row.label) for row in used), default=2)
    room = width - label_width - 3 - max((len(_signed(row.value)) for row in used), default=0)
    name_width = min(max((cell_len(row.name) for row in used), default=0), room)
    gap = " " if name_width else ""
    rows: list[Content] = []
    focus = range(0)
    for row in registers.rows:
        head = Content.assemble(
            ("*" if row.is_changed else " ", f"bold {GOLD}"), (f"{row.label:{label_width}} ", QUIET)
        )
        value = Content.styled(_signed(row.value), f"bold {GOLD}" if row.is_changed else "" if row.is_used else QUIET)
        start = len(rows)
        rows += hanging(
            head, padded(Content.styled(row.name, BLUE), name_width if row.is_used else 0) + gap + value, width
        )
        if row.is_changed and not focus:
            focus = range(start, len(rows))
    return Drawing([*rows, *hanging(Content(" "), Content.styled(" · ".join(registers.modes), QUIET), width)], focus)


def _signed(value: str) -> str:
    """A number, after a blank if it has no sign."""
    return value if value.startswith("-") else f" {value}"


@lru_cache(maxsize=4)
def instructions_panel(instructions: Instructions, width: int) -> Drawing:
    """How to use the program: its card's captions, and the comments above its first step."""
    captions = (Content.assemble((keys, f"bold {GOLD}"), f" {text}") for keys, text in instructions.captions)
    rows = [*flowed(captions, width, "   "), BLANK] if instructions.captions else []
    column = max((cell_len(keys) + 2 for keys, _ in instructions.lines if cell_len(keys) + 2 < width // 2), default=0)
    for keys, text in instructions.lines:
        if not keys:
            rows += wrapped(Content(text), width)
        elif cell_len(keys) + 2 <= column:
            rows += hanging(padded(Content.styled(keys, GOLD), column), Content(text), width)
        else:
            rows += [*wrapped(Content.styled(keys, GOLD), width), *hanging(Content("  "), Content(text), width)]
    return Drawing(rows, subject=instructions)


@lru_cache(maxsize=1)
def tape_panel(tape: tuple[TapeLine, ...]) -> Drawing:
    """What -x-, STK, REG and SPACE have put out, with the latest at the bottom."""
    rows = [Content.assemble(f"{text:>15} ", (label, QUIET)) for text, label in tape]
    last_row = range(max(len(rows) - 1, 0), len(rows))
    return Drawing(rows, focus=last_row, subject=tape)
