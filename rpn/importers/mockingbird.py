"""The Mockingbird emulator's HP-67 cards: XML with a title, captions, modes and an element for each step."""

import re
from dataclasses import replace
from decimal import Decimal
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring
from striprtf.striprtf import rtf_to_text

from rpn.arithmetic.common import AngleMode
from rpn.importers import memory
from rpn.listing.problems import refusal
from rpn.listing.structure import Listing, Step
from rpn.listing.vocabulary import meanings
from rpn.machine import Instruction, Model, find_model
from rpn.machine.number_keys import read_number, register_value
from rpn.machine.presets import Presets
from rpn.text import quoted, visible

# The cards' names, in lower case, where they are not ours with an underscore for the blank.
_NAMES = {
    **{"digit": "", "period": ".", "addition": "+", "subtraction": "-", "multiplication": "*", "division": "/"},
    **{"r_s": "R/S", "lbl_f": "LBL", "gsb_f": "GSB", "f_test": "F?", "dsz_sub_i": "DSZ (i)", "isz_sub_i": "ISZ (i)"},
    **{"x_eq_0": "x=0", "x_ne_0": "x!=0", "x_lt_0": "x<0", "x_gt_0": "x>0"},
    **{"x_eq_y": "x=y", "x_ne_y": "x!=y", "x_le_y": "x<=y", "x_gt_y": "x>y"},
    **{"x_exchange_y": "x<>y", "x_exchange_i": "x<>I", "p_exchange_s": "P<>S", "display_x": "-x-", "w_data": "W/DATA"},
    **{"square": "x^2", "reciprocal": "1/x", "y_to_the_xth": "y^x", "ten_to_the_xth": "10^x", "factorial": "N!"},
    **{"percent": "%", "percent_change": "%CH", "to_polar": "->P", "to_rectangular": "->R", "hms_plus": "H.MS+"},
    **{"to_hms": "->H.MS", "to_hours": "->H", "to_degrees": "R->D", "to_radians": "D->R"},
    **{"sigma_plus": "S+", "sigma_minus": "S-", "rcl_sigma_plus": "RCL S+", "x_average": "mean"},
}
_NOTATIONS = {"Fixed": "FIX", "Scientific": "SCI", "Engineering": "ENG"}
_ANGLES: dict[str, AngleMode] = {"Degree": "DEG", "Radian": "RAD", "Grade": "GRD", "Grad": "GRD"}
_FONT_TABLE = re.compile(r"\{\\fonttbl(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}")
_FONT = re.compile(r"\\f([0-9]{1,5})[^;{}]{0,80}?\\fcharset([1-9][0-9]{0,2})")  # a font that is not Western
_LONGEST_RICH_TEXT = 6000  # characters that are read of a title or a caption, apart from its fonts and pictures


class _ContentError(Exception):
    """The XML is sound, but is not what a card holds."""


def read_card(text: str, name: str) -> Listing:
    card, model = _parse(text, name), find_model("HP-67")
    try:
        steps, presets = _steps(card, model), _presets(card, model)
    except _ContentError as error:
        raise refusal(name, 1, f"in this Mockingbird card, {error}") from None
    listing = memory.imported_listing(model, steps, presets, name, "a Mockingbird card")
    title = _plain_text(card.findtext("CardSlot/TextTitle") or card.findtext("CardSlot/RTFTitle"))
    return replace(listing, title=title, captions=_captions(card))


def _parse(text: str, name: str) -> Element:
    """The `Card` element, with no namespaces."""
    try:
        # The emulator writes NUL, which XML does not allow, where there is no value.
        root = fromstring(re.sub("&#x?0+;", "", text.lstrip("\ufeff \t\r\n")), forbid_dtd=True)
    except DefusedXmlException:
        raise refusal(name, 1, "this XML has a DTD, which no card needs, so it is not read") from None
    except ParseError as error:
        line, column = error.position
        raise refusal(name, line, f"this card's XML is damaged: {ErrorString(error.code)}", column + 1) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    card = root.find("Card")
    if card is None or (card.find("Program") is None and card.find("Memory") is None):
        raise refusal(name, 1, "this Mockingbird card holds no program")
    return card


def _steps(card: Element, model: Model) -> list[Step]:
    elements = card.findall("Program/Instruction")
    if len(elements) > model.steps:
        raise _ContentError(f"there are {len(elements)} steps, and the {model.name} holds {model.steps}")
    steps = []
    for number, element in enumerate(elements, 1):
        if element.findtext("Step", str(number)).strip() != str(number):
            raise _ContentError(f"step {model.step_number(number)} is missing or out of order")
        steps.append(Step(number, _instruction(element, model, model.step_number(number)), line=1))
    count = card.findtext("Program/InstructionCount", str(len(steps))).strip()
    if count != str(len(steps)):
        raise _ContentError(f"there are {len(steps)} steps, but their count is given as {quoted(count)}")
    return steps


