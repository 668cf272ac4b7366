"""`rpn test`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import click

from rpn.cli.common import complete_listing, echo_problems, max_steps_option, model_option, note, percentage
from rpn.errors import RpnError
from rpn.listing import Listing, Problem
from rpn.listing.structure import ListingTest
from rpn.listing.tables import all_cases
from rpn.machine import find_model
from rpn.testing.coverage import Coverage
from rpn.testing.report import describe, fault_warnings, title
from rpn.testing.runner import outcomes_of
from rpn.testing.suites import Found, find_suites, is_lesson, read_suite
from rpn.testing.update import update
from rpn.text import count, quoted, visible


@click.command()
@click.argument("paths", nargs=-1, metavar="[PATH]...", shell_complete=complete_listing)
@model_option
@click.option("-k", "selection", multiple=True, metavar="TEXT", help="Run only the tests whose names hold this text.")
@click.option("-v", "--verbose", is_flag=True, help="Name each test that passes, too.")
@click.option("--strict", is_flag=True, help="Fail on any warning.")
@click.option("--coverage", is_flag=True, help="List the steps and branches that no test reached.")
@click.option(
    "--min-coverage",
    type=percentage,
    metavar="PERCENT",
    help="Fail if the tests reach fewer of a file's steps and branches.",
)
@click.option("--update", is_flag=True, help="Write the actual values into the expectations that fail.")
@max_steps_option
def command(paths: tuple[str, ...], **options: Any) -> None:
    """Run the tests inside listings.

    Each PATH is a file, a folder to search for *.rpn and *.lesson files, or a bundled name; the default is this folder.
    With --model, a listing written for another calculator is ported first. Exits 1 if a test fails, and 2 if a file is
    unusable or no test is found.

        rpn test mesnil --coverage
    """
    paths, run = paths or (".",), _Run(**options)
    if run.model:
        find_model(run.model)  # An unknown model is refused once, and not for each file.
    for found in find_suites(paths):
        try:
            run.test_file(found)
        except RpnError as error:
            run.unusable += 1
            note(str(error))
    if run.passed or run.failed:
        click.echo(run.summary())
    elif run.deselected:
        raise RpnError(f"no test has {' or '.join(map(quoted, run.selection))} in its name")
    elif not run.unusable:
        raise RpnError(f"no tests found in {', '.join(paths)}")
    raise click.exceptions.Exit(run.exit_status())


@dataclass
class _Run:
    """The command's options, and its counts so far."""

    model: str | None
    selection: tuple[str, ...]
    verbose: bool
    strict: bool
    coverage: bool
    min_coverage: Decimal | None
    update: bool
    max_steps: int

    passed: int = 0
    failed: int = 0
    deselected: int = 0
    warnings: int = 0
    updated: int = 0  # expectations
    unusable: int = 0  # files
    below_coverage: int = 0  # files

    def test_file(self, found: Found) -> None:
        """Run one file's tests, print what fails, and add to the counts."""
        listing = read_suite(found.source, self.model, to_update=self.update)
        if self.update:
            has_changed = self._update(listing)
            if has_changed:  # What counts is whether the updated file passes.
                listing = read_suite(found.source, self.model)
        self._warn(listing.warnings)
        if not listing.tests:
            note(f"{found.source}: has no tests")
            if found.named:
                self.unusable += 1
        wants_coverage = self.coverage or self.min_coverage is not None
        coverage = Coverage(listing) if wants_coverage and not is_lesson(listing.path) else None
        cases = all_cases(listing)
        selected = self._selected(cases)
        self.deselected += len(cases) - len(selected)
        for outcome in outcomes_of(listing, selected, self.max_steps, coverage):
            test = outcome.test
            self._warn(fault_warnings(listing, outcome))
            failure = describe(listing, test, outcome.failures, self.max_steps)
            self._count(f"{listing.name}:{test.line}: {title(test)}", failure)
        if coverage:
            self._report_coverage(coverage)

    def _selected(self, tests: list[ListingTest]) -> list[ListingTest]:
        """The tests that -k chooses."""
        if not self.selection:
            return tests
        texts = [text.casefold() for text in self.selection]
        return [test for test in tests if any(text in test.name.casefold() for text in texts)]

    def _update(self, listing: Listing) -> bool:
        """Write the actual values into the file, and return whether any differed."""
        edits = update(listing, outcomes_of(listing, self._selected(all_cases(listing)), self.max_steps))
        self.updated += len(edits)
        for edit in edits:
            click.echo(visible(f"{listing.name}:{edit.line}: updated {edit.old} to {edit.new}"))
        return bool(edits)

    def _report_coverage(self, coverage: Coverage) -> None:
        is_too_low = self.min_coverage is not None and coverage.percentage() < Fraction(self.min_coverage)
        if self.coverage or is_too_low:
            click.echo(visible("\n".join(coverage.report())))
        if is_too_low:
            self.below_coverage += 1
            reached = math.floor(coverage.percentage() * 10) / 10  # Rounding up could make it look like enough.
            click.echo(visible(f"{coverage.listing.name}: {reached:g}% reached, which is below {self.min_coverage:f}%"))

    def _warn(self, warnings: Sequence[Problem]) -> None:
        self.warnings += len(warnings)
        echo_problems(warnings)

    def _count(self, heading: str, failure: str) -> None:
        """Count one test, which has passed if the description of its failure is empty."""
        if failure:
            self.failed += 1
            click.echo(visible(failure))
        else:
            self.passed += 1
            if self.verbose:
                click.echo(visible(f"{heading}: passed"))

    def summary(self) -> str:
        counts = [f"{self.failed:,} failed"] if self.failed else []
        counts.append(f"{self.passed:,} passed")
        if self.deselected:
            counts.append(f"{self.deselected:,} deselected")
        if self.update:
            counts.append(f"{count(self.updated, 'expectation')} updated")
        if self.below_coverage:
            counts.append(f"{count(self.below_coverage, 'file')} below --min-coverage")
        if self.unusable:
            counts.append(count(self.unusable, "unusable file"))
        if self.warnings:
            warnings = count(self.warnings, "warning")
            counts.append(f"{warnings}, which --strict counts as failure" if self.strict else warnings)
        return ", ".join(counts)

    def exit_status(self) -> int:
        if self.unusable:
            return 2
        return 1 if self.failed or self.below_coverage or (self.strict and self.warnings) else 0
