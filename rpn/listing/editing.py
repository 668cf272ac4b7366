"""Changing a listing from the keypad: new steps under the old comments, and new tests."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from rpn.listing.printing import lines_of_test
from rpn.listing.sources import line_end_of
from rpn.listing.structure import Expectation, KeyLine, Listing, ListingTest, Notes, Step
from rpn.listing.tables import PLACEHOLDER
from rpn.machine import Instruction, Machine, Model
from rpn.machine.presets import Presets
from rpn.text import visible

# The index of a step in the old program and in the new. One is None for a step that was inserted or deleted.
Pair = tuple[int | None, int | None]

STEP_KEYS = ("estimate", "restart")  # the `cohort-` keys whose value is a step's number

# Replacing a step counts for less than deleting it and inserting another, but for more than either alone.
_INSERTED_OR_DELETED, _REPLACED = 2, 3


def program_card(machine: Machine, loaded: Listing | None) -> Listing:
    """A calculator's program as a listing without registers, with the comments of the listing that it came from."""
    state, model = machine.state, machine.model
    listing = with_program(loaded if loaded and state.from_listing else Listing(model), state.program)
    if model.has_card_reader:
        return replace(listing, presets=Presets((state.notation, state.places), state.angle, state.flags))
    return replace(listing, presets=replace(listing.presets, registers=()))


def with_program(listing: Listing, memory: Sequence[Instruction]) -> Listing:
    """The listing with this program memory for its steps. Only a step that has been deleted loses its comment."""
    old, new = listing.steps, steps_to_list(listing, memory)
    pairs = paired_steps(listing.instructions, new)
    moves = moves_of(pairs)
    comments = {
        now + 1: comment_after_change(old[was], new[now]) for was, now in pairs if was is not None and now is not None
    }
    notes = defaultdict[int, Notes](tuple)
    for step in old:  # Notes mark a place, so they pass to whatever step now stands there.
        notes[moves[step.number]] += step.notes
    # Only an HP-25 has names, and its keypad overwrites steps and never moves them.
    names = {step.number: step.names for step in old[: len(new)]}
    kept_names = {name for each in names.values() for name in each}
    targets = {
        step.number: step.target
        for step, instruction in zip(old, new, strict=False)
        if step.instruction is instruction and step.target in kept_names
    }
    steps = tuple(
        Step(at, each, comments.get(at, ""), notes=notes[at], names=names.get(at, ()), target=targets.get(at, ""))
        for at, each in enumerate(new, 1)
    )
    edited = replace(listing, steps=steps, afterword=notes[len(new) + 1] + listing.afterword, card_sides=())
    if kept_names != listing.step_names.keys():  # A test that used a lost name could no longer be read.

        def with_numbers_for_names(keys: str, is_step_number: bool) -> str:
            if is_step_number and keys in listing.step_names:
                return listing.model.step_number(listing.step_names[keys])
            return listing.with_step_numbers(keys)

        edited = _with_test_keys(edited, with_numbers_for_names)
    if listing.model.behaviour.inserts_steps:
        edited = _with_moved_references(edited, lambda number: moves.get(number, number))
    return edited


def comment_after_change(old: Step, new: Instruction) -> str:
    """A step's comment, once this instruction has taken its place.

    If more than the operand has changed, the comment may no longer be true, so it says which step it was written for.
    """
    if not old.comment or old.instruction.function == new.function or re.match(r"was [^:]+: ", old.comment):
        return old.comment
    return f"was {old.instruction.text}: {old.comment}"


def steps_to_list(listing: Listing, memory: Sequence[Instruction]) -> Sequence[Instruction]:
    """Program memory without its empty end.

    Empty memory and a typed R/S or GTO 00 look alike, so as many trailing ones are kept as the listing had.
    """

    def trailing_filler(program: Sequence[Instruction]) -> int:
        others = (count for count, each in enumerate(reversed(program)) if each is not listing.model.filler)
        return next(others, len(program))

    return memory[: len(memory) - trailing_filler(memory) + trailing_filler(listing.instructions)]


def moved_steps(old: Sequence[Instruction], new: Sequence[Instruction]) -> dict[int, int]:
    """Where each step of the old program is in the new. One that has gone is given the step in its place."""
    return moves_of(paired_steps(old, new))


def moves_of(pairs: Iterable[Pair]) -> dict[int, int]:
    """As `moved_steps`, from the result of `paired_steps`."""
    moves, number = {}, 1
    for was, now in pairs:
        if was is not None:
            moves[was + 1] = number
        if now is not None:
            number += 1
    return moves


