"""Every action in one table, from which the bindings, the footer, the command palette and the help are made."""

from collections.abc import Iterable
from typing import NamedTuple

from textual.binding import Binding
from textual.keys import format_key

from rpn.machine import Model
from rpn.machine.key_names import key_names
from rpn.machine.keystrokes import GO, HOLD, PRGM, RUN, Stroke
from rpn.machine.spellings import fold

# The computer's keys for each calculator key. On a model without that key, they press its function.
KEYBOARD = {
    **{face: face for face in "0123456789fghABCDE"},
    ".": "full_stop,comma",
    "+": "plus",
    "-": "minus",
    "*": "asterisk",
    "/": "slash",
    "ENTER": "enter,ctrl+j",  # as a terminal sends it until the app has started
    "R/S": "space",
    "CLX": "backspace",
    "CHS": "c",
    "EEX": "e",
    "STO": "s",
    "RCL": "r",
    "X<>Y": "x",
    "RDN": "v",
    "S+": "w",
    "GTO": "j",
    "GSB": "k",
    "DSP": "d",
    "(i)": "i",
    "SST": "right_square_bracket",
    "BST": "left_square_bracket",
}
_KEY_NAMES = {"enter": "Enter", "space": "Space", "backspace": "Backspace", "tab": "Tab", "escape": "Esc"}
_KEY_NAMES |= {"pageup": "PgUp", "pagedown": "PgDn", "shift+tab": "Shift+Tab"}


class Action(NamedTuple):
    name: str  # of the screen's method
    keys: str
    label: str
    help: str
    footer: int = 0  # the width of terminal from which the footer has room for it


class Offer(NamedTuple):
    """A key of the computer that the user might press next."""

    key: str
    action: str  # the screen's, for a click
    text: str


OPEN_LESSON = "file('open_lesson')"
GROUPS = {
    "The example and lessons": (
        Action("next", "n", "Next", "Press the next line of keys, or turn the page", 80),
        Action("previous", "N", "Previous", "Go back a line of keys, or a page"),
        Action("hint", "H", "Hint", "Give a hint for a lesson's question"),
        Action("check", "equals_sign", "Check", "Check the answer to a lesson's question"),
        Action("reveal", "W", "Worked keys", "Show the worked answer to a lesson's question"),
        Action(OPEN_LESSON, "l", "Lessons", "Open a lesson", 80),
    ),
    "Running": (
        Action("step", "right", "Step", "Run one step, going into subroutines", 80),
        Action("step_over", "o", "Step over", "Run one step, or a whole subroutine", 170),
        Action("back", "left", "Back", "Take back the last step or key press", 80),
        Action("run", "R", "Run", "Run on from the current step", 170),
        Action("stop", "escape", "Stop", "Stop the program, as any calculator key does"),
        Action("cursor(-1)", "up", "Cursor up", "Move the listing's cursor up"),
        Action("cursor(1)", "down", "Cursor down", "Move the listing's cursor down"),
        Action("breakpoint", "b", "Break", "Set or clear a breakpoint at the cursor", 100),
        Action("run_to_cursor", "u", "To cursor", "Run until the cursor's step is next", 150),
        Action("speed", "t", "Speed", "Change speed: full, original, slow", 130),
    ),
    "The calculator": (
        Action("type", "colon", "Type", "Type keys on the command line", 100),
        Action("mode", "p", "PRGM/RUN", "Move the mode switch", 170),
        Action("file('change_model')", "m", "Model", "Change to another calculator", 120),
        Action("reset", "ctrl+r", "Reset", "Start afresh, keeping the program"),
    ),
    "Files": (
        Action("file('new')", "ctrl+n", "New", "Start on a blank calculator of any model", 120),
        Action("file('open_listing')", "ctrl+o", "Open", "Open a bundled listing or one of your own", 80),
        Action("file('save')", "ctrl+s", "Save", "Save the program as a listing"),
        Action("file('save_as')", "S", "Save as", "Save the program under another name"),
        Action("file('save_test')", "ctrl+t", "Save test", "Add the keys just pressed to the listing, as a test"),
        Action("file('read_card')", "ctrl+l", "Read card", "HP-67: feed in a program card or a data card"),
        Action("file('write_card')", "ctrl+w", "Write card", "HP-67: save the registers on a data card"),
    ),
    "The screen": (
        Action("panel(1)", "tab", "Panel", "Go to the next panel", 80),
        Action("panel(-1)", "shift+tab", "Previous panel", "Go to the previous panel"),
        Action("scroll_panel(-1)", "pageup", "Page up", "Scroll the panel up"),
        Action("scroll_panel(1)", "pagedown", "Page down", "Scroll the panel down"),
        Action("zoom", "z", "Zoom", "Give the panel all the room, or share it again"),
        Action("projector", "P", "Projector", "Use light colours and large digits, or go back"),
        Action("hide_keypad", "K", "Hide keypad", "Give the panels the whole screen, or bring the keypad back"),
        Action("help", "question_mark,f1", "Help", "Show all the keys", 80),
        Action("file('quit')", "q", "Quit", "Leave, asking first about unsaved work", 80),
    ),
}
ACTIONS = {action.name: action for group in GROUPS.values() for action in group}


def key_name(keys: str) -> str:
    first = keys.partition(",")[0]
    return _KEY_NAMES.get(first) or format_key(first).replace("ctrl+", "^")


def bindings() -> list[Binding]:
    """The textual bindings. They have priority, so that keys that arrive together take effect in their order."""
    return [
        *(
            Binding(keys, name, label, tooltip=help, id=name, priority=True)
            for name, keys, label, help, _ in ACTIONS.values()
        ),
        *(Binding(keys, f"key({face!r})", face, show=False, priority=True) for face, keys in KEYBOARD.items()),
    ]


def strokes_for(face: str, model: Model) -> list[Stroke]:
    """The key with this face, or the keys for its function; nothing if the model has neither."""
    if face in model.keys:
        return [Stroke(face, (face,))]
    faces = key_names(model).get(fold(face)) if len(face) > 1 else None
    return [Stroke(face, faces)] if faces else []


def computer_keys(faces: Iterable[str]) -> str:
    """What to type for these keys of the calculator, or for its switch."""
    return " ".join(
        "p" if face in (PRGM, RUN) else key_name(KEYBOARD[face]) for face in faces if face not in (HOLD, GO)
    )