def _instruction(element: Element, model: Model, number: str) -> Instruction:
    written = element.findtext("Instruction", "").strip()
    words = [_NAMES.get(written.lower(), written.replace("_", " "))]
    for argument in element.findall("Argument"):
        is_indirect = argument.findtext("Type", "").strip().endswith(("Indexed", "Indirect"))
        words.append("(i)" if is_indirect else argument.findtext("Value", "").strip())
    if written.lower().endswith("_f"):  # With the shift key f, the labels A to E become a to e.
        words[-1] = words[-1].lower()
    text = " ".join(words).strip()
    found = meanings(text, model) if text else ()
    if not found:
        raise _ContentError(f"step {number} is {quoted(' '.join([written, *words[1:]]))}, which the {model.name} lacks")
    codes = tuple(element.findtext("Text", "").split())
    if codes and codes != found[0].keycodes:
        raise _ContentError(f"step {number} is {found[0].text}, but has the keycodes {quoted(' '.join(codes))}")
    return found[0]


def _presets(card: Element, model: Model) -> Presets:
    display = None
    if card.find("Display") is not None:
        notation, places = card.findtext("Display/Format", "").strip(), card.findtext("Display/Digits", "").strip()
        if notation not in _NOTATIONS or not re.fullmatch("[0-9]", places):
            raise _ContentError(f"{quoted(f'{notation} {places}')} is no display format")
        display = _NOTATIONS[notation], int(places)
    unit = card.findtext("Engine/AngleUnit", "").strip()
    if unit and unit not in _ANGLES:
        raise _ContentError(f"{quoted(unit)} is no angle mode")
    flags = {
        flag.findtext("Id", "").strip(): flag.findtext("Value", "").strip().lower() in ("true", "1")
        for flag in card.findall("Engine/Flag")
    }
    set_flags = frozenset(flag for flag in range(4) if flags.get(str(flag))) if flags else None
    return Presets(display, _ANGLES.get(unit), set_flags, memory.used_registers(_registers(card, model)))


def _registers(card: Element, model: Model) -> dict[int, Decimal]:
    """The registers by indirect address. An older card has a `Value` in place of a mantissa and an exponent."""
    values = {}
    for register in card.findall("Memory/Register"):
        address = register.findtext("Id", "").strip()
        if address not in map(str, range(len(model.spec.registers))):
            raise _ContentError(f"there is a register {quoted(address)}, which the {model.name} lacks")
        mantissa, exponent = (register.findtext(part, "").strip() for part in ("Mantissa", "Exponent"))
        text = f"{mantissa}e{exponent or 0}" if mantissa else register.findtext("Value", "").strip()
        number = read_number(text)
        held = number.in_ten_digits() if number else None
        if not held:
            raise _ContentError(f"register {address} has {quoted(text)}, which no register holds")
        values[int(address)] = register_value(str(held))
    return values


def _captions(card: Element) -> dict[str, str]:
    boxes = {
        box.findtext("Id", "").strip(): _plain_text(box.findtext("Text") or box.findtext("RTF"))
        for box in (*card.findall("CardSlot/TextBox"), *card.findall("CardSlot/RTFBox"))
    }
    return memory.captions_by_label(boxes.get(str(index), "") for index in range(10))


def _plain_text(text: str | None) -> str:
    """A title or a caption on one line. Rich text loses its subscripts and pictures."""
    text = text or ""
    if text.lstrip().startswith("{\\rtf"):
        try:
            text = rtf_to_text(_simplified(text), errors="replace")  # type: ignore[no-untyped-call]
        except (LookupError, ValueError):
            return ""
    return " ".join(visible(text.encode(errors="replace").decode()).split())


def _simplified(rich_text: str) -> str:
    """Rich text without what makes striprtf slow: a long or malformed table of fonts, pictures and hyperlinks."""
    fonts = ""
    if table := _FONT_TABLE.search(rich_text):
        fonts = "".join(rf"{{\f{number}\fcharset{charset} font;}}" for number, charset in _FONT.findall(table[0])[:50])
        rich_text = rich_text[: table.start()] + rich_text[table.end() :]
    body = re.sub(r"[0-9a-fA-F\r\n]{64,}|\\fcharset[0-9]*|HYPERLINK", " ", rich_text)[:_LONGEST_RICH_TEXT]
    return re.sub(r"\\rtf[0-9]*", lambda start: rf"{start[0]}{{\fonttbl{fonts}}}", body, count=1)
