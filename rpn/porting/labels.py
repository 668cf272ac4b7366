"""Giving each step that is jumped to one of the model's few labels."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from rpn.machine import Flow, Instruction, Model


class JumpTarget(NamedTuple):
    """An LBL whose name is not yet chosen."""

    step: int  # its number on the HP-25


class Jump(NamedTuple):
    """A GTO to the JumpTarget of this step."""

    step: int


Code = Instruction | JumpTarget | Jump


def choose_labels(code: Sequence[Code], starts: Collection[int], model: Model) -> dict[int, str] | None:
    """The name for each JumpTarget, by its step, or None if the model has too few.

    A step at which the user starts gets a name of its own, a letter if there is one. The other names are used again
    once all are taken.
    """
    names = [each.operand for each in model.instructions.values() if each.flow is Flow.LABEL]
    if len(starts) > len(names):
        return None
    letters_first = sorted(names, key=lambda name: not name.isupper())
    chosen = dict(zip(sorted(starts), letters_first, strict=False))
    shared = [name for name in names if name not in chosen.values()]
    for step, clashing in _clashes(code).items():
        if step in chosen:
            continue
        taken = {chosen.get(other) for other in clashing}
        free = [name for name in shared if name not in taken]
        if not free:
            return None
        uses = Counter(chosen.values())
        chosen[step] = min(free, key=lambda name: uses[name])
    return chosen


def _clashes(code: Sequence[Code]) -> dict[int, set[int]]:
    """For each label, the others that must have another name. A GTO takes the first match after it, wrapping round."""
    positions = {each.step: position for position, each in enumerate(code) if isinstance(each, JumpTarget)}
    clashes: dict[int, set[int]] = {step: set() for step in positions}
    for start, jump in enumerate(code):
        if not isinstance(jump, Jump):
            continue
        distance = (positions[jump.step] - start) % len(code)
        for step, position in positions.items():
            if (position - start) % len(code) < distance:
                clashes[jump.step].add(step)
                clashes[step].add(jump.step)
    return clashes
