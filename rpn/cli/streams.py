"""Printing to any console, file or pipe, including one whose encoding lacks the calculator's signs."""

import codecs
import errno
import io
import os
import sys
from typing import TextIO

from rpn.text import ASCII_SPELLINGS

_PLAIN_ASCII = "rpn_ascii"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """A codec's error handler, which writes in ASCII the characters that the encoding lacks."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = error.object[error.start : error.end]
    return "".join(ASCII_SPELLINGS.get(sign) or ascii(sign)[1:-1] for sign in signs), error.end


def _plain_ascii(name: str) -> codecs.CodecInfo | None:
    """ASCII by another name. click takes a stream called ASCII for a mistake, and would write UTF-8 to it."""
    if name != _PLAIN_ASCII:
        return None
    real = codecs.lookup("ascii")
    return codecs.CodecInfo(*real, real.incrementalencoder, real.incrementaldecoder, name)


def tolerate_any_console() -> None:
    """Set up standard output and error so that printing a calculator's signs neither fails nor loses them."""
    if sys.stdout is None:  # It was closed before the command started.
        sys.stdout = io.StringIO()
    codecs.register_error("rpn-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=_encoding_for(stream), errors="rpn-spell-out")


def _encoding_for(stream: io.TextIOWrapper) -> str:
    """UTF-8 for a file or a pipe, unless the user has chosen an encoding. A terminal keeps its own.

    On Windows, Python would write to a file in the system's code page, and `rpn list FILE > new.rpn` would lose every
    character that the code page lacks.
    """
    is_redirected = stream in (sys.__stdout__, sys.__stderr__) and not stream.isatty()
    if is_redirected and not os.environ.get("PYTHONIOENCODING"):
        return "utf-8"
    if codecs.lookup(stream.encoding).name == "ascii":
        codecs.register(_plain_ascii)
        return _PLAIN_ASCII
    return stream.encoding


def are_terminals(*streams: TextIO | None) -> bool:
    """Whether each of these streams is a terminal's. One that was closed before the command started is None."""
    return all(stream and stream.isatty() for stream in streams)


def is_closed_pipe(error: OSError) -> bool:
    """Whether the error means that the program reading our output has gone. Windows calls that an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)
