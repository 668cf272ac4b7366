"""Telling whether typed keys, and the registers that they use, mean the same to two listings for different models."""

from collections import Counter
from contextlib import suppress
from functools import cached_property

from rpn.listing.keying import keyed, keyed_instructions, meanings_of_keys
from rpn.listing.problems import ListingError
from rpn.listing.structure import Listing, ListingTest
from rpn.listing.tables import all_cases, cases_of
from rpn.machine import Flow, Instruction, UnknownKeyError
from rpn.porting.equivalents import STATISTICS, Equivalents, same_instruction
from rpn.porting.port import on_model
from rpn.text import quoted

_TO_THE_TOP = "CLEAR PRGM"  # In RUN mode, this takes an HP-25 to the top of its memory.
_DISPLAY_KEYS = ("FIX", "SCI", "ENG", "DSP")


class TwoListings:
    """An old listing and a new one, which may be for another model."""

    def __init__(self, old: Listing, new: Listing) -> None:
        self.old, self.new = old, new
        self.share_a_model = old.model.name == new.model.name
        # Equivalents lead from an HP-25 to a later model, so an HP-25's listing counts as the first.
        self._first, self._second = (new, old) if new.model.jumps_by_number else (old, new)
        self._equivalents: Equivalents | None = None
        if self._first.model.jumps_by_number and not self.share_a_model:
            used = {*self._first.instructions, *keyed_instructions(self._first)}
            has_sums = any(each.function in STATISTICS for each in used)
            self._equivalents = Equivalents(self._first.model, self._second.model, statistics=has_sums)

    @cached_property
    def new_addresses(self) -> dict[int, int]:
        """For the address of each old register, that of the new one which does its work, if there is one."""
        names, other_names = self._first.model.spec.registers, self._second.model.spec.registers
        if self._equivalents:
            pairs = [(address, self._equivalents.address(address)) for address in range(len(names))]
        else:
            pairs = [(address, other_names.index(name)) for address, name in enumerate(names) if name in other_names]
        return dict(pairs) if self._first is self.old else {second: first for first, second in pairs}

    def why_keys_differ(self, keys: str) -> str:
        """Why a line of keys cannot be pressed on both models. Empty if it can."""
        if self.share_a_model:
            return ""
        models = f"the {self.old.model.name} and the {self.new.model.name}"
        try:
            groups = list(keyed(self._first.with_step_numbers(keys), self._first.model))
        except UnknownKeyError as error:
            return f"{models} do not both take these keys: {error}"
        for group in groups:
            wanted = [self._on_second_model(meaning) for meaning in group.meanings]
            if None in wanted or meanings_of_keys(group.text, self._second.model) != wanted:
                return f"{quoted(group.text)} does not mean the same on {models}"
        return ""

    def _on_second_model(self, key: Instruction | str) -> Instruction | str | None:
        """The one key that does the same on the second model. None if no one key does."""
        if isinstance(key, str):
            return None if key == _TO_THE_TOP and self._equivalents else key
        if self._equivalents:
            equivalents = self._equivalents.of(key) or []
            return equivalents[0] if len(equivalents) == 1 else None
        uses_index = key.indirect or key.head in ("ISZ", "DSZ")  # The index is R0 on an HP-29C, and I on an HP-67.
        return None if uses_index else same_instruction(key, self._second.model)

    def counterparts(self) -> list[ListingTest | None]:
        """For each of the old listing's cases, the new listing's case that puts the same problem to the other model.

        It has the same name and place in its table. It also has either the keys that `rpn port` would give it, or the
        old keys apart from how they reach the program and set the display. None stands where there is no such case.
        """
        old_cases = _by_name_and_row(self.old)
        if self.share_a_model:
            return [None] * len(old_cases)
        new_cases = _by_name_and_row(self.new)
        ported_keys: list[list[str] | None] = [None] * len(old_cases)
        with suppress(ListingError):
            ported_keys = [_keys_of(case) for case in all_cases(on_model(self.old, self.new.model))]
        found: list[ListingTest | None] = []
        for (name_and_row, old), ported in zip(old_cases.items(), ported_keys, strict=True):
            # A port makes a test of each row of a table that it cannot keep, and names it as that row's case.
            new = new_cases.get(name_and_row) or new_cases.get((old.name, 1))
            is_sound = new and (_keys_of(new) == ported or _work_of(new, self.new) == _work_of(old, self.old))
            found.append(new if is_sound else None)
        return found


def _by_name_and_row(listing: Listing) -> dict[tuple[str, int], ListingTest]:
    """A listing's cases, by their test's name and their place, from 1, among the cases of tests of that name."""
    counts, cases = Counter[str](), {}
    for test in listing.tests:
        for case in cases_of(test):
            counts[test.name] += 1
            cases[test.name, counts[test.name]] = case
    return cases


def _keys_of(test: ListingTest) -> list[str]:
    return [line.keys for line in test.lines if line.keys]


def _work_of(test: ListingTest, listing: Listing) -> list[list[str]]:
    """The names of each line's keys, without jumps and display formats, and with R/S for any that runs a program."""
    lines = []
    for keys in _keys_of(test):
        names = []
        for key in meanings_of_keys(listing.with_step_numbers(keys), listing.model) or ():
            if isinstance(key, str):
                names += [] if key == _TO_THE_TOP else [key]
            elif key.flow in (Flow.CALL, Flow.STOP):
                names.append("R/S")
            elif key.flow not in (Flow.JUMP, Flow.RETURN) and key.head not in _DISPLAY_KEYS:
                names.append(key.name)
        lines.append(names)
    return lines
