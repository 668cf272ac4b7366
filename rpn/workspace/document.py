"""A listing and its file: whether either has changed, and what to write."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from rpn.decoding import Decoded
from rpn.file_kinds import FileKind, kind_by_signature
from rpn.files import is_bundled
from rpn.listing import Listing, standard_form, with_program, with_test
from rpn.listing.sources import SUFFIX, text_with_lines
from rpn.machine import Instruction
from rpn.reading import parse_listing, read_text
from rpn.workspace.storage import Storage

Program = tuple[Instruction, ...]
NewTest = tuple[str, list[tuple[str, str]]]  # its name, and lines of keys with their displays


class Written(NamedTuple):
    """A text that reads as a certain listing."""

    text: str
    encoding: str = "utf-8"
    model: str | None = None  # the model to read it for, where the text names none or another


def as_written(listing: Listing, decoded: Decoded | None = None) -> Written:
    """The listing as its author wrote it. `decoded` is its file's exact text, if that file is to be written again.

    Without that, a listing that an importer had to read is given in standard form.
    """
    if decoded or (listing.source and listing.is_standard):
        text, encoding = decoded or ("\n".join(listing.source), "utf-8")
        for model in (None, listing.model.name):
            reading = read_text(text, listing.name, model)
            if not reading.error and reading.listing == listing:
                return Written(text, encoding, model)
    return Written(standard_form(listing))


class Document:
    """A listing as it was opened. The steps that are keyed in afterwards are in the calculator, not here."""

    def __init__(self, listing: Listing, storage: Storage, *, never_saved: bool = False, is_copy: bool = False) -> None:
        """`never_saved` marks steps that are in no file, such as pasted ones. A copy is never saved over its file."""
        self.listing, self._storage, self.never_saved = listing, storage, never_saved
        self.bundled = is_bundled(listing.path)
        self.source = storage.source_of(listing)
        self.origin: Document | None = None  # for a port, what it was made from
        self._program = listing.loaded().state.program
        self._edited = (self._program, listing)
        self._read = self._noticed = self._on_disk()
        is_copy = is_copy or self.bundled or kind_by_signature(self._read or b"") is not None
        self.own_file = None if is_copy else listing.path

    @property
    def name(self) -> str:
        listing = self.listing
        if listing.path:
            return listing.path.stem if self.bundled else listing.path.name
        return listing.name if listing.steps else listing.model.name

    @property
    def suggested_path(self) -> Path:
        stem = Path(self.name).stem if self.listing.steps else "program"
        return self.own_file or Path(f"{stem}{SUFFIX}")

    @property
    def is_new_file(self) -> bool:
        """Whether the user has named a file that is not there yet."""
        return self.own_file is not None and self._read is None and not self.listing.steps

    @cached_property
    def written(self) -> Written:
        listing = self.listing
        decoded = text_with_lines(self._read, listing.source, listing.name) if self._read and self.own_file else None
        return as_written(listing, decoded)

    @property
    def usage_notes(self) -> tuple[str, ...]:
        """The listing's introduction; or, where no blank line sets one apart, what stands above its first step."""
        return self.listing.introduction or (self.listing.steps[0].notes if self.listing.steps else ())

    def differs(self, program: Program) -> bool:
        return program != self._program

    def with_program(self, program: Program) -> Listing:
        if not self.differs(program):
            return self.listing
        if program != self._edited[0]:
            self._edited = (program, with_program(self.listing, program))
        return self._edited[1]

    def text_with(self, program: Program, *, stands_alone: bool = False) -> Written:
        """The listing's text with these steps, changed no more than it must be.

        A text that stands alone needs no model to be given with it.
        """
        from rpn.rewriting import text_with_program  # it imports lark, which would delay the first frame

        text, encoding, model = self.written
        if self.differs(program):
            text = text_with_program(text, parse_listing(text, self.listing.name, model), program)
        newline = "\r\n" if "\r\n" in text else "\n"
        # A text that names no model may no longer show which it is for, now that its steps have changed.
        named = f"model: {self.listing.model.name}{newline}{text}"
        for candidate in (Written(text, encoding, None if stands_alone else model), Written(named, encoding)):
            reading = read_text(candidate.text, self.listing.name, candidate.model)
            if reading.listing and not reading.error and reading.listing.loaded().state.program == program:
                return candidate
        return Written(standard_form(self.with_program(program)))

    def holds(self, path: Path) -> bool:
        """Whether that is this listing's file, with nothing in it that has not been read."""
        return bool(self.own_file and path.resolve() == self.own_file.resolve() and self._on_disk() == self._read)

    def newly_changed(self) -> bool:
        """True once for each change to the file. An editor may remove the file for a moment, which is no change."""
        content, before = self._on_disk(), self._noticed
        self._noticed = before if content is None else content
        return self._noticed != before

    def read_again(self) -> Listing:
        assert self.listing.path
        model = self.written.model if self.own_file else self.listing.model.name
        return self._storage.read_listing(str(self.listing.path), model)

    def save(self, path: Path, program: Program, test: NewTest | None = None) -> Document:
        """Write the listing with these steps, and perhaps a new test. Returns the document that was written."""
        is_own_file = self.holds(path)
        text, encoding, model = self.text_with(program, stands_alone=not is_own_file)
        if test:
            text = with_test(text, *test)
        saved = parse_listing(text, str(path), model)  # what could not be opened again is not written
        try:
            data = text.encode(encoding)
        except UnicodeEncodeError:
            data = text.encode(errors="replace")
        written_to = self._storage.write(path, data, FileKind.LISTING, was_read=is_own_file)
        return Document(replace(saved, path=written_to), self._storage)

    def _on_disk(self) -> bytes | None:
        """The file's present content. A file can change and keep its time and size, so those are not compared."""
        return self._storage.content(self.listing.path) if self.listing.path else None