def paired_steps(old: Sequence[Instruction], new: Sequence[Instruction]) -> list[Pair]:
    """The steps of two programs side by side, with the fewest changes between them.

    difflib does not look for the fewest, and in a program that repeats itself it can pair steps that are far apart.
    """
    start = 0  # the index of the first step that differs
    while start < min(len(old), len(new)) and old[start] is new[start]:
        start += 1
    # For each index in `old` and in `new`, `best` has the lowest cost of turning the rest of the one into the rest of
    # the other, and the first pair to make for that. At the end of both there is no pair, which (None, None) marks.
    best: dict[tuple[int, int], tuple[int, Pair]] = {(len(old), len(new)): (0, (None, None))}
    for was in range(len(old), start - 1, -1):
        for now in range(len(new), start - 1, -1):
            ways: list[tuple[int, Pair]] = []
            if was < len(old) and now < len(new):
                ways.append((best[was + 1, now + 1][0] + (0 if old[was] is new[now] else _REPLACED), (was, now)))
            if was < len(old):
                ways.append((best[was + 1, now][0] + _INSERTED_OR_DELETED, (was, None)))
            if now < len(new):
                ways.append((best[was, now + 1][0] + _INSERTED_OR_DELETED, (None, now)))
            if ways:
                best[was, now] = min(ways, key=lambda way: way[0])
    pairs: list[Pair] = [(at, at) for at in range(start)]
    was = now = start
    while (pair := best[was, now][1]) != (None, None):
        pairs.append(pair)
        old_index, new_index = pair
        if old_index is not None:
            was += 1
        if new_index is not None:
            now += 1
    return pairs


def _jump_pattern(model: Model) -> str:
    """A pattern for the keys that go to a step by its number, up to that number: `GTO` on an HP-25, or `GTO .`."""
    return r"(?i)(?<!\S)(?:GTO|GOTO)\s*" + ("" if model.jumps_by_number else r"\.\s*")


def keys_with_moved_steps(keys: str, model: Model, moved: Callable[[int], int]) -> str:
    """Typed keys in which each jump to a step's number, as in `GTO 55` or `GTO . 055`, follows that step."""
    digits = r"\s*".join(["[0-9]"] * len(model.step_number(1)))

    def follow(jump: re.Match[str]) -> str:
        return keys[jump.start() : jump.start("digits")] + _moved_digits(jump["digits"], moved)

    return re.sub(f"{_jump_pattern(model)}(?P<digits>{digits})", follow, keys)


def value_with_moved_steps(text: str, model: Model, moved: Callable[[int], int], *, is_step_number: bool) -> str:
    """A table's cell or a `cohort-` value, with its jumps moved, and its first word too if that `is_step_number`."""
    if is_step_number:
        text = re.sub(r"^[0-9]{1,3}(?!\S)", lambda digits: _moved_digits(digits[0], moved), text)
    return keys_with_moved_steps(text, model, moved)


def columns_of_step_numbers(test: ListingTest, model: Model) -> set[int]:
    """The indexes of the columns of a test's table that its keys use as in `GTO {start}`."""
    pattern = _jump_pattern(model) + PLACEHOLDER.pattern
    names = {jump["name"] for line in test.lines for jump in re.finditer(pattern, line.keys)}
    heading = next((row.cells for row in test.table if row.cells), ())
    return {at for at, cell in enumerate(heading) if cell.text in names}


def _moved_digits(digits: str, moved: Callable[[int], int]) -> str:
    """A step's new number, with as many digits as its old one. They stay as written if the step has not moved."""
    bare = "".join(digits.split())
    new_number = moved(int(bare))
    return digits if new_number == int(bare) else str(new_number).zfill(len(bare))


def _with_moved_references(listing: Listing, moved: Callable[[int], int]) -> Listing:
    """The listing with the step numbers in its tests and `cohort-` keys moved along with their steps."""
    model = listing.model
    cohort = {
        key: replace(entry, text=value_with_moved_steps(entry.text, model, moved, is_step_number=key in STEP_KEYS))
        for key, entry in listing.cohort.items()
    }
    return _with_test_keys(
        replace(listing, cohort=cohort),
        lambda keys, is_step_number: value_with_moved_steps(keys, model, moved, is_step_number=is_step_number),
    )


def _with_test_keys(listing: Listing, change: Callable[[str, bool], str]) -> Listing:
    """The listing with a change made to each line of keys in its tests, and to each cell of their tables.

    `change` is given the text, and whether it is a cell that stands for the number in `GTO {start}`.
    """
    tests = []
    for test in listing.tests:
        step_columns, table = columns_of_step_numbers(test, listing.model), []
        for row in test.table:
            cells = (replace(cell, text=change(cell.text, at in step_columns)) for at, cell in enumerate(row.cells))
            table.append(replace(row, cells=tuple(cells)))
        lines = tuple(replace(line, keys=change(line.keys, False)) for line in test.lines)
        tests.append(replace(test, lines=lines, table=tuple(table)))
    return replace(listing, tests=tuple(tests))


def with_test(text: str, name: str, presses: Iterable[tuple[str, str]]) -> str:
    """A listing's text with one more test, made of keys and the display that each line of them gave."""
    lines = tuple(
        KeyLine(" ".join(keys.split()), (Expectation("display", " ".join(display.split())),) if display.strip() else ())
        for keys, display in presses
    )
    title = " ".join(visible(name).replace("=>", "→").replace("#", "No.").split())
    newline = line_end_of(text)
    while text.strip() and not text.endswith(newline * 2):
        text += newline
    return text + newline.join(lines_of_test(ListingTest(title, lines))) + newline
