"""Changing a listing from the keypad: new steps under the old comments, and new tests."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from rpn.listing.printing import test_lines
from rpn.listing.sources import LINE_END
from rpn.listing.structure import Expectation, KeyLine, Listing, ListingTest, Step
from rpn.listing.testing.values import with_step_numbers
from rpn.machine import Instruction, Model
from rpn.text import visible


def with_program(listing: Listing | None, model: Model, memory: Sequence[Instruction]) -> Listing:
    """The listing with this program memory for its steps. Those that survive keep their comments and names."""
    listing = listing if listing and listing.model.name == model.name else Listing(model)
    old, filler = listing.steps, model.empty_program[0]
    end = len(memory)
    while end and memory[end - 1] is filler:
        end -= 1
    # Filler is not told from a stop that was keyed in, so as many stay as the listing ended with.
    listed = next((count for count, step in enumerate(reversed(old)) if step.instruction is not filler), len(old))
    new = list(memory[: end + listed])
    steps = [Step(number, instruction) for number, instruction in enumerate(new, 1)]
    afterword = listing.afterword
    for change, first, last, start, _ in SequenceMatcher(None, listing.instructions, new, False).get_opcodes()[::-1]:
        if change == "equal":
            for at, step in enumerate(old[first:last], start):
                steps[at] = replace(
                    step, number=at + 1, notes=step.notes + steps[at].notes, names=step.names + steps[at].names
                )
            continue
        # Notes and names mark a place, not a step, so they pass to whatever now stands there.
        notes = tuple(note for step in old[first:last] for note in step.notes)
        names = tuple(name for step in old[first:last] for name in step.names)
        if start < len(steps):
            steps[start] = replace(steps[start], notes=notes + steps[start].notes, names=names + steps[start].names)
        else:
            afterword = notes + afterword
    numbers = {name: f"{step.number:02}" for step in steps for name in step.names}
    steps = [
        step if numbers.get(step.target) == step.instruction.operand else replace(step, target="") for step in steps
    ]
    tests = listing.tests if numbers.keys() == listing.step_names.keys() else _with_numbered_jumps(listing)
    return replace(listing, model=model, steps=tuple(steps), afterword=afterword, tests=tests)


def _with_numbered_jumps(listing: Listing) -> tuple[ListingTest, ...]:
    """For when a name has gone: a test that still used it could not be read."""
    return tuple(
        replace(test, lines=tuple(replace(line, keys=with_step_numbers(line.keys, listing)) for line in test.lines))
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
    gap = newline * (2 - text.endswith(newline) - text.endswith(newline * 2)) if text.strip() else ""
    return text + gap + newline.join(test_lines(ListingTest(title, lines))) + newline
