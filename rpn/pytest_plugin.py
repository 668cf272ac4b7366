"""Collects the tests inside listings and lessons as pytest items. Every pytest run loads this, so it imports little."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from rpn.errors import RpnError
from rpn.testing.suites import has_our_name, holds_test, read_suite

if TYPE_CHECKING:
    from rpn.listing.structure import Listing, ListingTest


class ListingWarning(UserWarning):
    """Something in a listing, or in the run of its test, that --rpn-strict would fail."""


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("rpn", "tests inside calculator listings")
    group.addoption("--rpn-model", metavar="MODEL", help="run listings' tests on this calculator")
    group.addoption("--rpn-max-steps", type=int, metavar="N", help="give up on a program after this many steps")
    group.addoption("--rpn-strict", action="store_true", help="fail on any warning about a listing or its tests")


def pytest_configure(config: pytest.Config) -> None:
    max_steps = config.getoption("rpn_max_steps")
    if max_steps is not None and max_steps < 1:
        raise pytest.UsageError("--rpn-max-steps must be at least 1")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if has_our_name(file_path) and holds_test(file_path):
        return ListingFile.from_parent(parent, path=file_path)
    return None


class ListingFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        from rpn.listing.tables import all_cases

        here = Path.cwd()
        path = self.path.relative_to(here) if self.path.is_relative_to(here) else self.path
        try:
            listing = read_suite(path, self.config.getoption("rpn_model"))
        except RpnError as error:
            # An error in collection would stop the whole run.
            yield FailingItem.from_parent(self, name="listing", message=str(error))
            return
        if listing.warnings and self.config.getoption("rpn_strict"):
            yield FailingItem.from_parent(self, name="warnings", message="\n".join(map(str, listing.warnings)))
        else:
            for warning in listing.warnings:
                self.warn(ListingWarning(str(warning)))
        names = set()
        for test in all_cases(listing):
            name = test.name.replace("::", ":") or "test"  # pytest splits its ids at "::"
            if name in names:
                name = f"{name} (line {test.line})"
            names.add(name)
            yield ListingItem.from_parent(self, name=name, listing=listing, test=test)


class ListingItem(pytest.Item):
    def __init__(self, *, listing: Listing, test: ListingTest, **node: Any) -> None:
        super().__init__(**node)
        self.listing, self.test = listing, test

    def runtest(self) -> None:
        from rpn.machine import MAX_STEPS
        from rpn.testing.report import describe, fault_warnings
        from rpn.testing.runner import outcome_of

        max_steps = self.config.getoption("rpn_max_steps") or MAX_STEPS
        outcome = outcome_of(self.listing, self.test, max_steps)
        messages = [describe(self.listing, self.test, outcome.failures, max_steps)] if outcome.failures else []
        for warning in fault_warnings(self.listing, outcome):
            if self.config.getoption("rpn_strict"):
                messages.append(str(warning))
            else:
                self.warn(ListingWarning(str(warning)))
        if messages:
            pytest.fail("\n".join(messages), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.test.line - 1, f"test {self.name}"


class FailingItem(pytest.Item):
    """A test item that fails with what is wrong with a whole file."""

    def __init__(self, *, message: str, **node: Any) -> None:
        super().__init__(**node)
        self.message = message

    def runtest(self) -> None:
        pytest.fail(self.message, pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"reading {self.path.name}"
