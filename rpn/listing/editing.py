"""Changing a listing from the keypad: new steps under the old comments, and new tests."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from rpn.listing.printing import lines_of_test
from rpn.listing.sources import LINE_END
from rpn.listing.structure import Expectation, KeyLine, Listing, ListingTest, Notes, Step
from rpn.machine import Instruction, Machine
from rpn.machine.presets import Presets
from rpn.text import visible

_Changes = Sequence[tuple[str, int, int, int, int]]  # as difflib gives them


def program_card(machine: Machine, loaded: Listing | None) -> Listing:
    """A calculator's program as a listing without registers, with the comments of the listing that it came from."""
    state, model = machine.state, machine.model
    listing = with_program(loaded if loaded and state.from_listing else Listing(model), state.program)
    if model.has_card_reader:
        return replace(listing, presets=Presets((state.notation, state.places), state.angle, state.flags))
    return replace(listing, presets=replace(listing.presets, registers=()))


def with_program(listing: Listing, memory: Sequence[Instruction]) -> Listing:
    """The listing with this program memory for its steps. Those that survive keep their comments and names."""
    old, filler = listing.steps, listing.model.filler
    end = len(memory)
    while end and memory[end - 1] is filler:
        end -= 1
    # Filler is not told from a stop that was keyed in, so as many stay as the listing ended with.
    listed = next((count for count, step in enumerate(reversed(old)) if step.instruction is not filler), len(old))
    new = memory[: end + listed]
    comments, notes = {}, defaultdict[int, Notes](tuple)
    changes = _changes(listing.instructions, new)
    for change, first, last, start, stop in changes:
        for at, step in enumerate(old[first:last], start):
            notes[min(at, stop)] += step.notes  # they mark a place, and pass to whatever now stands there
            comments[at] = step.comment if change == "equal" else ""
    # Only an HP-25 has names, and its steps never move.
    names = {step.number: step.names for step in old[: len(new)]}
    targets = {step.number: step.target for step, now in zip(old, new, strict=False) if step.instruction is now}
    kept = {name for each in names.values() for name in each}
    steps = tuple(
        Step(
            at + 1,
            instruction,
            comments.get(at, ""),
            notes=notes[at],
            names=names.get(at + 1, ()),
            target=targets[at + 1] if targets.get(at + 1) in kept else "",
        )
        for at, instruction in enumerate(new)
    )
    tests = listing.tests if kept == listing.step_names.keys() else _with_numbered_jumps(listing)
    edited = replace(listing, steps=steps, afterword=notes[len(new)] + listing.afterword, tests=tests)
    return _renumbered(edited, _moves(changes)) if listing.model.behaviour.inserts_steps else edited


def moved_steps(old: Sequence[Instruction], new: Sequence[Instruction]) -> dict[int, int]:
    """Where each step of the old program is in the new. One that has gone is given the step in its place."""
    return _moves(_changes(old, new))


def _moves(changes: _Changes) -> dict[int, int]:
    moves = {}
    for _, first, last, start, stop in changes:
        for offset, position in enumerate(range(first, last)):
            moves[position + 1] = min(start + offset, stop) + 1
    return moves


def _changes(old: Sequence[Instruction], new: Sequence[Instruction]) -> _Changes:
    return SequenceMatcher(None, old, new, autojunk=False).get_opcodes()


def _renumbered(listing: Listing, moves: dict[int, int]) -> Listing:
    """The listing with the step numbers in its tests and `cohort-` keys moved along with their steps."""

    def moved(digits: str) -> str:
        return str(moves.get(int(digits), int(digits))).zfill(len(digits))

    def keys(text: str) -> str:
        return re.sub(r"(?i)(\bGTO\s+\.\s*)([0-9]{2,3})(?!\S)", lambda found: found[1] + moved(found[2]), text)

    tests = tuple(
        replace(test, lines=tuple(replace(line, keys=keys(line.keys)) for line in test.lines)) for test in listing.tests
    )
    cohort = {}
    for key, entry in listing.cohort.items():
        if key not in ("estimate", "restart"):
            entry = replace(entry, text=keys(entry.text))
        elif re.fullmatch("[0-9]{1,3}", entry.text):
            entry = replace(entry, text=moved(entry.text))
        cohort[key] = entry
    return replace(listing, tests=tests, cohort=cohort)


def _with_numbered_jumps(listing: Listing) -> tuple[ListingTest, ...]:
    """The tests with step numbers in place of names, since one that used a lost name could not be read."""
    return tuple(
        replace(test, lines=tuple(replace(line, keys=listing.with_step_numbers(line.keys)) for line in test.lines))
        for test in listing.tests
    )


def with_test(text: str, name: str, presses: Iterable[tuple[str, str]]) -> str:
    """A listing's text with one more test, made of keys and the display that each line of them gave."""
    lines = tuple(
        KeyLine(" ".join(keys.split()), (Expectation("display", " ".join(display.split())),) if display.strip() else ())
        for keys, display in presses
    )
    title = " ".join(visible(name).replace("=>", "→").replace("#", "No.").split())
    newline = found[0] if (found := LINE_END.search(text)) else "\n"
    while text.strip() and not text.endswith(newline * 2):
        text += newline
    return text + newline.join(lines_of_test(ListingTest(title, lines))) + newline
