"""The standard form: header, numbered steps with keycodes, comments and tests. It reads back as the same listing."""

from collections.abc import Iterator
from typing import Any

from rpn.listing.structure import Field, KeyLine, Listing, ListingTest, Notes, Step, TableRow
from rpn.machine import Model, find_model
from rpn.machine.number_format import exact_text
from rpn.machine.presets import Presets

_WIDEST_KEYS = 40  # A test's arrows line up, except after a line of keys that is longer than this.


def standard_form(listing: Listing) -> str:
    parts = [
        _header(listing),
        _notes(listing.introduction),
        _steps(listing),
        _notes(listing.afterword),
        *map(lines_of_test, listing.tests),
    ]
    return "\n\n".join(filter(None, map("\n".join, parts))) + "\n"


def as_json(listing: Listing) -> dict[str, Any]:
    """What `rpn list --json` prints."""
    steps = [
        {"step": step.number, "keycodes": " ".join(step.instruction.keycodes), "text": step.instruction.text}
        for step in listing.steps
    ]
    return {
        "model": listing.model.name,
        "steps": steps,
        "title": listing.title,
        "captions": dict(listing.captions),
        "presets": dict(_presets(listing.presets, listing.model)),
    }


def step_text(step: Step) -> str:
    """A step's instruction with its prefix, or its jump by name: `g x²`, `GTO loop`."""
    return f"GTO {step.target}" if step.target else step.instruction.keyed_text


def _header(listing: Listing) -> Iterator[str]:
    model = listing.model
    if listing.title:
        yield f"title: {listing.title}"
    yield f"model: {model.name}"
    if model.steps != find_model(model.name).steps:
        yield f"steps: {model.steps}"
    for label, caption in listing.captions.items():
        yield f"caption-{label}: {caption}"
    for key, value in _presets(listing.presets, model):
        yield _with_comment(f"{key}: {value}", listing.preset_comments.get(key, ""))
    for address, entry in sorted(listing.registers.items()):
        yield _field(model.register_label(address), entry)
    for key, entry in listing.cohort.items():
        yield _field(f"cohort-{key}", entry)


def _presets(presets: Presets, model: Model) -> Iterator[tuple[str, str]]:
    if presets.display:
        yield "display-format", "{} {}".format(*presets.display)
    if presets.angle:
        yield "angle-mode", presets.angle
    if presets.flags is not None:
        yield "flags-set", " ".join(map(str, sorted(presets.flags))) or "none"
    for address, value in presets.registers:
        yield f"initial-{model.register_label(address)}", exact_text(value)


def _field(key: str, entry: Field) -> str:
    return _with_comment(f"{key}: {entry.text}", entry.comment)


def _with_comment(text: str, comment: str) -> str:
    return f"{text}  # {comment}" if comment else text.rstrip()


def _notes(notes: Notes) -> list[str]:
    return [f"# {note}".rstrip() for note in notes]


def _steps(listing: Listing) -> Iterator[str]:
    for step, line in zip(listing.steps, numbered_lines(listing), strict=True):
        if step.notes and step.number > 1:
            yield ""
        yield from _notes(step.notes)
        yield from (f"{name}:" for name in step.names)
        yield _with_comment(line, step.comment)


def numbered_lines(listing: Listing) -> Iterator[str]:
    """Each step's number, keycodes and name, padded so that comments after them line up."""
    width = max((len(step_text(step)) for step in listing.steps), default=0)
    for step in listing.steps:
        codes = " ".join(step.instruction.keycodes)
        yield f"{listing.model.step_number(step.number)}  {codes:>8}  {padded(step_text(step), width)}"


def padded(text: str, width: int) -> str:
    """The text with blanks after it, up to this width on the screen. The bar of x̄ takes no room."""
    return text.ljust(width + text.count("\N{COMBINING MACRON}"))


def lines_of_test(test: ListingTest) -> Iterator[str]:
    yield from _notes(test.notes)
    yield _with_comment(f"test {test.name}", test.comment)
    for item, text in aligned_lines(test):
        yield f"    {_with_comment(text, item.comment)}" if text else f"    # {item.comment}".rstrip()


def aligned_lines(test: ListingTest) -> Iterator[tuple[KeyLine | TableRow, str]]:
    """Each line below a test's title, with its text. Arrows and bars line up; the indent and comment are left out."""
    lengths = [len(line.keys) for line in test.lines if line.expectations]
    width = max((length for length in lengths if length <= _WIDEST_KEYS), default=0)
    for line in test.lines:
        claims = ", ".join(map(str, line.expectations))
        yield line, f"{line.keys:{width}}  => {claims}" if claims else line.keys
    columns = zip(*(row.cells for row in test.table if row.cells), strict=True)
    widths = [max(len(cell.text) for cell in column) for column in columns]
    for row in test.table:
        cells = " | ".join(cell.text.ljust(width) for cell, width in zip(row.cells, widths, strict=False))
        yield row, f"| {cells} |" if cells else ""
