"""Watching the registers named M, F, r and N for the cohort that is being rebuilt, whoever presses the keys."""

from decimal import Decimal
from typing import NamedTuple

from rpn.listing import Listing
from rpn.machine import Flow, Instruction, State

NAMES = ("M", "F", "r", "N")
MOST_ESTIMATES = 12
MOST_PERIODS = 200
MOST_EARLIER_RUNS = 2
_MOST_TYPED = 8


class LastPeriod(NamedTuple):
    """A cohort's last period, where the work starts. It is recognised by N being stored with no iteration before it."""

    m: Decimal
    f: Decimal
    n: Decimal
    typed: tuple[Decimal, ...]  # the numbers keyed in beforehand, of which one should be the catch


class RecordedPeriod(NamedTuple):
    m: Decimal
    r: Decimal
    catch: Decimal
    estimates: tuple[Decimal, ...]  # the first guess at F and each estimate after it, or only the latest of many
    earlier_estimates: int = 0  # how many were dropped from the front of `estimates`
    n: Decimal | None = None
    is_solved: bool = False  # the program has stopped by itself, so the latest estimate is its answer


class RecordedCohort(NamedTuple):
    last: LastPeriod
    periods: tuple[RecordedPeriod, ...]


class CohortSnapshot(NamedTuple):
    """All that a `CohortRecord` has collected, so that it can be saved."""

    last: LastPeriod | None
    periods: tuple[RecordedPeriod, ...]
    earlier: tuple[RecordedCohort, ...]
    typed: tuple[Decimal, ...]
    is_typing: bool


class CohortRecord:
    """The periods worked so far, as a debugger's follower collects them."""

    def __init__(self, listing: Listing) -> None:
        addresses = {name: address for address, name in listing.register_names.items()}
        self._names = {listing.model.spec.registers[addresses[name]]: name for name in NAMES}
        self._addresses = addresses
        self._typed: tuple[Decimal, ...] = ()
        self._typing = False
        self.last: LastPeriod | None = None
        self.periods: tuple[RecordedPeriod, ...] = ()
        self._earlier: tuple[RecordedCohort, ...] = ()

    @property
    def runs(self) -> list[RecordedCohort]:
        """This cohort, after any earlier runs through the same catches."""
        if not self.last:
            return []
        current = RecordedCohort(self.last, self.periods)
        return [*(each for each in self._earlier if _same_catches(each, current)), current]

    @staticmethod
    def suits(listing: Listing) -> bool:
        return bool(listing.cohort) and set(NAMES) <= set(listing.register_names.values())

    def snapshot(self) -> CohortSnapshot:
        return CohortSnapshot(self.last, self.periods, self._earlier, self._typed, self._typing)

    def restore(self, snapshot: CohortSnapshot) -> None:
        self.last, self.periods, self._earlier, self._typed, self._typing = snapshot

    def watch(self, step: int, instruction: Instruction, state: State) -> None:
        typing = instruction.types and not step
        if typing:
            finished = self._typed[:-1] if self._typing else self._typed
            self._typed = (*finished, state.x)[-_MOST_TYPED:]
        self._typing = typing
        if instruction.function.startswith("STO") and (name := self._names.get(instruction.operand)):
            self._stored(name, state)
        has_stopped = instruction.flow is Flow.STOP or (instruction.flow is Flow.RETURN and not state.running)
        if step and has_stopped and self.periods and len(self.periods[-1].estimates) > 1:
            self.periods = (*self.periods[:-1], self.periods[-1]._replace(is_solved=True))

    def _stored(self, name: str, state: State) -> None:
        """Update the record, now that the register with this name has been stored to."""
        value, m, f = (state.registers[self._addresses[each]] for each in (name, "M", "F"))
        done, unfinished = self.periods, None
        if done and done[-1].n is None:
            done, unfinished = done[:-1], done[-1]
        if name == "r":  # r has just been worked out as N ÷ catch, so the catch is in LAST x.
            if len(done) == MOST_PERIODS:
                done, self.last = (), None
            self.periods = (*done, RecordedPeriod(m, value, state.last_x, (f,)))
        elif name == "F" and unfinished:
            estimates, dropped = (*unfinished.estimates, value), unfinished.earlier_estimates
            if len(estimates) > MOST_ESTIMATES:
                estimates, dropped = estimates[1:], dropped + 1
            self.periods = (*done, unfinished._replace(estimates=estimates, earlier_estimates=dropped, is_solved=False))
        elif name == "N" and unfinished:
            self.periods = (*done, unfinished._replace(n=value, is_solved=True))
        elif name == "N":
            if self.last and done:
                self._earlier = (*self._earlier, RecordedCohort(self.last, done))[-MOST_EARLIER_RUNS:]
            self.last, self.periods = LastPeriod(m, f, value, self._typed), ()


def _same_catches(one: RecordedCohort, other: RecordedCohort) -> bool:
    pairs = zip(one.periods, other.periods, strict=False)
    return one.last.typed[-1:] == other.last.typed[-1:] and all(a.catch == b.catch for a, b in pairs)
