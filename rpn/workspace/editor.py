"""The commands for editing the listing as text, and for running its tests."""

from functools import partial

from rpn.errors import RpnError
from rpn.listing import Listing
from rpn.reading import Reading, read_text
from rpn.text import count
from rpn.workspace.commands import command
from rpn.workspace.desk import Desk
from rpn.workspace.session import EditorText, Remark
from rpn.workspace.tasks import Task, apart, inform

_MOST_REMARKS = 50
_MOST_FAILURES_TOLD = 5


@command
def open_editor(desk: Desk) -> Task[None]:
    """Put the listing's text, with any steps that have been keyed in, into the view."""
    session = desk.session
    if not session.editor:
        text = session.document.text_with(session.state.program).text
        reading = yield from apart(partial(_reading, text, desk))
        session.editor = EditorText(text, _remarks(reading), session.state.program)


@command
def edit(desk: Desk, text: str) -> Task[None]:
    """Take the editor's whole text. If it has no mistakes, it becomes the open listing at once."""
    if len(text) > desk.limits.upload_bytes:
        raise RpnError(f"The text is longer than the limit of {desk.limits.upload_bytes:,} characters.")
    desk.runner.stop()
    reading = yield from apart(partial(_reading, text, desk))
    remarks, listing = _remarks(reading), reading.listing
    if listing and not reading.error:
        document = desk.document(listing, never_saved=True)
        if listing.model is desk.session.model:
            desk.session.load(document)
        elif desk.session.lesson:
            model = desk.session.model
            remarks = (Remark(1, f"this lesson needs an {model.name} with {model.steps} steps", "error"), *remarks)
        else:
            yield from desk.open(document)
    desk.session.editor = EditorText(text, remarks, desk.session.state.program)


@command
def run_tests(desk: Desk) -> Task[None]:
    """Run the listing's tests on the program as it stands. An open editor gets each result at its line."""
    from rpn.testing.slices import run_in_slices  # It would delay the first frame.

    desk.runner.stop()
    session, editor = desk.session, desk.session.editor
    if editor and editor.has_errors:
        desk.tell("The tests cannot run until the mistakes in the editor are mended.", "warning")
        return
    listing = (yield from apart(partial(_reading, editor.text, desk))).whole() if editor else session.listing
    verdicts = yield from run_in_slices(listing)
    failed = [each for each in verdicts if each.failure]
    if editor:
        results = [Remark(each.failure_line or each.line, f"{each.name}: {each.failure}", "failed") for each in failed]
        results += [Remark(each.line, each.name, "passed") for each in verdicts if not each.failure]
        warnings = [each for each in editor.remarks if each.kind == "warning"]
        session.editor = editor._replace(remarks=(*results[:_MOST_REMARKS], *warnings))
    summary = _summary(listing, len(verdicts), len(failed))
    if failed and not editor:
        yield from inform(summary, "\n".join(f"{each.name}: {each.failure}" for each in failed[:_MOST_FAILURES_TOLD]))
    else:
        desk.tell(summary, "error" if failed else "information")


def _summary(listing: Listing, tests: int, failures: int) -> str:
    if not listing.tests:
        return "This listing has no tests. Press some keys, and then use Save test."
    return f"{failures:,} of {count(tests, 'test')} failed." if failures else f"{count(tests, 'test')} passed."


def _reading(text: str, desk: Desk) -> Reading:
    """Read the editor's text for the model that it names, or else for the calculator that is open."""
    name = desk.session.document.suggested_path.name
    reading = read_text(text, name)
    if reading.error and not (for_this_model := read_text(text, name, desk.session.model.name)).error:
        return for_this_model
    return reading


def _remarks(reading: Reading) -> tuple[Remark, ...]:
    mistakes_first = sorted(reading.problems, key=lambda each: each.severity != "error")
    return tuple(Remark(each.line, each.cause, each.severity) for each in mistakes_first[:_MOST_REMARKS])
