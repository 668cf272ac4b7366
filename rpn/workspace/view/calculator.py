"""The calculator's part of the view: its keys, its display, and what it is doing."""

from functools import cache
from typing import Literal, NamedTuple

from rpn.machine import Model
from rpn.machine.catalogue import CATALOGUE
from rpn.machine.number_format import exact_text, number_text
from rpn.machine.spec import Colour, Key
from rpn.machine.state import CARD
from rpn.text import visible
from rpn.workspace.actions import KEYBOARD, faces_for, key_name
from rpn.workspace.runner import Speed
from rpn.workspace.session import Session

Tone = Literal["quiet", "busy", "halted", "break"]

# What the keys do that are no instruction, and so are not in the catalogue.
_COMMAND_SUMMARIES = {
    "SST": "Run one step, or in PRGM mode move down a step",
    "BST": "Move back a step",
    "DEL": "Delete the step on display",
    "CLEAR PRGM": "In PRGM mode, clear the program",
    **dict.fromkeys("fgh", "Shift: the next key does what is printed in this key's colour"),
    **dict.fromkeys("ABCDEabcde", "Run the program from this label, as the card says"),
    **dict.fromkeys(("i", "(i)"), "After STO, RCL, GTO or GSB, use the register or label that the index names"),
    "CLEAR PREFIX": "Cancel a shift key, or another unfinished sequence",
}


class Legend(NamedTuple):
    """What a key does alone, or after one shift key."""

    shift: str  # f, g or h; empty for the key alone
    text: str  # as it is printed on the calculator; may be empty
    name: str  # as a listing prints it
    summary: str


class KeyView(NamedTuple):
    face: str  # what the command `key` takes
    colour: Colour
    legends: tuple[Legend, ...]  # for the key alone, and then for each shift key of the model
    typed: str  # the computer's key for it
    is_label: bool  # It is one of A to E, whose use the card says.
    clears: bool  # It stands under the bracket that says CLEAR.


class Shortcut(NamedTuple):
    """The computer's keys that press a key of the calculator, or the keys for a function."""

    face: str
    keys: tuple[str, ...]
    legend: str


class Keyboard(NamedTuple):
    model: str
    shifts: tuple[str, ...]
    rows: tuple[tuple[KeyView, ...], ...]
    shortcuts: tuple[Shortcut, ...]
    positions: int  # how many the display has. A decimal point takes one only if `point_has_position`.
    point_has_position: bool


class Card(NamedTuple):
    """The HP-67's card: the program's captions for A to E, or with no program what those keys do."""

    title: str
    captions: tuple[str, ...]
    shifted_captions: tuple[str, ...]


class CalculatorView(NamedTuple):
    lit: str  # the display from its leftmost position, which is blank for a positive number
    display: str  # the same without blanks at its ends
    x: str  # as the display would show it, even while it shows something else
    exact_x: str  # with all its digits, for the clipboard
    message: str  # Error, OF or Crd
    is_editing: bool  # The switch is at PRGM.
    is_flickering: bool  # A program is running at the original speed, when the real display flickers.
    shift: str  # the shift key that is pending
    is_pending: bool  # Some sequence of keys is unfinished.
    wanted: frozenset[str]  # the faces that would carry it on
    suggested: str  # the face that the lesson or the example would press next
    card: Card | None


class Status(NamedTuple):
    title: str  # the lesson's or the listing's title, which may be empty
    name: str  # the name of the listing's file
    is_unsaved: bool
    doing: str
    tone: Tone
    speed: Speed
    memory_note: str  # says that the program would not fit the real calculator, if so


@cache
def keyboard_of(model: Model) -> Keyboard:
    rows = tuple(tuple(_key_view(key, model) for key in row) for row in model.spec.rows)
    shortcuts = tuple(
        Shortcut(face, keys, model.legend(model.keys[face]) if face in model.keys else _function_legend(face, model))
        for face, keys in KEYBOARD.items()
        if faces_for(face, model)
    )
    positions = model.spec.mantissa_digits + 4  # The four are the sign, the exponent's sign and its two digits.
    point_has_position = model.has_card_reader  # Only that model's display gives the point a position of its own.
    if point_has_position:
        positions += 1
    return Keyboard(model.name, model.shifts, rows, shortcuts, positions, point_has_position)


