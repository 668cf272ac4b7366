"""Collects the tests inside listings, one item for each block. Every pytest run loads this, so it imports little."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from rpn.errors import RpnError
from rpn.testing.suites import holds_tests, read_suite

if TYPE_CHECKING:
    from rpn.listing.structure import Listing, ListingTest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("rpn", "tests inside calculator listings")
    group.addoption("--rpn-model", metavar="MODEL", help="run listings' tests on this calculator")
    group.addoption("--rpn-max-steps", type=int, metavar="N", help="give up on a program after this many steps")


def pytest_configure(config: pytest.Config) -> None:
    if (max_steps := config.getoption("rpn_max_steps")) is not None and max_steps < 1:
        raise pytest.UsageError("--rpn-max-steps must be at least 1")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    # Editors and macOS leave hidden companions, such as `._area.rpn`.
    if holds_tests(file_path) and not file_path.name.startswith("."):
        return ListingFile.from_parent(parent, path=file_path)
    return None


class ListingFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        here = Path.cwd()
        path = self.path.relative_to(here) if self.path.is_relative_to(here) else self.path
        try:
            listing = read_suite(path, self.config.getoption("rpn_model"))
        except RpnError as error:
            # An error in collection would stop the whole run.
            yield UnreadableItem.from_parent(self, name="listing", message=str(error))
            return
        for warning in listing.warnings:
            self.warn(pytest.PytestCollectionWarning(str(warning)))
        counts: Counter[str] = Counter()
        for test in listing.tests:
            name = test.name.replace("::", ":") or "test"
            counts[name] += 1
            name = f"{name} (line {test.line})" if counts[name] > 1 else name
            yield ListingItem.from_parent(self, name=name, listing=listing, test=test)


class ListingItem(pytest.Item):
    def __init__(self, *, listing: Listing, test: ListingTest, **node: Any) -> None:
        super().__init__(**node)
        self.listing, self.test = listing, test

    def runtest(self) -> None:
        from rpn.machine import MAX_STEPS
        from rpn.testing.report import describe
        from rpn.testing.runner import run_test

        max_steps = self.config.getoption("rpn_max_steps") or MAX_STEPS
        if failures := run_test(self.listing, self.test, max_steps):
            pytest.fail(describe(self.listing, self.test, failures, max_steps), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.test.line - 1, f"test {self.name}"


class UnreadableItem(pytest.Item):
    def __init__(self, *, message: str, **node: Any) -> None:
        super().__init__(**node)
        self.message = message

    def runtest(self) -> None:
        pytest.fail(self.message, pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"reading {self.path.name}"
