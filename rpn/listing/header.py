"""The header: title, model, memory size, what a card carries, register names and the keys for `rpn cohort`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from rpn.arithmetic.common import AngleMode
from rpn.listing import grammar
from rpn.listing.problems import Problems
from rpn.listing.structure import Field, Listing
from rpn.machine import Model
from rpn.machine.models import registration
from rpn.machine.number_keys import register_value
from rpn.machine.presets import Presets
from rpn.text import quoted, visible

COHORT, CAPTION, INITIAL = "cohort-", "caption-", "initial-"  # the prefixes of three families of keys
FIXED_KEYS = ("title", "model", "steps", "layout", "display-format", "angle-mode", "flags-set")
_ANGLE_MODES: dict[str, AngleMode] = {"DEG": "DEG", "RAD": "RAD", "GRD": "GRD", "GRAD": "GRD"}
# `Steps:` with a capital is often prose, such as `Steps: 23`. It is a header key only if it asks for more than 49.
_HEADER_LINE = re.compile(
    r"\s*(?:(?i:title|model|display-format|angle-mode|flags-set|caption-[a-e]|cohort-[\w-]+"
    r"|(?:initial-)?r(?:[.s]?[0-9]{1,2}|[a-ei]))\s*:"
    r"|steps\s*:|(?i:steps)\s*:\s*[5-9][0-9]\s*$|(?i:layout\s*:\s*(?:un)?numbered\b))"
)
_MODEL_LINE = re.compile(
    r"\s*(?:(?P<comment_mark>#|;|//)\s*)?(?P<model>HP[- ]?[0-9]{2}[A-Z]?(?:/[0-9]{2})?)\s*", re.IGNORECASE
)


def is_header(text: str) -> bool:
    return bool(_HEADER_LINE.match(text))


def read_fields(numbers: Iterable[int], problems: Problems) -> dict[str, Field]:
    """The values on the header's lines, by key. Keys are put in lower case, except for a caption's label."""
    fields: dict[str, Field] = {}
    for number in numbers:
        if problems.full:
            break
        node = grammar.parse_line(problems.lines[number - 1], "field")
        found = grammar.tokens(node)
        written = found["KEY"]
        key, text, comment = written.lower(), visible(found.get("TEXT", "")), grammar.comment_of(node)
        if key.startswith(CAPTION):
            key = CAPTION + written[-1]
        if key == "title" or key.startswith(CAPTION):  # These are free text, in which `#` starts no comment.
            text, comment = visible(problems.lines[number - 1].partition(":")[2].strip()), ""
        if "=>" in text and not key.startswith(CAPTION):
            problems.error_at(number, "'=>' belongs in a test, not in the header", "=>")
        elif key in fields:
            problems.error(number, f"{quoted(written)} is already given on line {fields[key].line}")
        elif not text and key != "title":
            problems.error(number, f"{quoted(written)} has no value")
        elif key == "layout" and text.lower() not in ("numbered", "unnumbered"):
            problems.error(number, "'layout' is either numbered or unnumbered")
        else:
            fields[key] = Field(text, number, comment)
    return fields


def declared_model(
    fields: Mapping[str, Field], program_lines: Sequence[int], lines: Sequence[str]
) -> tuple[Field | None, list[int]]:
    """The model that the header or a line such as `HP-67` names, and the program's lines without those that do so.

    If such lines name different models, as a table of models does, none of them counts.
    """
    header = fields.get("model")
    claims = {}
    for number in program_lines:
        found = _MODEL_LINE.fullmatch(lines[number - 1])
        known = registration(found["model"]) if found else None
        is_comment_under_header = found and header and found["comment_mark"]
        if found and known and known.recognised_by_keys and not is_comment_under_header:
            claims[number] = Field(found["model"], number)
    all_claims = [header, *claims.values()] if header else list(claims.values())
    if len({registration(claim.text) for claim in all_claims}) != 1:
        return header, list(program_lines)
    return all_claims[0], [number for number in program_lines if number not in claims]


def read_header(fields: Mapping[str, Field], model: Model, problems: Problems) -> Listing:
    """A listing with this header, and no steps or tests yet."""
    initial = _by_address(_with_prefix(fields, INITIAL), model, problems)
    presets = Presets(
        _display_format(fields["display-format"], problems) if "display-format" in fields else None,
        _angle_mode(fields["angle-mode"], problems) if "angle-mode" in fields else None,
        _flags(fields["flags-set"], model, problems) if "flags-set" in fields else None,
        tuple((address, _initial_value(entry, problems)) for address, entry in sorted(initial.items())),
    )
    comments = {key: fields[key].comment for key in ("display-format", "angle-mode", "flags-set") if key in fields}
    comments |= {INITIAL + model.register_label(address): entry.comment for address, entry in initial.items()}
    return Listing(
        model,
        title=fields.get("title", Field("")).text,
        registers=_by_address({key: entry for key, entry in fields.items() if key.startswith("r")}, model, problems),
        cohort=_with_prefix(fields, COHORT),
        # The standard form has no place for a comment on these three keys, so such comments become notes.
        introduction=tuple(
            filter(None, (fields[key].comment for key in ("model", "steps", "layout") if key in fields))
        ),
        presets=presets,
        preset_comments={key: comment for key, comment in comments.items() if comment},
        captions=_captions(_with_prefix(fields, CAPTION), model, problems),
    )


def register_address(label: str, model: Model) -> int | None:
    """The address of `R3`, `R.2`, `RS4` or `RA`, or of any register by its indirect address: `R20`."""
    registers, name = model.spec.registers, label[1:].upper()
    if label[:1] not in ("R", "r"):
        return None
    if name in registers:
        return registers.index(name)
    return int(name) if re.fullmatch("[0-9]{1,2}", name) and int(name) < len(registers) else None


def _with_prefix(fields: Mapping[str, Field], prefix: str) -> dict[str, Field]:
    return {key.removeprefix(prefix): entry for key, entry in fields.items() if key.startswith(prefix)}


def _by_address(fields: Mapping[str, Field], model: Model, problems: Problems) -> dict[int, Field]:
    registers: dict[int, Field] = {}
    for label, entry in fields.items():
        address = register_address(label, model)
        if address is None:
            problems.error(entry.line, f"the {model.name} has no register {label.upper()}")
        elif address in registers:
            problems.error(entry.line, f"this register is already given on line {registers[address].line}")
        else:
            registers[address] = entry
    return registers


def _display_format(entry: Field, problems: Problems) -> tuple[str, int] | None:
    if found := re.fullmatch(r"(FIX|SCI|ENG) *(?:DSP *)?([0-9])", entry.text.upper()):
        return found[1], int(found[2])
    problems.error(entry.line, "'display-format' is FIX, SCI or ENG and a number of places, such as FIX 2")
    return None


def _angle_mode(entry: Field, problems: Problems) -> AngleMode | None:
    if mode := _ANGLE_MODES.get(entry.text.upper()):
        return mode
    problems.error(entry.line, "'angle-mode' is DEG, RAD or GRD")
    return None


def _flags(entry: Field, model: Model, problems: Problems) -> frozenset[int] | None:
    flags = [] if entry.text.lower() == "none" else entry.text.replace(",", " ").split()
    if not model.flags:
        problems.error(entry.line, f"the {model.name} has no flags")
    elif not set(flags) <= set(map(str, model.flags)):
        problems.error(entry.line, f"'flags-set' is none, or some of {' '.join(map(str, model.flags))}")
    else:
        return frozenset(map(int, flags))
    return None


def _initial_value(entry: Field, problems: Problems) -> Decimal:
    try:
        return register_value(entry.text)
    except ValueError as error:
        problems.error(entry.line, str(error))
        return Decimal(0)


def _captions(fields: Mapping[str, Field], model: Model, problems: Problems) -> dict[str, str]:
    for label, entry in fields.items():
        if f"LBL {label}" not in model.instructions:
            problems.error(entry.line, f"the {model.name} has no key {label} to caption")
    return {label: entry.text for label, entry in sorted(fields.items())}
