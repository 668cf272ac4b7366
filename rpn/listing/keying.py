"""What a line of keys in a test or a header does, worked out without pressing it."""

from collections.abc import Iterator
from typing import NamedTuple

from rpn.listing.structure import Listing
from rpn.listing.tables import PLACEHOLDER, all_cases
from rpn.machine import Instruction, Model, UnknownKeyError
from rpn.machine.keystrokes import read_keys
from rpn.machine.model import Faces
from rpn.machine.sequences import continued, is_unfinished

NO_MEANING = ""  # stands for keys that are unfinished, or that are neither an instruction nor a command


class Keyed(NamedTuple):
    """A group of words that is complete in itself, such as `STO 3` or `2.5`."""

    text: str
    meanings: tuple[Instruction | str, ...]  # A command such as SST is given by its name.
    abandons_keys: bool = False  # One of its keys starts a sequence that is never finished.


def keyed(keys: str, model: Model) -> Iterator[Keyed]:
    """The keys in groups, each with what it stands for."""
    words: list[str] = []
    meanings: list[Instruction | str] = []
    pending: Faces = ()
    abandons_keys = False
    for stroke in read_keys(keys, model):
        words.append(stroke.text)
        for face in stroke.after(pending):
            pending, before = continued(pending, face, model), pending
            if len(pending) <= len(before):  # This key has started afresh, and has not carried the sequence on.
                abandons_keys = True
            if not is_unfinished(pending, model):
                meanings.append(model.sequences.get(pending) or model.commands.get(pending, NO_MEANING))
                pending = ()
        if not pending:
            yield Keyed(" ".join(words), tuple(meanings), abandons_keys)
            words, meanings, abandons_keys = [], [], False
    if words:
        yield Keyed(" ".join(words), (*meanings, NO_MEANING), abandons_keys)


def meanings_of_keys(keys: str, model: Model) -> list[Instruction | str] | None:
    """What the keys stand for, in order, as in `Keyed.meanings`. None if the model lacks one of them."""
    try:
        return [meaning for group in keyed(keys, model) for meaning in group.meanings]
    except UnknownKeyError:
        return None


def keyed_instructions(listing: Listing) -> set[Instruction]:
    """All that the listing's tests and header have the user key in."""
    lines = {line.keys for test in all_cases(listing) for line in test.lines}
    lines |= {PLACEHOLDER.sub("0", entry.text) for entry in listing.cohort.values()}
    found: set[Instruction] = set()
    for keys in lines:
        # Unknown keys are passed over, since the command that uses a header's keys reports their mistakes.
        meanings = meanings_of_keys(listing.with_step_numbers(keys), listing.model) or ()
        found.update(each for each in meanings if isinstance(each, Instruction))
    return found
