"""The keycodes that a listing can hold: a calculator's own, or those of its printing twin.

The HP-97 and HP-19C are the HP-67 and HP-29C with a printer. They run the same programs, but have other keyboards.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from rpn.listing.draft import StepLine, Words, texts
from rpn.listing.vocabulary import meanings, recognisable
from rpn.machine import Flow, Instruction, Model
from rpn.machine.spellings import fold

Codes = tuple[str, ...]


class Keycodes(NamedTuple):
    """One keyboard's codes for a model's instructions. Both tables are empty if they are not known."""

    owner: str  # the name of the calculator with that keyboard
    codes: Mapping[Instruction, Codes]
    instructions: Mapping[Codes, Instruction]

    def find(self, words: Words) -> Instruction | None:
        return self.instructions.get(codes_in(words))


def codes_in(words: Words) -> Codes:
    """The keycodes as a table has them. An HP-97's dash takes the place of a blank: `16 -55` is `16-55`."""
    return tuple(fold(" ".join(texts(words))).replace(" -", "-").split())


@cache
def own_keycodes(model: Model) -> Keycodes:
    return _table(model.name, {each: each.keycodes for each in model.instructions.values()})


@cache
def twin_keycodes(model: Model) -> Keycodes | None:
    """The keycodes of the model's printing twin. None if it has no twin."""
    if not (twin := model.spec.printing_twin):
        return None
    codes_of = twin.keycodes
    return _table(twin.name, {each: codes_of(each) for each in model.instructions.values()} if codes_of else {})


def _table(owner: str, codes: dict[Instruction, Codes]) -> Keycodes:
    return Keycodes(owner, codes, {each: instruction for instruction, each in codes.items()})


def choose_keycodes(steps: Sequence[StepLine], model: Model, *, twin_is_named: bool) -> Keycodes:
    """The table that fits more of these steps. If that leaves it open, the one that the user has named."""
    own, coded = own_keycodes(model), [step for step in steps if step.codes]
    fit_own = _count_fitting(coded, own, model)
    all_fit_own = fit_own == len(coded) if coded else not twin_is_named
    if all_fit_own or not (twin := twin_keycodes(model)):
        return own
    if not twin.codes:  # The twin's keycodes are not known, so they cannot be counted.
        return twin if twin_is_named or any(_is_twins_label(step, model) for step in coded) else own
    fit_twin = _count_fitting(coded, twin, model)
    return twin if fit_twin > fit_own or (fit_twin == fit_own and twin_is_named) else own


def printing_twin_of(steps: Sequence[StepLine]) -> str:
    """The printing model whose keycodes these plainly are, if any."""
    coded = [step for step in steps if step.codes]
    for model in recognisable():
        table = choose_keycodes(coded, model, twin_is_named=False)
        if table.owner != model.name and (not table.codes or _count_fitting(coded, table, model) * 2 > len(coded)):
            fit_others = (_count_fitting(coded, own_keycodes(other), other) for other in recognisable())
            if all(fit < len(coded) for fit in fit_others):
                return table.owner
    return ""


def _count_fitting(steps: Sequence[StepLine], table: Keycodes, model: Model) -> int:
    """How many of the steps have keycodes that are in the table, and that agree with any name beside them."""
    found = [(table.find(step.codes), step.names) for step in steps]
    return sum(coded is not None and (not names or coded in meanings(names[0].text, model)) for coded, names in found)


def _is_twins_label(step: StepLine, model: Model) -> bool:
    """Whether a step is a label with the printing twin's keycodes for LBL, which may be all that is known of them."""
    twin = model.spec.printing_twin
    is_label = bool(step.names) and any(each.flow is Flow.LABEL for each in meanings(step.names[0].text, model))
    return is_label and twin is not None and codes_in(step.codes)[:-1] == twin.label_keycodes