def _function_legend(face: str, model: Model) -> str:
    instruction = model.sequences.get(faces_for(face, model))
    return instruction.text if instruction else face


def _key_view(key: Key, model: Model) -> KeyView:
    legends = []
    for shift in ("", *model.shifts):
        function, text = key.function(shift), model.legend(key, shift)
        if meaning := CATALOGUE.get(function):
            legends.append(Legend(shift, text, meaning.text, meaning.summary))
        else:
            legends.append(Legend(shift, text, function or text, _COMMAND_SUMMARIES.get(function, "")))
    row = next(row for row in model.spec.rows if key in row)
    clears = key.f.startswith("CLEAR ") and sum(each.f.startswith("CLEAR ") for each in row) > 1
    typed = key_name(KEYBOARD[key.face][0])
    return KeyView(key.face, key.colour, tuple(legends), typed, key.face in model.spec.defaults, clears)


def calculator_of(session: Session) -> CalculatorView:
    model, state, runner, guide = session.model, session.state, session.runner, session.guide
    lit, pending = session.debugger.machine.lit, state.pending
    x = number_text(state.x, state.notation, state.places, model.spec) if state.editing or state.message else lit
    if runner.pause and not state.paused:
        shown = runner.pause.display
        lit = shown if shown.startswith("-") else f" {shown}"
    if _positions_used(lit, keyboard_of(model)) > keyboard_of(model).positions:
        lit = lit.removeprefix(" ")  # In PRGM mode a step's number starts in the sign's position.
    continuations = ((*pending, face) for face in model.keys) if pending else ()
    return CalculatorView(
        lit=lit,
        display=lit.strip(),
        x=x.strip(),
        exact_x=exact_text(state.x),
        message=state.message,
        is_editing=state.editing,
        is_flickering=state.running and runner.speed == "original" and not runner.pause,
        shift=pending[0] if len(pending) == 1 and pending[0] in model.shifts else "",
        is_pending=bool(pending),
        wanted=frozenset(
            keys[-1]
            for keys in continuations
            if any(keys in each for each in (model.sequences, model.commands, model.unfinished))
        ),
        suggested=guide.next_key if guide and not runner.busy else "",
        card=_card(session) if model.has_card_reader else None,
    )


def _positions_used(lit: str, keyboard: Keyboard) -> int:
    return len(lit if keyboard.point_has_position else lit.replace(".", ""))


def _card(session: Session) -> Card:
    defaults, listing = session.model.spec.defaults, session.document.listing
    captions = listing.captions
    if not session.state.programmed:
        captions = {key: CATALOGUE[name].legend or CATALOGUE[name].text for key, name in defaults.items()}
    return Card(
        visible(listing.title),
        tuple(visible(captions.get(key, "")) for key in defaults),
        tuple(visible(captions.get(key.lower(), "")) for key in defaults),
    )


def status_of(session: Session, *, is_working: bool) -> Status:
    document, lesson = session.document, session.lesson
    title = lesson.lesson.title if lesson else document.listing.title
    doing, tone = _doing(session, is_working)
    is_unsaved = not lesson and (session.has_unsaved_steps or session.has_faulty_text)
    speed, memory_note = session.runner.speed, session.listing.memory_note
    return Status(visible(title), visible(document.name), is_unsaved, doing, tone, speed, memory_note)


def _doing(session: Session, is_working: bool) -> tuple[str, Tone]:
    debugger, runner = session.debugger, session.runner
    if is_working:
        return "working", "busy"
    if session.state.message == CARD:
        return "waiting for a card", "halted"
    if runner.pause:
        return "keys work" if runner.takes_keys else "pausing", "busy"
    if debugger.running:
        return "running", "busy"
    if debugger.halted:
        step = session.model.step_number(session.current_step)
        return (f"break at {step}", "break") if debugger.at_breakpoint else (f"halted at {step}", "halted")
    return "PRGM" if session.state.editing else "ready", "quiet"
