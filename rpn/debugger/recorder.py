"""Turning the keys that were just pressed into the lines of a test that is known to pass."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from rpn.debugger.debugger import Debugger, Moment
from rpn.errors import RpnError
from rpn.machine import MAX_STEPS, Flow, Instruction, Machine, Model, State, UnknownKeyError
from rpn.machine.display import lit_text
from rpn.machine.keystrokes import PRGM, RUN, read_keys
from rpn.machine.model import Faces
from rpn.machine.operations.entry import MOST_DIGITS
from rpn.machine.presets import Presets

_MOST_LATE_STARTS = 8  # This many later starting points are tried, before all the keys are taken.


class RecordingError(RpnError):
    """The keys pressed so far do not make a test."""


class _Event(NamedTuple):
    """A key press, with the moments on either side of it. `after` includes any run that it started."""

    face: str
    before: Moment
    after: Moment


def recorded_test(
    debugger: Debugger, program: Sequence[Instruction], since: int = 0, presets: Presets | None = None
) -> list[tuple[str, str]]:
    """The latest keys as lines of a test, each with the display that it gave. Raises RecordingError.

    A fresh calculator with `program` and `presets` must give the same displays. The test starts at the latest point
    from which it does: after press number `since`, after a return from PRGM mode, or else at the first key. Nothing is
    kept from before a program was stopped by hand, since a test cannot do that.
    """
    if debugger.running or debugger.halted:
        raise RecordingError("The program is part-way through. Run it to its own stop, then save the test.")
    model, events = debugger.machine.model, _events(debugger)
    starts = {0, *(at for at, event in enumerate(events) if event.face == RUN or event.before.presses == since)}
    attempts = [_in_run_mode(events[start:]) for start in sorted(starts, reverse=True)]
    attempts = [attempt for attempt in attempts if attempt]
    if not attempts or debugger.presses == since:
        raise RecordingError("There are no new keys to save. Press some in RUN mode first.")
    fresh = Machine(model)
    fresh.load(program)
    if presets:
        presets.apply(fresh.state)
    *shorter, longest = attempts
    for attempt in (*shorter[:_MOST_LATE_STARTS], longest):
        if _repeats(attempt, fresh.copy()):
            return list(_lines(attempt, model))
    raise RecordingError(
        "A test starts on a fresh calculator, and there these keys give other displays. "
        "Reset the calculator and press them again."
    )


def _events(debugger: Debugger) -> list[_Event]:
    """Each key press since the start, or since a program was last halted by hand, the oldest first."""
    events, after = [], debugger.moment()
    while after.last_press and not after.halted:
        face, before = after.last_press
        events.append(_Event(face, before, after))
        after = before
    return events[::-1]


def _in_run_mode(events: list[_Event]) -> list[_Event]:
    return [event for event in events if event.face not in (PRGM, RUN) and not event.before.state.editing]


def _display(state: State, model: Model) -> str:
    return lit_text(state, model).strip()


def _repeats(events: list[_Event], fresh: Machine) -> bool:
    """Whether a fresh calculator gives the same displays for these keys."""
    model = fresh.model
    for event in events:
        fresh.key(event.face)
        fresh.run(min(event.after.steps - event.before.steps, MAX_STEPS))
        is_quoted = event is events[-1] or _has_result(event, model)
        if fresh.state.running or (is_quoted and fresh.display != _display(event.after.state, model)):
            return False
    return True


def _has_result(event: _Event, model: Model) -> bool:
    """Whether the display after this key is worth quoting. It is not within a number, nor after ENTER or a jump."""
    state = event.after.state
    if event.after.steps > event.before.steps or state.message or event.face == "SST":
        return not state.pending
    instruction = model.sequences.get((*event.before.state.pending, event.face))
    return bool(instruction and instruction.flow is Flow.NEXT and instruction.function != "ENTER" and not state.entry)


def _lines(events: list[_Event], model: Model) -> Iterator[tuple[str, str]]:
    """The keys as lines of text, each ending at a display that is worth quoting."""
    words: list[str] = []
    faces: list[str] = []
    in_number = False
    for event in events:
        face, state, last = event.face, event.after.state, event is events[-1]
        faces.append(face)
        if state.pending and not last:
            continue
        typed = len(faces) == 1 and face in "0123456789." and state.entry is not None
        if typed and in_number and _can_join(words[-1], face):
            words[-1] += face
        else:
            words.append(_name(faces, model))
        faces, in_number = [], typed
        if last or _has_result(event, model):
            yield " ".join(words), _display(state, model)
            words, in_number = [], False


def _can_join(number: str, face: str) -> bool:
    """Whether a test would press the same keys for the number with this digit or point written on to it.

    A test reads eleven digits as one large number, where the calculator ignores the eleventh.
    """
    if face == ".":
        return "." not in number
    return len(number.replace(".", "")) < MOST_DIGITS


def _name(faces: list[str], model: Model) -> str:
    """The text for one instruction's keys: a listing's spelling if that presses the same keys, or else their faces."""
    if instruction := model.sequences.get(tuple(faces)):
        pressed: Faces = ()
        with suppress(UnknownKeyError):
            for stroke in read_keys(instruction.keyed_text, model):
                pressed += stroke.after(pressed)
        if pressed == tuple(faces):
            return instruction.keyed_text
    return " ".join(faces)
