"""Giving each place that is jumped to one of the model's few labels."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from rpn.machine import Flow, Instruction, Model


class Label(NamedTuple):
    place: int  # a step of the original


class Jump(NamedTuple):
    place: int


Code = Instruction | Label | Jump


def choose_labels(code: Sequence[Code], entries: Collection[int], model: Model) -> dict[int, str] | None:
    """None if there are too few. An entry's label is its own; others are used again once all are taken."""
    labels = [each.operand for each in model.instructions.values() if each.flow is Flow.LABEL]
    where = {each.place: at for at, each in enumerate(code) if isinstance(each, Label)}
    clashes: dict[int, set[int]] = {place: set() for place in where}
    for start, jump in enumerate(code):
        if isinstance(jump, Jump):
            # A jump takes the first label that it meets on its way down and round.
            distance = (where[jump.place] - start) % len(code)
            for passed in (place for place, at in where.items() if (at - start) % len(code) < distance):
                clashes[jump.place].add(passed)
                clashes[passed].add(jump.place)
    if len(entries) > len(labels):
        return None
    chosen = dict(zip(sorted(entries), sorted(labels, key=lambda label: not label.isupper()), strict=False))
    shared = [label for label in labels if label not in chosen.values()]
    for place in (place for place in where if place not in chosen):
        free = [label for label in shared if label not in {chosen.get(other) for other in clashes[place]}]
        if not free:
            return None
        chosen[place] = min(free, key=list(chosen.values()).count)
    return chosen
