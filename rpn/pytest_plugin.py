"""The tests inside listings and lessons, as pytest items. This is loaded once pytest has met such a file."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from rpn.errors import RpnError
from rpn.listing.structure import Listing, ListingTest
from rpn.listing.tables import all_cases
from rpn.machine import MAX_STEPS
from rpn.testing.discovery import pytest_addoption, pytest_collect_file, pytest_configure
from rpn.testing.report import describe, fault_warnings
from rpn.testing.runner import outcome_of
from rpn.testing.suites import read_suite

# The hooks are here as well, so that `pytest -p rpn.pytest_plugin` works where entry points are turned off.
__all__ = ["ListingWarning", "pytest_addoption", "pytest_collect_file", "pytest_configure"]


class ListingWarning(UserWarning):
    """Something in a listing, or in the run of its test, that --rpn-strict would fail."""


class ListingFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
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
