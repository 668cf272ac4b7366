"""The order of work: sections, header, layout, model, steps, tests."""

import re
from dataclasses import replace
from pathlib import Path

from rpn.listing.models import TWINS, proper_name
from rpn.listing.problems import ListingError, Problems
from rpn.listing.reading.header import COHORT, named_registers, read_header
from rpn.listing.reading.key_lines import read_test
from rpn.listing.reading.program import Program
from rpn.listing.reading.sections import split_sections
from rpn.listing.structure import Field, Listing
from rpn.machine import MODEL_NAMES, Model, ModelError, find_model
from rpn.porting.carry import carried

_MODEL_LINE = re.compile(r"\s*(?:(#|;|//)\s*)?(HP[- ]?(?:25C?|29C?|67(?:/97)?|97|19C))\s*", re.IGNORECASE)


class Parser:
    def __init__(self, lines: tuple[str, ...], name: str, path: Path | None) -> None:
        self.lines, self.name, self.path = lines, name, path
        self.problems = Problems(name, lines)
        self.sections = split_sections(lines, self.problems)
        self.fields = read_header(lines, self.sections.header, self.problems)
        self.declared = self._take_model()
        self.program = Program(self.sections.program, self.problems)
        if not (self.program.rows or self.sections.tests or self.declared or self.problems.errors):
            raise ListingError(f"{name}:1:1: has no steps")
        self.own = proper_name(self.declared.text) if self.declared else self.program.printing_model

    def _take_model(self) -> Field | None:
        """From the header, or from a line such as `HP-67`. Several that differ, as in a table, declare nothing."""
        header = self.fields.get("model")
        lines = ((number, _MODEL_LINE.fullmatch(self.lines[number - 1])) for number in self.sections.program)
        found = {number: Field(line[2], number) for number, line in lines if line and not (header and line[1])}
        claims = [*filter(None, [header]), *found.values()]
        if len({proper_name(claim.text) for claim in claims}) != 1:
            return header
        self.sections.program = [number for number in self.sections.program if number not in found]
        return claims[0]

    def listing(self, model_name: str | None) -> Listing:
        """A file written for one model and asked for on another is read as written, then carried over by name."""
        own, asked = self.own, proper_name(model_name or "")
        if not asked or not own or asked in TWINS or asked == TWINS.get(own, own):
            return self._read(asked if asked in TWINS else own or asked)
        target = find_model(asked)
        try:
            listing = self._read(own)
        except ListingError as error:
            try:
                return self._read(asked)  # the user knows better than the header
            except ListingError:
                raise error from None
        return carried(listing, target)

    def _read(self, name: str) -> Listing:
        """With no name, the keys must settle the model."""
        problems = self.problems.fresh()
        problems.take(self.problems)
        printing = self.program.printing_model or (name if name in TWINS else "")
        model = self._model(name, problems) if name else self._only_model_that_fits(problems)
        if printing:
            self._note_printing_model(printing, model, problems)
        by_row = self.program.assemble(model, problems, foreign_keys=bool(printing))
        introduction, steps, afterword = self.program.annotate(by_row, model, problems)
        listing = Listing(
            model,
            tuple(steps),
            title=self.fields.get("title", Field("")).text,
            registers=named_registers(self.fields, model, problems),
            cohort={key.removeprefix(COHORT): entry for key, entry in self.fields.items() if key.startswith(COHORT)},
            introduction=(*self._header_comments(), *introduction),
            afterword=afterword,
            name=self.name,
            path=self.path,
            source=self.lines,
        )
        tests = tuple(read_test(above, block, listing, problems) for above, block in self.sections.tests)
        listing = replace(listing, tests=tests, warnings=tuple(sorted(problems.warnings)))
        last = self.program.rows[-1].number if steps else None
        in_place = len(steps) <= model.steps and (not last or int(last.text) == by_row[-1][0].number)
        problems.raise_errors(listing if in_place else None)
        return listing

    def _header_comments(self) -> list[str]:
        """The standard form writes these two lines afresh, so their comments become notes."""
        return [entry.comment for key in ("model", "steps") if (entry := self.fields.get(key)) and entry.comment]

    def _model(self, name: str, problems: Problems) -> Model:
        own, steps = name == self.own, self.fields.get("steps")
        try:
            model = find_model(name)
        except ModelError as error:
            if not (own and self.declared):
                raise
            problems.error(self.declared.line, str(error))
            problems.raise_errors()
            raise
        try:
            return _resized(model, steps) if own or not self.declared else model
        except ModelError as error:
            assert steps
            problems.error(steps.line, str(error))
            return model

    def _only_model_that_fits(self, problems: Problems) -> Model:
        mistakes = {}
        for name in MODEL_NAMES:
            trial = problems.fresh()
            model = self._model(name, trial)
            named_registers(self.fields, model, trial)
            self.program.assemble(model, trial, foreign_keys=False, explain=False)
            mistakes[name] = len(trial.errors)
        best = [name for name in MODEL_NAMES if mistakes[name] == min(mistakes.values())]
        line = self.program.rows[0].line.number if self.program.rows else 1
        if best[1:]:
            fit = "The steps come equally near to" if mistakes[best[0]] else "These keys fit"
            models = f"the {', the '.join(best[:-1])} and the {best[-1]}"
            message = f"which calculator? {fit} {models}: add 'model: {best[0]}', or use --model"
            if not mistakes[best[0]] and not problems.errors:
                raise ListingError(f"{self.name}:{line}:1: {message}")
            problems.error(line, message)
        return self._model(best[0], problems)

    def _note_printing_model(self, printing: str, model: Model, problems: Problems) -> None:
        coded = next((row for row in self.program.rows if row.codes), None)
        if coded and model.name != TWINS[printing]:
            problems.error(coded.line.number, f"these are an {printing}'s keycodes: it loads as an {TWINS[printing]}")
        elif coded:
            message = f"this {printing} listing is read by its names, as an {model.name}'s; its keycodes go unchecked"
            problems.warn(coded.line.number, message, coded.codes[0].start, coded.codes[-1].end)


def _resized(model: Model, steps: Field | None) -> Model:
    if steps and not re.fullmatch("[0-9]{1,4}", steps.text):
        raise ModelError("'steps' is the size of program memory, a whole number such as 99")
    return find_model(model.name, int(steps.text)) if steps else model
