"""A listing and its file: whether either has changed, and what to write."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from rpn.decoding import decode
from rpn.file_kinds import kind_by_signature
from rpn.files import is_bundled
from rpn.listing import Listing, ListingError, standard_form, with_program, with_test
from rpn.listing.sources import SUFFIX
from rpn.listing.tables import all_cases
from rpn.machine import Instruction
from rpn.reading import parse_listing
from tui.storage import Storage

Program = tuple[Instruction, ...]
NewTest = tuple[str, list[tuple[str, str]]]  # its name, and lines of keys with their displays


class Document:
    def __init__(self, listing: Listing, storage: Storage, *, never_saved: bool = False) -> None:
        """`never_saved` marks steps that are in no file, such as pasted ones."""
        self.listing, self._storage, self.never_saved = listing, storage, never_saved
        self.bundled = is_bundled(listing.path)
        self._program = listing.loaded().state.program
        self._edited = (self._program, listing)
        self._read = self._noticed = self._on_disk()
        # Bundled listings and other emulators' files are saved as copies.
        self.own_file = None if self.bundled or kind_by_signature(self._read or b"") else listing.path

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

    def differs(self, program: Program) -> bool:
        return program != self._program

    def with_program(self, program: Program) -> Listing:
        if not self.differs(program):
            return self.listing
        if program != self._edited[0]:
            self._edited = (program, with_program(self.listing, program))
        return self._edited[1]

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
        return self._storage.read_listing(self.listing.path, self._imposed_model())

    def save(self, path: Path, program: Program, test: NewTest | None = None) -> Document:
        """Write the listing, perhaps with a new test. An unedited file keeps its own layout and encoding."""
        if self._read and self.holds(path) and not self.differs(program):
            text, encoding = decode(self._read, str(path))
            model = self._imposed_model()
        else:
            text, encoding, model = standard_form(self.with_program(program)), "utf-8", None
        if test:
            text = with_test(text, *test)
        saved = parse_listing(text, str(path), model)  # what could not be opened again is not written
        try:
            data = text.encode(encoding)
        except UnicodeEncodeError:
            data = text.encode()
        return Document(
            replace(saved, path=self._storage.write_listing(path, data, was_read=self.holds(path))), self._storage
        )

    def failing_test(self) -> str | None:
        """The name of the first of the listing's tests that fails."""
        from rpn.testing.runner import run_test

        return next((test.name for test in all_cases(self.listing) if run_test(self.listing, test)), None)

    def _imposed_model(self) -> str | None:
        """The model, if it came from `--model` and not from the text."""
        try:
            own = parse_listing("\n".join(self.listing.source)).model
        except ListingError:
            own = None
        return None if own is self.listing.model else self.listing.model.name

    def _on_disk(self) -> bytes | None:
        """The file's present content. A file can change and keep its time and size, so those are not compared."""
        return self._storage.content(self.listing.path) if self.listing.path else None
