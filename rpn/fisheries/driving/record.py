"""Watching the registers named M, F, r and N for the cohort that is being rebuilt, whoever presses the keys."""

from decimal import Decimal
from typing import NamedTuple

from rpn.listing import Listing
from rpn.machine import Instruction, State

NAMES = ("M", "F", "r", "N")
MOST_ESTIMATES = 12
MOST_PERIODS = 200
_MOST_TYPED = 8


class LastPeriod(NamedTuple):
    """Where a cohort starts: N was stored with no iteration before it."""

    m: Decimal
    f: Decimal
    n: Decimal
    typed: tuple[Decimal, ...]  # the numbers keyed in beforehand, of which one should be the catch


class RecordedPeriod(NamedTuple):
    m: Decimal
    r: Decimal
    catch: Decimal
    estimates: tuple[Decimal, ...]  # of F, from the start; the latest, if there were many
    earlier_estimates: int = 0
    n: Decimal | None = None


class CohortRecord:
    """A follower for the debugger. Each field is replaced, never changed, so a shallow copy is a snapshot."""

    def __init__(self, listing: Listing) -> None:
        addresses = {name: address for address, name in listing.register_names.items()}
        self._names = {listing.model.design.registers[addresses[name]]: name for name in NAMES}
        self._addresses = addresses
        self._typed: tuple[Decimal, ...] = ()
        self._typing = False
        self.last: LastPeriod | None = None
        self.periods: tuple[RecordedPeriod, ...] = ()

    @staticmethod
    def suits(listing: Listing) -> bool:
        return bool(listing.cohort) and set(NAMES) <= set(listing.register_names.values())

    def watch(self, step: int, instruction: Instruction, state: State) -> None:
        typing = instruction.types and not step
        if typing:
            self._typed = (*self._typed[: -1 if self._typing else None], state.x)[-_MOST_TYPED:]
        self._typing = typing
        if instruction.function.startswith("STO") and (name := self._names.get(instruction.operand)):
            self._stored(name, state)

    def _stored(self, name: str, state: State) -> None:
        value, m, f = (state.registers[self._addresses[each]] for each in (name, "M", "F"))
        done, unfinished = self.periods, None
        if done and done[-1].n is None:
            done, unfinished = done[:-1], done[-1]
        if name == "r":  # which is N ÷ catch, so the catch is in LAST x
            if len(done) == MOST_PERIODS:
                done, self.last = (), None
            self.periods = (*done, RecordedPeriod(m, value, state.last_x, (f,)))
        elif name == "F" and unfinished:
            estimates = (*unfinished.estimates, value)
            earlier = unfinished.earlier_estimates + (len(estimates) > MOST_ESTIMATES)
            self.periods = (
                *done,
                unfinished._replace(estimates=estimates[-MOST_ESTIMATES:], earlier_estimates=earlier),
            )
        elif name == "N" and unfinished:
            self.periods = (*done, unfinished._replace(n=value))
        elif name == "N":
            self.last, self.periods = LastPeriod(m, f, value, self._typed), ()
