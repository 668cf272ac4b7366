"""Telling what a file is, so that it goes to the right reader and is never replaced by a file of another kind."""

import re
from enum import Enum

LISTING_SUFFIX, LESSON_SUFFIX = ".rpn", ".lesson"
PAGE_MARK = "Written by rpn publish"  # in a comment on the second line of a published page
TEENIX_MASK = 0x55  # Every byte of a Teenix card is XORed with this.


class FileKind(Enum):
    """Each value is how a message names the kind."""

    LISTING = "a listing"
    LESSON = "a lesson"
    HAND_IN = "a hand-in"
    DATA_CARD = "a data card"
    FIGURE = "a figure"
    PAGE = "a published page"
    SAVED_STATE = "a keypad's saved state"
    X11_DUMP = "an x11-calc memory dump"
    X11_CARD = "an x11-calc card"
    TEENIX_CARD = "a Teenix card"
    MOCKINGBIRD_CARD = "a Mockingbird card"
    PANAMATIK_EXPORT = "a Panamatik export"


# A declaration, a comment or a DTD: what may stand before an XML file's root element.
_XML_PROLOG = rb"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)*+"

_SIGNATURES = {
    FileKind.DATA_CARD: rb"(?:\s|#[^\r\n]*)*+HP-67\s+data\s+card\b",
    FileKind.HAND_IN: rb"[\s>]*rpn hand-in, version [0-9]",
    FileKind.SAVED_STATE: rb'\{\s*"rpn keypad state"',
    FileKind.FIGURE: rb"\x89PNG\r\n|%PDF-|" + _XML_PROLOG + rb"<svg\b",
    FileKind.PAGE: rb"<!doctype html>\s*<!-- " + PAGE_MARK.encode(),
    # The later forms find a dump whose first lines are damaged, so that the message can say that it is one.
    FileKind.X11_DUMP: rb"\s*(?:(?:0[0-9a-f],[ \t]*){13}|(?:0[0-9a-f],\s*){40})0[0-9a-f]\b"
    rb"|(?:[^\n]*\n){1,5}(?:(?:0[0-9a-f],){14}\r?\n){3}",
    FileKind.X11_CARD: rb"(?:[\s,]|#(?:0x)?[0-9a-f]{6}\b|'[^\r\n]*')*+(?:[0-9a-f]{7}[\s,]+){2}[0-9a-f]{7},",
    FileKind.TEENIX_CARD: rb"(?-i:" + re.escape(bytes(byte ^ TEENIX_MASK for byte in b"NeWe")) + rb")",
    FileKind.MOCKINGBIRD_CARD: _XML_PROLOG + rb"<(?:!DOCTYPE\s+)?(?:\w+:)?CardDataset\b",
    FileKind.PANAMATIK_EXPORT: rb"(?:\s|;[^\r\n]*)*+HP[0-9]{2}[A-Z]?(?:\s|;[^\r\n]*)++(?:PROGRAM|DATA|MODE\b[^\r\n]*)"
    rb"[ \t]*(?:[;\r\n]|$)",
}
_SIGNATURE_BYTES = 8192  # how far into a file its signature is looked for


def kind_by_signature(data: bytes) -> FileKind | None:
    """The kind of a file whose first bytes say what it is. Listings and lessons have no signature."""
    start = _as_ascii(data[:_SIGNATURE_BYTES])
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE | re.DOTALL):
            return kind
    return None


def kind_by_appearance(data: bytes, suffix: str) -> FileKind | None:
    """Whether a file with no signature is a lesson or a listing, by its name's suffix or its header keys."""
    text = _as_ascii(data)
    if re.search(rb"[\x01-\x08\x0e-\x19]", text) and not data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return None  # Text has no such control characters.
    if suffix.lower() == LESSON_SUFFIX:
        return FileKind.LESSON
    if suffix.lower() == LISTING_SUFFIX:
        return FileKind.LISTING
    if re.search(rb"(?im)^page[ \t]*:", text):
        return FileKind.LESSON
    if re.search(rb"(?im)^model[ \t]*:[ \t]*(?:HP)?[- ]?[0-9]{2}", text):
        return FileKind.LISTING
    return None


def _as_ascii(data: bytes) -> bytes:
    """The bytes without a byte-order mark or zeros, which leaves ASCII text readable in any Unicode encoding."""
    data = data.replace(b"\0", b"")
    for mark in (b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"):
        data = data.removeprefix(mark)
    return data
