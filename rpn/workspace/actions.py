"""Every action in one table, from which both screens make their keys, menus and help.

A key is written as its character, or as one of: enter, space, backspace, tab, escape, left, right, up, down, pageup,
pagedown and f1, perhaps after `ctrl+` or `shift+`.
"""

from collections.abc import Iterable
from typing import NamedTuple

from rpn.machine import Model
from rpn.machine.key_names import key_names
from rpn.machine.keystrokes import GO, HOLD, PRGM, RUN
from rpn.machine.model import Faces
from rpn.machine.spellings import fold

# The computer's keys for each calculator key. On a model without that key, they press its function.
KEYBOARD = {
    **{face: (face,) for face in "0123456789+-*/fghABCDE"},
    ".": (".", ","),
    "ENTER": ("enter",),
    "R/S": ("space",),
    "CLX": ("backspace",),
    "CHS": ("c",),
    "EEX": ("e",),
    "STO": ("s",),
    "RCL": ("r",),
    "X<>Y": ("x",),
    "RDN": ("v",),
    "S+": ("w",),
    "GTO": ("j",),
    "GSB": ("k",),
    "DSP": ("d",),
    "(i)": ("i",),
    "SST": ("]",),
    "BST": ("[",),
}
_KEY_NAMES = {"escape": "Esc", "pageup": "PgUp", "pagedown": "PgDn", "left": "←", "right": "→", "up": "↑", "down": "↓"}


class Action(NamedTuple):
    """Something that a key or a menu does."""

    name: str  # the workspace's command, unless `is_screens`
    keys: tuple[str, ...]
    label: str
    help: str
    is_screens: bool = False  # it only changes what is in view, so each screen does it in its own way


class Offer(NamedTuple):
    """An action that the user might take next, with words that say what it would do now."""

    action: str
    key: str  # as a person would write it; empty if it has none
    text: str  # to follow the key: `n` "runs to the end"
    label: str  # to stand alone, on a button


GROUPS = {
    "The example and lessons": (
        Action("next", ("n",), "Next", "Press the next line of keys, or turn the page"),
        Action("previous", ("N",), "Previous", "Go back a line of keys, or a page"),
        Action("iterate", ("I",), "Iterate", "Run one iteration of Newton's method, and draw its tangent"),
        Action("hint", ("H",), "Hint", "Give a hint for a lesson's question"),
        Action("check", ("=",), "Check", "Check the answer to a lesson's question, or give it in homework"),
        Action("reveal", ("W",), "Worked keys", "Show the worked answer to a lesson's question"),
        Action("open_lesson", ("l",), "Lessons", "Open a lesson"),
        Action("terms", ("T",), "Terms", "Explain the words and signs on the screen", is_screens=True),
    ),
    "Running": (
        Action("step", ("right",), "Step", "Run one step, going into subroutines"),
        Action("step_over", ("o",), "Step over", "Run one step, or a whole subroutine"),
        Action("back", ("left",), "Back", "Take back the last step or key press"),
        Action("run", ("R",), "Run", "Run on from the current step"),
        Action("stop", ("escape",), "Stop", "Stop the program, as any calculator key does"),
        Action("cursor_up", ("up",), "Cursor up", "Move the listing's cursor up"),
        Action("cursor_down", ("down",), "Cursor down", "Move the listing's cursor down"),
        Action("breakpoint", ("b",), "Break", "Set or clear a breakpoint at the cursor"),
        Action("run_to_cursor", ("u",), "To cursor", "Run until the cursor's step is next"),
        Action("speed", ("t",), "Speed", "Change speed: full, original, slow"),
    ),
    "The calculator": (
        Action("type", (":",), "Type", "Type keys on the command line", is_screens=True),
        Action("copy", ("y",), "Copy X", "Copy X, with all its digits, to the clipboard", is_screens=True),
        Action("mode", ("p",), "PRGM/RUN", "Move the mode switch"),
        Action("change_model", ("m",), "Model", "Change to another calculator"),
        Action("reset", ("ctrl+r",), "Reset", "Start afresh, keeping the program"),
    ),
    "Files": (
        Action("new", ("ctrl+n",), "New", "Start on a blank calculator of any model"),
        Action("open_listing", ("ctrl+o",), "Open", "Open a bundled listing or one of your own"),
        Action("save", ("ctrl+s",), "Save", "Save the program as a listing"),
        Action("save_as", ("S",), "Save as", "Save the program under another name"),
        Action("save_test", ("ctrl+t",), "Save test", "Add the keys just pressed to the listing, as a test"),
        Action("run_tests", ("V",), "Run tests", "Run the listing's tests on the program as it stands"),
        Action("read_card", ("ctrl+l",), "Read card", "HP-67: feed in a program card or a data card"),
        Action("write_card", ("ctrl+w",), "Write card", "HP-67: save the registers on a data card"),
    ),
    "The screen": (
        Action("next_panel", ("tab",), "Panel", "Go to the next panel"),
        Action("previous_panel", ("shift+tab",), "Previous panel", "Go to the previous panel"),
        Action("page_up", ("pageup",), "Page up", "Scroll the panel up", is_screens=True),
        Action("page_down", ("pagedown",), "Page down", "Scroll the panel down", is_screens=True),
        Action("zoom", ("z",), "Zoom", "Give the panel all the room, or share it again", is_screens=True),
        Action("projector", ("P",), "Projector", "Use light colours and thick digits, or go back"),
        Action("hide_keypad", ("K",), "Hide keypad", "Give the panels the whole screen, or bring the keypad back"),
        Action("help", ("?", "f1"), "Help", "Show all the keys", is_screens=True),
        Action("quit", ("q",), "Quit", "Leave, asking first about unsaved work"),
    ),
}
ACTIONS = {action.name: action for group in GROUPS.values() for action in group}


def key_name(key: str) -> str:
    """A computer's key as a person would write it: `Enter`, `→`, `Ctrl+O`."""
    return key if len(key) == 1 else _KEY_NAMES.get(key, key.title())


def offer(action: str, text: str, label: str = "") -> Offer:
    return Offer(
        action, key_name(ACTIONS[action].keys[0]) if action in ACTIONS else "", text, label or text.capitalize()
    )


def faces_for(face: str, model: Model) -> Faces:
    """The key with this face, or the keys for its function; nothing if the model has neither."""
    if face in model.keys:
        return (face,)
    return key_names(model).get(fold(face), ()) if face in KEYBOARD and len(face) > 1 else ()


def computer_keys(faces: Iterable[str]) -> str:
    """What to type for these keys of the calculator, or for its switch."""
    switch = ACTIONS["mode"].keys[0]
    pressed = (face for face in faces if face not in (HOLD, GO))
    return " ".join(switch if face in (PRGM, RUN) else key_name(KEYBOARD[face][0]) for face in pressed)
