"""A run of many files' tests, with its tally."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import filterfalse

from rpn.listing.structure import Listing, ListingTest
from rpn.testing.coverage import Coverage
from rpn.testing.report import describe
from rpn.testing.runner import Failure, run_test
from rpn.testing.update import can_update, update_file
from rpn.text import count

_Outcome = tuple[ListingTest, list[Failure]]


@dataclass
class Session:
    max_steps: int
    update: bool = False
    passed: int = 0
    failed: int = 0
    updated: int = 0  # expectations

    def run(self, listing: Listing, *, coverage: bool = False) -> Iterator[str]:
        """Run a file's tests, and give what there is to report as it arises."""
        watcher = Coverage(listing) if coverage else None
        outcomes = ((test, run_test(listing, test, self.max_steps, watcher)) for test in listing.tests)
        if self.update:
            yield from self._update(listing, list(outcomes))
        else:
            yield from self._tally(listing, outcomes)
        if watcher:
            yield from watcher.report()

    def _tally(self, listing: Listing, outcomes: Iterable[_Outcome]) -> Iterator[str]:
        for test, failures in outcomes:
            self.passed += not failures
            self.failed += bool(failures)
            if failures:
                yield describe(listing, test, failures, self.max_steps)

    def _update(self, listing: Listing, outcomes: list[_Outcome]) -> Iterator[str]:
        """The file is saved first: if that fails, its tests have not passed."""
        if changes := [failure for _, failures in outcomes for failure in failures if can_update(failure)]:
            update_file(listing, changes)
        self.updated += len(changes)
        yield from self._tally(listing, ((test, list(filterfalse(can_update, found))) for test, found in outcomes))
        yield from (f"{listing.name}:{c.line.line}: updated {c.expectation} to {c.actual}" for c in changes)

    def summary(self) -> str:
        counts = [f"{self.failed:,} failed"] * bool(self.failed) + [f"{self.passed:,} passed"]
        if self.update:
            counts.append(f"{count(self.updated, 'expectation')} updated")
        return ", ".join(counts)


def failing_only_after(before: Listing, after: Listing) -> Iterator[str]:
    """Warnings for the tests that pass in a listing and fail in its port, mostly over a last digit."""
    for old, new in zip(before.tests, after.tests, strict=True):
        if (failures := run_test(after, new)) and not run_test(before, old):
            line, expected, actual = failures[0]
            outcome = f"gives {actual}, not {expected}" if expected else "does not stop"
            yield f"{before.name}:{line.line}: warning: on the {after.model.name}, test {old.name} {outcome}"
