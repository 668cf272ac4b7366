"""`rpn test`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import click

from rpn.cli.common import complete_listing, max_steps_option, model_option
from rpn.errors import RpnError
from rpn.testing.suites import Found, find_suites, is_lesson, read_suite
from rpn.text import count, quoted, visible

if TYPE_CHECKING:
    from collections.abc import Iterable

    from rpn.listing import Listing, Problem
    from rpn.testing.runner import Outcome


@click.command()
@click.argument("paths", nargs=-1, metavar="[PATH]...", shell_complete=complete_listing)
@model_option
@click.option("-k", "selection", multiple=True, metavar="TEXT", help="Run only the tests whose names hold this text.")
@click.option("-v", "--verbose", is_flag=True, help="Name each test that passes, too.")
@click.option("--strict", is_flag=True, help="Fail on any warning.")
@click.option("--coverage", is_flag=True, help="List the steps and branches that no test reached.")
@click.option("--update", is_flag=True, help="Write the actual values into the expectations that fail.")
@max_steps_option
def command(paths: tuple[str, ...], **options: Any) -> None:
    """Run the tests inside listings.

    Each PATH is a file, a folder to search for *.rpn and *.lesson files, or a bundled name; the default is this folder.
    With --model, a listing written for another calculator is ported first. Exits 1 if a test fails, and 2 if a file is
    unusable or no test is found.

        rpn test mesnil --coverage
    """
    from rpn.machine import find_model

    paths, run = paths or (".",), _Run(**options)
    if run.model:
        find_model(run.model)  # an unknown one is refused once, not for each file
    for found in find_suites(paths):
        try:
            run.test_file(found)
        except RpnError as error:
            run.unusable += 1
            click.echo(visible(str(error)), err=True)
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
    update: bool
    max_steps: int

    passed: int = 0
    failed: int = 0
    deselected: int = 0
    warnings: int = 0
    updated: int = 0  # expectations
    unusable: int = 0  # files

    def test_file(self, found: Found) -> None:
        """Run one file's tests, print what fails, and add to the counts."""
        from rpn.listing.tables import all_cases
        from rpn.testing.coverage import Coverage
        from rpn.testing.report import describe, fault_warnings, title
        from rpn.testing.runner import outcome_of

        listing = read_suite(found.source, self.model, to_update=self.update)
        self._warn(listing.warnings)
        if not listing.tests:
            click.echo(visible(f"{found.source}: has no tests"), err=True)
            if found.named:
                self.unusable += 1
        tests = [test for test in all_cases(listing) if self._selects(test.name)]
        coverage = Coverage(listing) if self.coverage and not is_lesson(listing.path) else None
        outcomes: Iterable[Outcome] = (outcome_of(listing, test, self.max_steps, coverage) for test in tests)
        if self.update:  # first, because tests whose values cannot be saved have not passed
            outcomes = self._update(listing, list(outcomes))
        for outcome in outcomes:
            self._warn(fault_warnings(listing, outcome))
            test, failures = outcome.test, outcome.failures
            self._count(f"{listing.name}:{test.line}: {title(test)}", describe(listing, test, failures, self.max_steps))
        if coverage:
            click.echo(visible("\n".join(coverage.report())))

    def _selects(self, name: str) -> bool:
        """Whether -k chooses the test of this name. One that it leaves out is counted."""
        if not self.selection or any(text.casefold() in name.casefold() for text in self.selection):
            return True
        self.deselected += 1
        return False

    def _update(self, listing: Listing, outcomes: list[Outcome]) -> list[Outcome]:
        from rpn.testing.update import update

        edits, remaining = update(listing, outcomes)
        self.updated += len(edits)
        for edit in edits:
            click.echo(visible(f"{listing.name}:{edit.line}: updated {edit.old} to {edit.new}"))
        return remaining

    def _warn(self, warnings: Iterable[Problem]) -> None:
        for warning in warnings:
            self.warnings += 1
            click.echo(warning, err=True)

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
        if self.unusable:
            counts.append(count(self.unusable, "unusable file"))
        if self.warnings:
            warnings = count(self.warnings, "warning")
            counts.append(f"{warnings}, which --strict counts as failure" if self.strict else warnings)
        return ", ".join(counts)

    def exit_status(self) -> int:
        if self.unusable:
            return 2
        return 1 if self.failed or (self.strict and self.warnings) else 0
