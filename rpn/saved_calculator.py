"""A calculator's state as it goes into a saved record, and the checks on one that comes out of it."""

import re
from dataclasses import replace

from rpn.machine import Model, State, sequences
from rpn.machine.state import CARD, FAULTS, Entry
from rpn.plain_records import require

_MANTISSA = re.compile(r"(?=(?:\.?[0-9]){0,11}\.?$)[0-9]*\.?[0-9]*")


def without_filler(state: State, model: Model) -> State:
    """The state without the empty memory after its program, which would be most of a saved record."""
    end = len(state.program)
    while end and state.program[end - 1] is model.filler:
        end -= 1
    return replace(state, program=state.program[:end])


def checked_state(state: State, model: Model, place: str) -> State:
    """A saved state with its memory filled out again. Raises DamagedRecordError if it is not a possible one."""
    spec = model.spec
    last_place = model.steps if model.behaviour.memory_is_circular else model.steps + 1
    checks = {
        "registers": len(state.registers) == len(spec.registers),
        "program": len(state.program) <= model.steps,
        "notation": state.notation in ("FIX", "SCI", "ENG"),
        "places": 0 <= state.places <= 9,
        "flags": state.flags <= {0, 1, 2, 3},
        "step": 0 <= state.step <= last_place,
        "returns": len(state.returns) <= spec.subroutine_depth and all(abs(at) <= last_place for at in state.returns),
        "entry": is_possible_entry(state.entry),
        "pending": not state.pending or _is_possible_prefix(state.pending, model),
        "message": state.message in ("", CARD, *FAULTS),
        "editing": not state.editing or not (state.running or state.paused or state.step > model.steps),
        "shown": not state.shown,
    }
    for name, is_possible in checks.items():
        require(is_possible, f"{place}.{name} is not possible on an {model.name}")
    return replace(state, program=(*state.program, *model.empty_program[len(state.program) :]))


def is_possible_entry(entry: Entry | None) -> bool:
    """Whether keys could have left this as the number being keyed in."""
    if entry is None:
        return True
    if entry.exponent:
        is_number = re.fullmatch("[0-9]{2}", entry.exponent) and entry.mantissa != "."
    else:
        is_number = bool(entry.mantissa)
    return bool(is_number and _MANTISSA.fullmatch(entry.mantissa))


def _is_possible_prefix(faces: tuple[str, ...], model: Model) -> bool:
    return all(face in model.keys for face in faces) and sequences.is_unfinished(faces, model)
